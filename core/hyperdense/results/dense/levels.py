"""The dense decomposition in the user's own labels and units."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hyperdense.model import exact_arrays
from hyperdense.model.fields import jsonable
from hyperdense.model.labels import Label
from hyperdense.model.text import counted, number, percent
from hyperdense.present.facts import Excerpt, Fact, Presentation
from hyperdense.present.wording import Wording
from hyperdense.results.dense.parts import Dense, DenseParts, measured, rounded
from hyperdense.solve.dense.levels import Layers

_MOST_ROWS, _MOST_NAMES = 20, 4
_TITLE = "Levels of density"


@dataclass(frozen=True, eq=False)
class Level(Dense):
    """One level of `Levels`, where `number` 1 is the densest.

    Its `weight` is that of the hyperedges that it completes, given the levels before it, and its
    `density` is that over the `cost` of its `vertices`, as a Fraction.
    """

    number: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Levels(DenseParts[Level]):
    """The dense decomposition, which `levels` returns: a sequence of `Level`, the densest first.

    Attributes
    ----------
    complete
        False if the run was stopped. The levels are then the first ones of the decomposition.
    exact
        False if the weights and costs had too many digits, and the levels were found on rounded
        ones. Each density is still that of the level's vertices in the unrounded numbers.
    """

    _layers: Layers = field(repr=False)

    @cached_property
    def _parts(self) -> tuple[Level, ...]:
        return tuple(map(self._level, range(len(self))))

    @property
    def taken(self) -> tuple[Label, ...]:
        """The vertices that come before every level, as they are included or cost nothing."""
        return tuple(self.hypergraph.vertex_labels.take(self._layers.taken))

    def _columns(self) -> dict[str, list[Any]]:
        sizes = np.diff(self._layers.ptr)
        return {
            "vertex": self._vertices_by_row(),
            "level": np.repeat(np.arange(1, len(self) + 1), sizes).tolist(),
            "density": np.repeat([level.float_density for level in self], sizes).tolist(),
        }

    def _vertices_by_row(self) -> list[Label]:
        return self.hypergraph.vertex_labels.take(self._layers.order)

    def __len__(self) -> int:
        """Without making every level, which the summary has no need of."""
        return len(self._layers.weights)

    def _level(self, at: int) -> Level:
        h, ids = (
            self.hypergraph,
            self._layers.order[self._layers.ptr[at] : self._layers.ptr[at + 1]],
        )
        return Level(*measured(h, self._layers.weights[at], self._layers.costs[at]), h, ids, at + 1)

    def to_dict(self) -> dict[str, Any]:
        levels = [
            {"level": level.number, **level._amounts(), "vertices": jsonable(level.vertices)}
            for level in self
        ]
        return self._fields("levels", taken=jsonable(self.taken), levels=levels)

    def present(self) -> Presentation:
        h, shown = self.hypergraph, list(map(self._level, range(min(len(self), _MOST_ROWS))))
        words = Wording(h)
        facts = self._closing_facts("exact", "the less dense levels are missing")
        if len(self._layers.taken):
            first = h.vertex_labels.take(self._layers.taken[: 3 * _MOST_NAMES])
            facts.insert(0, Fact("taken", words.listed(first, len(self._layers.taken))))
        if not shown:
            return Presentation(_TITLE, "No level was found.", facts, [])
        headline = (
            f"{words.vertex.counted(len(self._layers.order))} in {counted(len(self), 'level')}. "
            f"The densest has {words.vertex.counted(len(shown[0].vertex_ids))}, at density "
            f"{rounded(shown[0].float_density)}."
        )
        weights = h.weight_amounts.numerators
        covered = exact_arrays.total(weights[h.covered(self._layers.taken)])
        rows: list[tuple[str, ...]] = []
        total = max(exact_arrays.total(weights), 1)
        for level, weight in zip(shown, self._layers.weights, strict=False):
            covered, ids = covered + weight, level.vertex_ids
            some = words.listed(h.vertex_labels.take(ids[:_MOST_NAMES]), len(ids))
            density, share = rounded(level.float_density), percent(covered / total)
            cells = number(len(ids)), words.weight_text(level.weight), density, share
            rows.append((str(level.number), some, *cells))
        titles = {"level": "level", "vertices": words.vertex.plural, "size": "size"}
        titles |= {"weight": "adds", "density": "density", "share": f"{words.verb}ed"}
        title = "Every level"
        if len(shown) < len(self):
            title = f"The first {len(shown)} levels (-o FILE or --json lists all)"
        table = Excerpt.of("levels", title, titles, rows, ("label", "labels"))
        return Presentation(_TITLE, headline, facts, [table])
