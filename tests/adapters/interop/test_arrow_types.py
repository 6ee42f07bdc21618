"""Every type of column gives the labels that its owner sees, or is refused by name if it is read.

Each case is two different values, and the text of their labels or else the name of their type.
"""

import datetime as dt
import json
import subprocess
import sys
from decimal import Decimal
from uuid import UUID

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import hyperdense as hd
from tests.adapters.interop.sweep import ROLES, ROWS, check, columns

IDS = [UUID(int=1), UUID(int=2)]
DAYS = [dt.date(2020, 1, 1), dt.date(2020, 1, 2)]
TIMES = [dt.datetime(2020, 1, 1, 8), dt.datetime(2020, 1, 1, 9)]
MONTHS = [pa.MonthDayNano([1, 0, 0]), pa.MonthDayNano([2, 0, 0])]
AB, TWELVE = ["a", "b"], ["1", "2"]


class Thing:
    pass


def texts(values):
    return [str(value) for value in values]


def extension(name, values, kind, parameters=""):
    """As a file holds it for a reader that lacks the library."""
    said = {"ARROW:extension:name": name, "ARROW:extension:metadata": parameters}
    return pa.array(values, kind), said


ARROW = {
    **{k: (pa.array([1, 2], k), TWELVE) for k in ("int8", "uint8", "int32", "uint32", "uint64")},
    **{k: (pa.array(AB, k), AB) for k in ("string", "large_string", "binary", "large_binary")},
    "string_view": (pa.array(AB, pa.string_view()), AB),
    "binary_view": (pa.array([b"a", b"b"], pa.binary_view()), AB),
    "fixed binary": (pa.array([b"\0", b"\xff"], pa.binary(1)), ["0x00", "0xff"]),
    "bool": (pa.array([True, False]), ["True", "False"]),
    "float16": (pa.array(np.array([0.5, 1.5], np.float16)), ["0.5", "1.5"]),
    "float32": (pa.array([0.1, 1.5], pa.float32()), ["0.1", "1.5"]),
    **{
        f"decimal{bits}": (
            pa.array([Decimal("1.5"), Decimal("2.5")], getattr(pa, f"decimal{bits}")(4, 1)),
            ["1.5", "2.5"],
        )
        for bits in (32, 64, 128, 256)
    },
    **{k: (pa.array(DAYS, k), texts(DAYS)) for k in ("date32", "date64")},
    **{f"{u} stamp": (pa.array(TIMES, pa.timestamp(u)), texts(TIMES)) for u in ("s", "us", "ns")},
    "zoned": (
        pa.array(TIMES, pa.timestamp("us", "Asia/Tokyo")),
        ["2020-01-01 17:00:00+09:00", "2020-01-01 18:00:00+09:00"],
    ),
    "unknown zone": (pa.array([1, 2], pa.timestamp("us", "Mars/Olympus")), "Mars/Olympus"),
    "far day": (pa.array([1, 2**31 - 1], pa.date32()), "date32"),
    "far stamp": (pa.array([1, 2**63 - 1], pa.timestamp("us")), "timestamp"),
    "far duration": (pa.array([1, 2**62], pa.duration("s")), "duration"),
    "time32": (pa.array([1, 2], pa.time32("s")), ["00:00:01", "00:00:02"]),
    "time64": (pa.array([10**9, 2 * 10**9], pa.time64("ns")), ["00:00:01", "00:00:02"]),
    "duration": (pa.array([1, 2], pa.duration("s")), ["0:00:01", "0:00:02"]),
    "months": (pa.array(MONTHS), texts(MONTHS)),
    "dictionary": (pa.array(AB).dictionary_encode(), AB),
    "run ends": (pa.RunEndEncodedArray.from_arrays([1, 2], AB), AB),
    "map": (pa.array([[("a", 1)], [("b", 1)]], pa.map_(pa.string(), pa.int8())), "map<"),
    "struct": (pa.array([{"a": 1}, {"a": 2}]), "records"),
    "nested lists": (pa.array([[[1]], [[2]]]), "list"),
    "union": (pa.UnionArray.from_sparse(pa.array([0, 0], "int8"), [pa.array(AB)]), "union"),
    "uuid": (pa.array([each.bytes for each in IDS], pa.uuid()), texts(IDS)),
    "json": (pa.array(TWELVE, pa.json_()), TWELVE),
    "bool8": (pa.array([1, 0], pa.int8()).view(pa.bool8()), ["True", "False"]),
    "tensor": (pa.FixedShapeTensorArray.from_numpy_ndarray(np.eye(2)), "fixed_shape_tensor"),
    "foreign numbers": (extension("acme.code", [1, 2], pa.int64()), "acme.code"),
    "foreign text": (extension("acme.name", AB, pa.string()), AB),
    "odd period": (extension("pandas.period", [1, 2], "int64", '{"freq": "B"}'), "pandas.period"),
    "damaged period": (extension("pandas.period", [1, 2], "int64", "{"), "pandas.period"),
}
LISTS = {
    "list": pa.list_,
    "large": pa.large_list,
    "fixed": lambda kind: pa.list_(kind, 1),
    "view": pa.list_view,
    "large view": pa.large_list_view,
}

