"""Columns in folder names, pandas' index, and tables that keep a log."""

import os

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import hyperdense as hd
from tests.adapters.files.support import edges, notes, weights


def named(h):
    return dict(zip(h.edge_labels, edges(h), strict=True))


@pytest.mark.parametrize("keys", [[1, -20], ["007", "7"], ["a/b c=d", "é%20"]])
@pytest.mark.parametrize("by", [["order"], ["item"], ["order", "item"]])
def test_folder_names_are_columns(tmp_path, keys, by):
    rows = {"order": [keys[0], keys[0], keys[1]], "item": ["tea", "jam", "tea"], "n": [1, 2, 3]}
    pq.write_to_dataset(pa.table(rows), tmp_path, by)
    assert named(hd.load(tmp_path)) == {keys[0]: {"tea", "jam"}, keys[1]: {"tea"}}


def test_a_null_partition_is_a_blank_cell(tmp_path):
    pq.write_to_dataset(pa.table({"order": [1, None], "item": ["tea", "jam"]}), tmp_path, ["order"])
    h = hd.load(tmp_path)
    assert named(h) == {1: {"tea"}} and h.n_vertices == 2 and "no hyperedge" in notes(h)


def test_a_column_in_the_files_too_keeps_its_type(tmp_path):
    frame = pl.DataFrame({"order": ["1", "2"], "item": ["tea", "jam"]})
    frame.write_parquet(tmp_path / "t", partition_by="order")
    assert named(hd.load(tmp_path / "t")) == {"1": {"tea"}, "2": {"jam"}}


def test_folders_above_what_was_named_count_if_they_tell_parts_apart(tmp_path):
    root = tmp_path / "item=all"
    pq.write_to_dataset(pa.table({"order": [1, 2], "sku": ["tea", "jam"]}), root, ["order"])
    for given in ([root], root.iterdir(), root.glob("*/*")):
        assert named(hd.load(*given)) == {1: {"tea"}, 2: {"jam"}}


def test_pandas_index_is_no_column(tmp_path):
    rows = {"edge": [1, 1, 2], "vertex": ["a", "b", "c"], "weight": [7, 7, 2]}
    pd.DataFrame(rows, index=[5, 3, 9]).to_parquet(path := tmp_path / "a.parquet")
    assert weights(hd.load(path)) == [7, 2]


@pytest.mark.parametrize(
    ("name", "log"),
    [
        ("Delta", "_delta_log/0.json"),
        ("Iceberg", "metadata/00001-a.metadata.json"),
        ("Hudi", ".hoodie/hoodie.properties"),
    ],
)
def test_tables_with_a_log_are_refused_however_they_are_named(tmp_path, name, log):
    table = tmp_path / "t"
    pq.write_to_dataset(pa.table({"order": [1, 2], "item": [3, 4]}), table / "data", ["order"])
    (table / log).parent.mkdir()
    (table / log).touch()
    for given in ([table], [tmp_path], [table / "data/order=1"], table.glob("data/*/*")):
        with pytest.raises(hd.InputError, match=name):
            hd.load(*given)


def part(path, order):
    path.parent.mkdir(parents=True, exist_ok=True)
    pq.write_table(pa.table({"order": [order, order], "item": ["tea", "jam"]}), path)


@pytest.fixture
def sales(tmp_path):
    part(tmp_path / "sales/month=1/0.parquet", 1)
    return tmp_path / "sales"


def test_links_are_followed_as_pyarrow_follows_them(sales, tmp_path):
    part(tmp_path / "archive/0.parquet", 2)
    part(tmp_path / "lone", 3)
    (sales / "month=2").symlink_to(tmp_path / "archive")
    (sales / "month=1/1.parquet").symlink_to(tmp_path / "lone")
    h = hd.load(sales)
    assert h.n_incidences == len(pq.read_table(sales)) == 6 and not notes(h)
    assert hd.load(sales, where="month=2").edge_labels == [2]


@pytest.mark.parametrize("name", ["feb.parquet.gzip", "feb.PARQUET", "feb.snappy", "000.c0", "0_0"])
def test_a_part_is_read_whatever_its_ending(sales, name):
    part(sales / "month=2" / name, 2)
    assert hd.load(sales).edge_labels == [1, 2]


