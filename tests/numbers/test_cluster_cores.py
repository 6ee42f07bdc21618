"""Cores of inputs with awkward numbers, against brute force. Tasks run in place."""

from fractions import Fraction
from types import SimpleNamespace

import pytest

import hyperdense as hd
from hyperdense.cluster import answers
from hyperdense.cluster.core_problem import CoreProblem, can_hold
from hyperdense.model.fingerprint import fingerprint
from hyperdense.model.posed import limited
from hyperdense.model.question import Question
from hyperdense.solve.settings import Settings
from hyperdense.solve.treatments import treated
from tests.core.cluster.test_cores import answer, peeled, sharded
from tests.numbers.cases import QUESTIONS, Case

PAIRS = [
    ("near 2^55", "small"),
    ("near 2^62", "near 2^62"),
    ("money", "money"),
    ("floats", "twelve orders"),
    ("all orders", "all orders"),
    ("thirds", "thirds"),
]


@pytest.mark.parametrize("kind", QUESTIONS)
@pytest.mark.parametrize(("weights", "costs"), PAIRS)
def test_every_core_gives_a_bound_for_the_whole(weights, costs, kind):
    case = Case(0, weights, costs, n=8, m=14, rank=3)
    data, question = sharded(SimpleNamespace(hypergraph=lambda: case.h)), case.question(kind)
    assert data.fingerprint["content"] == fingerprint(case.h)["content"]
    _, asked = limited(Question.sized(**question.limit), answers._summary(data))
    peeling, *decided = peeled(data, question.decided, costed=kind != "k")
    stages = [stage for stage in peeling.stages if can_hold(stage, asked)]
    assert stages
    for stage in stages:
        problem = treated(asked).restated(peeling.core(stage)[0])
        if attempt := CoreProblem(problem, stage, *decided).solve(Settings(workers=1)):
            error = question.check(hd.Result.of(problem, attempt.solution, {}, "auto", 0))
            assert not attempt.enough or error < Fraction(1, 10**6)


@pytest.mark.parametrize("kind", QUESTIONS)
@pytest.mark.parametrize(("weights", "costs"), PAIRS)
def test_an_input_that_stays_on_the_cluster_is_answered(monkeypatch, weights, costs, kind):
    monkeypatch.setattr(answers, "_SMALL", 0)
    case = Case(1, weights, costs, n=8, m=14, rank=3)
    data, question = sharded(SimpleNamespace(hypergraph=lambda: case.h)), case.question(kind)
    result = answer(data, Question.sized(**question.limit), Settings(workers=1))
    assert question.check(result) < 1e-6
    assert (
        hd.verify(case.h, result.to_dict() | {"fingerprint": None}).checks[1].verdict == "confirmed"
    )
