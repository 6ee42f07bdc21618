import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from tests.oracle import instances


@settings(max_examples=60)
@given(instances(least=0), st.booleans(), st.data())
def test_worth_additions_and_gain_agree_with_recounting(instance, by_budget, data):
    h, n = instance.hypergraph(), len(instance.costs)
    exclude = [0] if n > 2 else []
    limit = {"budget": 6} if by_budget else {"k": data.draw(st.integers(1, n - len(exclude)))}
    result = hd.dksh(h, **limit, exclude=exclude, workers=1).with_explanation()
    explanation, chosen, weight = result.explanation, set(result.vertices), result.objective
    assert {row.vertex: row.weight for row in explanation.worth} == {
        v: weight - instance.weight(chosen - {v}) for v in chosen
    }
    for row in explanation.additions:
        assert not set(row.vertices) & (chosen | set(exclude))
        assert row.weight == instance.weight(chosen | set(row.vertices)) - weight > 0
        assert sum(instance.weights[edge - 1] for edge in row.edges) == row.weight
    best_alone = max(instance.weight(chosen | {v}) for v in range(len(exclude), n)) - weight
    if best_alone and not by_budget:
        first = explanation.additions[0]
        assert first.weight / len(first.vertices) >= best_alone
    popular = hd.dksh(h, **limit, exclude=exclude, solver="popular").objective
    assert (explanation.popular_weight, explanation.gain) == (popular, weight - popular)


def test_vertices_that_only_pay_together_are_offered_together():
    edges = [["a"]] * 9 + [["b", "c"]] * 4 + [["d"]]
    additions = hd.dksh(edges, 1).with_explanation().explanation.additions
    assert [(row.vertices, row.weight) for row in additions] == [(("b", "c"), 4), (("d",), 1)]


PAST = [[1, 2]] * 3 + [[3, v] for v in (4, 5, 6, 7)] + [[4, 8], [4, 9], [4, 5, 6]]
NEXT = [["3", "4"], ["3", "4"], ["1", "2"], ["1", "new"]]


def test_the_holdout_is_scored_with_the_choice_and_the_popularity_of_the_past():
    assert hd.dksh(PAST, 2).with_holdout(NEXT).holdout == (4, 1, 0.25, 2, 0.5)
    point = hd.frontier(PAST).with_holdout(NEXT).points[1]
    assert (point.holdout_share, point.holdout_popular_share) == (0.25, 0.5)


def test_a_holdout_of_strangers_is_an_error():
    with pytest.raises(hd.InputError, match="shares no vertex"):
        hd.dksh(PAST, 2).with_holdout([["x"]])


@pytest.mark.parametrize("question", [["dksh", "-k", 2], ["mpu", "-p", 3], ["min-exp"]])
def test_every_question_explains_and_holds_out(cli, tmp_path, question):
    past, coming = tmp_path / "past.txt", tmp_path / "next.txt"
    for path, edges in ((past, PAST), (coming, NEXT)):
        path.write_text("\n".join(" ".join(map(str, edge)) for edge in edges))
    arguments = [*question, past, "--explain", "--holdout", coming]
    document = json.loads(cli(*arguments, "--json").stdout)
    assert document["holdout"]["covered_weight"] == 1
    assert [row["weight"] for row in document["explanation"]["worth"]] == [3, 3]
    assert "lost without it" in cli(*arguments).stdout
    assert "also an input" in cli(*arguments, "-o", coming).stderr


def test_a_notebook_shows_labels_as_text():
    edges = [["<script>alert(1)</script>", "b"]]
    for value in (hd.dksh(edges, 2).with_explanation(), hd.frontier(edges)):
        html = value._repr_html_()
        assert "&lt;script&gt;alert(1)" in html and "<script" not in html
