"""JSON and JSON Lines: lists of sets, records, and xgi's own format."""

from collections.abc import Sequence
from dataclasses import fields, replace
from decimal import Decimal
from typing import Any

import hyperdense as hd
from hyperdense_adapters.exchange.attributes import Attributed
from hyperdense_adapters.exchange.options import AttributeOptions
from hyperdense_adapters.files import hif
from hyperdense_adapters.files.documents import TrailingDataError, located, parse, shown
from hyperdense_adapters.files.node_link import NodeLink, node_link
from hyperdense_adapters.files.options import AttributedFile, JsonFile
from hyperdense_adapters.reading.text import Text
from hyperdense_adapters.tables.options import ColumnOptions, ShapeOptions


def read_json(text: Text, options: JsonFile, decimals: int | None) -> hd.Hypergraph:
    try:
        document = parse(text)
    except TrailingDataError:
        return read_jsonl(text, options, decimals)
    with located(text):
        if isinstance(document, list):
            return _from_items(text, document, options, decimals)
        if not isinstance(document, dict):
            raise text.error(f"Expected a list of hyperedges, not {shown(document)}.")
        if "edge-dict" in document:
            return _from_xgi(document, _attribute_options(options), decimals)
        if not document or {"incidences", "network-type"} & document.keys():
            return hif.from_document(document, _attribute_options(options), decimals)
        if graph := node_link(document):
            return _from_graph(text, graph, options, decimals)
        return _from_object(text, document, options, decimals)


def read_jsonl(text: Text, options: JsonFile, decimals: int | None) -> hd.Hypergraph:
    lines, items, size = [], [], 0
    for line, content in text.lines():
        text.file.check_document_size(size := size + len(content))
        lines.append(line)
        items.append(parse(text, content, line))
    with located(text):
        h = _from_items(text, items, options, decimals, lines)
    return h.replace(origin=replace(h.origin, format="jsonl"))


def read_xgi(text: Text, options: AttributedFile, decimals: int | None) -> hd.Hypergraph:
    document = parse(text)
    with located(text):
        return _from_xgi(document, options, decimals)


def _need_table(options: JsonFile) -> bool:
    return bool(
        replace(options, weight_column=None, cost_column=None).need_columns or options.split
    )


def _attribute_options(options: JsonFile) -> AttributeOptions:
    if _need_table(options):
        raise hd.InputError("It names its own hyperedges and vertices. Leave out the columns.")
    weight, cost = (
        x if x is None else str(x) for x in (options.weight_column, options.cost_column)
    )
    return AttributeOptions(options.weighted, weight, cost)


def _from_graph(
    text: Text, graph: NodeLink, options: JsonFile, decimals: int | None
) -> hd.Hypergraph:
    """To be filtered, grouped or weighed by a product, the links are read as a table."""
    weight = options.weight_column
    if not _need_table(options) and (weight is None or any(weight in x for x in graph.links)):
        return graph.hypergraph(_attribute_options(options), decimals)
    for link in graph.links:
        link |= {end: str(link[end]) for end in graph.ends if isinstance(link[end], tuple)}
    h = _from_items(text, graph.links, options, decimals)
    note = "Read the links as a table, which has only the nodes that they name."
    return h.replace(origin=h.origin.noting(note, *graph.origin.notes))


def _from_object(
    text: Text, document: dict[str, Any], options: JsonFile, decimals: int | None
) -> hd.Hypergraph:
    """{name: vertices}, {name: record}, or a wrapper around the list of hyperedges."""
    nested = [
        key
        for key, value in document.items()
        if isinstance(value, list) and value and isinstance(value[0], list | dict)
    ]
    if len(document) > 1 and all(isinstance(value, dict) for value in document.values()):
        records = [{"key": key, **record} for key, record in document.items()]
        return _from_items(text, records, options, decimals)
    if not nested:
        _refuse_columns(options)
        edges = [_members(value, f"The hyperedge {key!r}") for key, value in document.items()]
        return _plain(edges, "a named list of vertices per hyperedge", edge_labels=document)
    usual = [key for key in nested if key in ("hyperedges", "edges", "links")]
    if len(keys := usual or nested) > 1:
        raise text.error(f"Cannot tell which list holds the hyperedges: {', '.join(keys)}.")
    h = _from_items(text, document[keys[0]], options, decimals)
    origin = replace(h.origin, reading=f"{h.origin.reading}, under {keys[0]!r}")
    if others := [key for key in document if key != keys[0]]:
        origin = origin.noting(f"Ignored the top-level fields {', '.join(others[:12])}.")
    return h.replace(origin=origin)


