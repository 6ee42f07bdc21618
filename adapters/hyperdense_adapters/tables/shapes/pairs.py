"""A table with a (hyperedge, vertex) pair in each row, or with several vertices in each row."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import hyperdense as hd
from hyperdense_adapters.sales import periods, returns
from hyperdense_adapters.tables.cells import remarks
from hyperdense_adapters.tables.cells.members import pooled
from hyperdense_adapters.tables.evidence.columns import date_column
from hyperdense_adapters.tables.evidence.roles import Roles, roles_of
from hyperdense_adapters.tables.names import CUSTOMER, playing
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.shapes.coded import CodedColumns
from hyperdense_adapters.tables.storage import InputTable, notes_of


def read_pairs(
    tables: Sequence[InputTable],
    options: ColumnOptions,
    decimals: int | None,
    roles: Roles | None = None,
) -> hd.Hypergraph:
    """Rows of different tables with the same key belong to the same hyperedge."""
    first, roles = tables[0], roles or roles_of(tables[0], options)
    net, *netted = _without_returns(tables, options, roles) if roles.signed else (None,)
    columns = CodedColumns(tables, options, roles, net)
    notes = columns.notes = [*notes_of(tables), *netted, *roles.notes, *columns.on_currencies()]
    prefixes = [members.name for members in roles.members] if options.by_column else None
    rows, vertex_ids, vertex_labels = pooled([*map(columns.entries, roles.members)], prefixes)
    edge_ids, edge_labels = columns.edges()
    weights = costs = worth = None
    if roles.weight:
        own = columns.amounts(roles.weight, "weight", decimals)
        weights = own.per_owner(edge_ids, edge_labels, options.sum_weights)
        if options.sum_weights and rows is None:
            worth = own.floats()
    if roles.cost is not None:
        costs = columns.amounts([roles.cost], "cost", decimals).per_owner(
            vertex_ids, vertex_labels, summed=False
        )
    whole = columns.coded[roles.members[0].column].values
    notes += remarks.on_labels(vertex_labels if isinstance(vertex_labels, list) else whole)
    for name in roles.edge:
        notes += remarks.on_missing(columns.coded[name].values, "hyperedge's name")
    if roles.edge and first.unit == "line" and len(tables) > 1:
        notes += remarks.on_shared_keys(np.split(edge_ids, columns.starts[1:]))
    if lone := int(np.count_nonzero(edge_ids < 0)):
        way = " If a blank means the one above, say --fill-down." * (not roles.ours)
        notes.append(f"Kept only the vertex of {hd.counted(lone, 'row')} with no hyperedge.{way}")
    names = columns.names(vertex_ids, vertex_labels) if roles.name else {}
    dates = columns.dates(edge_ids, len(edge_labels)) if options.period else None
    if rows is not None:
        if roles.edge and not options.fill_down and len(edge_labels) + lone < len(edge_ids):
            joined = hd.counted(len(edge_ids) - lone - len(edge_labels), "row")
            notes.append(f"Joined {joined} to an earlier one with the same key.")
        edge_ids = edge_ids[rows]
    if lone or vertex_ids.min(initial=0) < 0:
        if blank := int(np.count_nonzero(vertex_ids < 0)):
            notes.append(f"Skipped {hd.counted(blank, 'blank cell')} in {roles.members[0].name!r}.")
        keep = (edge_ids >= 0) & (vertex_ids >= 0)
        edge_ids, vertex_ids = edge_ids[keep], vertex_ids[keep]
        worth = None if worth is None else worth[keep]
    cells = "" if options.split else getattr(first, "in_words", "")
    cells += f" and {len(tables) - 1} more" * ("sheet" in cells and len(tables) > 1)
    reading = ", ".join(filter(None, [roles.in_words(options), cells]))
    paths = tuple(path for table in tables for path in table.paths)
    origin = hd.Origin("pairs", reading, tuple(notes), paths, guessed=roles.guessed, names=names)
    origin = replace(origin, weight_kind="*".join(roles.weight), cost_kind=roles.cost or "")
    visits = len(roles.edge) > 1 and playing(CUSTOMER, roles.edge[:1])
    kinds = tuple(each.name for each in roles.members)
    origin = replace(origin, edge_kinds=() if visits else roles.edge[:1], vertex_kinds=kinds)
    parts = {"edge_labels": edge_labels, "weights": weights, "costs": costs, "origin": origin}
    h = hd.Hypergraph.from_pairs(edge_ids, vertex_ids, vertex_labels, **parts)
    kept = np.ones(h.n_edges, np.bool_)
    if h.n_edges < len(edge_labels):  # Empty hyperedges are gone.
        kept = np.bincount(edge_ids, minlength=len(edge_labels)) > 0
        edge_ids = np.cumsum(kept)[edge_ids] - 1
    if not first.is_selected:
        lines = None if worth is None else (edge_ids, vertex_ids, worth)
        h = h.with_history(dates=partial(_dates, tables, options, roles, net, kept), lines=lines)
    return h if dates is None else periods.cut(h, dates[kept], options)


def _dates(
    tables: Sequence[InputTable], options: ColumnOptions, roles: Roles, rows: Any, kept: hd.Mask
) -> Any:
    """The table is read again, so that its dates cost nothing unless a question needs them."""
    if (date := roles.date or date_column(tables[0], options)) is None:
        return None
    columns = CodedColumns(tables, options, roles._replace(date=date), rows)
    edges, labels = columns.edges()
    if len(labels) != len(kept):
        raise tables[0].error("The table has changed since it was read.")
    return columns.dates(edges, len(kept))[kept].astype("M8[us]")


def _without_returns(
    tables: Sequence[InputTable], options: ColumnOptions, roles: Roles
) -> tuple[hd.Mask, str]:
    """Which rows are neither returns nor cancelled by one, and a note."""
    columns, customer = CodedColumns(tables, options, roles), roles.customer
    orders, _ = columns.edges()
    return returns.without(
        columns.entries(roles.members[0]).ids,
        {name: columns.numbers(name) for name in roles.signed},
        columns.coded[customer].ids if customer else None,
        orders,
        columns.dates(np.arange(len(orders)), len(orders)) if roles.date else None,
        (roles.members[0].column, customer, roles.date),
        options,
    )
