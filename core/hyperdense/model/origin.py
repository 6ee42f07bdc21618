"""Where a hypergraph came from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Origin:
    """How an input was read. It is shown to the user, so it never holds a password.

    Attributes
    ----------
    format, reading
        The name of the source or of the shape that it found, and the reading in words, such as
        "hyperedges from 'order', vertices from 'sku'".
    notes
        What was dropped or assumed, each as a sentence with a count.
    paths
        The files read, which `save` refuses to overwrite.
    details
        Whatever a source wants its own sink to know. Core reads six keys: the "budget" that
        the input states; "current", the labels that it marks as today's choice; "catalog", a
        function that gives what `load` takes as `catalog`, and is called only if a rule needs it;
        "groups", a function from the name in `since` to the JSON of those earlier groups;
        "titled", if a first row of one cell may be a title; and "ask", a function from a message
        to the `InputError` that shows the columns, in case a guess is refused.
    guessed
        The keywords of `load` that the source had to guess, with the values that it chose. `load`
        refuses a hypergraph that speaks against 'format', 'header', 'split', 'drop_amounts',
        'edge_column' or 'vertex_column'.
    decimals
        The decimal places to which the user had weights and costs rounded as they were read.
    edge_kinds, vertex_kinds, weight_kind, cost_kind
        The names of the columns, node labels or properties that each came from.
    kinds_are_nouns
        Whether the first two are known to be nouns, as node labels are and headers need not be.
    relabelled
        For each vertex of the source that `load` merged, its new label; or None if it was ignored.
    cliques
        Set if the hyperedges are not the source's, but its cliques of this size.
    names, words
        The name to show beside each vertex's label, and what the user calls the vertices, the
        hyperedges and the weight.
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
    kinds_are_nouns: bool = field(default=False, repr=False)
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
    _hubs: tuple[Any, ...] = field(default=(), repr=False, compare=False)
    """The vertices that `max_degree` left out."""
    _aliases: Mapping[Any, Any] = field(default_factory=dict, repr=False, compare=False)
    """What the merges make of the labels that the input lacks, which a question may still name."""
    _history: Any = field(default=None, repr=False, compare=False)
    """What `Hypergraph.with_history` was given."""
    _uncosted: Any = field(default=(), repr=False, compare=False)
    """The labels that cost 1 only because a table of costs lacks them."""
    _spare_costs: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    _spare_names: Mapping[str, str] = field(default_factory=dict, repr=False, compare=False)
    """Those that were read for labels that the input lacks, which a question may add, by text."""
    _catalog: Any = field(default=None, repr=False, compare=False)
    """The table behind `Catalog`."""

    def noting(self, *notes: str) -> Origin:
        """A copy with more notes, each a whole sentence."""
        return replace(self, notes=(*self.notes, *notes))