@pytest.mark.parametrize(
    ("name", "target", "cause"),
    [
        ("month=2", "gone", "Cannot follow this link"),
        ("month=1/1.parquet", "gone", "Cannot follow this link"),
        ("month=2", "month=2", "Cannot follow this link"),
        ("month=1/again", "..", "circle"),
    ],
)
def test_a_link_that_leads_nowhere_is_refused(sales, name, target, cause):
    (sales / name).symlink_to(target)
    with pytest.raises(hd.InputError, match=f"{name}: .*{cause}"):
        hd.load(sales)


def test_an_unreadable_partition_is_refused(sales, monkeypatch):
    """Modes do not stop root, as whom tests may run."""

    def listdir(path, real=os.listdir):
        if str(path).endswith("month=2"):
            raise PermissionError(13, "Permission denied")
        return real(path)

    part(sales / "month=2/0.parquet", 2)
    monkeypatch.setattr(os, "listdir", listdir)
    with pytest.raises(hd.InputError, match="month=2: Cannot read it: Permission denied"):
        hd.load(sales)


@pytest.mark.parametrize("content", [b"", b"PAR1\x15cut short"])
def test_a_damaged_part_is_refused(sales, content):
    (sales / "feb.parquet.gzip").write_bytes(content)
    with pytest.raises(hd.InputError, match=r"feb\.parquet\.gzip"):
        hd.load(sales)


def test_whatever_else_is_in_the_folder_is_counted(sales):
    part(sales / "_temporary/0.parquet", 2)
    (sales / "_SUCCESS").touch()
    (sales / "feb.csv").write_text("order,item\n3,tea\n")
    h = hd.load(sales)
    assert h.edge_labels == [1]
    assert "Skipped 3 items" in notes(h) and "feb.csv, _SUCCESS, _temporary." in notes(h)


@pytest.mark.parametrize("ids", [range(101, 104), range(30, 0, -10)])
@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("order", {"item": ["tea", "tea", "jam"]}),
        ("order", {"tea": [1, 1, 0], "jam": [1, 0, 1]}),
        ("id", {"tea": [1, 1, 0], "jam": [1, 0, 1]}),
        ("id", {"tea": [True, True, False], "jam": [True, False, True]}),
    ],
)
def test_an_index_that_only_the_metadata_holds_names_the_hyperedges(tmp_path, ids, name, columns):
    frame = pd.DataFrame(columns, pd.RangeIndex(ids, name=name))
    frame.to_parquet(path := tmp_path / "a.parquet", row_group_size=2)
    assert pq.read_schema(path).names == list(columns)
    h = hd.load(path)
    assert (h.edge_labels, set(h.vertex_labels)) == (list(ids), {"tea", "jam"})


def test_an_index_that_is_only_in_the_metadata_changes_no_other_reading(tmp_path):
    index, path = pd.RangeIndex(101, 103, name="id"), tmp_path / "a.parquet"
    pd.DataFrame({"a": [2, 1], "b": [3, 2]}, index).to_parquet(path)
    assert edges(hd.load(path, format="edges")) == [{2, 3}, {1, 2}]
    assert edges(hd.load(path, format="onehot")) == [{"a", "b"}] * 2
    pd.DataFrame({"edge": [1, 2], "vertex": ["a", "b"], "weight": [7, 2]}, index).to_parquet(path)
    assert weights(hd.load(path)) == [7, 2]


def test_parts_may_keep_their_index_in_either_way(tmp_path):
    for at, ids in enumerate([pd.RangeIndex(101, 103), pd.Index([7, 7])]):
        frame = pd.DataFrame({"item": ["tea", "jam"]}, ids.rename("order"))
        frame.to_parquet(tmp_path / f"{at}.parquet")
    assert named(hd.load(tmp_path)) == {101: {"tea"}, 102: {"jam"}, 7: {"tea", "jam"}}


def test_row_numbers_and_stale_metadata_name_nothing(tmp_path):
    frame = pd.DataFrame({"tea": [1, 1, 0], "jam": [1, 0, 1]})
    frame[1:].to_parquet(path := tmp_path / "a.parquet")
    assert hd.load(path).edge_labels == [1, 2]
    table = pa.table(frame.set_axis(pd.RangeIndex(101, 104, name="order")))
    pq.write_table(table[1:], path)
    assert hd.load(path).edge_labels == [1, 2]
