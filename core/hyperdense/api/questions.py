"""The questions. Each takes a `Hypergraph` or anything that `load` reads.

On Ctrl-C each raises `Interrupted`, whose `result` holds what was found so far.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack, cast

from hyperdense.api.call import Call
from hyperdense.api.run import run
from hyperdense.model.numbers import Amount
from hyperdense.options.catalogue import taking_keywords
from hyperdense.results.answer.result import Result
from hyperdense.results.dense.groups import Groups
from hyperdense.results.dense.levels import Levels
from hyperdense.results.frontier.frontier import Frontier
from hyperdense.results.plan.plan import Plan

if TYPE_CHECKING:
    from hyperdense.options import typed


@taking_keywords("dksh")
def dksh(
    data: Any = None, k: int | None = None, **keywords: "Unpack[typed.DkshKeywords]"
) -> Result:
    """Choose exactly k vertices, or vertices within a budget, that cover the most weight.

    With `k` this is the Densest k-Subhypergraph problem, and costs are ignored. With `budget` it is
    set-union knapsack. With neither, the limit is the size or cost of `current`, or else the budget
    that the input states. If time runs out, the result has the best answer and a proven bound.

    >>> result = hd.dksh([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], k=2)
    >>> result.vertices, result.objective, result.status
    (('jam', 'tea'), 2, 'optimal')
    """
    return cast(Result, run(Call("dksh", data, keywords, k=k)))


@taking_keywords("mpu")
def mpu(
    data: Any = None, p: Amount | None = None, **keywords: "Unpack[typed.MpuKeywords]"
) -> Result:
    """Choose the cheapest vertices that cover a weight of at least p, or a share such as "80%".

    Without weights and costs, this is the Minimum p-Union problem. The objective is the cost, and
    no answer costs less than the bound. With `smooth`, the answer is made large enough to be
    expected to cover as large a share of new data.

    >>> hd.mpu([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]], "50%", exclude=["jam"]).vertices
    ('tea', 'bun', 'egg')
    """
    return cast(Result, run(Call("mpu", data, keywords, p=p)))


@taking_keywords("min-exp")
def min_exp(data: Any = None, **keywords: "Unpack[typed.MinExpKeywords]") -> Result:
    """Choose the vertices that cover the most weight for their cost: the densest subhypergraph.

    The default solver is exact, and takes polynomial time. If several sets have the highest
    density, it returns the largest, which holds all the others.

    >>> hd.min_exp([["jam", "tea"], ["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]).density
    Fraction(3, 2)
    """
    return cast(Result, run(Call("min-exp", data, keywords)))


@taking_keywords("frontier")
def frontier(
    data: Any = None,
    sizes: Iterable[int] | None = None,
    **keywords: "Unpack[typed.FrontierKeywords]",
) -> Frontier:
    """Answer `dksh` for every k at once, or for every budget if the input has costs.

    Each row has an answer and a proven bound. All rows share the time limit, so asking for fewer
    gives each more time. Give at most one of `sizes`, `max_k`, `budgets` and `max_budget`.

    >>> curve = hd.frontier([["jam", "tea"], ["tea"], ["tea", "bun", "egg"]])
    >>> [point.objective for point in curve.points], curve.result(2).vertices
    ([1, 2, 2, 3], ('jam', 'tea'))
    """
    return cast(Frontier, run(Call("frontier", data, keywords, sizes=sizes)))


@taking_keywords("plan")
def plan(data: Any = None, **keywords: "Unpack[typed.PlanKeywords]") -> Plan:
    """The order in which to get the vertices that are not `owned`, and what each step unlocks.

    It minimises the waiting: the sum, over the hyperedges, of the weight times what has been spent
    when it is first covered. If time runs out, the plan has the best order and a proven bound.

    >>> found = hd.plan({"toast": ["bun", "jam"], "cup": ["tea"], "meal": ["bun", "egg", "ham"]},
    ...                 owned=["bun", "tea"])
    >>> [(step.add, step.unlocks) for step in found.steps], found.waiting
    ([(('jam',), ('toast',)), (('egg', 'ham'), ('meal',))], 4)
    """
    return cast(Plan, run(Call("plan", data, keywords)))


@taking_keywords("levels")
def levels(data: Any = None, **keywords: "Unpack[typed.LevelsKeywords]") -> Levels:
    """The dense decomposition: every vertex's level, and each level's density.

    The first level is the largest densest set. Each further one is the largest set that adds the
    most weight per cost to those before it, so the densities fall strictly. Included vertices, and
    those that cost nothing, come before every level, and excluded ones are in none.

    >>> found = hd.levels([["a", "b"], ["a", "b"], ["a", "b"], ["b", "c"], ["d", "e"]])
    >>> [(str(level.density), level.vertices) for level in found]
    [('3/2', ('a', 'b')), ('1', ('c',)), ('1/2', ('d', 'e'))]
    """
    return cast(Levels, run(Call("levels", data, keywords)))


@taking_keywords("groups")
def groups(
    data: Any = None, top: int | None = None, **keywords: "Unpack[typed.GroupsKeywords]"
) -> Groups:
    """The dense groups, ranked: hyperedges that have few vertices between them, as a ring has.

    Ranking by 'density' takes the connected parts of each level as they are. 'sharing' keeps a
    small connected component whole, cuts a large one along the levels, keeps hyperedges together
    that share two vertices, and draws the density of a small or repetitive group towards the usual.

    >>> ring = {"ann": ["p1", "a1"], "bob": ["p1", "a2"], "cyd": ["p2", "a1"], "dee": ["p2", "a2"]}
    >>> hd.groups(ring | {"eve": ["p3", "a3"]})[0].edges
    ('ann', 'bob', 'cyd', 'dee')
    """
    return cast(Groups, run(Call("groups", data, keywords, top=top)))
