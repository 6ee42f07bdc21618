"""A hyperedge that was asked about, and that the levels left alone, joins the nearest group."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.gathering import GroupLedger


def joined(ledger: GroupLedger, edges: hd.Ints, ends: Mapping[int, int]) -> list[list[int]]:
    """The groups of these hyperedges, each as the starts of the gathered groups that it unites.

    `ends` has the end of each by its start. A run that was stopped lacks some.
    """
    own = {start: int(e) for e in edges if (start := int(ledger.group[e])) in ends}
    into: dict[int, int] = {}

    def last(start: int) -> int:
        while start in into:
            start = into[start]
        return start

    for start, e in own.items():
        is_alone = ends[start] == start + 1 and ledger.copies[e] == 1
        pulls = _pulls(ledger, e) if is_alone else Counter()
        nearest = next((x for x, _ in pulls.most_common() if x in ends), start)
        if last(nearest) != start:
            into[start] = last(nearest)
    united = defaultdict(list)
    for start in dict.fromkeys([*own, *into.values()]):
        united[last(start)].append(start)
    return list(united.values())


def _pulls(ledger: GroupLedger, e: int) -> Counter[int]:
    """Each vertex pulls towards its other holders' groups, by their share of those holders."""
    graph, at, pulls = ledger.graph, ledger.at, Counter[int]()
    for v in graph.members[graph.edge_ptr[e] : graph.edge_ptr[e + 1]].tolist():
        others = at.edges[at.ptr[v] : at.ptr[v + 1]]
        starts, counts = np.unique(ledger.group[others[others != e]], return_counts=True)
        pulls.update(dict(zip(starts.tolist(), (counts / len(others)).tolist(), strict=True)))
    return pulls
