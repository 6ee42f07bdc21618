"""Small random questions with rules, and their answers by brute force from the rules' meaning."""

import operator
import random
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import count
from unittest import mock

import numpy as np

import hyperdense as hd
from hyperdense.model.errors import UnansweredError

GRAIN = 10**20
SIGNS = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}
AMOUNTS = [
    ["0", "1", "2", "3"],
    ["0", "0.1", "0.25", "1.5", "2.05"],
    ["-2", "-0.5", "0", "1", "3"],
    ["0", "1234.56", "99999.99", "250000"],
    ["1e-20", "0.3333333333333333333", "0.6666666666666666667", "7e20"],
]


def units(amount):
    return int(Fraction(amount) * GRAIN)


@dataclass
class Asked:
    n: int
    edges: list
    weights: list
    costs: list
    catalog: dict
    rules: list = field(default_factory=list)
    """Each is a column or None, a sign, a limit, whether it is per shelf, and a zone or None."""
    keywords: dict = field(default_factory=dict)

    @property
    def minimises(self):
        return "p" in self.keywords

    def texts(self):
        return [
            f"{f'sum({column})' if column else 'count'} {sign} {limit}"
            + " per shelf" * per
            + f" where zone={zone}" * bool(zone)
            for column, sign, limit, per, zone in self.rules
        ]

    def hypergraph(self):
        costs = dict(enumerate(self.costs))
        h = hd.Hypergraph.from_edges(self.edges, weights=self.weights, costs=costs, vertices=costs)
        return hd.load(h, catalog=self.catalog)

    def solve(self, **more):
        ask = hd.mpu if self.minimises else hd.dksh
        return ask(self.hypergraph(), rule=self.texts(), **{"workers": 1, **self.keywords, **more})

    @cached_property
    def sets(self):
        return (np.arange(1 << self.n)[:, None] >> np.arange(self.n)) & 1

    def total(self, amounts):
        return self.sets.astype(object) @ np.array(list(map(units, amounts)), object)

    @cached_property
    def covered(self):
        return np.array([self.sets[:, edge].all(axis=1) for edge in self.edges]).T

    @cached_property
    def weight(self):
        return self.covered.astype(object) @ np.array(list(map(units, self.weights)), object)

    @cached_property
    def allowed(self):
        sets, given, ok = self.sets, self.keywords, np.ones(1 << self.n, bool)
        for column, sign, limit, per, zone in self.rules:
            rows = [(v, row) for v, row in self.catalog.items() if zone in (None, row["zone"])]
            for shelf in {row["shelf"] if per else None for _, row in rows}:
                own = {
                    v: row[column] if column else 1
                    for v, row in rows
                    if shelf in (None, row["shelf"])
                }
                used = self.total([own.get(v, 0) for v in range(self.n)])
                ok &= SIGNS[sign](used, units(limit)).astype(bool)
        for vertex, needed in given.get("requires", ()):
            ok &= sets[:, vertex] <= sets[:, needed]
        ok &= self.covered[:, [e - 1 for e in given.get("cover", ())]].all(axis=1)
        ok &= sets[:, given.get("include", [])].all(axis=1)
        ok &= ~sets[:, given.get("exclude", [])].any(axis=1)
        ok &= sets.sum(axis=1) <= given.get("k", self.n)
        if "budget" in given:
            ok &= (self.total(self.costs) <= units(given["budget"])).astype(bool)
        if "p" in given:
            ok &= (self.weight >= units(given["p"])).astype(bool)
        if "max_changes" in given:
            today = np.isin(np.arange(self.n), given["current"])
            ok &= (sets != today).sum(axis=1) <= given["max_changes"]
        return ok

    @cached_property
    def values(self):
        return self.total(self.costs) if self.minimises else self.weight

    @cached_property
    def optimum(self):
        """None if there is no answer."""
        best = (min if self.minimises else max)(self.values[self.allowed], default=None)
        return None if best is None else Fraction(best, GRAIN)

    def check(self, result):
        """That the answer is allowed, and that no claim about it is false."""
        index = sum(1 << v for v in result.vertices)
        assert self.allowed[index]
        value = Fraction(self.values[index], GRAIN)
        assert result.objective == (int(value) if value.denominator == 1 else float(value))
        if result.status == "optimal":
            assert value == self.optimum
        elif result.bound is not None:
            beyond = Fraction(str(result.bound)) - self.optimum
            assert beyond <= 0 if self.minimises else beyond >= 0


