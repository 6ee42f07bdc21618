"""Python objects as sources, and conversions to other libraries.

`hd.load` takes the objects directly. Each `to_` function takes a hypergraph, or a result, which
stands for its sub-hypergraph. No library is imported until it is used.
"""

from __future__ import annotations

import pkgutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

import hyperdense as hd
from hyperdense_adapters.exchange.options import (
    AttributeOptions,
    GraphOptions,
    MatrixOptions,
)
from hyperdense_adapters.tables.options import LayoutOptions

__all__ = ["to_networkx", "to_pandas", "to_polars", "to_scipy", "to_xgi"]


def to_networkx(value: hd.Hypergraph | hd.Result, *, bipartite: bool = False) -> Any:
    """Convert a hypergraph, or a result's sub-hypergraph, to a networkx graph.

    It has the attributes "weight" and "cost" unless all are 1, and is a MultiGraph if hyperedges
    repeat. A hyperedge of more than two vertices is an `InputError`.

    With `bipartite` it is the incidence graph instead, which any hypergraph has. Its nodes are
    ``("vertex", label)`` with ``bipartite=0``, and ``("edge", label)`` with ``bipartite=1``.

    Examples
    --------
    >>> from hyperdense_adapters.interop import to_networkx
    >>> h = hd.Hypergraph.from_edges({"A": ["jam", "tea"]})
    >>> list(to_networkx(h).edges)
    [('jam', 'tea')]
    >>> list(to_networkx(h, bipartite=True))
    [('vertex', 'jam'), ('vertex', 'tea'), ('edge', 'A')]
    """
    return _function("graphs:to_graph")(_hypergraph(value, "networkx"), bipartite)


def to_scipy(value: hd.Hypergraph | hd.Result) -> Any:
    """Convert a hypergraph, or a result's sub-hypergraph, to a `csr_array` of its incidences.

    It has a row for each hyperedge and a column for each vertex, in the order of their ids, with 1
    where the hyperedge holds the vertex. Labels, weights and costs are left out.
    """
    return _function("sparse:to_matrix")(_hypergraph(value, "scipy"))


def to_pandas(value: hd.Hypergraph | hd.Result) -> Any:
    """Convert a hypergraph, or a result's sub-hypergraph, to a pandas table of pairs.

    It has a row for each incidence, and one for each lone vertex. The columns are "edge" and
    "vertex", and then "weight" and "cost" unless all are 1.
    """
    return _function("frames:to_pandas_frame")(_hypergraph(value, "pandas"))


def to_polars(value: hd.Hypergraph | hd.Result) -> Any:
    """Convert a hypergraph, or a result's sub-hypergraph, to a polars table of pairs.

    It has the rows and columns that `to_pandas` gives, but labels that are tuples become text.
    Labels of several types in one column, which polars cannot hold, are an `InputError`.
    """
    return _function("frames:to_polars_frame")(_hypergraph(value, "polars"))


def to_xgi(value: hd.Hypergraph | hd.Result) -> Any:
    """Convert a hypergraph, or a result's sub-hypergraph, to an xgi hypergraph.

    It has the same labels, and the attributes "weight" and "cost" unless all are 1.
    """
    return _function("xgi_objects:to_xgi_hypergraph")(_hypergraph(value, "xgi"))


def _hypergraph(value: hd.Hypergraph | hd.Result, library: str) -> hd.Hypergraph:
    if find_spec(library) is None:
        raise hd.HyperdenseError(f"This conversion needs {library}: pip install {library}.")
    return value.subhypergraph() if isinstance(value, hd.Result) else hd.load(value)


def _function(address: str) -> Callable[..., Any]:
    return pkgutil.resolve_name(f"{__name__}.{address}")  # type: ignore[no-any-return]


@dataclass(frozen=True)
class _ObjectSource:
    name: str
    summary: str
    types: tuple[str, ...]
    reader: str
    options: type
    also: Callable[[Any], bool] | None = None
    priority: int = -5

    def takes(self, value: Any) -> bool:
        """An object can only be of a library's type if that library is already imported."""
        kinds = [name.rpartition(".") for name in self.types]
        if any(isinstance(value, getattr(sys.modules.get(m), kind, ())) for m, _, kind in kinds):
            return True
        return self.also is not None and self.also(value)

    def recognise(self, request: hd.Request) -> bool:
        return all(map(self.takes, request.inputs))

    def read(self, request: hd.Request, options: Any) -> hd.Hypergraph:
        from hyperdense_adapters.reading.joining import joined

        if not self.recognise(request):
            raise hd.InputError(f"The format {self.name!r} is for Python objects. {self.summary}")
        read = _function(self.reader)
        return joined([read(value, options, request.decimals) for value in request.inputs])


def _is_dense_matrix(value: Any) -> bool:
    """Rows of 0 and 1 are marks. Any other array holds the labels of a hyperedge in each row."""
    import numpy as np

    if not isinstance(value, np.ndarray) or value.ndim != 2 or value.dtype.kind not in "biuf":
        return False
    return value.dtype == bool or (value.shape[1] > 2 and bool(np.isin(value, (0, 1)).all()))


def _is_stream(value: Any) -> bool:
    """A Series streams too, but is a collection of hyperedges."""
    return hasattr(type(value), "__arrow_c_stream__") and not hasattr(type(value), "to_frame")


@hd.hookimpl
def hyperdense_sources() -> list[hd.Source]:
    graphs = ("networkx.Graph",)
    matrices = ("scipy.sparse.sparray", "scipy.sparse.spmatrix")
    frames = (
        *("pandas.DataFrame", "polars.DataFrame", "polars.LazyFrame", "dask.dataframe.DataFrame"),
        *("pyarrow.Array", "pyarrow.dataset.Dataset", "pyarrow.dataset.Scanner"),
    )
    xgi = ("xgi.Hypergraph", "xgi.DiHypergraph")
    return [
        _ObjectSource("networkx", "A networkx graph.", graphs, "graphs:from_graph", GraphOptions),
        _ObjectSource(
            "matrix",
            "A sparse matrix.",
            matrices,
            "sparse:from_matrix",
            MatrixOptions,
            _is_dense_matrix,
        ),
        _ObjectSource(
            "frame", "A data frame.", frames, "frames:from_frame", LayoutOptions, _is_stream
        ),
        _ObjectSource(
            "igraph", "An igraph graph.", ("igraph.Graph",), "igraphs:from_igraph", GraphOptions
        ),
        _ObjectSource(
            "xgi-object", "An xgi object.", xgi, "xgi_objects:from_xgi", AttributeOptions
        ),
    ]
