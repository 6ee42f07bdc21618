"""Tells a METIS graph, which has no mark of its own, from other rows of numbers."""

import re
from collections.abc import Sequence
from typing import NamedTuple

SUFFIXES = (".graph", ".metis", ".mgraph", ".chaco")
_LEAST_EVIDENCE = 8
"""Neighbours that must bear out the header, where the file's name does not."""
SAMPLE_ROWS = 2000


class LineLayout(NamedTuple):
    leading: int
    """The numbers on a line before its neighbours, of which the last are `vertex_weights`."""
    vertex_weights: int
    step: int
    """The numbers for each neighbour."""

    @staticmethod
    def of(header: Sequence[str]) -> "LineLayout | None":
        pattern = r"[0-9]{1,18} [0-9]{1,18}(?: 0*([01]{1,3})(?: ([0-9]{1,4}))?)?"
        if not (found := re.fullmatch(pattern, " ".join(header))):
            return None
        sized, weighed, valued = map(int, (found[1] or "").zfill(3))
        count = weighed * max(int(found[2] or 1), 1)
        return LineLayout(sized + count, count, 1 + valued)


def is_metis(start: str, whole: bool, suffix: str) -> bool:
    """`start` holds the first lines, which may be the `whole` file."""
    lines = start.split("\n", SAMPLE_ROWS)
    whole = whole and len(lines) <= SAMPLE_ROWS
    lines = [line for line in lines[: None if whole else -1] if not line.lstrip().startswith("%")]
    top = next((index for index, line in enumerate(lines) if line.strip()), 0)
    header = lines[top].split() if lines else []
    if not (layout := LineLayout.of(header)):
        return False
    evidence = _evidence(header, layout, lines[top + 1 :], whole)
    if suffix not in SUFFIXES:
        return evidence >= _LEAST_EVIDENCE
    if evidence > 0:
        return True
    # Rows as wide as the first are an edge list, unless the first counts them. Anything else
    # goes to the reader, which says what is wrong.
    rows = [row for row in map(str.split, lines[top + 1 :]) if row]
    if any(len(row) != len(header) for row in rows):
        return True
    ends = [int(word) for row in rows for word in row[:2] if re.fullmatch("[0-9]{1,18}", word)]
    counted = len(rows) == int(header[1]) if whole else len(rows) < int(header[1])
    return counted and max(ends, default=0) <= int(header[0])


def _evidence(header: list[str], layout: LineLayout, lines: list[str], whole: bool) -> int:
    """How many neighbours bear out the header, or 0 if any tells against it."""
    n, m = int(header[0]), int(header[1])
    arcs: set[tuple[int, int]] = set()
    for vertex, line in enumerate(lines, 1):
        for word in line.split()[layout.leading :: layout.step]:
            if not (word.isdecimal() and len(word) <= 18 and vertex <= n and 1 <= int(word) <= n):
                return 0
            arcs.add((vertex, int(word)))
    checked = [(other, one) in arcs for one, other in arcs if one != other <= len(lines)]
    if all(checked) and (not whole or len(arcs) == 2 * m):
        return len(checked)
    # The directed graphs of PACE 2022 have the header 'n m 0', and no loops.
    directed = header[2:] == ["0"] and all(one != other for one, other in arcs)
    directed = directed and len({len(line.split()) for line in lines[:-1]}) > 1
    return len(arcs) if directed and (len(arcs) == m if whole else len(arcs) <= m >= n) else 0
