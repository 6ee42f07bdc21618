"""Tells how a table holds its hyperedges, and asks where it could be read in two ways."""

from collections import Counter
from typing import Literal

from hyperdense_adapters.reading.dialect import BLANKS
from hyperdense_adapters.reading.numbers import is_number
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.delimited import DelimitedTable
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.table import Table
from hyperdense_adapters.tables.wide import are_marks, name_column

Shape = Literal["baskets", "pairs", "onehot", "edges"]

_LEAST_NAMED_ROWS = 5


def shape_of(table: Table, options: ShapeOptions) -> Shape:
    if options.vertex_column is not None:
        return "pairs"
    if names.name_ends(table.columns) and not options.edge_column:
        return "edges"
    if not isinstance(table, DelimitedTable):
        return "onehot" if _typed_marks(table, options) else "pairs"
    if table.header and not names.name_pairs(table.columns) and _text_marks(table, options):
        return "onehot"
    if options.named_columns or options.sum_weights:
        return "pairs"
    if options.row_names is not None or options.header is False:
        return "baskets"
    if names.number_members(table.columns):
        return "baskets"
    if names.name_pairs(table.columns):
        return "pairs"
    _refuse_edge_values(table)
    if table.dialect.delimiter == BLANKS:
        return "baskets"
    return "pairs" if options.header else _by_content(table, options)


def _refuse_edge_values(table: DelimitedTable) -> None:
    """Graphs are often saved as 'u v 0.5', and by networkx as 'u v {}'."""
    rows = [row.cells for row in table.sample]
    if any(len(row) < 3 for row in rows):
        return
    if all(row[2].startswith("{") and row[-1].endswith("}") for row in rows):
        way = "to leave the rest out, say --format edges"
    elif (
        all(len(row) == 3 and is_number(row[2]) for row in rows)
        and any("." in row[2] for row in rows)
        and not any("." in cell and is_number(cell) for row in rows for cell in row[:2])
    ):
        way = "with a weight, say --format edges --no-header --weight-column 3"
    else:
        return
    raise table.error(
        f"Rows such as {' '.join(rows[0])[:40]!r} may be a graph's edges. For two ends, {way}. "
        "If every cell is a vertex, say --format lines."
    )


def _marked_columns(table: Table, options: ShapeOptions) -> list[int]:
    """Those that must hold marks in a one-hot table. The first may hold names."""
    others = {table.find(name) for name in options.named_columns}
    others.update(name_column(table))
    return [index for index in range(1, len(table.columns)) if index not in others]


def _typed_marks(table: Table, options: ShapeOptions) -> bool:
    columns = _marked_columns(table, options)
    if not columns or names.name_pairs(table.columns) or any(map(table.is_list, columns)):
        return False
    try:
        batch = next(table.batches(columns), None)
    except ValueError:  # A column that cannot be read is no mark, and may not be needed.
        return False
    return batch is not None and all(
        are_marks(table.distinct(index, values[:1000]))
        for index, values in zip(columns, batch.columns, strict=True)
    )


def _text_marks(table: DelimitedTable, options: ShapeOptions) -> bool:
    columns, body = _marked_columns(table, options), [row.cells for row in table.body]
    cells = {row[index] for row in body for index in columns if index < len(row)} - {""}
    if not cells or not are_marks(cells) or are_marks(table.columns[1:]):
        return False
    if any(
        row.width < len(table.columns) or len(row.cells) > len(table.columns) for row in table.body
    ):
        return False
    if table.dialect.delimiter == BLANKS and all(len(set(row)) == len(row) for row in body):
        return False
    # A few rows of labels such as x, y or 1 are not marks: real marks come as both yes and no.
    if len(columns) == 1:
        return len(cells) > 1 and are_marks(row[0] for row in body) and not cells & {"x", "y"}
    return not cells & set(table.columns) and not {"x", "y"} <= cells


def _by_content(table: DelimitedTable, options: ShapeOptions) -> Shape:
    """For a first row whose words are not known as column names."""
    header, body = table.columns, [row.cells for row in table.body]
    rows = [row.cells for row in table.sample]
    if max(map(len, rows)) == 1:
        joined = sum(any(mark in row[0] for mark in " ,;\t") for row in rows)
        if options.delimiter is None and joined == len(rows) > 1:
            raise table.error(
                f"Every row is one cell with several words in it, when {table.in_words}. Say what "
                "separates vertices with --delimiter, such as --delimiter space."
            )
        return "baskets"
    fitting = sum(row.width >= len(header) >= len(row.cells) for row in table.body)
    if not body or len(header) == 1 or fitting < 0.9 * len(body):
        return "baskets"
    recurs = any(cell in header for row in body if row != header for cell in row if cell)
    could_be_header = not recurs and not any(map(is_number, header))
    known = names.playing(names.EDGE, header) or names.playing(names.VERTEX, header)
    if could_be_header and (known or table.numbers_below_header()):
        return "pairs"
    if could_be_header or _columns_differ([list(header), *body]):
        raise table.error(
            f"Cannot tell whether each row is a hyperedge, or a (hyperedge, vertex) pair. The "
            f"first is: {', '.join(header[:12])}. For hyperedges say --format baskets. For pairs "
            "give --edge-column and --vertex-column, as numbers if there is --no-header."
        )
    return "baskets"


def _columns_differ(rows: list[list[str]]) -> bool:
    """Whether the columns hold different kinds of thing, as they do in a table of pairs."""
    if len(set(map(len, rows))) > 1:
        return False
    first, *others = (set(column) for column in zip(*rows, strict=True))
    if len(first) == len(rows):
        return False
    numeric = {all(map(is_number, column)) for column in (first, *others)}
    return len(numeric) > 1 or (len(others) == 1 and first.isdisjoint(others[0]))


def settle_baskets(table: DelimitedTable, options: ShapeOptions) -> bool:
    """Decide whether a table of baskets has a header. Returns whether its rows start with names."""
    header = table.columns
    if options.header is None:
        labels = {cell for row in table.body for cell in row.cells}
        # Above 'node3 node4', the row 'node1 node2' is data.
        numbered = names.number_members(header) and not any(map(names.is_numbered, labels))
        named = numbered or len(names.name_ends(header)) == len(header)
        table.set_header(named and labels.isdisjoint(filter(None, header)))
    if options.row_names is not None:
        return options.row_names
    if table.header and names.playing(names.EDGE, header[:1]):
        return True
    rows = [row.cells for row in table.body]
    if table.dialect.delimiter == BLANKS or len(rows) < _LEAST_NAMED_ROWS:
        return False
    firsts, rest = {row[0] for row in rows}, Counter(cell for row in rows for cell in row[1:])
    del rest[""]
    private = len(firsts - rest.keys()) >= 0.9 * len(rows)
    if private and rest.total() >= 1.5 * len(rest) > 0:
        raise table.error(
            f"Rows start with a cell that is found nowhere else, such as {rows[0][0]!r}. If that "
            "is the hyperedge's name, say --row-names; if it is a vertex, say --no-row-names."
        )
    return False
