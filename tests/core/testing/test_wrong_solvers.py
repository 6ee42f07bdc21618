"""Each check fails a solver that is wrong in its way, and blames no other check."""

import random
import threading
from itertools import combinations, count

import pytest

import hyperdense as hd
from hyperdense.testing import ConformanceError, check_solver
from hyperdense.testing.cases import KINDS, RULED
from hyperdense.testing.instances import small
from tests.oracle import Instance


class Fake:
    name, summary = "fake", "A fake."

    def __init__(self, solve, problem=hd.DkSH, **attributes):
        self.solve, self.problems = solve, (problem,)
        vars(self).update(attributes)


def busiest(problem):
    return problem.filled([])


def exhaustive(problem, context):
    best = busiest(problem)
    for chosen in combinations(range(problem.hypergraph.n_vertices), problem.k):
        if context.should_stop():
            return best, False
        best = max(best, chosen, key=problem.objective)
    return best, True


def honest(problem, context):
    best, finished = exhaustive(problem, context)
    return hd.Answer(best, optimal=finished, ratio=1 if finished else None)


def failures(solver, **keywords):
    with pytest.raises(ConformanceError) as caught:
        check_solver(solver, instances=20, **keywords)
    return {check.name: check for check in caught.value.report.checks if check.status == "failed"}


def replayed(check, solver):
    """The hypergraph and the result that the printed example gives."""
    registry = hd.Registry()
    registry.add(solver)
    *building, asking = check.example.split("\n")
    names = {"hd": hd, "registry": registry}
    exec("\n".join(building), names)
    return names["h"], eval(asking.removesuffix(")") + ", registry=registry)", names)


def test_an_honest_solver_passes_every_check():
    report = check_solver(Fake(honest, guarantee="exact"), instances=5)
    assert {check.status for check in report.checks} == {"passed"}


calls = count()
WRONG = {
    "too few": (Fake(lambda p, c: hd.Answer(busiest(p)[:2])), {"feasibility"}),
    "declines all": (Fake(honest, decline=lambda p: "never"), {"feasibility"}),
    "not optimal": (
        Fake(lambda p, c: hd.Answer(busiest(p), optimal=True)),
        {"exactness", "bounds"},
    ),
    "not exact": (Fake(lambda p, c: hd.Answer(busiest(p)), guarantee="exact"), {"exactness"}),
    "ratio": (Fake(lambda p, c: hd.Answer(busiest(p), ratio=2)), {"ratio"}),
    "no ratio": (Fake(lambda p, c: hd.Answer(busiest(p), ratio="2")), {"feasibility"}),
    "bound": (Fake(lambda p, c: hd.Answer(busiest(p), p.objective(busiest(p)) + 1)), {"bounds"}),
    "lower bound": (
        Fake(
            lambda p, c: hd.Answer((s := c.solve(p, "popular")).vertices, s.objective - 1), hd.MpU
        ),
        {"bounds"},
    ),
    "state": (
        Fake(lambda p, c: hd.Answer(p.filled([next(calls) % p.hypergraph.n_vertices]))),
        {"seed"},
    ),
    "blind": (Fake(lambda p, c: hd.Answer(range(p.k))), {"weights"}),
    "blind to costs": (
        Fake(lambda p, c: hd.Answer(p.hypergraph.edge(p.hypergraph.weights.argmax())), hd.MinExp),
        {"weights"},
    ),
    "optimal though stopped": (
        Fake(lambda p, c: hd.Answer(exhaustive(p, c)[0], optimal=True)),
        {"deadline"},
    ),
    "frontier": (Fake(lambda p, c: iter([[0, 0]]), hd.Sweep), {"feasibility"}),
}


@pytest.mark.parametrize(("solver", "failed"), WRONG.values(), ids=WRONG)
def test_a_wrong_solver_fails_its_check(solver, failed):
    assert failures(solver).keys() == failed


def test_randomness_must_come_from_the_context():
    def drawing(choose):
        return Fake(lambda p, c: hd.Answer(p.filled([choose(c, p.hypergraph.n_vertices)])))

    own = random.Random(0)
    assert "seed" in failures(drawing(lambda c, n: own.randrange(n)))
    assert check_solver(drawing(lambda c, n: c.rng.integers(n)), instances=5).passed


def test_declining_weights_passes_where_ignoring_them_fails():
    def weighted(problem):
        return "it takes no weights" if problem.hypergraph.weights.max() > 1 else None

    report = check_solver(Fake(lambda p, c: hd.Answer(range(p.k)), decline=weighted), instances=5)
    assert {check.name: check.status for check in report.checks}["weights"] == "skipped"


