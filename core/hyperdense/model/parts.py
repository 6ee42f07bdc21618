"""From what a caller hands over to the checked, canonical parts of a hypergraph."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from hyperdense.model import csr
from hyperdense.model.amounts import Amounts, Numbers
from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.errors import InputError
from hyperdense.model.labels import Label, Labels
from hyperdense.model.origin import Origin
from hyperdense.model.text import counted

_MOST_IDS = (1 << 31) - 1


class Parts(NamedTuple):
    edge_ptr: Ints
    edge_vertices: Ints
    vertex_labels: Labels
    edge_labels: Labels
    weight_amounts: Amounts
    cost_amounts: Amounts
    origin: Origin


def sized(given: Numbers | None, count: int, what: str) -> Amounts:
    """`given` as `count` amounts whose units can be added up. `what` is 'weights' or 'costs'."""
    if given is None:
        return Amounts.ones(count)
    if not isinstance(given, Amounts):
        given = Amounts.of(_flat(given, what), what.removesuffix("s"))
    if given.units.shape != (count,):
        raise InputError(f"There are {given.units.size:,} {what} where {count:,} are needed.")
    if given.units.min(initial=0) < 0:
        raise InputError(f"Some {what} are negative. They must be 0 or more.")
    return given._summable()


def _flat(values: Any, what: str) -> Iterable[Any]:
    if hasattr(values, "__array__"):
        values = np.asarray(values)
    misshapen = isinstance(values, str | bytes | Mapping) or getattr(values, "ndim", 1) != 1
    if misshapen or not isinstance(values, Iterable):
        raise InputError(f"Give the {what} as a flat list or array of numbers, not {values!r:.60}.")
    return values


def _ids_below(values: Ids, count: int, what: str) -> Ints:
    if count > _MOST_IDS:
        raise InputError(f"There are {count:,} {what} labels; the limit is {_MOST_IDS:,}.")
    ids = np.asarray(values)
    if ids.size and (ids.dtype.kind not in "iu" or ids.min() < 0 or ids.max() >= count):
        raise InputError(f"Every {what} id must be a whole number from 0 to {count - 1:,}.")
    return ids if ids.dtype in (np.int32, np.int64) else ids.astype(np.int32)


def rows_of_pairs(edge_ids: Ids, vertex_ids: Ids, edges: int, vertices: int) -> tuple[Ints, Ints]:
    if len(edge_ids) != len(vertex_ids):
        raise InputError("There must be as many hyperedge ids as vertex ids.")
    return csr.grouped(
        _ids_below(edge_ids, edges, "hyperedge"), _ids_below(vertex_ids, vertices, "vertex"), edges
    )


def parts_of_csr(
    edge_ptr: Ids,
    edge_vertices: Ids,
    vertex_labels: Any,
    edge_labels: Any,
    weights: Numbers | None,
    costs: Numbers | None,
    origin: Origin | None,
) -> Parts:
    ptr: Ints = np.asarray(edge_ptr, np.int64)
    if not len(ptr) or ptr[0] or ptr[-1] != len(edge_vertices) or np.any(ptr[1:] < ptr[:-1]):
        raise InputError("edge_ptr must rise from 0 to the number of incidences.")
    rows, origin = len(ptr) - 1, origin or Origin()
    vertices = Labels.of(vertex_labels)
    edges = Labels.of(range(1, rows + 1) if edge_labels is None else edge_labels)
    if len(edges) != rows:
        raise InputError(f"There are {len(edges):,} labels for {counted(rows, 'hyperedge')}.")
    weights = sized(weights, rows, "weights")
    ptr, members = csr.as_sets(ptr, _ids_below(edge_vertices, len(vertices), "vertex"))
    if empty := rows - np.count_nonzero(np.diff(ptr)):
        kept = np.flatnonzero(np.diff(ptr))
        ptr, edges, weights = (
            np.append(ptr[kept], ptr[-1]),
            edges.subset(kept),
            weights.subset(kept),
        )
        origin = origin.noting(f"Dropped {counted(int(empty), 'empty hyperedge')}.")
    costs = sized(costs, len(vertices), "costs")
    return Parts(ptr, members, vertices, edges, weights, costs, origin)


def parts_of_edges(
    edges: Iterable[Iterable[Label]] | Mapping[Any, Iterable[Label]],
    weights: Iterable[Any] | Mapping[Any, Any] | None,
    costs: Iterable[Any] | Mapping[Any, Any] | None,
    vertices: Iterable[Label],
    edge_labels: Iterable[Label] | None,
    decimals: int | None,
) -> Parts:
    vertices = list(vertices)
    costs = _by_label(costs, vertices)
    names = None if edge_labels is None else list(edge_labels)
    if isinstance(edges, Mapping):
        names, edges = names or list(edges), edges.values()
    ids: dict[Label, int] = {}
    for vertex in vertices:
        ids.setdefault(vertex, len(ids))
    ptr, members = [0], list[int]()
    for edge in edges:
        if isinstance(edge, str | bytes | Mapping) or not isinstance(edge, Iterable):
            raise InputError(f"Hyperedge {len(ptr)} is {edge!r}. Give a list or set of vertices.")
        try:
            members.extend([ids.setdefault(vertex, len(ids)) for vertex in edge])
        except TypeError as error:
            raise InputError(f"Hyperedge {len(ptr)} has an unusable vertex: {error}.") from None
        ptr.append(len(members))
    for vertex in costs:
        ids.setdefault(vertex, len(ids))
    labels = Labels(list(ids))
    if any(label is None or _differs(label) for label in ids):
        raise InputError("A vertex label is None or NaN. Remove missing values first.")
    if isinstance(weights, Mapping):
        known = names or range(1, len(ptr))
        if strays := weights.keys() - set(known):
            raise InputError.unknown("hyperedge", next(iter(strays)), known)
        weights = [weights.get(name, 1) for name in known]
    return parts_of_csr(
        ptr,
        np.array(members, np.int32),
        labels,
        names,
        None if weights is None else Amounts.of(weights, "weight", decimals),
        Amounts.of((costs.get(label, 1) for label in ids), "cost", decimals) if costs else None,
        Origin(decimals=decimals),
    )


def _differs(label: Any) -> bool:
    """From itself, as NaN does. pandas' NA will not say."""
    try:
        return bool(label != label)
    except TypeError:
        return True


def _by_label(costs: Any, vertices: list[Label]) -> Mapping[Any, Any]:
    if costs is None or isinstance(costs, Mapping):
        return costs or {}
    if len(listed := list(_flat(costs, "costs"))) != len(vertices):
        raise InputError(
            "costs must map each vertex label to its cost, or list one for each of `vertices`."
        )
    return dict(zip(vertices, listed, strict=True))
