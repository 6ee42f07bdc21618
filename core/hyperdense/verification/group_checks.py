"""The claims of ranked groups."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from hyperdense.model import csr, exact_arrays
from hyperdense.model.arrays import Ints
from hyperdense.model.fields import jsonable
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import ids_by_label
from hyperdense.model.posed import Posed, recalled
from hyperdense.model.question import Question
from hyperdense.model.text import counted, printable
from hyperdense.plugin import roles
from hyperdense.results.dense.group import Group
from hyperdense.results.dense.parts import measured
from hyperdense.results.dense.summary import missed
from hyperdense.solve.dense.groups import Counting, counting
from hyperdense.solve.dense.levels import find_levels
from hyperdense.verification.claims import Claims, Judgement, TimeLeft, judged
from hyperdense.verification.level_checks import misstated


def check_groups(
    posed: Posed, claims: Claims, time: TimeLeft, rearranged: bool
) -> Iterator[Judgement]:
    h = posed.problem.in_vertices().hypergraph
    rows = [Claims(row, "A group of the result") for row in claims.get("groups", list)]
    edges, vertices = (
        _ids(labels, [row.get(name, list) for row in rows])
        for labels, name in ((h.edge_labels, "edges"), (h.vertex_labels, "vertices"))
    )
    every = np.concatenate([np.zeros(0, np.int64), *edges])
    uses = Counter(() if h.edge_labels._counted else h.edge_labels)
    if (rearranged and (h.edge_labels._counted or (every < 0).any())) or any(
        uses[label] > 1 for label in h.edge_labels.take(every[every >= 0])
    ):
        yield Judgement("members", "unchecked", "the names do not tell the hyperedges apart here")
        return

    def faults() -> Iterator[str]:
        if (every < 0).any() or len(np.unique(every)) < len(every):
            yield "a hyperedge is not in the data, or is listed twice"
        for rank, (own, held) in enumerate(zip(vertices, edges, strict=True), 1):
            is_set = len(np.unique(own)) == len(own) > 0
            if not (is_set and np.isin(own, h.select_edges(held).edge_vertices).all()):
                yield f"the vertices of group {rank} are not those of its hyperedges"
            if not h.cost_amounts.numerators[own].all():
                yield f"a vertex of group {rank} costs nothing, and is not said to be borrowed"

    detail = f"{counted(len(every), 'hyperedge')} of the data, each in one group"
    yield (members := judged("members", faults(), detail))
    if members.verdict == "refuted":
        return
    groups = [
        _made(posed, h, rank, own, held)
        for rank, (own, held) in enumerate(zip(vertices, edges, strict=True), 1)
    ]
    pairs = list(zip(groups, rows, strict=True))
    figures = (misstated(f"group {g.rank}", row, g.density, g.weight, g.cost) for g, row in pairs)
    yield judged("densities", chain(*figures), f"{counted(len(groups), 'group')} recomputed")
    kept = counting(posed, h)
    rest = _of_the_rest(posed, h, kept, pairs, claims)
    wrong = chain(*(_miscounted(*pair) for pair in pairs), rest)
    yield judged("counts", wrong, "so is what each shares, and who is in none")
    yield _against_levels(posed, h, kept, pairs, claims, time)
    detail = "run the command again to check the scores, and that no better group is missing"
    yield Judgement("ranking", "unchecked", detail)
    if "gone" in claims.fields:
        yield Judgement("changes", "unchecked", "they concern an earlier run")


def _ids(known: Any, lists: Sequence[list[Any]]) -> list[Ints]:
    ids = ids_by_label(known, list(chain(*lists)))
    return [np.sort(each) for each in np.split(ids, np.cumsum([*map(len, lists)], dtype=int))[:-1]]


def _made(posed: Posed, h: Hypergraph, rank: int, vertices: Ints, edges: Ints) -> Group:
    amounts = h.weight_amounts.numerators[edges], h.cost_amounts.numerators[vertices]
    figures = measured(h, *map(exact_arrays.total, amounts))
    return Group(*figures, h, vertices, rank, 0, False, edges, posed.known)


def _told(value: Any) -> Any:
    """Another format has another order, and writes 7 as '7'."""
    if isinstance(value, dict):
        return sorted((name, _told(each)) for name, each in value.items())
    return sorted(map(str, map(_told, value))) if isinstance(value, list) else printable(value)


def _miscounted(group: Group, row: Claims) -> Iterator[str]:
    own = group._fields()
    for name in ("rank", "borrowed", "shared", "known", "suspects"):
        if name in row.fields and _told(row.fields[name]) != _told(own.get(name)):
            yield f"the {name!r} of group {group.rank} is not that of its hyperedges"
    # The nouns depend on how the data was read.
    said, true = (
        [x for x in y.split() if x[0].isdigit()] for y in (row.get("reason", str), group.reason)
    )
    if said != true:
        yield f"in group {group.rank}, {group.reason}"


def _of_the_rest(
    posed: Posed, h: Hypergraph, kept: Counting, pairs: list[tuple[Group, Claims]], claims: Claims
) -> Iterator[str]:
    ids = [id for _, row in pairs if (id := row.get("id", str, optional=True))]
    if len(set(ids)) < len(ids):
        yield "two groups have one id"
    if "fingerprint" not in claims.fields:
        return
    if (left_out := kept.left_out) != claims.get("left_out", int):
        yield f"{counted(left_out, 'hyperedge')} are left out, not {claims.fields['left_out']}"
    true = missed(posed, h, [group for group, _ in pairs])
    said = {x: claims.get(x, list, optional=True) or [] for x in ("alone", "unlisted", "unknown")}
    for name in ("alone", "unlisted"):
        if _told(said[name]) != _told(jsonable(true.get(name, []))):
            yield f"the data does not bear out {name!r}"
    if said["unknown"] and ids_by_label(h.edge_labels, said["unknown"]).max() >= 0:
        yield "a hyperedge under 'unknown' is in the data"


def _against_levels(
    posed: Posed,
    h: Hypergraph,
    kept: Counting,
    pairs: list[tuple[Group, Claims]],
    claims: Claims,
    time: TimeLeft,
) -> Judgement:
    """What each group borrows decides its density, and whether it can be locally densest."""
    asked = posed.question
    if "fingerprint" not in claims.fields and asked.rank_by == "sharing":
        return Judgement("levels", "unchecked", "an earlier release set aside other hyperedges")
    part, question = h.select_edges(kept.edges), Question("levels", include=asked.include)
    found = find_levels(recalled(question, part), time.settings(solver=roles.LEVELS))
    if found.ending == "interrupted":
        raise KeyboardInterrupt
    if found.ending != "finished" or not (found.exact and claims.fields.get("exact")):
        return Judgement("levels", "unchecked", "they are not exact, or were not found in time")
    level, last = np.zeros(h.n_vertices, np.int64), np.full(h.n_edges, -1)
    level[found.order] = np.repeat(np.arange(1, len(found.ptr)), np.diff(found.ptr))
    last[kept.edges] = csr.reduce_rows(np.maximum, level, part.edge_ptr, part.edge_vertices)

    def faults() -> Iterator[str]:
        for group, row in pairs:
            top, held = last[group.edge_ids].min(), group._uses[0]
            if top < 0 or not np.array_equal(held[level[held] >= top], group.vertex_ids):
                yield f"group {group.rank} does not borrow just what lies in denser levels"
            if row.fields.get("locally_densest"):
                touching = np.unique(np.concatenate([h.edges_at(v) for v in held.tolist()]))
                is_whole = np.array_equal(touching[last[touching] == top], group.edge_ids)
                if not (is_whole and (level[held] == top).all() and _is_connected(h, group)):
                    yield f"group {group.rank} is not locally densest"

    return judged(
        "levels", faults(), "they agree with what is borrowed, and what is locally densest"
    )


def _is_connected(h: Hypergraph, group: Group) -> bool:
    import networkx as nx

    rows = (h.edge(e).tolist() for e in group.edge_ids.tolist())
    return bool(nx.is_connected(nx.Graph((row[0], v) for row in rows for v in row)))
