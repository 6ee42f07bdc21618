"""Small random questions and plans with gates, answered by brute force from their meaning."""

import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

import numpy as np

import hyperdense as hd
from tests.plugins.ruled_questions import AMOUNTS, Asked, drawn


def is_covered(given, label, edge, chosen):
    had, parts = set(chosen), {}
    for vertex, part in given.get("made_from", ()):
        parts.setdefault(vertex, set()).add(part)
    while more := {v for v, own in parts.items() if own <= had} - had:
        had |= more
    rows = [row for row in given.get("substitutes", ()) if row[2:] in ((), (label,))]
    met = had | {row[0] for row in rows if row[1] in had}
    most = given.get("allow_missing", 0)
    most = most if isinstance(most, int) else int(most[:-1]) * len(edge) // 100
    return len(set(edge) - met) <= min(most, len(edge) - 1)


def leeway(rng, n, edges):
    """The first row of each table applies, or the table would be refused."""
    given = {}
    while not given:
        if rng.random() < 0.6:
            own = [rng.randrange(len(edges)) for _ in range(rng.randint(1, n))]
            rows = [(rng.choice(edges[e]), rng.randrange(n), e + 1) for e in own]
            given["substitutes"] = [row[: rng.choice([2, 2, 3])] for row in rows]
        if rng.random() < 0.5:
            pairs = [tuple(rng.choices(range(n), k=2)) for _ in range(rng.randint(0, n + 2))]
            given["made_from"] = [(edges[0][0], rng.randrange(n)), *pairs]
        if rng.random() < 0.4:
            given["allow_missing"] = rng.choice([1, 1, 2, "34%", "50%", "100%"])
    return given


class Gated(Asked):
    @cached_property
    def covered(self):
        sets = [np.flatnonzero(row).tolist() for row in self.sets]
        edges = list(enumerate(self.edges, 1))
        return np.array([[is_covered(self.keywords, *e, each) for e in edges] for each in sets])

    @cached_property
    def allowed(self):
        """Without rules, k is exact."""
        given, ok = self.keywords, Asked.allowed.func(self)
        if "k" in given and not (self.rules or given.keys() & {"requires", "cover"}):
            ok &= self.sets.sum(axis=1) == given["k"]
        return ok

    def check(self, result):
        super().check(result)
        covered = self.covered[sum(1 << v for v in result.vertices)]
        assert list(result.edges) == (1 + np.flatnonzero(covered)).tolist()
        check_met(
            result.met, self.keywords, self.edges, dict.fromkeys(result.edges, result.vertices)
        )


def check_met(met, given, edges, chosen_by_edge):
    """Each vertex of a covered hyperedge is accounted for, and in a way that is allowed."""
    rows, making = {row.edge: row for row in met}, {"made_from": given.get("made_from", ())}
    assert rows.keys() <= chosen_by_edge.keys()
    for label, chosen in chosen_by_edge.items():
        _, swaps, made, missing = rows.get(label, (label, (), (), ()))
        assert {*edges[label - 1]} <= {*chosen, *dict(swaps), *made, *missing}
        assert all(is_covered(making, None, [v], chosen) for v in made)
        assert not any(is_covered(given, label, [v], chosen) for v in missing)
        for pair in swaps:
            assert {pair, (*pair, label)} & {*given["substitutes"]} and pair[1] in {*chosen, *made}


def asked(seed, most=8):
    """Half have no rules. All but one in eight have an answer."""
    rng = random.Random(seed)
    while True:
        question = Gated(**vars(drawn(rng, most, rank=4)))
        given = question.keywords
        given |= leeway(rng, question.n, question.edges)
        if seed % 2:
            if len(given.keys() & {"k", "budget", "p"}) != 1:
                continue
            question.rules.clear()
        if question.optimum is not None or not seed % 8:
            return question


