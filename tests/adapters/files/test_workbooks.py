"""Merged cells, error cells and formulas."""

import zipfile

import openpyxl
import pytest

import hyperdense as hd
from tests.adapters.files.support import edges

ORDERS = [["order", "item"], [1, "tea"], [None, "jam"], [2, "tea"]]
BOTH = [{"tea", "jam"}, {"tea"}]


@pytest.fixture
def book(tmp_path):
    """`edits` are (old, new) pairs for the sheet's XML."""

    def book(rows, merged=(), edits=()):
        workbook = openpyxl.Workbook()
        for row in rows:
            workbook.active.append(row)
        for cells in merged:
            workbook.active.merge_cells(cells)
        workbook.save(tmp_path / "clean.xlsx")
        path = tmp_path / "a.xlsx"
        with zipfile.ZipFile(tmp_path / "clean.xlsx") as old, zipfile.ZipFile(path, "w") as new:
            for name in old.namelist():
                content = old.read(name).decode()
                for edit in edits:
                    content = content.replace(*edit)
                new.writestr(name, content)
        return path

    return book


def test_a_merged_key_fills_its_rows(book):
    assert edges(hd.load(book(ORDERS, ["A2:A3"]))) == BOTH


def test_a_merged_title_is_a_title(book):
    assert edges(hd.load(book([["Orders"], [], *ORDERS], ["A1:B2", "A4:A5"]))) == BOTH


def test_a_tick_merged_across_columns_marks_each(book):
    rows = [["order", "tea", "jam"], ["A", 1, None], ["B", 1, 0]]
    assert edges(hd.load(book(rows, ["B2:C2"]))) == BOTH


@pytest.mark.parametrize(
    ("cell", "edits", "message"),
    [
        ("#N/A", [], "B3 holds the error #N/A"),
        ("=B2", [], "B3 .*formula.*never computed"),
        ("=B2", [("<v />", "<v>0</v>")], "B3 .*formula.*never computed"),
    ],
)
def test_a_cell_with_no_value_is_named(book, cell, edits, message):
    with pytest.raises(hd.InputError, match=message):
        hd.load(book([["order", "item"], [1, "tea\nleaf"], [1, cell]], edits=edits))


def test_an_error_in_a_column_that_is_not_read_is_no_fault(book):
    rows = [["order", "item", "margin"], [1, "tea", "#N/A"], [1, "jam", 2], [2, "tea", "=C3"]]
    assert edges(hd.load(book(rows))) == BOTH


def test_a_computed_formula_is_its_result(book):
    edits = [('<c r="B3">', '<c r="B3" t="str">'), ("<v />", "<v>jam</v>")]
    path = book([["order", "item"], [1, "tea"], [1, '="jam"'], [2, "tea"]], edits=edits)
    assert edges(hd.load(path)) == BOTH


def test_xls(tmp_path):
    xlwt = pytest.importorskip("xlwt")
    workbook, path = xlwt.Workbook(), tmp_path / "a.xls"
    sheet = workbook.add_sheet("One")
    for row, column, value in [(0, 0, "order"), (0, 1, "item"), (1, 1, "tea"), (2, 1, "jam")]:
        sheet.write(row, column, value)
    sheet.write_merge(1, 2, 0, 0, 1)
    workbook.save(path)
    assert edges(hd.load(path)) == BOTH[:1]
    sheet.write(3, 0, 2)
    sheet.row(3).set_cell_error(1, "#DIV/0!")
    workbook.save(path)
    with pytest.raises(hd.InputError, match="B4 holds the error #DIV/0!"):
        hd.load(path)


def ods(path, last, far=False):
    def cell(text, more=""):
        kind = 'office:value-type="string"'
        return f"<table:table-cell {kind} {more}><text:p>{text}</text:p></table:table-cell>"

    rows = [
        cell("order") + cell("item"),
        cell("A", 'table:number-rows-spanned="2"') + cell("tea"),
        "<table:covered-table-cell/>" + cell(*last),
    ]
    spaces = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text"))
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    if far:
        table += '<table:table-row table:number-rows-repeated="999999"/><table:table-row>'
        table += (
            f'<table:table-cell table:number-columns-repeated="96"/>{cell("x")}</table:table-row>'
        )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><table:table table:name="One">{table}'
            "</table:table></office:document-content>",
        )
    return path


def test_ods(tmp_path):
    assert edges(hd.load(ods(tmp_path / "a.ods", ["jam"]))) == BOTH[:1]
    with pytest.raises(hd.InputError, match="B3 holds the error #REF!"):
        hd.load(ods(tmp_path / "a.ods", ["#REF!", 'table:formula="of:=X"']))
