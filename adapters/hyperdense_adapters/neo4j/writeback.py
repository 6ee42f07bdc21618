"""Writing an answer, groups or levels into the graph, all in one transaction."""

import json
import logging
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import neo4j
import numpy as np

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher, layout, locating, marking
from hyperdense_adapters.neo4j.connection import Transaction, connect, rows, value
from hyperdense_adapters.neo4j.filtering import Filter
from hyperdense_adapters.neo4j.layout import CHOSE, MARK, RESULT
from hyperdense_adapters.neo4j.options import Columns, MarkOptions, ResultOptions
from hyperdense_adapters.neo4j.pattern import Pattern
from hyperdense_adapters.neo4j.projection import Projection, resolve

_Found = hd.Result | hd.Groups | hd.Levels
_Marks = dict[int, tuple[Any, ...]]
"""By id: true, or a rank and a density."""

_log = logging.getLogger("hyperdense")
_STORED_FIELDS = (
    *("problem", "solver", "status", "objective", "bound", "gap"),
    *("covered_weight", "cost", "density", "guarantee", "seconds", "decimals"),
)


def check(target: Any, options: MarkOptions) -> None:
    names = [name for name in (options.write_property, _result_name(options)) if name is not None]
    if not names:
        other = " or --write-result" * isinstance(options, ResultOptions)
        raise hd.InputError(f"Say what to write to Neo4j: --write-property{other}.")
    for name in names:
        cypher.checked(name)
    with connect(target, options) as session:
        # Otherwise the projection arrives with the result.
        if options.kind:
            session.execute_read(_rehearse, options)


def write(found: _Found, target: Any, options: MarkOptions) -> None:
    if not options.kind:
        read_with = found.hypergraph.origin.details.get("neo4j", {})
        database = options.database or read_with.get("database")
        options = replace(options, **{**read_with, **options.given(), "database": database})
    # Levels have no hyperedges, and cliques are not in the database.
    if isinstance(found, hd.Levels) or found.hypergraph.origin.cliques:
        options = replace(options, vertices_only=True)
    only = _filter(found.hypergraph, options)
    with connect(target, options, if_lost="Nothing was written.") as session:
        session.execute_read(_rehearse, options, only)
        wanted = {MARK: options.write_property, RESULT: _result_name(options)}
        # The constraints only keep two first writes apart. A user who may not add them can write.
        with suppress(neo4j.exceptions.Forbidden):
            layout.constrain(session, *(label for label, name in wanted.items() if name))
        for message in _committed(session, lambda tx: _write(tx, found, options, only), options):
            _log.info("%s", message)


def _filter(h: hd.Hypergraph, options: MarkOptions) -> Filter | None:
    """The filter that `h` was read with, which alone tells its hyperedges from the others."""
    if not (columns := h.origin.details.get("neo4j_columns")):
        return None
    only = Filter.parse(h.origin.details["neo4j"]["pattern"], Columns(**columns))
    is_same = options.pattern and Pattern.parse(options.pattern).path == only.pattern.path
    if is_same or options.vertices_only or not options.write_property:
        return only
    if only.conditions:
        raise hd.InputError(
            f"The answer is for a filtered part of {only.pattern}, so only that pattern finds its "
            "hyperedges again. Write with it, or add --vertices-only."
        )
    return None


def _committed(
    session: neo4j.Session, work: Callable[[Any], list[str]], options: MarkOptions
) -> list[str]:
    """The driver would try again after any transient error, but memory would run out again."""
    try:
        try:
            with session.begin_transaction() as tx:
                return work(tx)
        except (neo4j.exceptions.Neo4jError, neo4j.exceptions.DriverError) as error:
            if _is_out_of_memory(error) or not error.is_retryable():
                raise
        return session.execute_write(work)
    except neo4j.exceptions.Neo4jError as error:
        if not _is_out_of_memory(error):
            raise
        fewer = "Write a smaller answer" if options.vertices_only else "Add --vertices-only"
        setting = re.search(r"\b\w+\.memory\.[\w.]*\w", str(error.message))
        limit = setting[0] if setting else "the heap size"
        raise hd.HyperdenseError(
            "The write needs more memory than Neo4j gives one transaction, so nothing was "
            f"written. {fewer}, or raise {limit} on the server."
        ) from error


