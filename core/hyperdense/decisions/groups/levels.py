"""The dense decomposition in the user's own labels and units."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hyperdense.decisions.groups.outcome import Dense, Outcome, measured, rounded
from hyperdense.model import exact_arrays
from hyperdense.model.arrays import Ints
from hyperdense.model.choice import jsonable
from hyperdense.model.description import Description, Listing
from hyperdense.model.labels import Label
from hyperdense.model.text import counted, number, percent
from hyperdense.model.wording import Wording

_MOST_ROWS, _MOST_NAMES = 20, 4


@dataclass(frozen=True, eq=False)
class Level(Dense):
    """One level of `Levels`.

    Attributes
    ----------
    number : int
        1 for the densest level.
    density : fractions.Fraction
        `weight` over `cost`.
    weight : int or float
        The weight of the hyperedges that the level completes, given the levels before it.
    cost : int or float
        The cost of its vertices, which without costs is their number.
    vertices : tuple
        Their labels.
    vertex_ids : array of int
        Their ids in the `hypergraph` of the `Levels`.

    Examples
    --------
    >>> level = hd.levels([["a", "b"], ["a", "b"], ["a", "b"], ["b", "c"]])[0]
    >>> level.number, level.vertices, level.weight, level.density
    (1, ('a', 'b'), 3, Fraction(3, 2))
    """

    number: int


@dataclass(frozen=True, eq=False)
class Levels(Outcome[Level]):
    """The dense decomposition, which `levels` returns: a sequence of `Level`, the densest first.

    Attributes
    ----------
    complete : bool
        False if the run was stopped. The levels are then the first ones of the decomposition.
    exact : bool
        False if the weights and costs had too many digits, and the levels were found on rounded
        ones. Each density is still that of the level's vertices in the unrounded numbers.
    parameters : mapping
        What was asked.
    solver : str
        The solver's name.
    seconds : float
        The time spent solving.
    hypergraph : Hypergraph
        The input.

    Examples
    --------
    >>> found = hd.levels([["a", "b"], ["a", "b"], ["a", "b"], ["b", "c"]])
    >>> len(found), found.columns["vertex"], found.columns["level"]
    (2, ['a', 'b', 'c'], [1, 1, 2])
    """

    _taken: Ints = field(repr=False)
    _order: Ints = field(repr=False)
    _ptr: Ints = field(repr=False)
    _weights: Sequence[int] = field(repr=False)
    _costs: Sequence[int] = field(repr=False)

    @cached_property
    def _parts(self) -> tuple[Level, ...]:
        return tuple(map(self._level, range(len(self))))

    @property
    def taken(self) -> tuple[Label, ...]:
        """The vertices that come before every level, as they are included or cost nothing."""
        return tuple(self.hypergraph.vertex_labels.take(self._taken))

    def _columns(self) -> dict[str, list[Any]]:
        sizes = np.diff(self._ptr)
        return {
            "vertex": self._vertices_by_row(),
            "level": np.repeat(np.arange(1, len(self) + 1), sizes).tolist(),
            "density": np.repeat([level.float_density for level in self], sizes).tolist(),
        }

    def _vertices_by_row(self) -> list[Label]:
        return self.hypergraph.vertex_labels.take(self._order)

    def __len__(self) -> int:
        """Without making every level, which the summary has no need of."""
        return len(self._weights)

    def _level(self, at: int) -> Level:
        h, ids = self.hypergraph, self._order[self._ptr[at] : self._ptr[at + 1]]
        return Level(*measured(h, self._weights[at], self._costs[at]), h, ids, at + 1)

    def to_dict(self) -> dict[str, Any]:
        """What `levels --json` prints.

        Returns
        -------
        dict
            Its "levels" have their densities as exact fractions in text.

        Examples
        --------
        >>> found = hd.levels([["a", "b"], ["a", "b"], ["a", "b"], ["b", "c"]])
        >>> found.to_dict()["levels"][0]
        {'level': 1, 'density': '3/2', 'weight': 3, 'cost': 2, 'vertices': ['a', 'b']}
        """
        levels = [
            {"level": level.number, **level._amounts(), "vertices": jsonable(level.vertices)}
            for level in self
        ]
        return self._document("levels", taken=jsonable(self.taken), levels=levels)

    def describe(self) -> Description:
        """The summary that the command line prints.

        Returns
        -------
        Description
            A headline, some facts and a table of the first levels.

        Examples
        --------
        >>> found = hd.levels([["a", "b"], ["a", "b"], ["a", "b"], ["b", "c"]])
        >>> found.describe().headline
        '3 vertices in 2 levels. The densest has 2 vertices, at density 1.5.'
        """
        h, shown = self.hypergraph, list(map(self._level, range(min(len(self), _MOST_ROWS))))
        words = Wording(h)
        facts = self._closing_facts("exact", "the less dense levels are missing")
        if len(self._taken):
            first = h.vertex_labels.take(self._taken[: 3 * _MOST_NAMES])
            facts.insert(0, ("Taken", words.listed(first, len(self._taken))))
        if not shown:
            return Description("No level was found.", facts, [])
        headline = (
            f"{words.vertex.counted(len(self._order))} in {counted(len(self), 'level')}. The "
            f"densest has {words.vertex.counted(len(shown[0].vertex_ids))}, at density "
            f"{rounded(shown[0].float_density)}."
        )
        weights = h.weight_amounts.numerators
        covered = exact_arrays.total(weights[h.covered(self._taken)])
        rows: list[tuple[str, ...]] = []
        total = max(exact_arrays.total(weights), 1)
        for level, weight in zip(shown, self._weights, strict=False):
            covered, ids = covered + weight, level.vertex_ids
            some = words.listed(h.vertex_labels.take(ids[:_MOST_NAMES]), len(ids))
            density, share = rounded(level.float_density), percent(covered / total)
            cells = number(len(ids)), words.weight_text(level.weight), density, share
            rows.append((str(level.number), some, *cells))
        header = ("level", words.vertex.plural, "size", "adds", "density", f"{words.verb}ed")
        title = "Every level"
        if len(shown) < len(self):
            title = f"The first {len(shown)} levels (-o FILE or --json lists all)"
        return Description(headline, facts, [Listing(title, header, rows, 2)])
