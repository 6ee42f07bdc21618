"""As test_arrow_types, for polars."""

import datetime as dt
from decimal import Decimal
from uuid import UUID

import polars as pl
import pytest

import hyperdense as hd
from tests.adapters.interop.sweep import ROLES, ROWS, check, columns

TIMES = [dt.datetime(2020, 1, 1, 8), dt.datetime(2020, 1, 1, 9)]
SHOWN = {
    "Object": pl.Series([UUID(int=1), UUID(int=2)], dtype=pl.Object),
    "Int128": pl.Series([1, 2**100], dtype=pl.Int128),
    "UInt128": pl.Series([1, 2**127], dtype=pl.UInt128),
    "UInt64": pl.Series([1, 2**63], dtype=pl.UInt64),
    "Float16": pl.Series([0.5, 1.5], dtype=pl.Float16),
    "Categorical": pl.Series(["a", "b"], dtype=pl.Categorical),
    "Enum": pl.Series(["a", "b"], dtype=pl.Enum(["z", "b", "a"])),
    "Decimal": pl.Series([Decimal("1.5"), Decimal("2.5")]),
    "Date": pl.Series([dt.date(2020, 1, 1), dt.date(2020, 1, 2)]),
    "Time": pl.Series([dt.time(1), dt.time(2)]),
    "Duration": pl.Series([dt.timedelta(1), dt.timedelta(2)]),
    "zoned": pl.Series(TIMES).dt.replace_time_zone("Asia/Tokyo"),
}
POLARS = {
    **{name: (values, [*map(str, values)]) for name, values in SHOWN.items()},
    "Binary": (pl.Series([b"a", b"\xff"]), ["a", "0xff"]),
    "addresses": (pl.Series([object(), object()], dtype=pl.Object), "object"),
    "Struct": (pl.Series([{"a": 1}, {"a": 2}]), "records"),
}


@pytest.mark.parametrize("name", POLARS)
def test_polars_types(name, tmp_path):
    values, expected = POLARS[name]
    for role in ROLES:
        check(frame := pl.DataFrame(columns(role, values.gather(ROWS))), role, expected, solve=True)
        if values.dtype not in (pl.Object, pl.Int128, pl.UInt128):
            frame.write_parquet(path := tmp_path / "t.parquet")
            check(path, role, expected)


@pytest.mark.parametrize("member", [pl.Int128, pl.Int8, pl.Enum(["1", "2"])])
def test_lists_of_any_type_hold_vertices(member):
    for kind in pl.List(member), pl.Array(member, 2):
        h = hd.load(pl.DataFrame({"items": pl.Series([["1", "2"]]).cast(kind)}))
        assert [*map(str, h.vertex_labels)] == ["1", "2"]


def test_parquet_that_arrow_cannot_open_is_refused(tmp_path):
    frame = pl.DataFrame(columns("key", SHOWN["Int128"].gather(ROWS)))
    frame.write_parquet(path := tmp_path / "t.parquet")
    with pytest.raises(hd.InputError, match="64 bits"):
        hd.load(path, edge_column="x", vertex_column="item")
