"""What `info` says about a hypergraph."""

from typing import Any

import numpy as np

from hyperdense.io.sample import sample_edge
from hyperdense.model.amounts import Amounts
from hyperdense.model.errors import InputError
from hyperdense.model.fields import jsonable
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.problems import BudgetedDkSH, DkSH, MinExp, MpU
from hyperdense.plugin.registry import Registry
from hyperdense.solve.grid import fits, steps
from hyperdense.solve.reduction import Reduction

_COMMONEST = 8
_QUANTILES = {"min": 0, "median": 0.5, "p90": 0.9, "p99": 0.99, "max": 1}


def census(h: Hypergraph, registry: Registry) -> dict[str, Any]:
    sizes = h.edge_sizes
    spread: Any = np.quantile(sizes, list(_QUANTILES.values()), method="lower") if h.n_edges else []
    return {
        "format": h.origin.format,
        "reading": h.origin.reading,
        "notes": list(h.origin.notes),
        "vertices": h.n_vertices,
        "edges": h.n_edges,
        "incidences": h.n_incidences,
        "rank": h.rank,
        "edge_sizes": dict(zip(_QUANTILES, map(int, spread), strict=False)),
        "repeats": h.n_edges - h.merged().n_edges,
        "singletons": int(np.count_nonzero(sizes == 1)),
        "sample": _sample(h) if h.n_edges else None,
        "commonest": _commonest(h),
        "total_weight": h.weight_amounts.value(h.weight_amounts.total()),
        "total_cost": h.cost_amounts.value(h.cost_amounts.total()),
        "solvers": _applicable_solvers(h.merged(), registry) if h.n_edges else {},
    }


def _sample(h: Hypergraph) -> dict[str, Any]:
    name, labels, size = sample_edge(h)
    return {"edge": jsonable(name), "vertices": jsonable(labels), "size": size}


def _commonest(h: Hypergraph) -> list[dict[str, Any]]:
    counts = h.replace(weights=Amounts.ones(h.n_edges)).degrees
    top = np.argsort(-counts, kind="stable")[:_COMMONEST]
    labels = h.vertex_labels.take(top := top[counts[top] > 0])
    return [
        {"vertex": jsonable(x), "edges": int(n)} for x, n in zip(labels, counts[top], strict=True)
    ]


def _applicable_solvers(h: Hypergraph, registry: Registry) -> dict[str, list[str]]:
    """By problem, with a middling parameter, since the question itself is not known yet."""
    if not fits(h):
        weights, costs = h.weight_amounts.numerators, h.cost_amounts.numerators
        weight, cost = steps(weights, costs)
        h = h.replace(weights=weight.up(weights), costs=cost.up(costs))
    half_vertices, half_cost, half_weight = (
        (total + 1) // 2 for total in (h.n_vertices, h.total_cost, h.total_weight)
    )
    found = {}
    for asked in DkSH(h, half_vertices), BudgetedDkSH(h, half_cost), MpU(h, half_weight), MinExp(h):
        try:
            found[asked.name] = registry.solvers_for(Reduction(asked).problem or asked)
        except InputError:
            found[asked.name] = []
    return found
