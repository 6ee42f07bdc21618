"""What calamine reads as blank cells: errors, formulas with no result and, in ODS, merged cells."""

import io
import re
import zipfile
from typing import NamedTuple
from xml.etree import ElementTree

from hyperdense_adapters.reading import limits

Cell = tuple[int, int]
"""A row and a column, from 0."""
Span = tuple[Cell, Cell]

UNCOMPUTED = "#FORMULA"
_ADDRESS = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_XLSX_SUSPECT = re.compile(rb"""\st=["']e["']|<(\w+:)?f[\s/>]""")
_ODS_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")


class Marks(NamedTuple):
    faults: dict[Cell, str]
    """What each cell with no value shows, such as '#N/A', or `UNCOMPUTED`."""
    merged: list[Span]
    notes: tuple[str, ...] = ()


def marks_of(content: io.BytesIO, sheet: str) -> Marks:
    if content.getvalue()[:2] != b"PK":
        return _xls(content.getvalue(), sheet)
    archive = zipfile.ZipFile(content)
    if "content.xml" in archive.namelist():
        return _ods(archive, sheet)
    if "xl/workbook.xml" in archive.namelist():
        return Marks(_xlsx_faults(archive, sheet), [])
    return Marks({}, [], ("In .xlsb, errors and merged cells read as blank. Save it as .xlsx.",))


def address(row: int, column: int) -> str:
    letters = ""
    while column >= 0:
        column, letters = column // 26 - 1, chr(ord("A") + column % 26) + letters
    return f"{letters}{row + 1}"


def column_number(letters: str) -> int:
    """From 1 for 'A'."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def local_name(name: str) -> str:
    return name.rpartition("}")[2]


def attributes_of(element: ElementTree.Element) -> dict[str, str]:
    return {local_name(name): value for name, value in element.items()}


def _xlsx_faults(archive: zipfile.ZipFile, sheet: str) -> dict[Cell, str]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    id = next(attributes_of(s)["id"] for s in book.iterfind("*/{*}sheet") if s.get("name") == sheet)
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.get("Target", "") for link in links if link.get("Id") == id)
    members = {name.lower(): name for name in archive.namelist()}
    markup = archive.read(members["xl/" + target.lower().removeprefix("/").removeprefix("xl/")])
    if not _XLSX_SUSPECT.search(markup):
        return {}
    faults, results, row = {}, {}, -1
    for _, element in ElementTree.iterparse(io.BytesIO(markup)):
        if local_name(element.tag) != "row":
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        for cell in element.iterfind("{*}c"):
            named = _ADDRESS.fullmatch(cell.get("r", ""))
            column = column_number(named[1]) - 1 if named else column + 1
            value, kind = cell.findtext("{*}v"), cell.get("t")
            if kind == "e":
                faults[row, column] = value or "#VALUE!"
            elif cell.find("{*}f") is not None:
                results[row, column] = value
                if not value and kind not in ("str", "inlineStr"):
                    faults[row, column] = UNCOMPUTED
        element.clear()
        if row > limits.DECLARED:
            raise ValueError(f"there is no row {row + 1:,}")
    # XlsxWriter saves 0 as every formula's result, and asks for all to be computed on opening.
    asked = any(x.get("fullCalcOnLoad") in ("1", "true") for x in book.iterfind("{*}calcPr"))
    if asked and set(results.values()) == {"0"}:
        faults |= dict.fromkeys(results, UNCOMPUTED)
    return faults


def _ods(archive: zipfile.ZipFile, sheet: str) -> Marks:
    marks, row = Marks({}, []), 0
    tables = ElementTree.fromstring(archive.read("content.xml")).iterfind(".//{*}table")
    table = next(each for each in tables if attributes_of(each).get("name") == sheet)
    for element in table.iterfind(".//{*}table-row"):
        column = 0
        for cell in element:
            said, shown = attributes_of(cell), "".join(cell.itertext()).strip()
            down, across = (int(said.get(f"number-{x}-spanned", 1)) for x in ("rows", "columns"))
            if down * across > 1:
                marks.merged.append(((row, column), (row + down - 1, column + across - 1)))
            if said.get("value-type") == "error" or (
                "formula" in said and _ODS_ERROR.fullmatch(shown)
            ):
                marks.faults[row, column] = shown or "#VALUE!"
            elif "formula" in said and "value-type" not in said and not len(cell):
                marks.faults[row, column] = UNCOMPUTED
            repeats = int(said.get("number-columns-repeated", 1))
            if fault := marks.faults.get((row, column)):
                marks.faults.update(
                    {(row, column + i): fault for i in range(min(repeats, 1 << 14))}
                )
            column += repeats
        row += int(attributes_of(element).get("number-rows-repeated", 1))
    return marks


def _xls(content: bytes, sheet: str) -> Marks:
    try:
        import xlrd

        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), on_demand=True)
        cells = book.sheet_by_name(sheet)
    except Exception:  # The values are read already, by a parser that takes more than this one.
        return Marks(
            {}, [], ("Any error cells of this .xls file read as blank. Save it as .xlsx.",)
        )
    faults = {
        (row, column): xlrd.error_text_from_code.get(cells.cell_value(row, column), "#VALUE!")
        for row in range(cells.nrows)
        for column, kind in enumerate(cells.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }
    return Marks(faults, [])
