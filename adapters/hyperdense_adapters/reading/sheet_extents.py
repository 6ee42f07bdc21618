"""How far the filled cells of a workbook's sheets reach, without holding any."""

import re
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree

from hyperdense_adapters.reading.files import CHUNK
from hyperdense_adapters.reading.sheet_marks import attributes_of, column_number, local_name

Extent = tuple[int, int, int]
"""The height, the width, and how many filled cells are written out."""

_CELL_ADDRESS = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d{1,10})["'][^>]*+(?<!/)>""")
"""Of a cell that is not empty."""


def extents(name: str, part: IO[bytes]) -> Iterator[Extent]:
    """Of the sheets in one part of the archive."""
    if name == "content.xml":
        yield from _of_ods(part)
    elif "worksheets/" in name:
        yield _of_xlsx(part)


def _of_xlsx(sheet: IO[bytes]) -> Extent:
    height, count, letters = 0, 0, {b"A"}
    while chunk := sheet.read(CHUNK) + sheet.readline(256):
        if addresses := _CELL_ADDRESS.findall(chunk):
            letters.update(column for column, _ in addresses)
            count += len(addresses)
            height = max(height, *(int(row) for _, row in addresses))
    return height, max(column_number(column.decode()) for column in letters), count


def _of_ods(content: IO[bytes]) -> Iterator[Extent]:
    row = height = width = count = 0
    for _, element in ElementTree.iterparse(content):
        if (tag := local_name(element.tag)) == "table":
            yield height, width, count
            row = height = width = count = 0
        elif tag == "table-row":
            column, row = 0, row + int(attributes_of(element).get("number-rows-repeated", 1))
            for cell in element:
                said = attributes_of(cell)
                column += int(said.get("number-columns-repeated", 1))
                if len(cell) or said.keys() & {"value-type", "value", "formula"}:
                    height, width, count = row, max(width, column), count + 1
            element.clear()
