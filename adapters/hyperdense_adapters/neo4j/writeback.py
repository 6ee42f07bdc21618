"""Writing an answer, groups or levels into the graph, all in one transaction."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import neo4j
import numpy as np

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, cypher, earlier, layout, locating, marking, results
from hyperdense_adapters.neo4j.address import is_bound
from hyperdense_adapters.neo4j.connection import TooLargeError, Transaction, connect
from hyperdense_adapters.neo4j.layout import CHOSE, MARK, RESULT
from hyperdense_adapters.neo4j.options import MarkOptions, ResultOptions
from hyperdense_adapters.neo4j.pattern import Pattern
from hyperdense_adapters.neo4j.projection import Projection, resolve
from hyperdense_adapters.sales.options import LineOptions

_Found = hd.Result | hd.Groups | hd.Levels
_Marks = dict[int, tuple[Any, ...]]
"""By id: true, or a rank, a density and perhaps the id of a group."""

_log = logging.getLogger("hyperdense")
_MOST_NAMED = 10


def check(target: Any, options: MarkOptions) -> None:
    names = [name for name in (options.write_property, _result_name(options)) if name is not None]
    if not names:
        other = " or --write-result" * isinstance(options, ResultOptions)
        raise hd.InputError(f"Say what to write to Neo4j: --write-property{other}.")
    for name in names:
        cypher.checked(name)
    with connect(target, options) as server:
        # Otherwise the projection arrives with the result.
        if options.kind:
            server.read(_rehearse, options)


def write(found: _Found, target: Any, options: MarkOptions) -> None:
    if not options.kind:
        read_with = found.hypergraph.origin.details.get("neo4j", {})
        database = options.database or (None if is_bound(target) else read_with.get("database"))
        options = replace(options, **{**read_with, **options.given(), "database": database})
    # Levels have no hyperedges, and cliques are not in the database.
    if isinstance(found, hd.Levels) or found.hypergraph.origin.cliques:
        options = replace(options, vertices_only=True)
    lines = _lines(found.hypergraph, options)
    with connect(target, options, if_lost="Nothing was written.") as server:
        server.read(_rehearse, options, lines, found)
        wanted = {MARK: options.write_property, RESULT: _result_name(options)}
        # The constraints only keep two first writes apart. A user who may not add them can write.
        with suppress(neo4j.exceptions.Forbidden):
            layout.constrain(server, *(label for label, name in wanted.items() if name))
        try:
            messages = server.write(_write, found, options, lines)
        except TooLargeError as error:
            fewer = "Write a smaller answer" if options.vertices_only else "Add --vertices-only"
            raise hd.HyperdenseError(
                "The write needs more memory than Neo4j gives one transaction, so nothing was "
                f"written. {fewer}, or raise {error.setting} on the server."
            ) from error
    for message in messages:
        _log.info("%s", message)


def _lines(h: hd.Hypergraph, options: MarkOptions) -> LineOptions | None:
    """How the matches of `h` were chosen, which alone tells its hyperedges from the others."""
    details = h.origin.details
    if not details.get("neo4j_lines") or not (pattern := details["neo4j"].get("pattern")):
        return None
    lines = LineOptions(**details["neo4j_lines"])
    if options.pattern and Pattern.parse(options.pattern) == Pattern.parse(pattern):
        return lines
    if lines.choose_rows and options.write_property and not options.vertices_only:
        raise hd.InputError(
            f"The answer is for a filtered part of {pattern}, so only that pattern finds its "
            "hyperedges again. Write with it, or add --vertices-only."
        )
    return None


def _result_name(options: MarkOptions) -> str | None:
    return options.write_result if isinstance(options, ResultOptions) else None


def _places(
    tx: Transaction, projection: Projection, options: MarkOptions, width: int
) -> list[marking.Place]:
    if not options.write_property:
        return []
    places = marking.places(tx, projection, options.write_property, width)
    return places[:width] if options.vertices_only else places


def _width(options: MarkOptions, found: _Found | None) -> int:
    """The properties of one mark. Until there is a result, levels and groups look alike."""
    return 1 if isinstance(options, ResultOptions) else 2 + isinstance(found, hd.Groups)


def _rehearse(
    tx: Transaction,
    options: MarkOptions,
    lines: LineOptions | None = None,
    found: _Found | None = None,
) -> None:
    _ = options.kind  # Raises for options that do not go together.
    if places := _places(tx, resolve(tx, options, lines), options, _width(options, found)):
        marking.to_clear(tx, places, options.overwrite)


def _write(
    tx: Transaction, found: _Found, options: MarkOptions, lines: LineOptions | None
) -> list[str]:
    """Returns what to tell the user once it is committed."""
    projection, h = resolve(tx, options, lines), found.hypergraph
    width, (vertex_marks, edge_marks) = _width(options, found), _marks(found)
    places = _places(tx, projection, options, width)
    edge_ids = np.array(list(edge_marks if places[width:] else ()), np.int64)
    needed = np.union1d(np.array(list(vertex_marks), np.int64), h.union(edge_ids))
    # A substitute or a part that no hyperedge holds may be known only to the question.
    has_gates = getattr(found, "met", None) is not None
    lone = needed[~np.isin(needed, h.edge_vertices)] if has_gates else needed[:0]
    spare = h.vertex_labels.take(lone)
    members = locating.vertices(tx, projection, h, needed, ignored=len(edge_ids) > 0, spare=spare)
    chosen = {element: v for element, v in members.items() if v in vertex_marks}
    marked = [{element: vertex_marks[v] for element, v in chosen.items()}]
    count = both = hd.counted(len(marked[0]), "vertex")
    messages = []
    if absent := h.vertex_labels.take(np.setdiff1d(lone, list(members.values()))):
        listed = hd.Wording(h).listed(absent[:_MOST_NAMED], len(absent))
        messages.append(f"Chosen, but not written, since the graph has no such node: {listed}.")
    if places[width:]:
        edges = locating.hyperedges(tx, projection, h, edge_ids, members)
        marked.append({element: edge_marks[e] for element, e in edges.items()})
        both += f" and {hd.counted(len(edges), 'hyperedge')}"
    if places:
        values: list[Mapping[str, Any]] = [
            {element: mark[at] for element, mark in marks.items()}
            for marks in marked
            for at in range(width)
        ]
        groups = earlier.record(found) if isinstance(found, hd.Groups) else None
        before = marking.mark(tx, places, values, options.overwrite, groups)
        messages.append(_changes(h, chosen, before))
        *some, last = dict.fromkeys(repr(place.property) for place in places)
        names = " and ".join(filter(None, [", ".join(some), last]))
        shown = "In Neo4j Browser" if width == 1 else "To see the first in Neo4j Browser"
        query = marking.browser_query(projection, places[::width])
        messages.append(f"Marked {both} with {names}. {shown}:\n  {query}")
    if isinstance(found, hd.Result) and (name := _result_name(options)):
        if results.store(tx, name, found, options, projection.graph, chosen):
            count += ", in place of an earlier one"
        query = f"MATCH p = (:{RESULT} {{name: {cypher.quoted(name)}}})-[:{CHOSE}]->() RETURN p"
        messages.append(f"Linked the result {name!r} to {count}. In Neo4j Browser:\n  {query}")
    return messages


def _changes(h: hd.Hypergraph, chosen: locating.Located, before: dict[str, Any]) -> str:
    words, said = hd.Wording(h), []
    added = h.vertex_labels.take([v for element, v in chosen.items() if element not in before])
    removed = [columns.key_of(key) for element, key in before.items() if element not in chosen]
    for verb, labels in ("Added", added), ("Removed", removed):
        listed = f": {words.listed(labels[:_MOST_NAMED], len(labels))}" if labels else ""
        said.append(f"{verb} {words.vertex.counted(len(labels))}{listed}.")
    return " ".join(said)


def _marks(found: _Found) -> tuple[_Marks, _Marks]:
    """Those of the vertices and of the hyperedges. A vertex of two groups gets the better's."""
    if isinstance(found, hd.Result):
        ids = found.vertex_ids.tolist(), found.edge_ids.tolist()
        return dict.fromkeys(ids[0], (True,)), dict.fromkeys(ids[1], (True,))
    vertices: _Marks = {}
    edges: _Marks = {}
    for rank in range(len(found), 0, -1):
        each = found[rank - 1]
        mark = rank, each.float_density, *([each.id] if isinstance(each, hd.Group) else [])
        vertices |= dict.fromkeys(each.vertex_ids.tolist(), mark)
        if isinstance(each, hd.Group):
            edges |= dict.fromkeys(each.edge_ids.tolist(), mark)
    return vertices, edges
