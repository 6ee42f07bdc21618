"""Rows from the server as a hypergraph, with the weights, dates and returns that a table's have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.neo4j.columns import Cells
from hyperdense_adapters.reading import numbers
from hyperdense_adapters.sales import periods, returns
from hyperdense_adapters.sales.amounts import RowAmounts
from hyperdense_adapters.sales.options import LineOptions


@dataclass(frozen=True)
class Incidences:
    """Row r puts vertex `vertices[r]` in hyperedge `edges[r]`, and has entry r of each column."""

    edges: hd.Ints
    vertices: hd.Ints
    edge_labels: Sequence[hd.Label]
    vertex_labels: Sequence[hd.Label]
    edge_kind: str
    """For messages, as is the name of each column."""
    weight: dict[str, Cells] = field(default_factory=dict)
    date: dict[str, Cells] = field(default_factory=dict)
    signed: dict[str, Cells] = field(default_factory=dict)
    customer: dict[str, Cells] = field(default_factory=dict)
    doubt: hd.InputError | None = None
    """Why there is no date."""

    def place(self, row: int) -> str:
        return f"{self.edge_kind} {self.edge_labels[int(self.edges[row])]!r}"

    def place_in(self, column: Cells) -> periods.Place:
        return lambda value: self.place(int(np.argmax(column.ids == value)))

    def only(self, keep: hd.Mask) -> "Incidences":
        def cut(columns: dict[str, Cells]) -> dict[str, Cells]:
            return {name: column.only(keep) for name, column in columns.items()}

        rows = {"edges": self.edges[keep], "vertices": self.vertices[keep]}
        return replace(self, **rows, weight=cut(self.weight), date=cut(self.date))  # type: ignore[arg-type]

    def dates(self, edges: hd.Ints, count: int) -> hd.Ints:
        (column,) = self.date.values()
        micros = periods.micros_of(column.values, self.place_in(column))
        return periods.earliest(edges, count, column.ids, micros, self.place)


def hypergraph(
    rows: Incidences,
    options: LineOptions,
    decimals: int | None,
    origin: hd.Origin,
    costs: Callable[[hd.Ints], hd.Amounts | None],
) -> hd.Hypergraph:
    """`costs` gives those of some vertices. A hyperedge with no row is left out, unannounced."""
    if options.net_returns:
        keep, note = _without_returns(rows, options)
        rows, origin = rows.only(keep), origin.noting(note)
    used, edges = _renumbered(rows.edges, len(rows.edge_labels))
    rows = replace(rows, edges=edges, edge_labels=hd.Labels(rows.edge_labels).subset(used))
    used, vertices = np.arange(len(rows.vertex_labels)), rows.vertices
    if options.holdout_where or options.period:
        # A vertex that only the holdout has must leave no trace. To keep those that nothing has
        # would give it away, so they go too.
        used, vertices = _renumbered(vertices, count := len(used))
        if unused := count - len(used):
            some = hd.counted(unused, "vertex")
            origin = origin.noting(f"Left out {some} that no remaining hyperedge has.")
    labels, weights, lines = hd.Labels(rows.vertex_labels).subset(used), None, None
    if rows.weight:
        own = _weights(rows, options, decimals)
        weights = own.per_owner(edges, rows.edge_labels, options.sum_weights)
        lines = (edges, vertices, own.floats()) if options.sum_weights else None
    names = {x: origin.names[x] for x in labels if x in origin.names} if origin.names else {}
    h = hd.Hypergraph.from_pairs(
        *(edges, vertices, labels),
        edge_labels=rows.edge_labels,
        weights=weights,
        costs=costs(used),
        origin=replace(origin, names=names, weight_kind="*".join(rows.weight)),
    )
    if lines or rows.date or rows.doubt:
        h = h.with_history(dates=partial(_dates, replace(rows, weight={})), lines=lines)
    return periods.cut(h, rows.dates(edges, h.n_edges), options) if options.period else h


def _dates(rows: Incidences) -> Any:
    if rows.doubt:
        raise rows.doubt
    return rows.dates(rows.edges, len(rows.edge_labels)).astype("M8[us]") if rows.date else None


def _renumbered(ids: hd.Ints, count: int) -> tuple[hd.Ints, hd.Ints]:
    """The ids that occur, and for each entry its place among them."""
    occurs = np.bincount(ids, minlength=count) > 0
    return np.flatnonzero(occurs), (np.cumsum(occurs, dtype=np.int32) - 1)[ids]


def _weights(rows: Incidences, options: LineOptions, decimals: int | None) -> RowAmounts:
    try:
        return RowAmounts.of([*rows.weight.values()], "weight", decimals, rows.place)
    except hd.InputError as error:
        signed = [
            name
            for name, column in rows.weight.items()
            if "." in name and any(numbers.signed(str(x).strip())[:1] == "-" for x in column.values)
        ]
        raise returns.advising(error, signed, options, netted=options.sum_weights) from None


def _without_returns(rows: Incidences, options: LineOptions) -> tuple[hd.Mask, str]:
    count = len(rows.edges)
    return returns.without(
        rows.vertices,
        {name: returns.signed(*x, rows.place_in(x)) for name, x in rows.signed.items()},
        next((column.ids for column in rows.customer.values()), None),
        rows.edges,
        rows.dates(np.arange(count), count) if rows.date else None,
        ["vertex", *rows.customer, *rows.date],
        options,
    )