def test_a_solver_that_ignores_the_deadline_fails_and_is_stopped():
    threads = []

    def endless(problem, context):
        context.report(busiest(problem))
        threads.append(threading.current_thread())
        while problem.hypergraph.n_vertices > 100:
            threading.Event().wait(0.01)
        return hd.Answer(busiest(problem))

    failed = failures(Fake(endless), grace=1)
    assert failed.keys() == {"deadline"}
    assert "hd.generate('random', vertices=2000" in failed["deadline"].example
    threads[-1].join(60)
    assert not threads[-1].is_alive()


def test_a_solver_that_searches_until_it_is_stopped_passes_unrepeated():
    def patient(problem, context):
        while not context.should_stop():
            threading.Event().wait(0.005)
        return hd.Answer(busiest(problem))

    statuses = {c.name: c.status for c in check_solver(Fake(patient), instances=0).checks}
    assert (statuses["seed"], statuses["deadline"]) == ("skipped", "passed")


def test_the_example_is_the_smallest_and_shows_the_fault():
    hasty = WRONG["not optimal"][0]
    h, result = replayed(failures(hasty)["exactness"], hasty)
    assert (h.n_vertices, h.n_edges, h.total_weight) == (3, 2, 2)
    assert result.status == "optimal"
    assert result.objective < hd.dksh(h, **result.parameters).objective


def test_an_exception_is_shown_with_its_line_on_the_smallest_instance():
    def fragile(problem, context):
        return hd.Answer(busiest(problem)[: problem.k // (problem.hypergraph.rank < 3)])

    check = failures(Fake(fragile))["feasibility"]
    assert "ZeroDivisionError" in check.detail
    assert "test_wrong_solvers.py, line" in check.detail
    assert check.example.startswith("h = hd.Hypergraph.from_edges([[0, 1, 2]], vertices=range(3))")


def test_a_check_can_be_left_out_but_not_misspelt():
    blind = WRONG["blind"][0]
    assert check_solver(blind, instances=0, skip=["weights"]).passed
    with pytest.raises(hd.InputError, match="Did you mean 'weights'"):
        check_solver(blind, skip=["weight"])


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind not in (*RULED, hd.Ordering)])
def test_the_kits_brute_force_agrees_with_the_plain_one(kind):
    for case in small(kind, 20, seed=1):
        plain = Instance(case.edges, case.weights, case.costs)
        ask = {hd.DkSH: plain.dksh, hd.MpU: plain.mpu}
        ask |= dict.fromkeys(
            [hd.MinExp, hd.Decomposition, hd.Grouping], lambda _, p=plain: p.min_exp()
        )
        # The kit judges the first level or group, which is a densest set.
        ask[hd.Decomposition] = ask[hd.Grouping] = ask[hd.MinExp]
        assert case.optimum[0] == ask.get(kind, plain.budgeted)(case.limit)


def every_subset(problem, context):
    n = problem.hypergraph.n_vertices
    if n > 10:
        return hd.Answer(None)
    subsets = (x for size in range(n + 1) for x in combinations(range(n), size))
    if not (allowed := [x for x in subsets if not len(problem.rows.broken(x))]):
        raise hd.ConflictError("There is none.")
    return hd.Answer(max(allowed, key=problem.objective), optimal=True)


def only_k(problem, context):
    return hd.Answer(hd.DkSH(problem.hypergraph, int(problem.rows.limits[0])).filled([]))


def giving_up(problem, context):
    if problem.violation([]):
        raise hd.ConflictError("The empty set breaks a row.")
    return hd.Answer([])


def test_a_solver_that_claims_rows_is_tried_on_them():
    report = check_solver(Fake(every_subset, hd.RuledDkSH), instances=4, skip=["seed", "deadline"])
    assert [x.name for x in report.checks if x.status == "passed"][:2] == [
        "feasibility",
        "exactness",
    ]
    blind = Fake(only_k, hd.RuledDkSH)
    check = failures(blind, skip=["weights"])["feasibility"]
    assert "infeasible" in check.detail and "rule=" in check.example
    names = {"hd": hd, "registry": hd.Registry.discover()}
    names["registry"].add(blind)
    with pytest.raises((hd.PluginError, hd.ConflictError)):
        exec(check.example.removesuffix(")") + ", registry=registry)", names)
    check = failures(Fake(giving_up, hd.RuledDkSH), skip=["weights"])["feasibility"]
    assert "says that no choice meets the rows" in check.detail
