"""A short digest of a hypergraph, by which `verify` tells that it was given other data."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from hyperdense.model import csr
from hyperdense.model.amounts import Amounts
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.intervals import Intervals
from hyperdense.model.labels import Label
from hyperdense.model.posed import Posed
from hyperdense.model.rules.rows import Rows
from hyperdense.model.text import printable

VERSION = 1
Hashes = NDArray[np.uint64]
Total = tuple[int, int]
"""A weighted sum of hashes, and the scale of its weights."""


def fingerprint(h: Hypergraph) -> dict[str, int | str]:
    """`content` depends on the vertex sets, as text, and on their weights and costs.

    It is a sum, so it does not depend on the order of anything, nor on whether a repeat is written
    twice or given weight 2. `layout` does depend on the hyperedges' order and names. They catch
    mistakes, not forgery.
    """
    vertices = vertex_hashes(h.vertex_labels)
    edges = edge_hashes(h, vertices)
    # Some formats cannot hold a vertex that is in no hyperedge.
    used = np.flatnonzero(h.degrees)
    content = total(edges, h.weight_amounts), total(vertices[used], h.cost_amounts.subset(used))
    places = np.arange(h.n_edges, dtype=np.uint64)
    names = [printable(label) for label in h.edge_labels[:: 1 + h.n_edges // 1000]]
    return _printed(content, (int(_mixed(edges + places).sum()), names))


def of_parts(edges: Sequence[Total], vertices: Total, wide: bool) -> dict[str, int | str]:
    """From the totals of shards, whose order is not that of any file."""
    if wide:
        whole = sum((Fraction(*each) for each in edges), Fraction(0))
        return _printed((whole.as_integer_ratio(), vertices), "shards")
    scale = max(own for _, own in edges)
    summed = sum(value * (scale // own) for value, own in edges) % (1 << 64)
    return _printed(((summed, scale), vertices), "shards")


def vertex_hashes(labels: Iterable[Label]) -> Hashes:
    digests = b"".join(_digest(printable(label)) for label in labels)
    return np.frombuffer(digests, "<u8").astype(np.uint64)


def edge_hashes(h: Hypergraph, vertices: Hashes) -> Hashes:
    if isinstance(h, Intervals):
        sums = np.concatenate((np.zeros(1, np.uint64), np.cumsum(vertices)))
        return _mixed(sums[h.last + 1] - sums[h.first])
    return _mixed(csr.reduce_rows(np.add, vertices, h.edge_ptr, h.edge_vertices))


def _printed(content: tuple[Total, Total], layout: object) -> dict[str, int | str]:
    return {
        "version": VERSION,
        "content": _digest(repr(content)).hex(),
        "layout": _digest(ascii(layout)).hex(),
    }


def _digest(text: str) -> bytes:
    return blake2b(text.encode(), digest_size=8).digest()


def _mixed(hashes: Hashes) -> Hashes:
    """The finaliser of SplitMix64."""
    hashes = (hashes ^ (hashes >> 30)) * np.uint64(0xBF58476D1CE4E5B9)
    hashes = (hashes ^ (hashes >> 27)) * np.uint64(0x94D049BB133111EB)
    return np.asarray(hashes ^ (hashes >> 31), np.uint64)


def total(hashes: Hashes, amounts: Amounts) -> Total:
    amounts = amounts.reduced()
    return part(hashes, amounts, amounts.wide)


def part(hashes: Hashes, amounts: Amounts, wide: bool) -> Total:
    """Of some of the amounts, given whether all of them together are wide.

    Wide ones are added in full, since any multiple of 10⁶⁴ would vanish from a sum in 64 bits.
    """
    if wide:
        summed = int((hashes.astype(object) * amounts.numerators).sum())
        return Fraction(summed, amounts.denominator).as_integer_ratio()
    return int((hashes * amounts.units.astype(np.uint64)).sum()), amounts.denominator


def of_question(posed: Posed) -> dict[str, int | str]:
    """It also has what rules take from the catalog, and the tables of the question."""
    own = fingerprint(posed.hypergraph)
    if posed.gating:
        own["gates"] = _of_tables(posed)
    if posed.ruling and posed.question.has_rules:
        h, gates = (
            posed.hypergraph,
            posed.problem.hypergraph.n_vertices - posed.hypergraph.n_vertices,
        )
        # A gate's id depends on the order of the input, so all gates count as one.
        hashes = np.append(vertex_hashes(h.vertex_labels), np.zeros(gates, np.uint64))
        own["rules"] = _of_rows(hashes, posed.ruling.only("rule").rows)
    return own


def _of_tables(posed: Posed) -> str:
    """Of the substitutes and parts, and the costs of their vertices that no hyperedge holds."""
    assert posed.gating
    h, tables, question = posed.hypergraph, posed.gating.tables, posed.question
    named = {v for each in (*tables.substitutes.values(), *tables.parts.values()) for v in each}
    lone = np.array([v for v in named if not h.degrees[v]], np.int64)
    costs = total(vertex_hashes(h.vertex_labels.take(lone)), h.cost_amounts.subset(lone))
    given = question.substitutes or (), question.made_from or ()
    texts = [sorted({tuple(map(printable, row)) for row in rows}) for rows in given]
    # A hyperedge that is called by its number is another one in another order.
    is_numbered = h.edge_labels._counted and any(len(row) > 2 for row in given[0])
    layout = is_numbered and fingerprint(h)["layout"]
    return _digest(ascii((texts, question.allow_missing, costs, layout))).hex()


def _of_rows(vertices: Hashes, rows: Rows) -> str:
    """It depends on each row's labels, amounts and limit, and on the order of nothing."""
    hashes = vertices[rows.vertices]
    amounts, limits = (
        (x.astype(object) % (1 << 64) if x.dtype == object else x).astype(np.uint64)
        for x in (rows.amounts, rows.limits)
    )
    sums = np.concatenate((np.zeros(1, np.uint64), np.cumsum(_mixed(hashes + amounts))))
    return _digest(str(_mixed(np.diff(sums[rows.ptr]) + limits).sum())).hex()