def asked(seed, most=8):
    """One in four is taken as it comes, and half of those have no answer. The others have one."""
    rng = random.Random(seed)
    while (question := drawn(rng, most)).optimum is None and seed % 4:
        pass
    return question


def drawn(rng, most, rank=3):
    n = rng.randint(3, most)
    edges = [
        rng.sample(range(n), rng.randint(1, min(n, rank))) for _ in range(rng.randint(1, 2 * n))
    ]
    weights, costs, amounts = (rng.choice(AMOUNTS[:2] * 4 + AMOUNTS[3:]) for _ in range(3))
    amounts = AMOUNTS[2] if rng.random() < 0.15 else amounts
    catalog = {
        v: {"zone": "ab"[v % 2], "shelf": rng.choice("xyz"), "kg": rng.choice(amounts)}
        for v in range(n)
    }
    question = Asked(
        n,
        edges,
        [rng.choice(weights) for _ in edges],
        [rng.choice(costs) for _ in range(n)],
        catalog,
    )

    def some(values):
        """As text, which holds any of these sums exactly."""
        total = sum(units(x) for x in values if rng.random() < 0.5)
        digits = f"{abs(total):021}"
        return "-" * (total < 0) + f"{digits[:-20]}.{digits[-20:]}".rstrip("0").rstrip(".")

    for _ in range(rng.randint(1, 3)):
        column, per, zone = (
            rng.choice([None, "kg"]),
            rng.random() < 0.3,
            rng.choice([None, "a", "b"]),
        )
        own = [
            row["kg"] if column else 1 for row in catalog.values() if zone in (None, row["zone"])
        ]
        sign = rng.choice(["<=", "<=", "<=", ">=", ">=", "="])
        question.rules.append((column, sign, some(own[: 3 if per else None]), per, zone))
    given, kind = question.keywords, rng.choice(["k", "k", "budget", "both", "p", "p"])
    if kind in ("k", "both"):
        given["k"] = rng.randint(1, n)
    if kind in ("budget", "both"):
        given["budget"] = some(question.costs)
    if kind == "p" and Fraction(p := some(question.weights)) > 0:
        given["p"] = p
    if rng.random() < 0.4:
        given["requires"] = [tuple(rng.choices(range(n), k=2)) for _ in range(rng.randint(1, n))]
    if rng.random() < 0.15:
        given["cover"] = [rng.randint(1, len(edges))]
    if rng.random() < 0.2:
        given["include"], given["exclude"] = ([v] for v in rng.sample(range(n), 2))
    if kind != "p" and rng.random() < 0.2:
        given |= {"current": rng.sample(range(n), n // 2), "max_changes": rng.randint(0, n)}
    return question


def outcome(question, **how):
    """How a solve ends, once all that it claims has been checked."""
    try:
        result = question.solve(**how)
    except hd.ConflictError:
        assert question.optimum is None
        return "none exists"
    except UnansweredError:
        return "unanswered"
    question.check(result)
    return "rounding only" if result.rounding_only else result.status


def stopping_at(look):
    """Time ends just after the solver has asked for it so many times, and so within a step."""
    looks, truly = count(), hd.Context.should_stop

    def should_stop(context):
        answer = truly(context)
        context.stop_flag[0] |= next(looks) >= look
        return answer

    return mock.patch.object(hd.Context, "should_stop", should_stop)
