"""Tables of a vertex and another: its prerequisite, its substitute, or one of its parts."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import hyperdense as hd
from hyperdense_adapters.files.vertices import cells, opened
from hyperdense_adapters.reading.files import File
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.options import TableOptions, TextOptions
from hyperdense_adapters.tables.storage import DelimitedTable, InputTable

_KEY = "(id|name|vertex|item|product|feature|ingredient|sku)?"


class RelationReader(NamedTuple):
    """A source's reader. It gives no vertices, and an origin whose details have the "rows"."""

    others: str
    """What the second column holds."""
    header: str
    shape: str
    second: str
    """How a header of the second column reads, once it is folded."""
    reverse: str
    """Likewise if the columns are the wrong way round."""
    widths: tuple[int, ...] = (2,)

    def __call__(
        self, files: Sequence[File | InputTable], options: TextOptions, decimals: int | None
    ) -> hd.Hypergraph:
        rows, paths = list[tuple[hd.Label, ...]](), list[Path]()
        for file in files:
            table = opened(file, TableOptions(options.encoding), [])
            rows += self._rows(table)
            paths += table.paths
        origin = hd.Origin(self.others, self.others, paths=tuple(paths), details={"rows": rows})
        return hd.Hypergraph.from_csr([0], [], [], origin=origin)

    def _rows(self, table: InputTable) -> list[tuple[hd.Label, ...]]:
        """A row whose second cell is blank says nothing."""
        places = list(range(len(table.columns)))
        if len(places) not in self.widths or any(map(table.is_list, places)):
            raise table.error(f"{self.others.capitalize()} are {self.shape}.")
        folded = list(map(names.folded, table.columns))
        first, second, *third = (bool(re.fullmatch(f"({self.second}){_KEY}", x)) for x in folded)
        if any(third) and not second:
            raise table.error(
                f"The header suggests that the last column holds the {self.others}, but they are "
                f"{self.shape}. Put the columns in that order."
            )
        if (first and not second) or re.fullmatch(self.reverse, folded[1]):
            raise table.error(
                f"The header suggests that {table.columns[0]!r} holds the {self.others}. They go "
                f"second, so swap the columns, or else call them {self.header}."
            )
        if isinstance(table, DelimitedTable):
            table.set_header(second)
        columns, lines = table.read(places)
        rows = list(zip(*(cells(table, at, x) for at, x in enumerate(columns)), strict=True))
        for row, line in zip(rows, lines, strict=True):
            if row[0] is None:
                raise table.error(f"No vertex stands before {row[1]!r}.", line)
        return [row for row in rows if row[1] is not None]


read_prerequisites = RelationReader(
    "prerequisites",
    "vertex and requires",
    "two columns: a vertex, and one that it requires",
    "require[sd]|requirements?|prereq(uisite)?s?|need(s|ed)?|dependson|dependenc(y|ies)|parent"
    "|blockedby",
    "(required|needed)(by|for)|blocks|enables|unlocks|precedes|dependents?|child(ren)?",
)
read_substitutes = RelationReader(
    "substitutes",
    "wanted and substitute",
    "two or three columns: a vertex, one that may stand in for it, and perhaps the only hyperedge "
    "in which it may",
    "substitut(e|ion)s?|subs?|replacements?|(replaced|substituted)(by|with)|alternat(iv)?es?"
    "|standin|swap",
    "(can|may)?((substitutes?|stands?in|alternative)?for|replaces?)|(use)?insteadof|wanted|original",
    (2, 3),
)
read_parts = RelationReader(
    "parts",
    "vertex and part",
    "two columns: a vertex, and one of the parts that it is made from",
    "parts?|components?|made(from|of)|inputs?",
    "partof|makes|usedin|assembly|outputs?",
)
