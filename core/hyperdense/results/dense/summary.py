"""The summary of ranked groups: its headline, its facts and its tables."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from hyperdense.analysis.following import Gone
from hyperdense.model import csr
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.posed import Posed
from hyperdense.model.text import counted
from hyperdense.present.facts import Excerpt, Fact, Presentation
from hyperdense.present.wording import Wording, names
from hyperdense.results.dense import evidence
from hyperdense.results.dense.group import Group
from hyperdense.results.dense.nouns import nouns
from hyperdense.results.dense.parts import rounded

_MOST_NAMES, _FEW = 20, 5
_TITLE = "Dense groups"


def missed(posed: Posed, h: Hypergraph, groups: Sequence[Group]) -> dict[str, Sequence[Label]]:
    """The hyperedges that are known or were asked about, and are in no group, by the reason."""
    if not len(named := np.union1d(posed.around[1], posed.known)):
        return {}
    rest = np.setdiff1d(named, np.concatenate([named[:0], *(group.edge_ids for group in groups)]))
    ptr, members = csr.take_rows(h.edge_ptr, h.edge_vertices, rest)
    shares = csr.reduce_rows(np.logical_or, h._holders > 1, ptr, members)
    alone, unlisted = (h.edge_labels.take(rest[which]) for which in (~shares, shares))
    return {"alone": alone, "unlisted": unlisted, "unknown": posed.unknown}


def links(posed: Posed, h: Hypergraph, group: Group) -> Sequence[Label]:
    """What a group shares with the hyperedges that were asked about, if it holds none of them."""
    if not len(edges := posed.around[1]) or np.isin(edges, group.edge_ids).any():
        return ()
    theirs = csr.take_rows(h.edge_ptr, h.edge_vertices, edges)[1]
    return h.vertex_labels.take(np.intersect1d(theirs, group._uses[0]))


def presentation(
    posed: Posed,
    h: Hypergraph,
    groups: Sequence[Group],
    gone: Sequence[Gone] | None,
    left_out: int,
    closing: list[Fact],
) -> Presentation:
    """`gone` is None unless there was an earlier run."""
    question, (edge, vertex), lost = posed.question, nouns(h), missed(posed, h, groups)
    by_sharing, alone = question.rank_by == "sharing", lost.get("alone", ())
    order = "density beyond the usual, discounted for small groups" if by_sharing else "density"
    facts = [
        Fact("ranking", "those with known members first, then " * bool(question.known) + order)
    ]
    facts += _of_named(posed, h, groups, lost)
    if gone is not None:
        counts = Counter(group.change for group in groups) + Counter(gone=len(gone))
        text = ", ".join(f"{count:,} {change}" for change, count in counts.items())
        facts.append(Fact("since", text or "no group, then or now"))
    if left_out:
        text = f"{edge.counted(left_out)} with only {vertex.counted(1)}, which is a hub"
        facts.append(Fact("left_out", text))
    near = " around those named" * bool(question.around or question.around_edges)
    if groups:
        headline = f"{counted(len(groups), 'dense group')}{near}. In the first, {groups[0].reason}."
    elif question.around_edges and set(question.around_edges) <= set(alone):
        named = tuple(question.around_edges)
        verb = "share" + "s" * (len(named) == 1)
        headline = f"{names(named[:_FEW], len(named))} {verb} nothing{_but_ignored(h)}."
    else:
        headline = f"No group of {edge.counted(question.min_edges)} or more was found{near}."
    excerpts = [_ranks(posed, groups, h, by_sharing), _changes(groups, gone or ())]
    excerpts += [evidence.excerpt(groups, h)] if groups else []
    filled = [each for each in excerpts if each.columns[0].values]
    return Presentation(_TITLE, headline, [*facts, *closing], filled)


def _but_ignored(h: Hypergraph) -> str:
    return " but perhaps what was ignored" * (None in h.origin.relabelled.values())


def _of_named(
    posed: Posed, h: Hypergraph, groups: Sequence[Group], lost: dict[str, Sequence[Label]]
) -> Iterator[Fact]:
    edge = nouns(h)[0]
    if len(posed.known):
        holding = [group for group in groups if group.known]
        known, others = (sum(len(getattr(g, x)) for g in holding) for x in ("known", "suspects"))
        verb = "is" if known == 1 else "are"
        among = edge.counted(len(posed.known)) + " in the input" * bool(posed.unknown)
        where = f"{counted(len(holding), 'group')}, with {counted(others, 'new suspect')}"
        yield Fact("known", f"{known:,} of {among} {verb} in {where}")
    is_full = len(groups) == posed.question.top
    why = "; raise --top" if is_full else "; what they share does not count for this question"
    reasons = {
        "alone": ("Share nothing", "," * bool(_but_ignored(h)) + _but_ignored(h)),
        "unlisted": ("Not listed", why),
        "unknown": ("Not in the input", ""),
    }
    for key, labels in lost.items():
        if labels:
            text = f"{edge.counted(len(labels))}: {names(labels[:_FEW], len(labels))}"
            yield Fact(key, text + reasons[key][1], "caveat", title=reasons[key][0])


def _ranks(posed: Posed, groups: Sequence[Group], h: Hypergraph, by_sharing: bool) -> Excerpt:
    def through(group: Group) -> str:
        some = links(posed, h, group)
        return f"; linked through {Wording(h).listed(some[:_FEW], len(some))}" * bool(some)

    rows = [
        (
            str(g.rank) + "*" * g.locally_densest,
            " ".join(filter(None, [g.id, g.change])),
            f"{g.reason}: {_members(g, h)}{through(g)}",
            rounded(g.float_density),
            rounded(g.score),
        )
        for g in groups
    ]
    title = "Groups" + " (* is locally densest)" * any(g.locally_densest for g in groups)
    titles = {key: key for key in ("rank", "id", "group", "density", "score")[: 4 + by_sharing]}
    return Excerpt.of("groups", title, titles, rows, ("label", "label", "labels"))


def _members(group: Group, h: Hypergraph) -> str:
    """The hyperedges by name; or the vertices, if the input gave the hyperedges no names."""
    if known := group.known:
        return f"known {_some(known)}; suspects {_some(group.suspects) or 'none'}"
    if h.edge_labels._counted:
        ids = group._uses[0]
        return Wording(h).listed(h.vertex_labels.take(ids[:_MOST_NAMES]), len(ids))
    return _some(group.edges)


def _some(labels: Sequence[Label]) -> str:
    return names(labels[:_MOST_NAMES], len(labels))


def _changes(groups: Sequence[Group], gone: Sequence[Gone]) -> Excerpt:
    rows = []
    for each in (group._followed for group in groups if group.change not in (None, "new", "same")):
        parts = {"takes in": each.merged, "gains": each.joined, "loses": each.left}
        text = "; ".join(f"{verb} {_some(labels)}" for verb, labels in parts.items() if labels)
        rows.append((each.id, str(each.change), text or "with the same members"))
    for id, members, linked in gone:
        fate = f"{linked} of {len(members)} are still linked, so a higher --top may list it"
        rows.append((id, "gone", f"{_some(members)}; {fate if linked else 'none is still linked'}"))
    titles = {"id": "id", "change": "change", "members": "how"}
    return Excerpt.of("changes", "Since the earlier run", titles, rows, ("label", "text", "labels"))