def _is_out_of_memory(error: Exception) -> bool:
    return "Memory" in str(getattr(error, "code", ""))


def _result_name(options: MarkOptions) -> str | None:
    return options.write_result if isinstance(options, ResultOptions) else None


def _places(projection: Projection, options: MarkOptions) -> list[marking.Place]:
    if not options.write_property:
        return []
    ranked = not isinstance(options, ResultOptions)
    places = marking.places(projection, options.write_property, ranked=ranked)
    return places[: 1 + ranked] if options.vertices_only else places


def _rehearse(tx: Transaction, options: MarkOptions, only: Filter | None = None) -> None:
    _ = options.kind  # Raises for options that do not go together.
    if places := _places(resolve(tx, options, only), options):
        marking.to_clear(tx, places, options.overwrite)


def _write(tx: Transaction, found: _Found, options: MarkOptions, only: Filter | None) -> list[str]:
    """Returns what to tell the user once it is committed."""
    projection, h = resolve(tx, options, only), found.hypergraph
    places, (vertex_marks, edge_marks) = _places(projection, options), _marks(found)
    width = 1 if isinstance(found, hd.Result) else 2
    edge_ids = np.array(list(edge_marks if places[width:] else ()), np.int64)
    needed = np.union1d(np.array(list(vertex_marks), np.int64), h.union(edge_ids))
    members = locating.vertices(tx, projection, h, needed, ignored=len(edge_ids) > 0)
    marked = [{element: vertex_marks[v] for element, v in members.items() if v in vertex_marks}]
    count = both = hd.counted(len(marked[0]), "vertex")
    messages = []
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
        marking.mark(tx, places, values, options.overwrite)
        names = " and ".join(dict.fromkeys(repr(place.property) for place in places))
        shown = "In Neo4j Browser" if width == 1 else "To see the first in Neo4j Browser"
        query = marking.browser_query(projection, places)
        messages.append(f"Marked {both} with {names}. {shown}:\n  {query}")
    if isinstance(found, hd.Result) and (name := _result_name(options)):
        _store_result(tx, name, found, projection, list(marked[0]))
        query = f"MATCH p = (:{RESULT} {{name: {cypher.quoted(name)}}})-[:{CHOSE}]->() RETURN p"
        messages.append(f"Linked the result {name!r} to {count}. In Neo4j Browser:\n  {query}")
    return messages


def _storable(value: Any) -> Any:
    """An integer beyond 64 bits is stored as its digits."""
    return str(value) if isinstance(value, int) and value >= 1 << 63 else value


def _marks(found: _Found) -> tuple[_Marks, _Marks]:
    """Those of the vertices and of the hyperedges. A vertex of two groups gets the better's."""
    if isinstance(found, hd.Result):
        ids = found.vertex_ids.tolist(), found.edge_ids.tolist()
        return dict.fromkeys(ids[0], (True,)), dict.fromkeys(ids[1], (True,))
    vertices: _Marks = {}
    edges: _Marks = {}
    for rank in range(len(found), 0, -1):
        each = found[rank - 1]
        mark = rank, each.float_density
        vertices |= dict.fromkeys(each.vertex_ids.tolist(), mark)
        if isinstance(each, hd.Group):
            edges |= dict.fromkeys(each.edge_ids.tolist(), mark)
    return vertices, edges


def _store_result(
    tx: Transaction, name: str, result: hd.Result, projection: Projection, vertices: list[str]
) -> None:
    node = f"(r:{RESULT} {{name: $name}})"
    if earlier := value(tx, f"MATCH {node} RETURN properties(r)", name=name):
        layout.require_known(earlier, f"The result {name!r}")
    fields = result.to_dict()
    properties = {field: _storable(fields.get(field)) for field in _STORED_FIELDS} | {
        "name": name,
        "layout": layout.VERSION,
        "parameters": json.dumps(fields["parameters"], ensure_ascii=False),
        "graph": projection.graph,
    }
    rows(tx, f"MERGE {node} SET r = $all, r.saved = datetime()", name=name, all=properties)
    rows(tx, f"MATCH {node}-[old:{CHOSE}]->() DELETE old", name=name)
    link = f"MATCH {node} MATCH (v) WHERE elementId(v) IN $ids CREATE (r)-[:{CHOSE}]->(v)"
    rows(tx, link, name=name, ids=vertices)
