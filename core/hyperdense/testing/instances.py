"""The questions that a solver is asked."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product
from random import Random
from typing import Any

from hyperdense.experiments.generators import generate
from hyperdense.model.problems import MinExp, Problem
from hyperdense.testing.cases import (
    COUNTING,
    GATED,
    REACHING,
    RULED,
    Case,
    Leeway,
    Row,
    call_code,
    posed,
)

_Edges = Sequence[Sequence[int]]
_MOST_VERTICES = 10
_BILLION = 10**9
_K4 = list(combinations(range(4), 2))

# Hyperedges, then weights and costs where they are not 1.
_AWKWARD: list[tuple[_Edges, Sequence[int], Sequence[int]]] = [
    ([[0]], (), ()),
    ([[0, 1]], (), ()),
    ([range(7)], (), ()),
    ([[0], [1], [2], [3]], [2, 1, 2, 1], [1, 1, 3, 3]),
    # Vertices in no hyperedge, first and last.
    ([[1, 2], [2, 3]], (), [1] * 6),
    ([[0, 1], [0, 1], [0, 1], [1, 2], [2, 3], [1, 3]], (), ()),
    ([range(size) for size in range(1, 7)], (), ()),
    # Nothing but ties.
    ([[0, 1], [2, 3], [4, 5], [6, 7]], (), ()),
    (list(combinations(range(5), 3)), (), ()),
    # The most popular vertex is of no use.
    ([*_K4, *([4, leaf] for leaf in range(5, 10))], (), ()),
    ([[0, 1, 2], [0, 3, 4], [0, 5, 6], [7, 8], [8, 9], [7, 9]], (), ()),
    # The best value for money does not fill the knapsack.
    ([[0], [1], [2]], [7, 5, 5], [6, 5, 5]),
    # Sums beyond 32 bits, with differences that single precision loses.
    (_K4, [3 * _BILLION + extra for extra in (0, 1, 0, 2, 0, 3)], ()),
    ([[0, 1], [1, 2], [2, 3], [4]], [1, 1000, 1, 3], [1, 100_000, 99_999, 2, 700]),
]


def small(kind: type[Problem], count: int, seed: int) -> list[Case]:
    """The awkward cases and `count` random ones, smallest first."""
    random, cases = Random(seed), []
    for index, (edges, weights, costs) in enumerate(_AWKWARD):
        case = _case(kind, edges, weights, costs)
        extreme = case.largest_limit if index % 2 else 1
        limits = {extreme, case.largest_limit * 2 // 5 or 1, case.largest_limit * 2 // 3 or 1}
        cases += [replace(case, limit=limit) for limit in sorted(limits)]
    cases += [_random_case(kind, index, random) for index in range(count)]
    if kind in RULED:
        cases = [replace(case, rows=_random_rows(len(case.costs), random)) for case in cases]
    if kind in GATED:
        cases = [replace(case, leeway=_random_leeway(case, random)) for case in cases]
    cases.sort(key=lambda case: case.size)
    return [replace(case, seed=seed + index) for index, case in enumerate(cases)]


def _case(
    kind: type[Problem], edges: _Edges, weights: Iterable[int] = (), costs: Iterable[int] = ()
) -> Case:
    costs = tuple(costs) or (1,) * (1 + max(map(max, edges)))
    return Case(
        kind,
        tuple(tuple(sorted(edge)) for edge in edges),
        tuple(weights) or (1,) * len(edges),
        (1,) * len(costs) if kind in COUNTING else costs,
    )


def _random_case(kind: type[Problem], index: int, random: Random) -> Case:
    """Five shapes take turns with four ways of weighting, so a narrow solver gets its share."""
    n = random.randint(4, _MOST_VERTICES)

    def edge() -> Sequence[int]:
        if index % 5 == 0:
            first = random.randrange(n)
            return range(first, min(n, first + random.randint(1, 4)))
        least, most = [(2, 2), (3, 3), (1, 3), (1, min(n, 6))][index % 5 - 1]
        return sorted(random.sample(range(n), random.randint(least, most)))

    def amounts(count: int, varied: int) -> list[int]:
        most = random.choice([3, 50]) if varied else 1
        return [random.randint(1, most) for _ in range(count)]

    edges = list(dict.fromkeys(tuple(edge()) for _ in range(random.randint(n // 2, 3 * n))))
    case = _case(kind, edges, amounts(len(edges), index & 1), amounts(n, index & 2))
    largest = case.largest_limit
    return replace(case, limit=random.randint(largest // 5 or 1, largest * 4 // 5 or 1))


def _random_rows(n: int, random: Random) -> tuple[Row, ...]:
    """Upper and lower limits, sums of either sign, and prerequisites. They may well conflict."""

    def row() -> Row:
        if (kind := random.randrange(5)) == 4:
            pair = dict(zip(random.sample(range(n), min(n, 2)), (1, -1), strict=False))
            return tuple(pair.get(v, 0) for v in range(n)), 0
        amounts = [
            random.choice([(0, 1), (0, -1), (0, 2, 7), (-3, 0, 2, 5)][kind]) for _ in range(n)
        ]
        return tuple(amounts), sum(amount for amount in amounts if random.random() < 0.5)

    return tuple(row() for _ in range(random.randint(1, 4)))


def _random_leeway(case: Case, random: Random) -> Leeway:
    n, count = len(case.costs), random.choice([0, 2, 5])
    pairs = {(random.choice(random.choice(case.edges)), random.randrange(n)) for _ in range(count)}
    return Leeway(tuple(sorted(pairs)), random.choice([0, 0, 1, 2]))


def twins(kind: type[Problem], amounts: str, seed: int) -> Iterator[tuple[Case, Case]]:
    """Two copies of a shape, where only the 'weights' or the 'costs' say which is better.

    The first case of a pair favours one copy, and the second the other.
    """
    for shape in ([(0, 1)], [(0, 1, 2)], [(0, 1), (1, 2), (2, 3)], [(0, 1, 2), (2, 3, 4)]):
        n, m = shape[-1][-1] + 1, len(shape)
        edges = [*shape, *([v + n for v in edge] for edge in shape)]
        count = m if amounts == "weights" else n
        limit = {MinExp: 1, **dict.fromkeys(REACHING, 9 * m if amounts == "weights" else m)}.get(
            kind, n
        )
        first, second = (
            replace(
                _case(kind, edges, **{amounts: [left] * count + [right] * count}),
                limit=limit,
                seed=seed,
            )
            for left, right in ((9, 1), (1, 9))
        )
        yield first, second


def large(kind: type[Problem], seed: int, settings: str) -> Iterator[tuple[Problem, str]]:
    """Problems beyond brute force with their Python, the hardest first."""
    shapes: list[tuple[Any, int]] = [("random", 3), ("random", 2), ("intervals", 5)]
    for n, (shape, size) in product((2000, 200, 30), shapes):
        h = generate(shape, vertices=n, edges=10 * n, size=size, seed=seed).hypergraph
        limit = n if kind in REACHING else n // 4
        arguments = f"{shape!r}, vertices={n}, edges={10 * n}, size={size}, seed={seed}"
        code = f"h = hd.generate({arguments}).hypergraph\n{call_code(kind, limit, settings)}"
        yield posed(kind, h, limit), code
