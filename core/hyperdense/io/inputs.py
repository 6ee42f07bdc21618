"""`load` and `scan`: read an input, and apply the steps that every source shares."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hyperdense.io.sources import Loading
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.plugin.registry import Registry, installed

Path = str | os.PathLike[str]


def load(
    data: Any,
    *more: Any,
    format: str | None = None,
    costs: Any = None,
    names: Any = None,
    words: str | Sequence[str] | None = None,
    ignore: Iterable[Label] | None = None,
    ignore_file: Path | Iterable[Path] | None = None,
    merge: Mapping[Any, Any] | Path | Iterable[Path] | None = None,
    merge_twins: bool | None = None,
    drop_amounts: bool | None = None,
    max_degree: int | None = None,
    cliques: int | None = None,
    distinct: bool = False,
    min_edge_size: int | None = None,
    max_edge_size: int | None = None,
    decimals: int | None = None,
    registry: Registry | None = None,
    **options: Any,
) -> Hypergraph:
    """Read a hypergraph from files, a database, a Python object or a list of hyperedges.

    Whatever the source had to guess is checked against the hypergraph that it gives. Vertices are
    then merged and ignored, hyperedges are dropped by size and as repeats, cliques take their
    place, and costs come last.

    Parameters
    ----------
    data : path, URI, frame, graph, matrix or iterable of hyperedges
        What to read. '-' is standard input.
    *more
        Further inputs of the same format, which are read as one with the first.
    format : str, optional
        The name of the source. Without it, each source is asked in turn.
    costs : mapping, Series, frame, path or list of paths, optional
        The cost of each vertex, or tables of vertices and costs, which must agree.
    names : mapping, Series, frame, path or list of paths, optional
        A name to show beside each vertex's label, or tables of vertices and names.
    words : str or sequence of str, optional
        What text for people calls the vertices, the hyperedges and perhaps the weight, such as
        "products,orders,revenue".
    ignore : iterable of labels, optional
        Vertices to take out of every hyperedge, such as things that are already owned.
    ignore_file : path or paths, optional
        Files that list more of them.
    merge : mapping, path or paths, optional
        For each label the vertex that it stands for, or a table with those two columns.
    merge_twins : bool, optional
        Treat labels as one vertex where only case, blanks or Unicode form differ.
    drop_amounts : bool, optional
        Read labels such as 'salt:1 tsp' and '2x hat' as 'salt' and 'hat'.
    max_degree : int, optional
        Ignore the vertices that are in more hyperedges, whatever those weigh.
    cliques : int, optional
        The input is a graph, and its cliques of this many vertices are the hyperedges.
    distinct : bool
        Count a repeated hyperedge once.
    min_edge_size, max_edge_size : int, optional
        Drop hyperedges with fewer or more vertices.
    decimals : int, optional
        Round weights and costs to this many decimal places.
    registry : Registry, optional
        The plugins to use. By default, those installed.
    **options
        The source's own options, such as `edge_column`, `split` and `where` for a table.

    Returns
    -------
    Hypergraph
        Its `origin` says how it was read, and its `origin.notes` count what was dropped.

    Raises
    ------
    InputError
        If the input cannot be read, or the guessed reading is implausible. Its `advice` then holds
        the keywords that are likely to be right.

    Examples
    --------
    >>> h = hd.load([["gin", "Tonic", "ice"], ["tonic", "ice"]], ignore=["ice"], merge_twins=True)
    >>> list(h.labelled_edges())
    [['gin', 'Tonic'], ['Tonic']]
    """
    if isinstance(data, Scan):
        data = load(*data.inputs, registry=registry, **data.options)
    loading = Loading(
        (data, *more),
        registry or installed(),
        format,
        costs,
        distinct,
        min_edge_size,
        max_edge_size,
        decimals,
        ignore=ignore,
        ignore_file=ignore_file,
        merge=merge,
        merge_twins=merge_twins,
        drop_amounts=drop_amounts,
        max_degree=max_degree,
        cliques=cliques,
        names=names,
        words=words,
        **options,
    )
    h, table, steps = loading.read(), loading.cost_table(), loading.steps
    if loading.relabelling:
        plan = loading.relabelling.plan(h.vertex_labels)
        h, steps = h.replace(origin=plan.noted(h.origin)), steps._replace(plan=plan)
    h = steps.applied(h, table)
    origin = loading.finished(h.origin, h.vertex_labels)
    return h if origin is h.origin else h.replace(origin=origin)


@dataclass(frozen=True)
class Scan:
    """The arguments of a `load` that has not been run."""

    inputs: tuple[Any, ...]
    options: Mapping[str, Any] = field(repr=False)


def scan(data: Any, *more: Any, **options: Any) -> Any:
    """Name an input without reading it, so that a question can have a cluster read it in parts.

    Parameters
    ----------
    data, *more, **options
        As for `load`, except that the registry goes to the question.

    Returns
    -------
    object
        What to hand to a question in place of a hypergraph.

    Examples
    --------
    >>> hd.load(hd.scan([["jam", "tea"], ["tea"]], min_edge_size=2))
    Hypergraph(2 vertices, 1 hyperedges, 2 incidences)
    """
    if "registry" in options:
        raise InputError("Give the registry to the question, not to scan.")
    return Scan((data, *more), options)


def rescanned(data: Any, **options: Any) -> Scan:
    """`data`, which may itself be a `Scan`, with more keywords of `load`."""
    if isinstance(data, Scan):
        return Scan(data.inputs, {**data.options, **options})
    return Scan((data,), options)
