"""The records of a query, ours to run or the caller's own, as a hypergraph."""

from collections.abc import Sequence
from typing import Any

import neo4j
import numpy as np

import hyperdense as hd
from hyperdense_adapters.neo4j import columns, lines
from hyperdense_adapters.neo4j.columns import Cells, Numbering
from hyperdense_adapters.sales.amounts import RowAmounts
from hyperdense_adapters.sales.options import LineOptions

_SHAPES = (
    ({"edge", "vertex"}, {"weight", "date", "cost", "name"}),
    ({"vertices"}, {"edge", "weight", "date"}),
)


def given(records: Any, options: LineOptions, decimals: int | None) -> hd.Hypergraph:
    """A driver's result, eager or not, or a list of its records."""
    try:
        rows = list(records.records if isinstance(records, neo4j.EagerResult) else records)
    except (neo4j.exceptions.Neo4jError, neo4j.exceptions.DriverError) as error:
        raise hd.InputError(f"Cannot read the records: {error}") from error
    names = rows[0].keys() if rows else []
    if not all(isinstance(row, neo4j.Record) and row.keys() == names for row in rows):
        raise hd.InputError("The records must all be of one query.")
    return records_read(names, rows, options, decimals)


def require_shape(names: Sequence[str]) -> None:
    if not any(needed <= set(names) <= needed | optional for needed, optional in _SHAPES):
        raise hd.InputError(
            f"The query returns {', '.join(sorted(names)) or 'nothing'}. With AS, name its "
            "columns edge and vertex (and perhaps weight, date, cost and name), or vertices (and "
            "perhaps edge, weight and date), and return no others."
        )


def records_read(
    names: Sequence[str], records: Sequence[Any], options: LineOptions, decimals: int | None
) -> hd.Hypergraph:
    if not records:
        raise hd.InputError("The query returned no rows. Check its arrows, filters and --param.")
    require_shape(names)
    table = dict(zip(names, columns.transposed(records, len(names)), strict=True))
    _require_columns(names, options)
    keys: Sequence[hd.Label] = range(1, len(records) + 1)
    keys = columns.labels(table["edge"], "The column edge") if "edge" in table else keys
    if "vertices" in table:
        columns.require_distinct(keys, "The column edge", "Return one row for each hyperedge.")
        members, sizes = _members(table["vertices"])
        edges: hd.Ints = np.arange(len(keys))
        edge_labels, each = keys, "hyperedge"
    else:
        members = columns.labels(table["vertex"], "The column vertex")
        edges, edge_labels = _numbered(keys)
        sizes, each = np.ones(len(keys), np.int64), "vertex of each hyperedge"
    vertices, labels = _numbered(members)

    def column(name: str) -> dict[str, Cells]:
        ids, values = Numbering(columns.cell_of).add(table.get(name, [])).column()
        return {name: Cells(np.repeat(ids, sizes), values)} if name in table else {}

    edges, weight = np.repeat(edges, sizes), column("weight")
    rows = lines.Incidences(
        edges, vertices, edge_labels, labels, "The hyperedge", weight, column("date"), weight
    )

    def costs(some: hd.Ints) -> hd.Amounts | None:
        if "cost" not in table:
            return None
        own = RowAmounts.of([*column("cost").values()], "cost", decimals, rows.place)
        return own.per_owner(vertices, labels, summed=False).subset(some)

    named = zip(members[::-1], table.get("name", [])[::-1], strict=False)
    empty = int(np.count_nonzero(sizes == 0))
    origin = hd.Origin(
        reading=f"a query with a row for each {each}",
        notes=(f"Dropped {hd.counted(empty, 'empty hyperedge')}.",) if empty else (),
        names={label: str(name) for label, name in named if name is not None},
    )
    return lines.hypergraph(rows, options, decimals, origin, costs)


def _require_columns(names: Sequence[str], options: LineOptions) -> None:
    if options.period and "date" not in names:
        raise hd.InputError("A holdout by date needs the query to return a column named date.")
    if (options.sum_weights or options.net_returns) and not {"vertex", "weight"} <= set(names):
        flag = "--sum-weights" if options.sum_weights else "--net-returns"
        raise hd.InputError(f"{flag} needs the query to return edge, vertex and weight.")


def _members(lists: list[Any]) -> tuple[Sequence[hd.Label], hd.Ints]:
    for at, members in enumerate(lists):
        if not isinstance(members, list):
            raise hd.InputError(
                f"In row {at + 1}, vertices is not a list. Use collect(), or name it vertex."
            )
    starts, flat = columns.flattened(lists)
    return columns.labels(flat, "An item of the column vertices"), np.diff(starts)


def _numbered(keys: Sequence[hd.Label]) -> tuple[hd.Ints, Sequence[hd.Label]]:
    numbers = columns.numbered(keys)
    return columns.ids(keys, numbers), list(numbers)
