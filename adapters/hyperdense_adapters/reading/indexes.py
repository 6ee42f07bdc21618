"""The index of a frame that pandas saved as Parquet."""

import json
import re
from collections.abc import Collection
from typing import Any

import pyarrow as pa

_UNNAMED = re.compile(r"__index_level_\d+__|__null_dask_index__")


def columns_of(parquet: Any, in_folders: Collection[str]) -> tuple[Any, dict[str, range]]:
    """The schema to read, and the values of those of its columns that only the metadata holds.

    An index with no name is row numbers. If it is stored beside one other column, it is its key.
    """
    fields = list(parquet.schema_arrow)
    named = [field for field in fields if not _UNNAMED.fullmatch(field.name)]
    if len(named) + len(in_folders) > 1 or any(pa.types.is_nested(f.type) for f in named):
        fields = named
    name, ids = _index(parquet)
    ranges = {}
    if name and ids and name not in (*parquet.schema_arrow.names, *in_folders):
        fields, ranges = [*fields, pa.field(name, pa.int64())], {name: ids}
    # pandas stores the index last, but a one-hot table is named by its first column.
    if len(fields) > 2 and fields[-1].name == name and _are_marks(parquet, fields[:-1]):
        fields.insert(0, fields.pop())
    return pa.schema(fields), ranges


def _index(parquet: Any) -> tuple[str | None, range | None]:
    """Its name, and its values if they are not stored. Metadata can outlive a change of rows."""
    try:
        (index,) = json.loads(parquet.schema_arrow.metadata[b"pandas"])["index_columns"]
        if isinstance(index, str):
            return index, None
        ids = range(index["start"], index["stop"], index["step"])
        if index["name"] is not None and len(ids) == parquet.metadata.num_rows:
            return str(index["name"]), ids
    except (TypeError, KeyError, ValueError, OverflowError):
        pass
    return None, None


def _are_marks(parquet: Any, fields: list[Any]) -> bool:
    """Whether the file's first columns hold only 0 and 1, by the statistics of its first rows."""
    kinds = (pa.types.is_boolean, pa.types.is_integer, pa.types.is_floating)
    if not parquet.num_row_groups or not all(any(k(f.type) for k in kinds) for f in fields):
        return False
    group = parquet.metadata.row_group(0)
    found = (group.column(at).statistics for at in range(len(fields)))
    return all(not (x and x.has_min_max) or {x.min, x.max} <= {0, 1} for x in found)