FREQUENCIES = ("Y", "Y-JUN", "Q", "Q-MAR", "M", "2M", "W", "W-WED", "D", "h", "min", "s")
SHOWN = {
    **{f"period {f}": pd.period_range("1969-12-31", periods=2, freq=f) for f in FREQUENCIES},
    "interval": pd.interval_range(0, 2),
    "closed left": pd.interval_range(0.5, periods=2, closed="left"),
    "cut": pd.cut([1, 7], [0, 5, 10]),
    "qcut": pd.qcut([1, 7], 2),
    "period category": pd.Categorical(pd.period_range("2020-01", periods=2, freq="M")),
    "category": pd.Categorical(AB, ["z", *AB]),
    "mixed category": pd.Categorical([1, "b"]),
    "timedelta": pd.to_timedelta([1, 2], "D").as_unit("ns"),
    "zoned": pd.DatetimeIndex(TIMES, tz="Europe/Paris"),
    "nanoseconds": pd.to_datetime([1, 2]),
    "Int8": pd.array([1, 2], "Int8"),
    "Float32": pd.array([0.5, 1.5], "Float32"),
    "boolean": pd.array([True, False], "boolean"),
    "string": pd.array(AB, "string[python]"),
    "arrow": pd.array(AB, pd.ArrowDtype(pa.string())),
    "sparse": pd.arrays.SparseArray([0, 2]),
    "sparse text": pd.arrays.SparseArray(AB),
    "complex": np.array([1j, 2j]),
    "uuid": IDS,
    "decimal": [Decimal("1.5"), Decimal("2.5")],
    "date": DAYS,
    "huge": [2**70, 2**71],
}
PANDAS = {
    **{name: (values, texts(values)) for name, values in SHOWN.items()},
    "numpy stamps": (np.array([*np.array(TIMES, "M8[ns]"), None], object)[:2], texts(TIMES)),
    "objects": ([Thing(), Thing()], "Thing"),
    "object category": (pd.Categorical([Thing(), Thing()]), "Thing"),
    "functions": ([texts, extension], "function"),
    "series": ([pd.Series([1, 2]), Thing()], "Series"),
    "arrays in lists": ([[np.ones(2)], [Thing()]], "ndarray"),
}


def arrow_table(values, role):
    values, said = values if isinstance(values, tuple) else (values, None)
    table = pa.table(columns(role, pa.concat_arrays([values[at : at + 1] for at in ROWS])))
    fields = [
        each.with_metadata(said) if said and each.name == "x" else each for each in table.schema
    ]
    return pa.Table.from_arrays(table.columns, schema=pa.schema(fields))


def pandas_frame(values, role):
    kind = object if getattr(values, "dtype", object) == np.dtype(object) else None
    return pd.DataFrame(columns(role, pd.Series(values, dtype=kind).iloc[ROWS].set_axis(range(4))))


@pytest.mark.parametrize("name", ARROW)
def test_arrow_types(name, tmp_path):
    values, expected = ARROW[name]
    for role in ROLES:
        check(table := arrow_table(values, role), role, expected, solve=True)
        try:
            pq.write_table(table, path := tmp_path / "t.parquet")
        except pa.ArrowException:
            continue
        if name != "damaged period":
            check(path, role, expected)
        elif role != "unused":  # Once pandas has registered the type, the file cannot be opened.
            with pytest.raises(hd.InputError):
                hd.load(path, edge_column=ROLES[role][0], vertex_column=ROLES[role][1])


@pytest.mark.parametrize("name", PANDAS)
def test_pandas_types(name, tmp_path):
    values, expected = PANDAS[name]
    for role in ROLES:
        check(frame := pandas_frame(values, role), role, expected, solve=True)
        if role == "key":
            check(frame.set_index("x"), role, expected)
        try:
            frame.to_parquet(path := tmp_path / "t.parquet")
        except (pa.ArrowException, TypeError, OverflowError):
            continue
        check(path, role, expected)


@pytest.mark.parametrize("kind", LISTS)
@pytest.mark.parametrize("member", [pa.string(), pa.string_view(), pa.binary(), pa.int8()])
def test_every_kind_of_list_holds_vertices(kind, member):
    a, b = (1, 2) if member == pa.int8() else AB
    lists = pa.array([[b], [a], None, [b]], LISTS[kind](member))[1:]
    assert list(hd.load(pa.table({"items": lists})).labelled_edges()) == [[a], [b]]


def test_a_column_of_nulls_is_blank():
    table = pa.table({"order": [1, 2], "item": AB, "x": pa.nulls(2)})
    assert hd.load(table).n_edges == 2
    assert hd.load(table, edge_column="order", vertex_column=["item", "x"]).n_edges == 2


def test_pandas_types_are_read_from_parquet_without_pandas(tmp_path):
    months, bins = SHOWN["period M"], SHOWN["interval"]
    frame = pd.DataFrame({"item": months, "bin": bins}, pd.RangeIndex(101, 103, name="order"))
    frame.to_parquet(path := tmp_path / "t.parquet")
    script = (
        "import json, sys, hyperdense as hd;"
        "h = hd.load(sys.argv[1], edge_column='order', vertex_column=['item', 'bin']);"
        "print(json.dumps([[*h.edge_labels], [*h.vertex_labels], 'pandas' in sys.modules]))"
    )
    done = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)
    assert json.loads(done.stdout) == [[101, 102], texts([*months, *bins]), False], done.stderr