@dataclass
class Roadmap:
    edges: list
    weights: list
    costs: list
    keywords: dict

    def solve(self, **more):
        costs = dict(enumerate(self.costs))
        h = hd.Hypergraph.from_edges(self.edges, weights=self.weights, costs=costs, vertices=costs)
        return hd.plan(h, **{"workers": 1, **self.keywords, **more})

    def covered(self, chosen):
        had = {*chosen, *self.keywords["owned"]}
        return {
            e for e, edge in enumerate(self.edges, 1) if is_covered(self.keywords, e, edge, had)
        }

    def weight(self, labels):
        return sum(Fraction(self.weights[label - 1]) for label in labels)

    def cost(self, vertices):
        return sum(Fraction(self.costs[v]) for v in vertices)

    def with_needs(self, vertices):
        found, owned = set(vertices), self.keywords["owned"]
        pairs = [pair for pair in self.keywords.get("requires", ()) if pair[1] not in owned]
        while more := {needed for v, needed in pairs if v in found} - found:
            found |= more
        return frozenset(found)

    @cached_property
    def moves(self):
        """A vertex with what it requires."""
        every = (
            self.with_needs([v]) for v in range(len(self.costs)) if v not in self.keywords["owned"]
        )
        return [move for move in every if move.isdisjoint(self.keywords["exclude"])]

    @cached_property
    def reachable(self):
        return self.weight(self.covered(frozenset().union(*self.moves)))

    @cached_property
    def optimum(self):
        @cache
        def ahead(have):
            left = self.reachable - self.weight(self.covered(have))
            ways = (self.cost(x - have) * left + ahead(have | x) for x in self.moves if x - have)
            return left and min(ways)

        return ahead(frozenset())

    def check(self, plan):
        def shown(value):
            return int(value) if value.denominator == 1 else float(value)

        have, covered, waiting, chosen = set(), set(), Fraction(0), {}
        for step in (plan.start, *plan.steps):
            have |= {*step.add}
            assert self.with_needs(have) == have and (step.unlocks or step is plan.start)
            assert {*step.unlocks} == self.covered(have) - covered
            covered |= {*step.unlocks}
            chosen |= dict.fromkeys(step.unlocks, (*have, *self.keywords["owned"]))
            waiting += self.weight(step.unlocks) * self.cost(have)
            assert step[2:] == (
                shown(Fraction(self.weight(covered))),
                shown(Fraction(self.cost(have))),
            )
        assert plan.order == sum((step.add for step in plan.steps), ()) and len(have) == len(
            plan.order
        )
        assert have.isdisjoint([*self.keywords["owned"], *self.keywords["exclude"]])
        for at, vertex in enumerate(plan.order):
            later = self.with_needs([vertex]) - {*plan.order[: at + 1]}
            assert all(vertex in self.with_needs([other]) for other in later)
        assert self.weight(covered) == self.reachable and plan.waiting == shown(waiting)
        assert {*plan.uncovered} == {*range(1, len(self.edges) + 1)} - covered
        assert (
            waiting == self.optimum
            if plan.status == "optimal"
            else Fraction(str(plan.bound)) <= self.optimum
        )
        if plan.met is not None:
            check_met(plan.met, self.keywords, self.edges, chosen)
        have = ()
        for wave, limit in zip(plan.waves, self.keywords["waves"], strict=True):
            assert {*wave.unlocks} == self.covered(have + wave.add) - self.covered(have)
            have += wave.add
            assert self.cost(have) <= limit and self.with_needs(have) == {*have}
            rest = plan.order[len(have) :]
            assert not rest or self.cost(self.with_needs([*have, rest[0]])) > limit
        return plan.status


def roadmap(seed, most=8):
    """Half have gates."""
    rng = random.Random(seed)
    n = rng.randint(3, most)
    edges = [rng.sample(range(n), rng.randint(1, min(n, 4))) for _ in range(rng.randint(1, 2 * n))]
    weights, costs = (rng.choice([["1"], *AMOUNTS[:2]] * 4 + AMOUNTS[3:]) for _ in range(2))
    some = rng.sample(range(n), 3)
    given = {"owned": some[: rng.randrange(3)], "exclude": some[2:] * (rng.random() < 0.3)}
    given |= {"waves": [1, 2.5, 4], **(leeway(rng, n, edges) if seed % 2 else {})}
    if rng.random() < 0.5:
        given["requires"] = [tuple(rng.choices(range(n), k=2)) for _ in range(rng.randint(1, n))]
    return Roadmap(edges, rng.choices(weights, k=len(edges)), rng.choices(costs, k=n), given)
