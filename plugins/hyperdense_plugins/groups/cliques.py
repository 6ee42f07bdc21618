"""A graph's cliques of one size, as a hypergraph on the same vertices."""

import math
import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

import numpy as np

import hyperdense as hd
from hyperdense_plugins.kernels.cliques import colours, list_cliques
from hyperdense_plugins.kernels.graph import Index

MOST_INCIDENCES = 60_000_000
"""That is 20 million triangles, which take about 2 GB to hold and solve."""
_TICK = 0.1


def cliques(h: hd.Hypergraph, size: int, seconds: float = math.inf) -> hd.Hypergraph:
    """Counting them may take `seconds`."""
    if h.rank > 2:
        raise hd.InputError(
            f"--cliques needs a graph, but a hyperedge here has {h.rank:,} vertices. Check how the "
            "input is read with `info`, or keep only its pairs with --max-edge-size 2."
        )
    pairs = h.edge_vertices[np.repeat(h.edge_sizes == 2, h.edge_sizes)].reshape(-1, 2)
    order, ptr, later = _oriented(pairs, h.n_vertices)
    most = MOST_INCIDENCES // size
    # This also compiles the search, which must not count against the time.
    _search(ptr[:1], later, size, most, nowhere := np.empty(0, np.uint32))
    count = _search(ptr, later, size, most, nowhere, seconds) if colours(ptr, later) >= size else 0
    if count > most:
        raise hd.InputError(
            f"The graph has more than {most:,} cliques of {size} vertices, which is the limit. "
            "Use a smaller --cliques, or leave out its hubs with --max-degree."
        )
    if not count:
        raise hd.InputError(f"The graph has no clique of {size} vertices. Use a smaller --cliques.")
    members = np.empty(count * size, np.uint32)
    _search(ptr, later, size, most, members)
    noun = "triangle" if size == 3 else "clique"
    what = "triangles" if size == 3 else f"cliques of {size} vertices"
    origin = replace(
        h.origin,
        reading=", ".join(filter(None, [h.origin.reading, f"with its {what} as the hyperedges"])),
        edge_kinds=(noun,),
        cliques=size,
        # Repeated edges play no part here.
        notes=tuple(note for note in h.origin.notes if "--distinct" not in note),
    )
    if not h.weight_amounts.all_one:
        origin = origin.noting(f"Each {noun} weighs 1, whatever the weights of its edges.")
    starts = np.arange(count + 1) * size
    return hd.Hypergraph.from_csr(
        starts, order[members], h.vertex_labels, costs=h.cost_amounts, origin=origin
    )


def _oriented(pairs: hd.Ints, n: int) -> tuple[hd.Ints, Index, Index]:
    """The vertices by rising degree, and for each place the later places that are its neighbours.

    No vertex then has more than the square root of twice the number of edges.
    """
    order = np.argsort(np.bincount(pairs.ravel(), minlength=n), kind="stable").astype(np.int32)
    ends = np.sort(np.argsort(order)[pairs], axis=1)
    first, second = np.divmod(np.unique(ends[:, 0] * n + ends[:, 1]), max(n, 1))
    ptr = np.searchsorted(first, np.arange(n + 1))
    return order, ptr.astype(np.uint32), second.astype(np.uint32)


def _search(
    ptr: Index, later: Index, size: int, most: int, out: Index, seconds: float = math.inf
) -> int:
    """In another thread, so that Ctrl-C reaches this one and can stop the kernel."""
    stop, deadline = np.zeros(1, np.int64), time.monotonic() + seconds
    with ThreadPoolExecutor(1) as thread:
        try:
            search = thread.submit(list_cliques, ptr, later, min(size, len(ptr)), most, out, stop)
            while not wait([search], _TICK).done:
                if time.monotonic() > deadline:
                    raise hd.InputError(
                        f"The cliques of {size} vertices were not all found in {seconds:g} s. "
                        "Raise --time-limit, use a smaller --cliques, or leave out the graph's "
                        "hubs with --max-degree."
                    )
            return search.result()
        finally:
            stop[0] = 1
