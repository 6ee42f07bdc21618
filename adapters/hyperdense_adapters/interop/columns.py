"""Each library's frames as a table of ours."""

from typing import Any

import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.tables.storage.objects import ObjectTable
from hyperdense_adapters.tables.storage.table import InputTable
from hyperdense_adapters.tables.storage.typed import ArrowTable

_NAME = "The frame"
_MAKERS = {"LazyFrame": "collect", "Dataset": "to_table", "Scanner": "to_table"}


def collected(frame: Any) -> Any:
    """A frame of pandas or polars, or an Arrow table, from anything that can give one."""
    kind = type(frame)
    if hasattr(kind, "__dask_graph__"):
        return frame.compute()
    if isinstance(frame, pa.Table) or hasattr(kind, "iloc") or hasattr(kind, "get_columns"):
        return frame
    if isinstance(frame, pa.Array | pa.ChunkedArray):
        is_records = pa.types.is_struct(frame.type)
        return pa.Table.from_struct_array(frame) if is_records else pa.table([frame], ["values"])
    try:
        if maker := next((_MAKERS[x.__name__] for x in kind.mro() if x.__name__ in _MAKERS), None):
            return getattr(frame, maker)()
        table = pa.table(frame)
    except MemoryError:
        raise
    except Exception as error:  # It runs the user's own query, in a library with errors of its own.
        raise hd.InputError(f"Cannot get a table from this {kind.__name__}: {error}") from error
    if not len(table) and not hasattr(kind, "__len__"):
        raise hd.InputError(
            f"This {kind.__name__} gives no rows. A stream can be read only once: to use it again, "
            "keep pyarrow.table(stream)."
        )
    return table


def as_table(frame: Any) -> InputTable:
    frame = collected(frame)
    if isinstance(frame, pa.Table):
        return ArrowTable(_NAME, frame.schema, frame)
    if not hasattr(type(frame), "iloc"):
        return ObjectTable(_NAME, {each.name: _from_polars(each) for each in frame.get_columns()})
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        names = [name or "" for name in frame.index.names]
        if not set(names) & set(frame.columns):
            levels = [(name, frame.index.get_level_values(at)) for at, name in enumerate(names)]
            return from_pandas(frame, [(str(name), _from_pandas(x)) for name, x in levels])
    return from_pandas(frame, [])


def from_pandas(frame: Any, index: list[tuple[str, Any]]) -> InputTable:
    """`index` holds the columns to put before the frame's own."""
    columns = [*index, *((_heading(name), _from_pandas(x)) for name, x in frame.items())]
    if len(dict(columns)) < len(columns):
        raise hd.InputError("Several columns of the frame have the same name. Rename all but one.")
    return ObjectTable(_NAME, dict(columns))


def _heading(name: Any) -> str:
    """pandas fills up with '' a heading that has fewer levels than the others."""
    return " / ".join(str(x) for x in name if x != "") if isinstance(name, tuple) else str(name)


def _from_pandas(series: Any) -> Any:
    """Arrow where the type is known. Converting objects could turn 2 into 2.0 or '2'."""
    import pandas as pd

    values = series.array
    if isinstance(values, pd.arrays.SparseArray):
        values = pd.Series(values.to_dense()).array
    held = values.categories.dtype if isinstance(values, pd.Categorical) else values.dtype
    if isinstance(held, pd.PeriodDtype | pd.IntervalDtype):
        codes, distinct = values.factorize()
        return pa.array(map(str, distinct), pa.large_string()).take(pa.array(codes, mask=codes < 0))
    if not pd.api.types.is_object_dtype(held):
        try:
            return pa.array(pd.Series(values, copy=False), from_pandas=True)
        except (pa.ArrowException, TypeError, ValueError):
            pass
    series = pd.Series(values, dtype=object, copy=False)
    return [None if gone else value for value, gone in zip(series, series.isna(), strict=True)]


def _from_polars(series: Any) -> Any:
    """Arrow would hold the addresses of objects, and has no whole numbers of 128 bits."""
    import polars as pl

    def is_foreign(kind: Any) -> bool:
        if isinstance(kind, pl.Struct):
            return any(is_foreign(field.dtype) for field in kind.fields)
        if isinstance(kind, pl.List | pl.Array):
            return is_foreign(kind.inner)
        return str(kind) in ("Object", "Int128", "UInt128")

    return series.to_list() if is_foreign(series.dtype) else series.to_arrow()
