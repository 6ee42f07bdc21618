"""Gates as rows, for whatever treats a gate as one more vertex to choose."""

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ints
from hyperdense.model.gates.gates import Gates, passed_down
from hyperdense.model.rules.rows import Rows


def rows_of(gates: Gates, degrees: Ints) -> Rows:
    """They let a gate be chosen exactly if enough of its members are.

    A gate that can spare s members needs j of any s + j. One row says that of all its members, and
    is enough. But a relaxation would meet it with the popular ones, so further rows say it of the
    rarest, for j = 1, 2, 4 and so on. A gate that can spare none has a row for each member.
    """
    owners, sizes = gates._owners, np.diff(gates.ptr)
    by_rarity = gates.members[np.lexsort((passed_down(gates, degrees)[gates.members], owners))]
    spare = sizes - gates.thresholds
    single = np.flatnonzero(spare[owners] == 0)
    parts: list[tuple[Ints, Ints, Ints]] = [(owners[single], single, np.ones_like(single))]
    wanted = 1
    while len(some := np.flatnonzero((spare > 0) & (2 * gates.thresholds > wanted))):
        parts.append((some, gates.ptr[some], np.minimum(wanted, gates.thresholds[some])))
        wanted *= 2
    numbers, starts, needed = map(np.concatenate, zip(*parts, strict=True))
    ptr = csr.pointers(lengths := 1 + spare[numbers] + needed)
    places = np.arange(ptr[-1]) - np.repeat(ptr[:-1] + 1 - starts, lengths)
    vertices, amounts = by_rarity[places], np.full(len(places), -1)
    vertices[ptr[:-1]], amounts[ptr[:-1]] = gates.first + numbers, needed
    return Rows(ptr, vertices, amounts, np.zeros(len(numbers), np.int64))
