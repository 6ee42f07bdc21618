"""The dense decomposition and its groups, as a solver sees them."""

from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import ClassVar, NamedTuple

import numpy as np

from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.problems import Problem
from hyperdense.model.question import RankBy


@dataclass(frozen=True, eq=False)
class _Dense(Problem):
    """Its solver's `solve` is a generator, which returns early if `context.should_stop()`."""

    def objective(self, vertices: Ids) -> Fraction:
        return Fraction(self.hypergraph.covered_weight(vertices), self.hypergraph.cost(vertices))

    def violation(self, vertices: Ids) -> str | None:
        return None if len(vertices) else "no vertex"


@dataclass(frozen=True, eq=False)
class Decomposition(_Dense):
    """The levels of a hypergraph. Its solver yields a `LevelIds` for each, the densest first.

    The first level is the largest densest set. Each further level is the largest set that adds
    the most weight per cost to the levels before it.

    Parameters
    ----------
    hypergraph : Hypergraph
        With positive weights and costs, and no repeats.

    Examples
    --------
    >>> hd.Registry.discover().solvers_for(hd.Decomposition(hd.load([["a", "b"]])))
    ['decompose']
    """

    name: ClassVar[str] = "levels"


class LevelIds(NamedTuple):
    """One level, as the solver of a `Decomposition` yields it.

    Parameters
    ----------
    vertices : array of int
        Their ids.
    weight : int
        What the level adds to the levels before it, in integer units.
    cost : int
        The cost of its vertices, in integer units.

    Examples
    --------
    >>> hd.LevelIds([0, 1], weight=3, cost=2).density
    Fraction(3, 2)
    """

    vertices: Ints
    weight: int
    cost: int

    @property
    def density(self) -> Fraction:
        """The weight over the cost."""
        return Fraction(self.weight, self.cost)


def _none() -> Ints:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Grouping(_Dense):
    """The best `top` groups of a hypergraph. Its solver yields a `GroupIds` for each, in order.

    Parameters
    ----------
    hypergraph : Hypergraph
        With positive weights and costs, and no repeats.
    copies : array of int
        For each hyperedge, how many equal ones of the input it stands for.
    top, min_edges : int
        The most groups to yield, and the fewest copies of hyperedges that one may have.
    rank_by : {'density', 'sharing'}
        As for `groups`.
    near : array of int
        Unless it is empty, a group must hold one of these hyperedges.
    first : array of int
        The groups that hold one of these hyperedges come before the others.

    Examples
    --------
    >>> hd.Registry.discover().solvers_for(hd.Grouping(hd.load([["a", "b"]]), copies=[1]))
    ['groups']
    """

    copies: Ints
    _: KW_ONLY
    top: int = 1
    min_edges: int = 1
    rank_by: RankBy = "density"
    near: Ints = field(default_factory=_none)
    first: Ints = field(default_factory=_none)
    name: ClassVar[str] = "groups"


class GroupIds(NamedTuple):
    """One group, as the solver of a `Grouping` yields it.

    Parameters
    ----------
    vertices : array of int
        The vertices of its hyperedges that lie in no denser level.
    edges : array of int
        Its hyperedges.
    score : float
        What it is ranked by, in units of weight per unit of cost.
    locally_densest : bool
        Whether it is proven to be a locally densest subhypergraph.

    Examples
    --------
    >>> hd.GroupIds([0, 1], [0], score=0.5, locally_densest=True).edges
    [0]
    """

    vertices: Ints
    edges: Ints
    score: float
    locally_densest: bool
