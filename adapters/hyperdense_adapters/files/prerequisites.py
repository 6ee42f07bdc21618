"""A table of prerequisites: a vertex, and one that it requires."""

import re
from collections.abc import Sequence
from pathlib import Path

import hyperdense as hd
from hyperdense_adapters.files.vertices import cells, opened
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.options import TableOptions, TextOptions
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable

_NEEDED = (
    "(require[sd]|requirements?|prereq(uisite)?s?|need(s|ed)?|dependson|dependenc(y|ies)|parent"
    "|blockedby)"
    "(id|name|vertex|item|product|feature|sku)?"
)
_NEEDING = "(required|needed)(by|for)|blocks|enables|unlocks|precedes|dependents?|child(ren)?"


def read(
    files: Sequence[File | InputTable], options: TextOptions, decimals: int | None
) -> hd.Hypergraph:
    """No vertices, and an origin whose details have the "pairs". A blank requires nothing."""
    pairs, paths = list[tuple[hd.Label, hd.Label]](), list[Path]()
    for file in files:
        table = opened(file, TableOptions(options.encoding), [])
        if len(table.columns) != 2 or any(map(table.is_list, (0, 1))):
            raise table.error("Prerequisites are two columns: a vertex, and one that it requires.")
        first, second = map(_heads_needs, table.columns)
        if (first and not second) or re.fullmatch(_NEEDING, names.folded(table.columns[1])):
            raise table.error(
                f"The header suggests that {table.columns[0]!r} holds the prerequisites. They go "
                "second, so swap the columns, or else call them vertex and requires."
            )
        if isinstance(table, DelimitedTable):
            table.set_header(second)
        columns, lines = table.read([0, 1])
        both = (cells(table, at, column) for at, column in enumerate(columns))
        for vertex, needed, line in zip(*both, lines, strict=True):
            if vertex is None:
                raise table.error(f"No vertex stands before {needed!r}.", line)
            pairs += [(vertex, needed)] * (needed is not None)
        paths += table.paths
    origin = hd.Origin("requires", "prerequisites", paths=tuple(paths), details={"pairs": pairs})
    return hd.Hypergraph.from_csr([0], [], [], origin=origin)


def _heads_needs(cell: str) -> bool:
    """'Depends on' does, and 'Needle' and 'REQ-12' do not."""
    return bool(re.fullmatch(_NEEDED, names.folded(cell)))