def _from_items(
    text: Text, items: list[Any], options: JsonFile, decimals: int | None, lines: Sequence[int] = ()
) -> hd.Hypergraph:
    def place(index: int) -> str:
        return f"{text.file.name}, line {lines[index]}: It" if lines else f"Item {index + 1}"

    if not items or not isinstance(items[0], dict):
        _refuse_columns(options)
        edges = [_members(item, place(index)) for index, item in enumerate(items)]
        return _plain(edges, "a list of vertices per hyperedge")
    from hyperdense_adapters.tables.hypergraphs import read_tables
    from hyperdense_adapters.tables.storage.objects import ObjectTable

    for index, item in enumerate(items):
        if not isinstance(item, dict):
            raise hd.InputError(f"{place(index)} is {shown(item)}, where the first is a record.")
    names = dict.fromkeys(name for item in items for name in item)
    if not names or len(names) > 1000:
        raise text.error(f"The records have {len(names):,} fields. Give each a list of vertices.")
    columns = {name: [item.get(name) for item in items] for name in names}
    if {"source", "target"} <= names.keys() and not options.vertex_column:
        _refuse_nested_ends(columns["source"] + columns["target"])
    chosen = {field.name: getattr(options, field.name) for field in fields(ColumnOptions)}
    h = read_tables([ObjectTable(text.file.name, columns, lines)], ShapeOptions(**chosen), decimals)
    origin = replace(h.origin, format="json")
    if options.weighted or (h.weight_amounts.all_one and h.cost_amounts.all_one):
        return h.replace(origin=origin)
    origin = replace(origin, weight_kind="", cost_kind="").noting("Ignored the weights and costs.")
    ones = hd.Amounts.ones
    return h.replace(weights=ones(h.n_edges), costs=ones(h.n_vertices), origin=origin)


def _refuse_nested_ends(ends: list[Any]) -> None:
    """With no list of nodes, ["a", "b"] may be one node or two."""
    if odd := [end for end in ends if isinstance(end, list | dict)]:
        both = {"lists of vertices at both ends": {"vertex_column": ("source", "target")}}
        raise hd.InputError(
            f"A link ends in {shown(odd[0])}. If that is one node, give its id under 'nodes'."
        ).asking(both if isinstance(odd[0], list) else {})


def _refuse_columns(options: JsonFile) -> None:
    if options.need_columns or options.split:
        raise hd.InputError("It holds plain lists, which have no fields. Leave out the columns.")


def _members(value: Any, place: str) -> list[hd.Label]:
    if not isinstance(value, list):
        raise hd.InputError(f"{place} is {shown(value)}, not a list of vertices.")
    for member in value:
        if type(member) not in (str, int, Decimal):
            raise hd.InputError(f"{place} holds {shown(member)}. A vertex is text or a number.")
    return [float(member) if isinstance(member, Decimal) else member for member in value]


def _plain(edges: list[list[hd.Label]], reading: str, **more: Any) -> hd.Hypergraph:
    h = hd.Hypergraph.from_edges(edges, **more)
    return h.replace(origin=replace(h.origin, format="json", reading=reading))


def _from_xgi(document: Any, options: AttributeOptions, decimals: int | None) -> hd.Hypergraph:
    if not isinstance(document, dict) or not isinstance(edges := document.get("edge-dict"), dict):
        raise hd.InputError("Expected xgi's JSON, an object with an 'edge-dict' object in it.")
    nodes, data = (document.get(key, {}) for key in ("node-data", "edge-data"))
    for part in (nodes, data):
        if not isinstance(part, dict) or not all(isinstance(x, dict) for x in part.values()):
            raise hd.InputError("'node-data' and 'edge-data' must map each id to an object.")
    # JSON keys are text, so the node 1 is declared as "1".
    members = [[str(x) for x in _members(v, f"The edge {key!r}")] for key, v in edges.items()]
    found = Attributed(nodes, members, [data.get(key, {}) for key in edges], list(edges))
    return found.hypergraph(hd.Origin("xgi", "hyperedges from 'edge-dict'"), options, decimals)
