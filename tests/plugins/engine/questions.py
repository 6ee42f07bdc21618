"""Small questions with extreme amounts, and what every strong bound must hold to on them."""

import random

import numpy as np

from hyperdense_plugins.engine.bounds.methods import SEMIDEFINITE
from hyperdense_plugins.engine.goal import NOTHING, Goal, Remainder
from hyperdense_plugins.kernels.graph import IN, OUT, from_hypergraph
from tests.oracle import Instance

RUNNING = np.zeros(1, np.int64)
AMOUNTS = [
    (lambda rng: 1, lambda rng: 1),
    (lambda rng: rng.randint(1, 100), lambda rng: rng.randint(1, 9)),
    (lambda rng: 2**51 + rng.randint(0, 3), lambda rng: 1),
    (lambda rng: rng.randint(1, 2**25), lambda rng: 2**26 + rng.randint(0, 3)),
    (lambda rng: 2 ** rng.randint(0, 45), lambda rng: rng.randint(1, 3)),
    (lambda rng: 1, lambda rng: rng.choice([1, 2, 3, 2**52 + rng.randint(0, 9)])),
]


class Posed:
    """A random question, with the weight and cost of every subset in exact integers."""

    def __init__(self, seed, n=12, ranks=(2, 2, 3, 5)):
        rng = random.Random(seed)
        weight, cost = AMOUNTS[seed % len(AMOUNTS)]
        rank = rng.choice(ranks)
        edges = list({tuple(sorted(rng.sample(range(n), rng.randint(2, rank)))) for _ in range(45)})
        edges += [(v,) for v in rng.sample(range(n), 2)]
        weights, costs = [weight(rng) for _ in edges], [cost(rng) for _ in range(n)]
        self.h = Instance(edges, weights, costs).hypergraph()
        self.sets = (np.arange(1 << n)[:, None] >> np.arange(n) & 1).astype(bool)
        self.costs = self.sets @ np.array(costs)
        covers = np.stack([self.sets[:, edge].all(axis=1) for edge in edges], axis=1)
        self.weights = covers @ np.array(weights)
        self.budget = sum(rng.sample(costs, rng.randint(3, 8)))
        self.best = int(self.weights[self.costs <= self.budget].max())
        self.minimise = rng.random() < 0.5 and self.best > 0
        self.need = max(1, self.best - rng.choice([0, 0, 1, self.best // 20]))
        self.part = Remainder(from_hypergraph(self.h, self.budget))
        self.goal = Goal(self.budget, self.need, self.minimise, NOTHING)


def finished(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def proven(bound, goal, stages=(1, 40)):
    for steps in stages:
        with SEMIDEFINITE.setting():
            for _ in range(steps):
                bound.step()
            finished(bound.forecast(goal))
            line = finished(bound.prove(goal))
        if line:
            yield line


def assert_holds(line, posed):
    """A best set is under the line, and survives its fixings."""
    winners = (posed.costs <= posed.budget) & (posed.weights >= posed.need)
    merit = -posed.costs if posed.minimise else posed.weights
    best = np.flatnonzero(winners & (merit == merit[winners].max(initial=merit.min())))
    states, ids = line.states(posed.part, posed.goal), posed.part.graph.ids
    assert not len(best) or any(
        int(posed.weights[i]) <= line.intercept + line.slope * posed.budget
        and line.ceiling(posed.goal) >= merit[i]
        and posed.sets[i, ids[states == IN]].all()
        and not posed.sets[i, ids[states == OUT]].any()
        for i in best
    )
