"""The ways to read a database, each as a question and a command, the likeliest first."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.neo4j import stored
from hyperdense_adapters.neo4j.connection import Transaction
from hyperdense_adapters.neo4j.pattern import Pattern, Segment
from hyperdense_adapters.neo4j.survey.hops import Hop, hops
from hyperdense_adapters.neo4j.survey.traits import Traits
from hyperdense_adapters.tables import names

_MOST_ASKED, _MOST_HOPS, _K = 8, 3, 10
_BASKETS = re.compile("O*MR*|O+R+")
"""The shapes of path on which hyperedges have several vertices, and share them."""
_MOST_PER_HOLDER, _MOST_HOLDERS = 3, 20
"""On average. Payments are too many to an account to identify it, and branches too few."""
_IDENTIFIER = re.compile("(?i)phone|mail|address|device|^ip|card|ssn|passport|iban")
_CALENDAR = re.compile("(?i)day|date|week|month|year|time")
Entry = dict[str, Any]


class _Way(NamedTuple):
    merit: float
    kind: str
    hops: tuple[Hop, ...]

    @property
    def labels(self) -> set[str]:
        return {label for hop in self.hops for label in (hop.start, *hop.ends)}


def entries(tx: Transaction) -> list[Entry]:
    """Only the first few have a question. The rest are every relationship, either way round."""
    traits, every = Traits(tx), hops(tx)
    ways = [*_rings(every, traits), *_networks(every), *_baskets(every, traits)]
    graphs = [_of_graph(graph) for graph in stored.listing(tx)]
    found: list[Entry] = []
    for way in _in_turn(ways):
        if len(found) < _MOST_ASKED - min(len(graphs), 2):
            found += _ENTRIES[way.kind](way.hops, traits)[: 1 + (not found)]
    found += graphs
    for entry in found[_MOST_ASKED:]:
        del entry["question"], entry["command"], entry["asking"]
    for hop in sorted(every, key=lambda hop: -hop.total):
        if keys := traits.keys(hop.ends):
            pattern = Pattern((Segment((hop.start,)), hop.link, Segment(hop.ends)))
            found.append(_entry({"pattern": str(pattern), "vertex_key": keys}, hop.total))
    return found


def _in_turn(ways: list[_Way]) -> list[_Way]:
    """Each separate graph gets its best question before any gets a second."""
    graphs: list[set[str]] = []
    for labels in (way.labels for way in ways):
        apart = [each for each in graphs if each.isdisjoint(labels)]
        graphs = [*apart, labels.union(*(each for each in graphs if each not in apart))]
    turns, ranked = Counter[int](), []
    for way in sorted(ways, key=lambda way: -way.merit):
        turns[graph := next(i for i, each in enumerate(graphs) if way.labels <= each)] += 1
        ranked.append((turns[graph], way))
    return [way for _, way in sorted(ranked, key=lambda each: each[0]) if way.merit > -math.inf]


def _baskets(every: list[Hop], traits: Traits) -> Iterator[_Way]:
    paths: list[tuple[Hop, ...]] = [(hop,) for hop in every if hop.shape in "OM"]
    for path in paths:
        last, shape = path[-1], "".join(hop.shape for hop in path)
        if len(path) < _MOST_HOPS and len(last.ends) == 1:
            passed = {last.ends[0], *(hop.start for hop in path)}
            onward = (hop for hop in every if (hop.start,) == last.ends)
            paths += [
                (*path, hop)
                for hop in onward
                if passed.isdisjoint(hop.ends) and _BASKETS.fullmatch(shape + hop.shape + "R")
            ]
        if _BASKETS.fullmatch(shape) and path[0].start not in last.ends:
            # A question is about few things that many need, and seldom the other way round.
            is_reversed = traits.size(last.ends) > 2 * traits.size((path[0].start,))
            is_goods = names.means(names.VERTEX, path[0].start)
            is_sold = any(names.means(names.VERTEX, label) for label in last.ends)
            detours = len(path) - 1 - ("M" not in shape)
            merit = math.log2(max(hop.total for hop in path)) + 3 * is_sold - 2 * detours
            merit -= 6 * any(map(_CALENDAR.fullmatch, (path[0].start, *last.ends)))
            merit -= 8 * bool(_IDENTIFIER.search(path[0].start))
            if is_sold or not (is_goods or (is_reversed and detours)):
                yield _Way(merit - 8 * (is_reversed and not is_sold), "basket", path)


def _networks(every: list[Hop]) -> Iterator[_Way]:
    for hop in every:
        if hop.start in hop.ends and hop.link.right == "->":
            is_tree = hop.shape != "M"
            yield _Way(math.log2(hop.total) - 8 * is_tree, "network", (hop,))


def _rings(every: list[Hop], traits: Traits) -> Iterator[_Way]:
    """For each label with several kinds of identifier, the one pattern that takes them all."""
    held: dict[tuple[str, str], list[Hop]] = defaultdict(list)
    for hop in every:
        most = _MOST_PER_HOLDER * traits.size((hop.start,)), _MOST_HOLDERS * traits.size(hop.ends)
        is_owned = hop.shape == "O" and not _identifies(hop)
        if hop.start not in hop.ends and hop.total <= min(most) and not is_owned:
            held[hop.start, hop.link.left].append(hop)
    for own in held.values():
        if len(own := [*filter(_identifies, own)] or own) > 1 or _identifies(own[0]):
            merit = math.log2(sum(hop.total for hop in own))
            yield _Way(merit + (3 if _identifies(own[0]) else -8), "ring", tuple(own))


def _identifies(hop: Hop) -> bool:
    return any(map(_IDENTIFIER.search, hop.ends))


def _of_basket(path: Sequence[Hop], traits: Traits) -> list[Entry]:
    """By count or by amount, and then within a budget if the vertices have costs."""
    start, ends = path[0].start, path[-1].ends
    if not traits.keys(ends):
        return []
    pattern = _with_variables(
        [Segment((start,)), *(x for h in path for x in (h.link, Segment(h.ends)))]
    )
    lines = max(at for at, hop in enumerate(path) if hop.shape in "OM")
    options = {"pattern": str(pattern), **_naming(start, ends, traits)}
    options |= traits.weight(pattern, 2 * lines + 1)
    options["date_column"] = date.shown if (date := traits.date(pattern)) else None
    words, k = _words((start,), ends, options.get("weight_column", "")), _few(traits.size(ends))
    what = f"whole {words.edge.plural}" if words.verb == "fill" else words.edge.plural
    what = f"the most {what}" + " completely" * (words.verb != "fill")
    what += f", through their {_words(path[0].ends, ends).edge.plural}" * (lines > 0)
    what += f", by {words.weight}" * ("weight_column" in options)
    size, some = max(hop.total for hop in path), words.vertex.counted(k).removeprefix("1 ")
    asked = f"Which {some} {words.verb}{'s' * (k == 1)} {what}?"
    found = [_entry(options, size, asked, "dksh", k=k)]
    if (cost := traits.cost(ends)) and cost[1]:
        budget = f"{float(f'{k * cost[1]:.1g}'):f}".rstrip("0").rstrip(".")
        asked = f"Which {words.vertex.plural}, with {cost[0]} adding up to {budget} at most, "
        asked += f"{words.verb} {what}?"
        found.append(
            _entry(options | {"cost_property": cost[0]}, size, asked, "dksh", budget=budget)
        )
    return found


def _of_network(path: Sequence[Hop], traits: Traits) -> list[Entry]:
    (hop,) = path
    labels, (kind,) = tuple(dict.fromkeys((hop.start, *hop.ends))), hop.link.names
    options = {"relationship": kind, "vertex_label": labels, **_naming(None, labels, traits)}
    asked = f"Which {_words((), labels).vertex.plural} are most densely linked by {kind}?"
    return [_entry(options, 2 * hop.total, asked, "min-exp")] if traits.keys(labels) else []


def _of_ring(own: Sequence[Hop], traits: Traits) -> list[Entry]:
    own = [hop for hop in own if traits.keys(hop.ends)]
    if not own or not traits.keys(ends := tuple(dict.fromkeys(x for h in own for x in h.ends))):
        return []
    start, link = own[0].start, own[0].link._replace(names=tuple(h.link.names[0] for h in own))
    pattern = Pattern((Segment((start,)), link, Segment(ends)))
    options = {"pattern": str(pattern), **_naming(start, ends, traits)}
    words = _words((start,), ends)
    asked = f"Which {words.edge.plural} share suspiciously few {words.vertex.plural}?"
    return [_entry(options, sum(hop.total for hop in own), asked, "groups")]


def _of_graph(graph: Entry) -> Entry:
    k = _few(graph["vertices"])
    asked = f"Which {k} of the vertices in the stored graph {graph['name']!r} cover the most?"
    return _entry({"graph": graph["name"]}, graph["incidences"], asked, "dksh", k=k)


def _entry(
    options: Entry, incidences: int, question: str = "", command: str = "", **asking: Any
) -> Entry:
    given = {name: x for name, x in options.items() if x}
    given |= {k: x[0] if len(x) == 1 else list(x) for k, x in given.items() if isinstance(x, tuple)}
    asked = {"question": question, "command": command, "asking": asking} if question else {}
    return {"options": given, "incidences": incidences, **asked}


def _naming(start: str | None, ends: tuple[str, ...], traits: Traits) -> Entry:
    own = start and traits.edge_key(start)
    return {"vertex_key": traits.keys(ends), "edge_key": own, "name_property": traits.name(ends)}


def _with_variables(parts: list[Segment]) -> Pattern:
    """Each has the first letter of its label or type that is still free."""
    free, named = list("abcdefghijklmnopqrstuvwxyz"), {}
    for at in [*range(0, len(parts), 2), *range(1, len(parts), 2)]:
        letter = next((x for x in parts[at].names[0].lower() if x in free), free[-1])
        named[at] = parts[at]._replace(variable=free.pop(free.index(letter)))
    return Pattern(tuple(named[at] for at in range(len(parts))))


def _few(vertices: int) -> int:
    return min(max(vertices // 3, 1), _K)


def _words(edges: tuple[str, ...], vertices: tuple[str, ...], weight: str = "") -> hd.Wording:
    origin = hd.Origin(
        edge_kinds=edges, vertex_kinds=vertices, kinds_are_nouns=True, weight_kind=weight
    )
    return hd.Wording(hd.Hypergraph.from_edges([]).replace(origin=origin))


_ENTRIES = {"basket": _of_basket, "network": _of_network, "ring": _of_ring}
