"""Vertices and hyperedges that carry attributes, as in HIF, xgi and networkx."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.exchange.options import AttributeOptions

Attributes = Mapping[str, Any]
WEIGHTS = ("weight", "Weight", "WEIGHT")
_IDS = ("id", "key", "index", "edge id", "suid", "source", "target", "from", "to")
"""What networkx, d3, Gephi and Cytoscape number edges and their ends by."""
UNWEIGHTED = {"values that are not weights": {"weighted": False}}


class Attributed(NamedTuple):
    vertices: Mapping[hd.Label, Attributes]
    """Every vertex that has attributes or is in no hyperedge."""
    edges: Sequence[Iterable[hd.Label]]
    edge_attributes: Sequence[Attributes]
    edge_labels: Sequence[hd.Label] | None
    cost_names: tuple[str, ...] = ("cost",)
    weight_names: tuple[str, ...] = ("weight",)

    def hypergraph(
        self, origin: hd.Origin, options: AttributeOptions, decimals: int | None
    ) -> hd.Hypergraph:
        words, notes, found = [origin.reading], list(origin.notes), {}
        for what, owner, given, usual, owners in (
            ("weight", "hyperedge", options.weight_column, self.weight_names, self.edge_attributes),
            ("cost", "vertex", options.cost_column, self.cost_names, list(self.vertices.values())),
        ):
            name = _chosen(given, usual, owners) if options.weighted else None
            if name is None:
                continue
            values = [attributes.get(name) for attributes in owners]
            if odd := [value for value in values if isinstance(value, bool | list | dict | set)]:
                raise without_amounts(hd.InputError(f"The {what} {odd[0]!r:.40} is not a number."))
            found[what] = [1 if value is None else value for value in values]
            words.append(f"{what}s from {name!r}")
            if missing := sum(value is None for value in values):
                notes.append(f"No {what} is given for {hd.counted(missing, owner)}: using 1.")
        if options.weighted and "weight" not in found:
            notes += _on_numbers(self.edge_attributes)
        try:
            h = hd.Hypergraph.from_edges(
                self.edges,
                weights=found.get("weight"),
                costs=dict(zip(self.vertices, found.get("cost", ()), strict=False)),
                vertices=self.vertices,
                edge_labels=self.edge_labels,
                decimals=decimals,
            )
        except hd.InputError:
            for what, values in found.items():
                try:
                    hd.Amounts.of(values, what, decimals)
                except hd.InputError as error:
                    raise without_amounts(error) from None
            raise
        notes += h.origin.notes
        return h.replace(origin=replace(origin, reading=", ".join(words), notes=tuple(notes)))


def _chosen(given: str | None, usual: Sequence[str], owners: Sequence[Attributes]) -> str | None:
    present = {name for attributes in owners for name in attributes}
    if given is not None and given not in present:
        raise hd.InputError.unknown("attribute", given, sorted(map(str, present)))
    return given or next((name for name in usual if name in present), None)


def _is_amount(value: Any) -> bool:
    try:
        return not isinstance(value, bool) and float(value) >= 0
    except (TypeError, ValueError, OverflowError):
        return False


def _on_numbers(edges: Sequence[Attributes]) -> list[str]:
    """Attributes that could be weights, though their names do not say so."""
    names = [
        name
        for name in (edges[0] if edges else ())
        if isinstance(name, str) and name.lower() not in _IDS
        if all(_is_amount(own.get(name)) for own in edges)
    ]
    if not names:
        return []
    listed, flag = ", ".join(map(repr, names[:12])), shlex.quote(names[0])
    way = f"--weight-column {flag if len(names) == 1 else 'NAME'}"
    return [f"Ignored the numbers in {listed}. For weights: {way}."]


def without_amounts(error: hd.InputError) -> hd.InputError:
    """`error`, which is about a weight or a cost of the input's own, with a way round it."""
    if "--decimals" in str(error):
        return error
    way = "To read it without weights and costs, say --no-weighted."
    return hd.InputError(f"{error.args[0]} {way}").asking(UNWEIGHTED)


def on_undeclared(count: int) -> list[str]:
    return [f"Added {hd.counted(count, 'vertex')} that only edges name."] * bool(count)


def on_directions(arcs: int) -> list[str]:
    return [f"Ignored the direction of {hd.counted(arcs, 'edge')}."] * bool(arcs)
