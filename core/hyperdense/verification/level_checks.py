"""The claims of a dense decomposition.

Its certificate shares out the weight of each hyperedge among those of its vertices that come last,
so that no vertex gets more than its level's density for its cost. Then no part of a level is denser
than the whole. As the densities fall too, the levels are right. A solver finds the shares, but they
are added up here, so the verdict does not rest on it.
"""

from collections.abc import Iterator
from itertools import chain, pairwise
from typing import Any

import numpy as np

from hyperdense.model import csr
from hyperdense.model.arrays import Ints
from hyperdense.model.fields import density_text
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import ids_by_label
from hyperdense.model.posed import Posed
from hyperdense.model.text import counted, printable
from hyperdense.plugin import roles
from hyperdense.results.dense.parts import measured
from hyperdense.solve import clock
from hyperdense.solve.context import Run
from hyperdense.solve.dense.levels import level_totals
from hyperdense.solve.dense.yields import fitted
from hyperdense.solve.reduction import Reduction
from hyperdense.solve.streams import follow
from hyperdense.verification.claims import NUMBER, Claims, Judgement, TimeLeft, judged
from hyperdense.verification.result_checks import unknown_or_twice


def check_levels(
    posed: Posed, claims: Claims, time: TimeLeft, rearranged: bool
) -> Iterator[Judgement]:
    reduction = Reduction(posed.problem, posed.include, posed.exclude)
    h, rest = reduction.original.hypergraph, reduction.remainder
    rows = [Claims(row, "A level of the result") for row in claims.get("levels", list)]
    # Vertices that add nothing come last, and another format may have lost them.
    if rows and (rows[-1].get("weight", NUMBER), rows[-1].get("density", str)) == (0, "0/1"):
        rows.pop()
    lists = [row.get("vertices", list) for row in rows]
    labels = list(chain(before := claims.get("taken", list), *lists))
    ids = ids_by_label(h.vertex_labels, labels)
    taken, order = np.split(ids, [len(before)])
    places = np.full(h.n_vertices, -1)
    places[reduction.original_ids(np.arange(rest.n_vertices))] = np.arange(rest.n_vertices)

    def faults() -> Iterator[str]:
        yield from unknown_or_twice(labels, ids)
        if set(taken.tolist()) != set(reduction.lift_order(order[:0]).tolist()):
            yield "'taken' is not what is included or costs nothing"
        if not all(lists) or (places[order] < 0).any():
            yield "a level is empty, or holds a vertex that is excluded"
        is_complete = claims.fields.get("complete") is not False
        if is_complete and rest.covered_weight(places[order]) < rest.total_weight:
            yield "a vertex that adds weight is in no level"

    yield (members := judged("vertices", faults(), "each is in one level"))
    if members.verdict == "refuted":
        return
    ptr = csr.pointers(np.array([*map(len, lists)], np.int64))
    true = [measured(h, *each) for each in zip(*level_totals(h, taken, order, ptr), strict=True)]
    wrong = chain(
        *(misstated(f"level {at + 1}", rows[at], *each) for at, each in enumerate(true)),
        (f"the density {b[0]} follows {a[0]}" for a, b in pairwise(true) if b[0] >= a[0]),
    )
    yield judged("densities", wrong, f"{counted(len(rows), 'level')} recomputed, and they fall")
    small, is_exact, _ = fitted(rest)
    if not (is_exact and claims.fields.get("exact") is True):
        yield Judgement("certificate", "unchecked", "the levels were found on rounded amounts")
    elif rows:
        level = np.full(rest.n_vertices, len(rows))
        level[places[order]] = np.repeat(np.arange(len(rows)), np.diff(ptr))
        yield _certificate(_evened(small, level, len(rows)), level, time)


def misstated(what: str, row: Claims, density: Any, weight: float, cost: float) -> Iterator[str]:
    for name, own in ("density", density_text(density)), ("weight", weight), ("cost", cost):
        if (said := row.get(name, (str, *NUMBER))) != own:
            yield f"{what} has the {name} {own}, not {printable(said):.40}"


def _evened(h: Hypergraph, level: Ints, count: int) -> Hypergraph:
    """Each hyperedge on its last vertices alone, in units that give every level the density 1.

    Level `count` has the vertices that are not listed, which must not be denser than the last.
    """
    last = csr.reduce_rows(np.maximum, level, h.edge_ptr, h.edge_vertices)
    gained, spent = np.zeros((2, count + 1), np.int64)
    np.add.at(gained, last, h.weights)
    np.add.at(spent, level, h.costs)
    gained[count], spent[count] = gained[count - 1], spent[count - 1]
    kept = level[h.edge_vertices] == np.repeat(last, h.edge_sizes)
    return Hypergraph.from_csr(
        csr.pointers(kept.astype(np.int64))[h.edge_ptr],
        h.edge_vertices[kept],
        h.vertex_labels,
        weights=h.weights * spent[last],
        costs=h.costs * gained[level],
    )


def _certificate(h: Hypergraph, level: Ints, time: TimeLeft) -> Judgement:
    started, settings, found = clock.now(), time.settings(), list[tuple[Ints, Ints]]()
    run = Run(settings, started + settings.time_limit)
    if not (certify := getattr(settings.registry.solver(roles.LEVELS), "certify", None)):
        return Judgement("certificate", "unchecked", f"the solver {roles.LEVELS!r} gives none")
    if follow(run, lambda: [certify(h, run.stop_flag)], found.append, started) == "interrupted":
        raise KeyboardInterrupt
    for shares, denser in found:
        if _is_shared_out(h, shares):
            detail = "the weights can be shared out so that no set is denser than its level"
            return Judgement("certificate", "confirmed", detail)
        for at in np.unique(level[denser]).tolist():
            part = denser[level[denser] == at]
            if h.covered_weight(part) > h.cost(part):
                some = ", ".join(map(printable, h.vertex_labels.take(part[:3])))
                detail = f"{counted(len(part), 'vertex')}, such as {some}, belong in a denser level"
                return Judgement("certificate", "refuted", detail)
    return Judgement("certificate", "unchecked", "none was found in time; raise --time-limit")


def _is_shared_out(h: Hypergraph, shares: Ints) -> bool:
    if ((shares < 0) | (shares > np.repeat(h.weights, h.edge_sizes))).any():
        return False
    loads = np.zeros(h.n_vertices, np.int64)
    np.add.at(loads, h.edge_vertices, shares)
    given = np.diff(csr.pointers(shares)[h.edge_ptr])
    return bool((given == h.weights).all() and (loads <= h.costs).all())
