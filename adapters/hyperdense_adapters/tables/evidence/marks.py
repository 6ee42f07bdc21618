"""Tables whose cells say yes or no: which cells do, and whether a table is made of them."""

from collections.abc import Iterable
from typing import Any

from hyperdense_adapters.reading.numbers import is_number, signed
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.cells.conditions import column_of
from hyperdense_adapters.tables.evidence.profiles import Profile
from hyperdense_adapters.tables.evidence.roles import factors_of
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable

_TRUTH = dict.fromkeys(["1", "1.0", "1,0", "true", "t", "yes", "y", "x", "wahr", "vrai"], True)
_TRUTH |= dict.fromkeys(["0", "0.0", "0,0", "false", "f", "no", "n", "?", "falsch", "faux"], False)


def are_marks(cells: Iterable[Any]) -> bool:
    return all(cell in (None, "") or str(cell).lower() in _TRUTH for cell in cells)


def is_marked(cell: Any) -> bool | None:
    """A count above 0 is a mark too. None for what is neither a mark nor a count."""
    if (text := str(cell).lower()) in _TRUTH:
        return _TRUTH[text]
    if not is_number(text) or signed(text).startswith("-"):
        return None
    return any(digit in text.partition("e")[0] for digit in "123456789")


def name_column(table: InputTable) -> list[int]:
    """A later column that names the rows, such as 'order', or none. 'Drink' may be a vertex."""
    found = [index for index in names.playing(names.EDGE, table.columns) if index]
    if len(found) != 1 or table.is_list(found[0]):
        return []
    column = Profile(table, found[0])
    return [] if are_marks(column.filled) or "0" in map(str, column.cells[1:]) else found


def starts_with_names(table: InputTable) -> bool | None:
    """Whether the first column names the rows. None if its numbers may as well be counts."""
    first = Profile(table, 0)
    if not first.name or names.playing(names.EDGE, [first.name]):
        return True
    if are_marks(first.filled):
        return False
    if None in map(is_marked, first.filled) or names.may_name_rows(first.name):
        return True
    return first.rises or (first.is_unique and len(first.filled) > 10) or None


def is_onehot(table: InputTable, options: ShapeOptions) -> bool:
    """The first column may hold names."""
    if isinstance(table, DelimitedTable) and not table.header:
        return False
    others = {*factors_of(table, options.weight_column), *name_column(table)}
    others.update(table.find(name) for name in (*options.edge_column, *table.folder_columns))
    others.update(column_of(table, text)[0] for text in options.tests)
    columns = [index for index in range(1, len(table.columns)) if index not in others]
    if isinstance(table, DelimitedTable):
        return _text_marks(table, columns)
    if not columns or any(map(table.is_list, columns)):
        return False
    samples = (table.first_cells(index) for index in columns)
    return all(cells and are_marks(cells) for cells in samples)


def _text_marks(table: DelimitedTable, columns: list[int]) -> bool:
    body = [row.cells for row in table.body if row.cells != table.columns]
    cells = {row[index] for row in body for index in columns if index < len(row)} - {""}
    if not cells or not are_marks(cells) or are_marks(table.columns[1:]):
        return False
    if any(
        row.width < len(table.columns) or len(row.cells) > len(table.columns) for row in table.body
    ):
        return False
    if table.is_spaced and all(len(set(row)) == len(row) for row in body):
        return False
    # A few rows of labels such as x, y or 1 are not marks: real marks come as both yes and no.
    if len(columns) == 1:
        return len(cells) > 1 and are_marks(row[0] for row in body) and not cells & {"x", "y"}
    numbered = names.count_up(table.columns) and len(table.columns) > 2
    return (numbered or not cells & set(table.columns)) and not {"x", "y"} <= cells


def names_its_rows_alike(table: InputTable) -> bool:
    firsts = [str(cell) for cell in table.first_cells(0)]
    return len(firsts) > 1 and firsts == list(table.columns[1 : len(firsts) + 1])


def is_adjacency(table: InputTable) -> bool:
    """Whether it is a square of numbers, symmetric or with its columns' names on its rows."""
    if len(table.columns) < 3 or table.is_list(0):
        return False
    firsts, named = table.first_cells(0), names_its_rows_alike(table)
    if not named and len(firsts) != len(table.columns):
        return False
    square = [table.first_cells(index) for index in range(named, min(len(firsts) + named, 40))]
    if any(is_marked(cell) is None for cells in square for cell in cells if cell is not None):
        return False
    pairs = ((i, j) for i in range(len(square)) for j in range(i))
    return named or (
        len(square) > 3 and all(square[i][j : j + 1] == square[j][i : i + 1] for i, j in pairs)
    )
