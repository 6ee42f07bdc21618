"""Small questions with known optima, for whatever states them as programs."""

import random

import hyperdense as hd
from tests.plugins import gated_questions, ruled_questions


def plain(seed, most=10):
    """Without rules. It counts as gated, since only that class knows that k is then exact."""
    rng = random.Random(seed)
    while True:
        question = gated_questions.Gated(**vars(ruled_questions.drawn(rng, most, rank=4)))
        question.rules.clear()
        given = question.keywords
        for name in ("requires", "cover"):
            given.pop(name, None)
        if len(given.keys() & {"k", "budget", "p"}) == 1 and question.optimum is not None:
            return question


def answerable(make, seeds):
    return (question for question in map(make, seeds) if question.optimum is not None)


def tangle(seed, n=24, m=110):
    """Its linear bound is far from its optimum."""
    rng = random.Random(seed)
    edges = [rng.sample(range(n), rng.choice([1, 2, 3, 3, 4])) for _ in range(m)]
    weights = [rng.choice(["1", "2.5", "0.07"]) for _ in edges] if seed % 2 else None
    costs = {v: rng.randint(1, 4) for v in range(n)}
    return hd.Hypergraph.from_edges(edges, weights=weights, costs=costs, vertices=costs)
