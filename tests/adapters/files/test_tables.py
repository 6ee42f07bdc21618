"""The shapes of tables, and the containers that hold them."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
from fractions import Fraction

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import hyperdense as hd
from tests.adapters.files.support import content, edges, notes, weights

SETS = [{"tea", "jam"}, {"tea"}]
PAIRS = "order,item\nA,tea\nB,tea\nA,jam\n"


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name.replace("_", "."), text)
    return buffer.getvalue()


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("name", "text", "options", "format", "names"),
    [
        ("a.txt", "# two orders\ntea  jam\n\ttea\n", {}, "lines", [1, 2]),
        ("a.csv", "tea,jam\ntea\n", {}, "baskets", [1, 2]),
        ("a.csv", "tea,jam,\ntea,,\n", {}, "baskets", [1, 2]),
        ("a.csv", "Item 1,Item 2\ntea,jam\ntea,\n", {}, "baskets", [1, 2]),
        ("a.csv", "A,tea,jam\nB,tea\n", {"row_names": True}, "baskets", ["A", "B"]),
        ("a.csv", PAIRS, {}, "pairs", ["A", "B"]),
        ("a.tsv", PAIRS.replace(",", "\t"), {}, "pairs", ["A", "B"]),
        (
            "a.csv",
            "tea,A\ntea,B\njam,A\n",
            {"header": False, "edge_column": 2, "vertex_column": 1},
            "pairs",
            ["A", "B"],
        ),
        (
            "a.csv",
            "shop,till,what\nN,1,tea\nS,1,tea\nN,1,jam\n",
            {"edge_column": ["shop", "till"], "vertex_column": "what"},
            "pairs",
            [("N", "1"), ("S", "1")],
        ),
        ("a.csv", "tea,jam\n1,1\n1,0\n", {}, "onehot", [1, 2]),
        ("a.csv", ",tea,jam\nA,True,True\nB,True,False\n", {}, "onehot", ["A", "B"]),
        ("a.csv", "tea,jam,order\n1,1,A\n1,0,B\n", {}, "onehot", ["A", "B"]),
        ("a.csv", "source,target\ntea,jam\ntea,tea\n", {}, "edges", [1, 2]),
        ("a.txt", "tea jam {}\ntea tea {}\n", {"format": "edges"}, "edges", [1, 2]),
    ],
)
def test_each_shape_gives_the_same_hyperedges(load, name, text, options, format, names):
    h = load(name, text, **options)
    assert (edges(h), h.origin.format, h.edge_labels) == (SETS, format, names)


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("a.csv", "who,what\nann,tea\nann,jam\n", {}, "edge_column=.*format='baskets'"),
        ("a.csv", "order,a,b\n1,tea,jam\n", {}, r"--vertex-column.*Its columns.* 2  a +1  tea"),
        ("a.csv", "order,a,b\n1,1,0\n2,1,?!\n", {}, "format='onehot'"),
        ("a.csv", "order,a,b\n1,1,0\n2,1,-7\n", {"format": "onehot"}, "line 3: The column 'b'"),
        ("a.csv", "tea jam\ntea bun\n", {}, "split='space'"),
        ("a.csv", "".join(f"n{i},tea,jam{',x' * i}\n" for i in range(6)), {}, "--row-names"),
        ("a.csv", PAIRS, {"vertex_column": "itme"}, "Did you mean 'item'.*order, item"),
        ("a.csv", PAIRS + "C,salt, coarse\n", {}, "line 5: The row has more cells"),
        ("a.csv", PAIRS + 'C,"salt\nD,tea\n', {}, "line 5: A quote opens"),
        ("a.csv", "order,item,item\n1,a,b\n", {"vertex_column": "item"}, "Several columns"),
        ("a.csv", PAIRS, {"sheet": "One"}, "not a workbook"),
        ("a.csv", PAIRS, {"format": "cvs"}, "Unknown format 'cvs'.*baskets"),
        ("a.txt", "1 2 0.5\n2 3 1\n", {}, "format='edges', header=False, weight_column="),
        ("a.txt", "", {}, "a.txt: The input is empty"),
        ("a.txt", "\n \n", {}, "no rows"),
        ("a.xlsx", PAIRS, {}, "not a workbook.*--format csv"),
        ("a.parquet", PAIRS, {}, "Cannot read it as Parquet"),
        ("a.gz", gzip.compress(b"a b\n" * 99)[:-9], {}, "damaged or cut short"),
        ("a.zip", zipped(a_csv=PAIRS, b_csv=PAIRS), {}, "holds 2 files"),
    ],
    ids=lambda value: None if isinstance(value, str) else "",
)
def test_doubts_and_faults_name_the_cause(load, name, text, options, message):
    with pytest.raises(hd.InputError, match=f"(?s){message}"):
        load(name, text, **options)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(hd.InputError, match=r"gone\.csv: There is no such file"):
        hd.load(tmp_path / "gone.csv")


def test_the_advice_for_a_weighted_edge_list_works(load):
    text = "1 2 0.5\n2 3 1\n"
    h = load("a.txt", text, format="edges", header=False, weight_column="3")
    assert (edges(h), weights(h)) == ([{"1", "2"}, {"2", "3"}], [0.5, 1])
    assert load("a.txt", text, format="lines").rank == 3


def test_numbered_labels_are_not_taken_for_a_header(load):
    assert load("a.txt", "node1 node2\nnode3 node4\n").n_edges == 2


def test_blank_cells_are_counted(load):
    h = load("a.csv", PAIRS + "B,\n,bun\nC,\n")
    assert (edges(h), h.vertex_labels) == (SETS, ["tea", "jam", "bun"])
    for words in ("1 row with no hyperedge", "2 blank cells", "1 empty hyperedge"):
        assert words in notes(h)


@pytest.mark.parametrize(
    ("name", "text", "note"),
    [
        ("a.csv", PAIRS + "B,Tea\n", "'tea' and 'Tea'"),
        ("a.csv", "order,item\n1,12\n2,12.0\n", "'12' and '12.0'"),
        ("a.json", '[["é"], ["e\\u0301"]]', r"'\xe9' and 'e\u0301'"),
        ("a.json", '[["tea"], [" tea"]]', "'tea' and ' tea'"),
        ("a.csv", PAIRS + "B,NULL\n", "'NULL' as a vertex"),
        ("a.csv", PAIRS + "B,<NA>\n", "'<NA>' as a vertex"),
        ("a.csv", PAIRS + "#N/A,tea\n", "'#N/A' as a hyperedge's name"),
        ("a.csv", "March\n\ntea,jam\ntea\n", "--skip 2"),
        ("a.csv", "order,item,weight\n1,tea,2\n", "--weight-column"),
    ],
)
def test_text_that_was_probably_not_meant_is_pointed_out(load, name, text, note):
    assert note in notes(load(name, text))


@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("a.csv.gz", gzip.compress),
        ("a.csv.bz2", bz2.compress),
        ("a.CSV.XZ", lzma.compress),
        ("a.zip", lambda text: zipped(a_csv=text, _DS_Store="")),
        ("misnamed.csv", gzip.compress),
    ],
)
def test_compression_is_told_from_the_content(load, name, pack):
    assert content(load(name, pack(PAIRS.encode()))) == content(load("plain.csv", PAIRS))


def test_standard_input_may_be_compressed(cli):
    done = cli("convert", "-", "-", "--output-format", "lines", input=gzip.compress(PAIRS.encode()))
    assert done.stdout == "tea jam\ntea\n"


def test_open_files_and_pipes_are_read():
    assert edges(hd.load(io.StringIO(PAIRS))) == SETS
    reader, writer = os.pipe()
    with open(writer, "w") as pipe:
        pipe.write(PAIRS)
    with open(reader):
        assert edges(hd.load(f"/dev/fd/{reader}")) == SETS


def test_several_files_are_one_input(file):
    late = file("b.csv", "Item;Order\nbun;B\n")
    assert edges(hd.load(file("a.csv", PAIRS), late)) == [{"tea", "jam"}, {"tea", "bun"}]
    lines = hd.load(file("a.txt", "tea jam\n"), file("b.txt.gz", gzip.compress(b"tea\n")))
    assert (edges(lines), lines.edge_labels) == (SETS, [1, 2])
    weighted = hd.load(file("a.hgr", "1 2 1\n3 1 2\n"), file("b.hgr", "1 3\n2 3\n"))
    assert (edges(weighted), weights(weighted)) == ([{"1", "2"}, {"2", "3"}], [3, 1])
    with pytest.raises(hd.InputError, match="need one format"):
        hd.load(late, file("c.json", "[[1]]"))


def test_parquet_keeps_types_and_takes_lists_and_folders(tmp_path):
    pq.write_table(pa.table({"order": [7, 8, 7], "item": [1, 1, 2]}), tmp_path / "a.parquet")
    h = hd.load(tmp_path / "a.parquet")
    assert (edges(h), h.edge_labels) == ([{1, 2}, {1}], [7, 8])
    (folder := tmp_path / "parts").mkdir()
    (folder / "_SUCCESS").touch()
    for part, items in enumerate((["tea", "jam"], ["tea"])):
        table = pa.table({"basket": [items], "paid": pa.array([0.1], pa.float32())})
        pq.write_table(table, folder / f"part-{part}.parquet")
    h = hd.load(folder, weight_column="paid")
    assert (edges(h), weights(h)) == (SETS, [Fraction(1, 10)] * 2)


def test_a_sheet_reads_as_its_export(tmp_path, load):
    rows = [["Sales"], [], ["Order", "Item", "Paid"], [1, "007", 0.1 + 0.2], [2.0, 7, 4]]
    path = workbook(tmp_path / "a.xlsx", Sales=rows, Notes=[["Read me"]])
    export = load("a.csv", "order,item,paid\n1,007,0.3\n2,7,4\n", weight_column="paid")
    assert content(hd.load(path, sheet="sales", weight_column="paid")) == content(export)
    with pytest.raises(hd.InputError, match=r"(?s)--sheet.*sheet='Sales'.*sheet='Notes'"):
        hd.load(path)
    assert edges(hd.load(workbook(tmp_path / "b.xlsx", One=[["tea", "jam"], ["tea"]]))) == SETS


def test_a_word_above_rows_that_start_with_numbers_is_no_row_number(load):
    rows = "1\n2\n1 2\n1 1 1\n" * 3
    assert load("a.txt", f"p 9 1 1 1\n{rows}").n_edges == 13


def test_a_space_in_the_header_of_one_column_is_no_delimiter(file, caplog):
    stock = file("stock.csv", "Product ID\n10\n11\n")
    result = hd.dksh([["10"], ["11"], ["12"]], 2, current=stock, max_changes=0)
    assert set(result.vertices) == {"10", "11"} and "other columns" not in caplog.text
