"""The dense decomposition and its groups, as a solver sees them."""

from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from typing import ClassVar, NamedTuple

import numpy as np

from hyperdense.model.arrays import Ids, Ints
from hyperdense.model.problems import Problem
from hyperdense.model.question_checks import RankBy


@dataclass(frozen=True, eq=False)
class _Layered(Problem):
    """Its solver's `solve` is a generator, which returns early if `context.should_stop()`."""

    def objective(self, vertices: Ids) -> Fraction:
        return Fraction(self.hypergraph.covered_weight(vertices), self.hypergraph.cost(vertices))

    def violation(self, vertices: Ids) -> str | None:
        return None if len(vertices) else "no vertex"


@dataclass(frozen=True, eq=False)
class Decomposition(_Layered):
    """The problem of finding the levels, whose solver yields a `LevelIds` for each in turn.

    The first level is the largest densest set. Each further level is the largest set that adds the
    most weight per cost to the levels before it. The hypergraph has positive weights and costs, and
    no repeats.
    """

    name: ClassVar[str] = "levels"


class LevelIds(NamedTuple):
    """One level, as the solver of a `Decomposition` yields it.

    `weight` is what its vertices add to the levels before it, and `cost` is what they cost, both in
    integer units.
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
class Grouping(_Layered):
    """The problem of finding the best groups, whose solver yields a `GroupIds` for each in order.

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
        The groups that hold one of these hyperedges come before the others, and need only two
        copies. Such a hyperedge is never left alone if it shares a vertex.
    whole_up_to : int
        A connected component with at most so many copies of hyperedges is one group.
    """

    copies: Ints
    _: KW_ONLY
    top: int = 1
    min_edges: int = 1
    rank_by: RankBy = "density"
    near: Ints = field(default_factory=_none)
    first: Ints = field(default_factory=_none)
    whole_up_to: int = 0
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
    """

    vertices: Ints
    edges: Ints
    score: float
    locally_densest: bool
