import json
import shlex

import pytest

import hyperdense as hd
from tests.contract.release import RELEASES
from tests.core.results.shops import REVENUE, random_shop

ORDERS = [["jam", "tea"], ["tea"], ["tea", "bun", "egg"], [("a", 1), "tea"], [("a", 1)]]


@pytest.mark.parametrize(
    ("question", "keywords"),
    [
        (hd.dksh, {"k": 3, "explain": True, "uncovered": True, "names": {"p1": "jam"}}),
        (hd.dksh, {"k": 3, "half_life": "9d", "holdout": "20%", "current": ["p1", "p2", "gone"]}),
        (hd.dksh, {"current": ["p1", "p2", "p3"], "max_changes": 2}),
        (hd.dksh, {"budget": 2, "solver": "peel", "smooth": 1}),
        (hd.mpu, {"p": "50%", "exclude": ["p0"]}),
        (hd.min_exp, {}),
    ],
)
def test_a_published_answer_is_the_saved_one_and_nothing_is_solved(question, keywords, tmp_path):
    random_shop(0).to_csv(path := tmp_path / "sales.csv", index=False)
    hd.save(result := question(path, **REVENUE, **keywords), saved := tmp_path / "r.json")
    solvers = hd.Registry.discover().solvers
    with pytest.MonkeyPatch.context() as patch:
        for name in solvers.keys() - {"popular"}:  # An explanation has that as a baseline.
            patch.setattr(type(solvers[name]), "solve", lambda *_: pytest.fail("It solved."))
        again = hd.publish(path, saved, copy := tmp_path / "copy.json")
    assert json.loads(copy.read_text()) == json.loads(saved.read_text())
    assert again.describe().facts[:-1] == result.describe().facts[:-1]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"objective": 9}, "the objective is 4, not 9"),
        ({"vertices": ["jam", "tea", "bun"]}, "does not bear the result out"),
        ({"vertices": ["jam", "ham", "tea"]}, "no vertex 'ham'"),
        ({"status": "feasible"}, "the status is"),
        ({"holdout": {"share": "high"}}, "has no 'total_weight'"),
        ({"fingerprint": {"version": 1, "content": "0"}}, "not the data that was solved"),
    ],
)
def test_a_false_claim_is_not_published(change, message, tmp_path):
    with pytest.raises(hd.InputError, match=message):
        hd.publish(ORDERS, hd.dksh(ORDERS, 3).to_dict() | change, target := tmp_path / "out.csv")
    assert not target.exists()


@pytest.mark.parametrize("release", RELEASES, ids=str)
def test_what_a_release_saved_is_published_whole(cli, release, monkeypatch, tmp_path):
    monkeypatch.chdir(release.files)
    for name, how in release.read("results").items():
        saved = json.loads((release.files / name).read_text())
        run = cli("publish", *shlex.split(how["source"]), name, "-o", tmp_path / "a.html", "--json")
        if saved["problem"] == "frontier":
            assert run.exit_code == 2 and "Give one answer" in run.stderr
            continue
        assert run.exit_code == 0, run.stderr
        again = json.loads(run.stdout)
        assert saved.keys() <= again.keys()
        assert all(saved[field] == again[field] for field in ("vertices", "bound", "status"))


def test_publishing_needs_somewhere_to_go(cli, tmp_path):
    assert "Say where to publish" in cli("publish", "-", tmp_path / "r.json").stderr
    with pytest.raises(hd.InputError, match="Nothing writes back"):
        hd.publish(ORDERS, hd.dksh(ORDERS, 3), write_property="stocked")


@pytest.mark.parametrize("name", ["r.json", "r.json.gz", "yesterday"])
def test_a_saved_result_stands_for_its_vertices(name, tmp_path):
    result = hd.dksh(ORDERS, 2)
    hd.save(result, path := tmp_path / name, format="json")
    assert ("a", 1) in result.vertices
    for current in path, result.to_dict():
        changes = hd.dksh(ORDERS, 3, current=current).changes
        assert (changes.add, changes.drop, changes.unknown) == (("jam",), (), ())
    hd.save(hd.frontier(ORDERS), path := tmp_path / "frontier.json")
    with pytest.raises(hd.InputError, match="no saved answer"):
        hd.dksh(ORDERS, 3, current=path)
