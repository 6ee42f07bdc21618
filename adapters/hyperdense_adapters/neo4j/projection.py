"""Which nodes and relationships are the hypergraph. Reading and write-back both start here."""

from dataclasses import dataclass, field, replace

import hyperdense as hd
from hyperdense_adapters.neo4j import cypher, layout, roles, schema, stored
from hyperdense_adapters.neo4j.connection import Transaction, rows
from hyperdense_adapters.neo4j.filtering import Filter
from hyperdense_adapters.neo4j.options import Selection
from hyperdense_adapters.neo4j.pattern import Pattern
from hyperdense_adapters.sales.options import LineOptions


@dataclass(frozen=True)
class Elements:
    """The nodes with one of some labels, or the relationships with one of some types."""

    names: tuple[str, ...]
    keys: tuple[str, ...] = ()
    amount: str | None = None
    """The property with the weight or cost."""
    are_nodes: bool = True
    qualified: bool = False
    """Whether a key is the pair of a label or type and the property's value."""
    by_id: bool = False
    """Whether a key is the element id, which holds only within the transaction."""

    def __str__(self) -> str:
        return cypher.any_of(self.names)

    def match(self, variable: str) -> str:
        bound = f"{variable}{self}"
        return f"MATCH ({bound})" if self.are_nodes else f"MATCH ()-[{bound}]->()"

    def key(self, variable: str) -> str:
        if self.by_id:
            return f"elementId({variable})"
        value = cypher.first_of(variable, self.keys)
        if not self.qualified:
            return value
        cases = (f"WHEN {variable}:{cypher.name(n)} THEN {cypher.quoted(n)}" for n in self.names)
        return f"[CASE {' '.join(cases)} END, {value}]"

    def measure(self, variable: str) -> str:
        return cypher.first_of(variable, [self.amount] if self.amount else [])

    @property
    def properties(self) -> tuple[str, ...]:
        return (*self.keys, self.amount) if self.amount else self.keys


@dataclass(frozen=True)
class Projection:
    vertices: Elements
    edges: Elements | None
    link: str | None = None
    """What leads from a hyperedge's node to its vertices, such as `-[:CONTAINS]->`, if known."""
    graph: str | None = None
    """The id of the stored graph."""
    filter: Filter = field(default_factory=Filter)
    options: LineOptions = field(default_factory=LineOptions)

    def told_apart(self, tx: Transaction) -> "Projection":
        """User 7 and Movie 7 are two things, so where labels share a key, the label joins it."""
        edges = self.edges and _told_apart(tx, self.edges)
        return replace(self, vertices=_told_apart(tx, self.vertices), edges=edges)


def _told_apart(tx: Transaction, elements: Elements) -> Elements:
    if len(elements.names) == 1 or not elements.keys:
        return elements
    key = elements.key("x")
    counts = f"{elements.match('x')} RETURN count(*), count({key}), count(DISTINCT {key})"
    ((total, with_key, distinct),) = rows(tx, counts)
    return replace(elements, qualified=total == with_key > distinct)


def resolve(tx: Transaction, selection: Selection, lines: LineOptions | None = None) -> Projection:
    """The projection that `selection` asks for, with every name checked against the database."""
    if selection.graph is not None:
        return Projection(
            Elements((layout.VERTEX,), ("key",)),
            Elements((layout.EDGE,)),
            f"-[:{layout.CONTAINS}]->",
            stored.header(tx, selection.graph)["id"],
        )
    vertex_labels, edge_names, link = selection.vertex_label, selection.edge_label, None
    only, lines = Filter(), lines or LineOptions()
    if selection.pattern is not None:
        pattern = Pattern.parse(selection.pattern)
        parts, link, only = pattern.parts, pattern.link, Filter.parse(pattern, lines)
        vertex_labels, edge_names = parts[-1].names, parts[0].names
        schema.require(tx, "label", (x for part in parts[::2] for x in part.names))
        schema.require(tx, "relationship type", (x for part in parts[1::2] for x in part.names))
        roles.require(tx, pattern, [each.tested for each in only.conditions])
    elif selection.relationship:
        edge_names = selection.relationship
        schema.require(tx, "relationship type", edge_names)
        schema.require(tx, "label", vertex_labels)
        vertex_labels = vertex_labels or _labels_at_ends(tx, edge_names)
    elif not vertex_labels or bool(edge_names) != bool(selection.edge_key):
        raise hd.InputError(
            "To write or read marks, say which nodes are the vertices, with --vertex-label and "
            "--vertex-key. To mark hyperedges too, add both --edge-label and --edge-key."
        )
    else:
        schema.require(tx, "label", (*edge_names, *vertex_labels))
    vertices = Elements(vertex_labels, selection.vertex_key, selection.cost_property)
    edges = Elements(
        edge_names, selection.edge_key, selection.weight_property, not selection.relationship
    )
    if not vertices.keys:
        likely = dict.fromkeys(
            key for name in vertex_labels for key in schema.likely_keys(tx, name)
        )
        offer = f" These look unique: {', '.join(likely)}." if likely else ""
        raise hd.InputError(f"Give the property that names {vertices} nodes: --vertex-key.{offer}")
    for elements in vertices, edges:
        schema.require_properties(tx, elements.match("x"), elements.properties, str(elements))
    return Projection(vertices, edges if edge_names else None, link, None, only, lines)


def _labels_at_ends(tx: Transaction, types: tuple[str, ...]) -> tuple[str, ...]:
    sets = [set(labels) for both in schema.ends(tx, types) for labels in both]
    every = sorted(set[str]().union(*sets))
    shared = [label for label in every if all(label in labels for labels in sets)]
    if len(shared) == 1:
        return tuple(shared)
    if sets and all(len(labels) == 1 for labels in sets):
        return tuple(every)
    raise hd.InputError(
        f"Cannot tell which nodes at the ends of {cypher.any_of(types)} are the vertices. Their "
        f"labels are: {', '.join(every) or 'none'}. Choose with --vertex-label, or use --query."
    )
