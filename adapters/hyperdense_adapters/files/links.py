"""Numbered links as a graph or, where they join two sides, as the incidences of a hypergraph."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_adapters.exchange.attributes import on_directions, without_amounts
from hyperdense_adapters.exchange.options import MatrixOptions
from hyperdense_adapters.reading.text import Text


class EdgeList(NamedTuple):
    one: hd.Ints
    other: hd.Ints
    labels: Any
    weights: Callable[[], hd.Amounts] | None
    """Called only if the weights are used, as they may be negative."""
    arcs: int = 0
    """How many links have a direction."""
    first_side: int = 0
    """How many of the labels are on the first of two sides, or 0."""

    def hypergraph(
        self, text: Text, format: str, options: MatrixOptions, *notes: str
    ) -> hd.Hypergraph:
        two_sided = 0 < self.first_side < len(self.labels)
        layout = options.matrix or ("rows" if two_sided else "graph")
        if layout == "graph":
            weights = None
            if self.weights and options.weighted:
                try:
                    weights = self.weights()
                except hd.InputError as error:
                    raise without_amounts(error) from None
            reading = "a graph" + ", weighted" * (weights is not None)
            return hd.Hypergraph.from_csr(
                np.arange(0, 2 * len(self.one) + 1, 2),
                np.stack([self.one, self.other], axis=1).ravel(),
                self.labels,
                weights=weights,
                origin=hd.Origin(format, reading, (*on_directions(self.arcs), *notes)),
            )
        if not two_sided:
            fault = "The network does not have two sides, so leave out --matrix."
            raise text.error(fault).advising({"matrix": None})
        if not options.matrix:
            notes += (
                "For hyperedges from the second side, say --matrix columns; for a graph on "
                "both sides, --matrix graph.",
            )
        if self.weights:
            notes += (f"Ignored the values of {hd.counted(len(self.one), 'incidence')}.",)
        return self._incidences(text, layout == "rows", hd.Origin(format, "", notes))

    def _incidences(self, text: Text, by_rows: bool, origin: hd.Origin) -> hd.Hypergraph:
        cut, labels = self.first_side, hd.Labels.of(self.labels)
        low, high = np.minimum(self.one, self.other), np.maximum(self.one, self.other) - cut
        if len(odd := np.flatnonzero((low >= cut) | (high < 0))):
            one, other = labels.take([self.one[odd[0]], self.other[odd[0]]])
            raise text.error(
                f"The edge from {one!r} to {other!r} stays on one side. For a graph on both "
                "sides, say --matrix graph."
            ).asking({"a graph on both sides": {"matrix": "graph"}})
        sides = [
            (low, labels.subset(np.arange(cut)), "first"),
            (high, labels.subset(np.arange(cut, len(labels))), "second"),
        ]
        (edges, names, side), (vertices, members, _) = sides if by_rows else sides[::-1]
        reading = f"a network with two sides, a hyperedge per node of the {side}"
        origin = hd.Origin(origin.format, reading, origin.notes)
        return hd.Hypergraph.from_pairs(edges, vertices, members, edge_labels=names, origin=origin)
