"""What goes to HiGHS and what comes back. All of it is floating point, and none of it a proof."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import hyperdense as hd

Floats = NDArray[np.float64]


class Model(NamedTuple):
    """Minimise `objective @ x` for 0 ≤ x ≤ `upper` and `row_lower` ≤ Ax ≤ `row_upper`; A is CSR."""

    objective: Floats
    upper: Floats
    integral: bool
    row_lower: Floats
    row_upper: Floats
    row_ptr: hd.Ints
    row_columns: hd.Ints
    row_values: Floats


class Update(NamedTuple):
    """News from a run. What is None has not changed."""

    values: Floats | None = None
    """A solution, by column."""
    bound: float | None = None
    """A lower bound on the objective of an integer program."""
    duals: Floats | None = None
    """By row, once a linear program is solved."""
    infeasible: bool = False


def with_rows(model: Model, ptr: hd.Ints, columns: hd.Ints, values: Floats, upper: Floats) -> Model:
    """With further rows, each of which has only an upper limit."""
    return model._replace(
        row_lower=np.append(model.row_lower, np.full(len(upper), -np.inf)),
        row_upper=np.append(model.row_upper, upper),
        row_ptr=np.append(model.row_ptr, model.row_ptr[-1] + ptr[1:]).astype(np.int32),
        row_columns=np.append(model.row_columns, columns).astype(np.int32),
        row_values=np.append(model.row_values, values),
    )


def link_model(h: hd.Hypergraph, objective: Floats, *, integral: bool) -> Model:
    """Columns x_v and then y_e, and a row x_v - y_e ≥ 0 for each incidence, in order.

    Columns are 0 or 1 if `integral`, and otherwise have no upper limit.
    """
    count = h.n_incidences
    edge_columns = np.repeat(h.n_vertices + np.arange(h.n_edges), h.edge_sizes)
    return Model(
        objective=objective,
        upper=np.full(len(objective), 1.0 if integral else np.inf),
        integral=integral,
        row_lower=np.zeros(count),
        row_upper=np.full(count, np.inf),
        row_ptr=2 * np.arange(count + 1, dtype=np.int32),
        row_columns=np.c_[h.edge_vertices, edge_columns].ravel().astype(np.int32),
        row_values=np.tile([1.0, -1.0], count),
    )


def incidence_model(
    h: hd.Hypergraph, objective: Floats, row: Floats, limits: tuple[float, float], *, integral: bool
) -> Model:
    """As `link_model`, with `row` last."""
    model, used = link_model(h, objective, integral=integral), np.flatnonzero(row)
    model = with_rows(model, np.array([0, len(used)]), used, row[used], np.array(limits[1:]))
    model.row_lower[-1] = limits[0]
    return model
