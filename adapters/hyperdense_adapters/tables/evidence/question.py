"""The question for a table that does not show how it is to be read."""

from contextlib import suppress
from itertools import islice
from typing import Any

import hyperdense as hd
from hyperdense_adapters.reading import arrow
from hyperdense_adapters.reading.types import flat
from hyperdense_adapters.tables.evidence.profiles import Profile, profiles_of
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.storage import Batch, DelimitedTable, InputTable

_BATCHES, _MOST_COLUMNS = 10, 200


def question(table: InputTable, options: ColumnOptions, why: str) -> hd.InputError:
    """It shows the columns, and each way to read them that their cells and `options` allow."""
    each = profiles_of(table)[:_MOST_COLUMNS]
    shown = [{"name": c.name, "distinct": len(c.counts), "values": [*c.counts][:3]} for c in each]
    rows = max(len(c.cells) for c in each)
    with suppress(hd.InputError):  # A faulty row is reported once its columns are chosen.
        read = [c.index for c in each if c.cells] or [0]
        cells, lines = Batch.joined(batches := [*islice(table.batches(read), _BATCHES)], len(read))
        for index, values in zip(read, cells if batches else (), strict=False):
            values = flat(values) if table.is_list(index) else values
            shown[index]["distinct"] = len(arrow.call("unique", arrow.call("drop_null", values)))
        rows = len(lines)
    return table.error(why).asking(_ways(table, options, each), (x | {"rows": rows} for x in shown))


def _ways(table: InputTable, options: ColumnOptions, columns: list[Profile]) -> dict[str, Any]:
    kinds = [c.kind for c in columns if c.filled]
    text = table if isinstance(table, DelimitedTable) else None
    header = {"header": bool(text.header)} if text else {}
    pair, one = {"edge_column": ..., "vertex_column": ...}, {"vertex_column": ...}
    several, edges = {"vertex_column": (..., ...)}, {"format": "edges", **header}
    rows = {"format": text and text.literal, **header}
    listed = [name for c in columns for name in c.as_lists(None)][:8]
    is_free = not options.vertex_column and not options.edge_column
    is_graph = is_free and len(kinds) > 1 and len({*kinds[:2]} - {"mixed"}) < 2
    marked = [c.is_numeric or len(c.counts) <= 2 for c in columns[1:]]
    onehot = {"format": "onehot"} | (several if not all(marked) else {})
    is_flat = header and not options.need_columns and len({*kinds[1:]} - {"mixed"}) < 2
    is_bare = text and text.header and not text.numbers_below_header()
    ways: list[tuple[Any, str, dict[str, Any]]] = [
        (True, "order lines: each row puts one vertex in a hyperedge", pair),
        (is_bare and is_free, "order lines with no header", pair | {"header": False}),
        *((True, f"the lists in {name!r}", {"vertex_column": name}) for name in listed),
        ({*kinds} - {"whole"}, "several vertices in one cell", one | {"split": ...}),
        (len(kinds) > 1, "a vertex in each of several columns", several),
        (len(kinds) > 1, "an attribute in each", several | {"by_column": True}),
        (is_graph, "a graph's edge in the first two columns", edges),
        (is_graph and len(kinds) > 2, "an edge and its weight", edges | {"weight_column": ...}),
        (is_free and sum(marked) > 1, "a column for each vertex, with marks or counts", onehot),
        (is_flat, "a name and then vertices in each row", rows | {"row_names": True}),
        (is_flat, "a vertex in every cell", rows),
        (is_flat and is_bare, "the same, with no header", rows | {"header": False}),
    ]
    said = header if False in header.values() else {}
    return {words: way | said for fits, words, way in ways if fits}
