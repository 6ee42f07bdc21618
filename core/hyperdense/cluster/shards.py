"""An input that stays on the workers, as shards that each hold whole hyperedges.

One worker also holds the table of all vertices, which is a hypergraph with no hyperedge. The
client gets totals, and whatever part it asks for.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hyperdense.cluster.connection import Cluster, Task
from hyperdense.cluster.sizes import Size, too_large
from hyperdense.io.sample import sample_in_words
from hyperdense.model import csr, exact_arrays, fingerprint
from hyperdense.model.amounts import Amounts
from hyperdense.model.arrays import Ints, Mask
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Value
from hyperdense.model.origin import Origin
from hyperdense.model.text import counted

_MOST_NOTES = 8


class Shard(NamedTuple):
    hypergraph: Hypergraph
    ids: Ints
    """Of its vertices in the table."""

    def induced(self, keep: Mask) -> "Shard":
        own = np.flatnonzero(keep[self.ids])
        return Shard(self.hypergraph.induced(own), self.ids[own])


class _Facts(NamedTuple):
    size: Size
    weight: Fraction
    denominator: int
    """The least power of ten that holds the weights."""
    cost_unit: Amounts
    unnamed: int
    origin: Origin


def vertex_table(cluster: Cluster, parts: Sequence[Task]) -> Task:
    """The vertices of all the parts, each once and with its cost."""
    return cluster.fold(_joined_vertices, [cluster.submit(_vertices, h) for h in parts])


class Sharded:
    """`parts` are tasks that each give a hypergraph. The costs that count are those of `table`."""

    def __init__(self, cluster: Cluster, parts: Sequence[Task], table: Task) -> None:
        self.cluster, self.table = cluster, table
        facts: list[_Facts] = self._results([cluster.submit(_facts, h) for h in parts])
        vertices: _Facts = self.of_table(_facts)
        edges, incidences = (sum(f.size[i] for f in facts) for i in (1, 2))
        self.size = Size(vertices.size.vertices, edges, incidences)
        weight = sum(f.weight for f in facts)
        denominator = math.lcm(*(f.denominator for f in facts))
        numerator = int(weight * denominator)
        self._wide = not exact_arrays.fits(numerator, denominator)
        self.weights = Amounts.exactly(exact_arrays.array([numerator]), denominator)
        """The total, at the scale of every shard."""
        self.cost_unit = vertices.cost_unit
        """No cost, but the scale and the denominator of them all."""
        self.origin = _joined_origin([f.origin for f in facts], vertices.origin)
        self._rows_before = [0, *accumulate(f.unnamed for f in facts[:-1])]
        self.shards = [cluster.submit(_linked, h, self.table, self.weights.scale) for h in parts]

    def of_table(self, work: Callable[[Hypergraph], Any]) -> Any:
        return self.cluster.result(self.cluster.submit(work, self.table))

    def sample(self) -> str:
        """One hyperedge, in words."""
        first = self.cluster.submit(itemgetter(0), self.shards[0])
        return str(self.cluster.result(self.cluster.submit(sample_in_words, first)))

    def whole(self, memory: int, reason: str) -> Hypergraph:
        """All of it, which `reason` says is needed."""
        if self.size.bytes > memory:
            raise too_large(f"{reason} needs the whole input", self.size, memory)
        everything = self.cluster.submit(_everything, self.table)
        return self.gather(everything, everything)[0]

    def gather(self, keep: Task, listed: Task) -> tuple[Hypergraph, Ints]:
        """The hyperedges within the mask `keep`, over the vertices in `listed`, and their ids."""
        submit = self.cluster.submit
        tasks = [
            submit(_rows, shard, keep, listed, before)
            for shard, before in zip(self.shards, self._rows_before, strict=True)
        ]
        ids, labels, costs = self.cluster.result(submit(_listed, self.table, listed))
        sizes, members, weights, names = zip(*self._results(tasks), strict=True)
        columnar = all(isinstance(part, pa.Array) for part in names)
        h = Hypergraph.from_csr(
            csr.pointers(np.concatenate(sizes)),
            np.concatenate(members),
            labels,
            edge_labels=_chained(names) if columnar else [name for n in names for name in n],
            weights=Amounts.joined(weights).at_scale(self.weights.scale),
            costs=costs,
            origin=self.origin,
        )
        return h, ids

    @cached_property
    def fingerprint(self) -> dict[str, int | str]:
        """Its `content` is what the same input has when it is read in one process."""
        submit = self.cluster.submit
        hashes = submit(fingerprint.vertex_hashes, submit(attrgetter("vertex_labels"), self.table))
        sums = [submit(_edge_sum, shard, hashes, self._wide) for shard in self.shards]
        used = self.cluster.fold(_union, [submit(_used, shard) for shard in self.shards])
        vertices = self.cluster.result(submit(_vertex_sum, self.table, hashes, used))
        return fingerprint.of_parts(self._results(sums), vertices, self._wide)

    def _results(self, tasks: Sequence[Task]) -> list[Any]:
        return [self.cluster.result(task) for task in tasks]


def _chained(columns: Sequence[Any]) -> Any:
    """A column with no value may have any type."""
    filled = [column for column in columns if len(column)] or columns[:1]
    if len(kinds := {str(column.type) for column in filled}) > 1:
        raise InputError(f"The labels are {' and '.join(sorted(kinds))} in different files.")
    return pa.concat_arrays(filled)


def _joined_origin(parts: Sequence[Origin], table: Origin) -> Origin:
    """A note with a count is about one shard, and one without is the same for all."""
    counts = [n for part in parts for n in part.notes if any(map(str.isdigit, n))]
    notes = [*dict.fromkeys(n for part in parts for n in part.notes if n not in counts)]
    notes += [f"In one part: {note}" for note in counts[:_MOST_NOTES]]
    if more := len(counts[_MOST_NOTES:]):
        notes.append(f"The other parts have {counted(more, 'more note')} of this kind.")
    paths = dict.fromkeys(path for origin in (*parts, table) for path in origin.paths)
    names = {label: name for part in parts for label, name in part.names.items()}
    origin = replace(parts[0], names=names, cost_kind=table.cost_kind or parts[0].cost_kind)
    return replace(origin, notes=(*notes, *table.notes), paths=tuple(paths))


# What follows runs on the workers.


def _table(labels: Any, costs: Amounts) -> Hypergraph:
    return Hypergraph.from_csr([0], np.zeros(0, np.int32), labels, costs=costs)


def _vertices(h: Hypergraph) -> Hypergraph:
    return _table(pa.array(h.vertex_labels), h.cost_amounts)


def _joined_vertices(*tables: Hypergraph) -> Hypergraph:
    coded = _chained([pa.array(table.vertex_labels) for table in tables]).dictionary_encode()
    ids, given = coded.indices.to_numpy(), Amounts.joined([t.cost_amounts for t in tables])
    rows = np.zeros(len(coded.dictionary), np.intp)
    rows[ids] = np.arange(len(ids))
    if len(differing := np.flatnonzero(given.numerators[rows[ids]] != given.numerators)):
        label = coded.dictionary[ids[differing[0]]].as_py()
        raise InputError(f"{label!r} has two different costs. Make them equal, or use --costs.")
    return _table(coded.dictionary, Amounts.exactly(given.numerators[rows], given.denominator))


def _facts(h: Hypergraph) -> _Facts:
    weights = h.weight_amounts.reduced()
    total, cost = Fraction(weights.total(), weights.scale), h.cost_amounts.subset(np.arange(0))
    return _Facts(Size.of(h), total, weights.denominator, cost, h.edge_labels._counted, h.origin)


def _linked(h: Hypergraph, table: Hypergraph, scale: Value) -> Shard:
    ids = np.zeros(0, np.int32)
    if h.n_vertices:
        ids = pc.index_in(pa.array(h.vertex_labels), pa.array(table.vertex_labels)).to_numpy()
    weights = h.weight_amounts.reduced()
    return Shard(h.replace(weights=weights.at_scale(scale)), ids)


def _everything(table: Hypergraph) -> Mask:
    return np.ones(table.n_vertices, np.bool_)


def _listed(table: Hypergraph, listed: Mask) -> tuple[Ints, Any, Amounts]:
    ids = np.flatnonzero(listed)
    return ids, pa.array(table.vertex_labels.subset(ids)), table.cost_amounts.subset(ids)


def _rows(shard: Shard, keep: Mask, listed: Mask, rows_before: int) -> tuple[Any, ...]:
    h, ids = shard.induced(keep)
    members = np.flatnonzero(listed).searchsorted(ids).astype(np.int32)[h.edge_vertices]
    names = h.edge_labels._column()
    if h.edge_labels._counted:
        names = pc.add(names, rows_before)
    return h.edge_sizes.astype(np.int32), members, h.weight_amounts, names


def _used(shard: Shard) -> Ints:
    return shard.ids[shard.hypergraph.degrees > 0]


def _union(*ids: Ints) -> Ints:
    return np.flatnonzero(np.bincount(np.concatenate(ids)))


def _edge_sum(shard: Shard, hashes: fingerprint.Hashes, wide: bool) -> fingerprint.Total:
    h = shard.hypergraph
    return fingerprint.part(fingerprint.edge_hashes(h, hashes[shard.ids]), h.weight_amounts, wide)


def _vertex_sum(table: Hypergraph, hashes: fingerprint.Hashes, used: Ints) -> fingerprint.Total:
    return fingerprint.total(hashes[used], table.cost_amounts.subset(used))
