"""Which columns of a table hold the hyperedges, the vertices, the weights and the costs."""

from typing import NamedTuple

from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.table import Table

OUR_COLUMNS = ("edge", "vertex", "weight", "cost")
"""What the writers call them. A table with no other columns needs no flags."""


class Roles(NamedTuple):
    edge: tuple[str, ...]
    vertex: str
    weight: str | None
    cost: str | None
    listed: bool
    """Whether the vertex column holds lists."""
    ours: bool
    notes: tuple[str, ...]

    @property
    def columns(self) -> list[str]:
        named = (*self.edge, self.vertex, self.weight, self.cost)
        return list(dict.fromkeys(name for name in named if name is not None))

    def in_words(self, options: ColumnOptions) -> str:
        edge = " + ".join(map(repr, self.edge))
        words = f"hyperedges from {edge}" if edge else "a hyperedge per row"
        words += f", vertices from {'the lists in ' * self.listed}{self.vertex!r}"
        if self.weight is not None:
            words += f", weights {'summed ' * options.sum_weights}from {self.weight!r}"
        return words if self.cost is None else f"{words}, costs from {self.cost!r}"


def roles_of(table: Table, options: ColumnOptions) -> Roles:
    columns = table.columns
    ours = {"edge", "vertex"} <= set(map(names.folded, columns)) <= set(OUR_COLUMNS)
    weight, cost = (
        _amount_column(table, given, usual if ours else None)
        for given, usual in ((options.weight_column, "weight"), (options.cost_column, "cost"))
    )
    edge = [table.find(name) for name in options.edge_column]
    vertex = [] if options.vertex_column is None else [table.find(options.vertex_column)]
    free = [i for i, name in enumerate(columns) if name and i not in (*edge, *vertex, weight, cost)]
    if not vertex:
        lists = [index for index in free if table.is_list(index)]
        named = [index for index in names.playing(names.VERTEX, columns) if index in free]
        vertex = lists if len(lists) == 1 else named
    listed = len(vertex) == 1 and table.is_list(vertex[0])
    if not edge and not listed:
        edge = [index for index in names.playing(names.EDGE, columns) if index in free]
        edge = edge if len(edge) == 1 else []
    free = [index for index in free if index not in (*edge, *vertex)]
    chosen = options.edge_column or options.vertex_column is not None or len(columns) == 2
    if chosen and len(free) == 1 and not listed and bool(edge) != bool(vertex):
        edge, vertex = edge or free, vertex or free
    if len(vertex) != 1 or not (edge or listed):
        raise table.ask(
            "which column names the hyperedges and which the vertices",
            "--edge-column and --vertex-column, or --format onehot for a 0/1 column per vertex",
        )
    if vertex[0] in (*edge, weight, cost):
        raise table.error(f"The column {columns[vertex[0]]!r} is given two roles.")
    if any(table.is_list(i) for i in (*edge, weight, cost) if i is not None):
        raise table.error("Only the column of vertices may hold lists.")
    if listed and cost is not None:
        raise table.error("A row with a list of vertices cannot give their costs. Use --costs.")
    if options.sum_weights and weight is None:
        raise table.ask("which column --sum-weights should add up", "--weight-column")
    notes = [
        f"The column {columns[index]!r} is not used. To use it: --weight-column."
        for index in names.playing(names.WEIGHT, columns)
        if weight is None and index in free
    ]
    return Roles(
        tuple(columns[index] for index in edge),
        columns[vertex[0]],
        None if weight is None else columns[weight],
        None if cost is None else columns[cost],
        listed,
        ours,
        tuple(notes),
    )


def _amount_column(table: Table, given: str | int | None, usual: str | None) -> int | None:
    if given is None and usual in [names.folded(name) for name in table.columns]:
        given = usual
    return None if given is None else table.find(given)
