"""Delimited text with a hyperedge in each row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.cells import RowBlock
from hyperdense_adapters.reading.coding import Coder
from hyperdense_adapters.reading.dialect import BLANKS, WHOLE
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.cells import remarks
from hyperdense_adapters.tables.cells.lists import lists_in
from hyperdense_adapters.tables.cells.members import Entries
from hyperdense_adapters.tables.evidence import regularity
from hyperdense_adapters.tables.evidence.shape import heads_baskets
from hyperdense_adapters.tables.options import ShapeOptions
from hyperdense_adapters.tables.storage import DelimitedTable, notes_of

_NAME_AND_MARK = re.compile(r"(.+?)\s*(:|=>?|->)\s*(.*)")


def settled(table: DelimitedTable, options: ShapeOptions, stated: bool) -> ShapeOptions:
    """Decides whether there is a header, and returns options that say whether rows have names.

    `stated` means that the user chose the format, so that only names are still asked about.
    """
    header, spaced = table.columns, table.is_spaced
    if options.header is None:
        labels = {cell for row in table.body for cell in row.cells}
        ends = len(names.name_ends(header)) == len(header) and labels.isdisjoint(header)
        as_typed = stated and spaced and not names.number_members(header)
        table.set_header(ends or (heads_baskets(table) and not as_typed))
    if options.row_names is not None:
        return options
    named = False
    if table.header and len(header) > 1:
        apart = names.number_members(header) or names.may_name_rows(header[0])
        named = not header[0] or (apart and not names.means(names.NUMBERED, header[0]))
    if named or (not stated and _names_end_in_colons(table)):
        return replace(options, row_names=True)
    first = table.body[0].cells if table.body else []
    if not (stated and spaced) and regularity.start_with_names(table):
        raise table.error(
            f"Rows start with a cell that may be their name, such as {first[0]!r} (--row-names)."
        ).asking({"a name first": {"row_names": True}, "only vertices": {"row_names": False}})
    if not stated and (reason := regularity.why_not_sets(table)):
        raise table.error(
            f"{reason}. Weights need a column of their own, and a matrix needs --format onehot. "
            f"If each cell is a vertex, say --format {table.literal}."
        )
    return replace(options, row_names=False)


def _names_end_in_colons(table: DelimitedTable) -> bool:
    """As in 'A: fig, oat' or 'A = fig, oat'. A mark that later cells have too is in the labels."""
    rows = [row.cells for row in table.body]
    found = [_NAME_AND_MARK.fullmatch(row[0]) for row in rows]
    if not all(found) or any(_NAME_AND_MARK.fullmatch(cell) for row in rows for cell in row[1:]):
        return False
    titles, marks, firsts = zip(*(match.groups() for match in found if match), strict=True)
    # 'user:7' is a label, unless what follows the mark is a vertex in other rows too.
    plain = all(re.match(r"[^:]+:(\s|$)", row[0]) for row in rows)
    recurring = len(set(firsts) & {cell for row in rows for cell in row[1:]})
    apart = plain or 2 * recurring >= len(set(firsts))
    return apart and len(set(marks)) == 1 and len(set(titles)) >= max(0.9 * len(rows), 2)


def read_baskets(
    tables: Sequence[DelimitedTable], options: ShapeOptions, guessed: dict[str, Any]
) -> hd.Hypergraph:
    vertices, sizes, titles = Coder(), [np.zeros(0, np.int32)], [arrow.from_texts([])]
    first, named = tables[0], bool(options.row_names)
    colons = named and _names_end_in_colons(first)
    for table in tables:
        for rows in table.rows():
            cells, widths = rows.cells(), rows.widths
            if cells.null_count or named:
                keep, firsts = arrow.present(cells).copy(), rows.ptr[:-1]
                filled = np.logical_or.reduceat(keep, firsts)
                table.dropped["blank line"] += len(filled) - int(filled.sum())
                if named:
                    if len(unnamed := np.flatnonzero(filled & ~keep[firsts])):
                        raise table.error("The row has no name.", int(rows.lines[unnamed[0]]))
                    titles.append(arrow.take(cells, firsts[filled]))
                    keep[firsts] = False
                if colons:
                    titles[-1], cells = _parted(table, rows, cells, filled)
                    keep = arrow.present(cells)
                cells = arrow.take(cells, keep)
                widths = np.diff(arrow.pointers(keep)[rows.ptr])[filled]
            vertices.add(cells)
            sizes.append(widths.astype(np.int32))
    ids, values = vertices.finish()
    ptr = arrow.pointers(np.concatenate(sizes))
    labels: Any = arrow.LabelColumns(values)
    top = (cell for row in first.body[:30] for cell in row.cells[named:] if cell)
    lists = lists_in(top, options.split) if options.split or "split" in guessed else None
    if lists:
        guessed = guessed | {"drop_amounts": False}
        owners = np.repeat(np.arange(len(ptr) - 1), np.diff(ptr))
        found = Entries(owners, ids, labels).split(lists, lambda _: first.place())
        ids, labels = found.ids[found.ids >= 0], found.labels
        ptr = np.searchsorted(found.row_of_each[found.ids >= 0], np.arange(len(ptr)))
    spaced = first.dialect.delimiter in (BLANKS, WHOLE)
    format, unit = ("lines", "line") if spaced else ("baskets", "row")
    reading = f"a hyperedge per {unit}{', its name first' * named}, {first.in_words}"
    twins = remarks.on_labels(labels if lists else values)
    if (
        "format" in guessed
        and len(ids) == 2 * len(ptr) - 2
        and all(x.max(initial=0) <= 2 for x in sizes)
    ):
        twins += remarks.on_two_sides(ids, len(labels), "12", "--no-header " * (not first.header))
    reading += ", with lists in its cells" * bool(lists) + ", below a header" * bool(first.header)
    notes = (*notes_of(tables), *remarks.on_first_row(first), *twins)
    paths = tuple(path for table in tables for path in table.paths)
    guessed = guessed | ({"format": format} if "format" in guessed else {})
    origin = hd.Origin(format, reading, notes, paths, {"titled": not spaced}, guessed=guessed)
    edges = arrow.LabelColumns(pa.concat_arrays(titles)) if named else None
    return hd.Hypergraph.from_csr(ptr, ids, labels, edge_labels=edges, origin=origin)


def _parted(
    table: DelimitedTable, rows: RowBlock, cells: arrow.Array, filled: hd.Mask
) -> tuple[arrow.Array, arrow.Array]:
    """The names before the colons, and the cells without them."""
    at = rows.ptr[:-1][filled]
    firsts = arrow.take(cells, at)
    if not (fitting := arrow.matching(firsts, "^.+?(:|=|->)")).all():
        line = int(rows.lines[filled][np.argmin(fitting)])
        raise table.error("The row lacks the name and colon that the others start with.", line)
    rests = arrow.replaced(firsts, r"^.+?(:|=>?|->)[\s\pZ]*", "")
    order = np.arange(len(cells))
    order[at] = len(cells) + np.arange(len(at))
    both = pa.concat_arrays([cells, arrow.nulled(rests, arrow.equal(rests, ""))])
    return arrow.replaced(firsts, r"(?s)\s*(:|=|->).*", ""), arrow.take(both, order)
