"""Where a hypergraph came from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Origin:
    """How an input was read. It is shown to the user, so it never holds a password.

    Parameters
    ----------
    format : str
        The name of the source, or of the shape that it found.
    reading : str
        The reading in words, such as "hyperedges from 'order', vertices from 'sku'".
    notes : tuple of str
        What was dropped or assumed, each as a sentence with a count.
    paths : tuple of Path
        The files read, which `save` refuses to overwrite.
    details : mapping
        Whatever a source wants its own sink to know.
    guessed : mapping
        The keywords of `load` that the source had to guess, with the values that it chose. `load`
        refuses a hypergraph that speaks against 'format', 'header', 'split', 'drop_amounts',
        'edge_column' or 'vertex_column'.
    decimals : int, optional
        The decimal places to which the user had weights and costs rounded as they were read.
    edge_kinds, vertex_kinds : tuple of str
        The names of the columns or node labels that the hyperedges and the vertices came from.
    relabelled : mapping
        For each vertex of the source that `load` merged, its new label; or None if it was ignored.
    cliques : int, optional
        Set if the hyperedges are not the source's, but its cliques of this size.
    weight_kind, cost_kind : str
        The names of the columns or properties that the weights and the costs came from.
    names : mapping
        For the label of a vertex, the name to show beside it.
    words : tuple of str
        What the user calls the vertices, the hyperedges and the weight.

    Examples
    --------
    >>> hd.load([["jam"], []]).origin.notes
    ('Dropped 1 empty hyperedge.',)
    """

    format: str = "python"
    reading: str = ""
    notes: tuple[str, ...] = ()
    paths: tuple[Path, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict, repr=False)
    _: KW_ONLY
    guessed: Mapping[str, Any] = field(default_factory=dict, repr=False)
    decimals: int | None = None
    edge_kinds: tuple[str, ...] = field(default=(), repr=False)
    vertex_kinds: tuple[str, ...] = field(default=(), repr=False)
    relabelled: Mapping[Any, Any] = field(default_factory=dict, repr=False)
    cliques: int | None = field(default=None, repr=False)
    weight_kind: str = field(default="", repr=False)
    cost_kind: str = field(default="", repr=False)
    names: Mapping[Any, str] = field(default_factory=dict, repr=False)
    words: tuple[str, ...] = field(default=(), repr=False)
    _keywords: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    """Those that `load` was given, apart from secrets. A holdout and `verify` use them again."""
    _private: frozenset[str] = field(default=frozenset(), repr=False, compare=False)
    """The names of those keywords whose values a result must not store."""

    def noting(self, *notes: str) -> Origin:
        """The same with more notes.

        Parameters
        ----------
        *notes : str
            Whole sentences.

        Returns
        -------
        Origin
            A copy, with `notes` after those that it had.

        Examples
        --------
        >>> hd.Origin("csv").noting("Skipped 2 blank lines.").notes
        ('Skipped 2 blank lines.',)
        """
        return replace(self, notes=(*self.notes, *notes))
