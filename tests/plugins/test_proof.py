"""`--proof`, against brute force and VeriPB."""

import itertools
import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import hyperdense as hd
from benchmarks.proofs import CASES, checker
from hyperdense_plugins.proof.tree import Cases
from tests.plugins import ruled_questions
from tests.plugins.programs import answerable, plain, tangle

ORDERS = [["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]
AMPLE = {"workers": 1, "time_limit": 300}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def accepts():
    if not (veripb := checker()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no VeriPB: run bash .ci/veripb")

    def check(proof):
        done = subprocess.run([veripb, proof.model, proof.steps], capture_output=True, text=True)
        return not done.returncode and f"s {proof.verdict}" in done.stdout.splitlines()

    return check


def after_cases(monkeypatch, count, then=lambda context: False):
    """Let the prover look at only so many."""
    looks = itertools.count()
    monkeypatch.setattr(Cases, "_has_room", lambda _, context: next(looks) < count or then(context))


@pytest.mark.parametrize("make", [plain, ruled_questions.asked])
def test_it_proves_the_optimum_of_small_questions(make, accepts):
    for question in (x for x in answerable(make, range(150)) if not x.minimises):
        result = question.solve(proof="a", **AMPLE)
        ruled_questions.Asked.check(question, result)
        assert accepts(result.proof)
        unit = result.hypergraph.weight_amounts.denominator
        assert Fraction(-int(result.proof.verdict.split()[2]), unit) == question.optimum


@pytest.mark.parametrize("seed", range(8))
def test_it_proves_what_takes_a_tree(seed, accepts):
    ask = [{"k": 7}, {"budget": 16}, {"k": 9, "requires": [(1, 2), (3, 4)], "budget": 17}][seed % 3]
    result = hd.dksh(tangle(seed), proof="a", **ask, **AMPLE)
    assert result.proof.optimal and accepts(result.proof)
    assert "pbc 1 ~x" in Path("a.pbp").read_text()


def test_wherever_it_stops_it_proves_what_it_says(accepts, monkeypatch):
    bounds = []
    for count in (0, 1, 2, 3, 5, 9, 17):
        after_cases(monkeypatch, count)
        result = hd.dksh(tangle(1), 8, proof="a", **AMPLE)
        assert accepts(result.proof) and result.status == "optimal"
        facts = {fact.key: fact.text for fact in result.present().facts}
        assert ("weaker than the solver's" in facts["proof"]) != result.proof.optimal
        bounds.append(result.proof.bound)
    assert bounds == sorted(bounds, reverse=True) and bounds[0] > bounds[1] > bounds[-1]


def test_a_poor_answer_gets_the_true_optimum_as_its_bound(accepts):
    result = hd.dksh(tangle(3), 6, solver="popular", proof="a", **AMPLE)
    assert result.objective < result.bound == result.proof.bound == hd.dksh(tangle(3), 6).objective
    assert (result.status, result.proof.optimal) == ("feasible", False) and accepts(result.proof)
    assert hd.verify(tangle(3), result.to_dict()).passed


def test_ctrl_c_leaves_the_answer_and_a_proof(accepts, monkeypatch):
    def interrupt(context):
        os.kill(os.getpid(), signal.SIGINT)
        while not context.should_stop():
            pass

    after_cases(monkeypatch, 2, interrupt)
    with pytest.raises(hd.Interrupted) as caught:
        hd.dksh(tangle(1), 8, proof="a", **AMPLE)
    assert not caught.value.result.proof.optimal and accepts(caught.value.result.proof)


def test_the_time_limit_ends_it(accepts):
    proof = hd.dksh(tangle(0, 90, 3000), 20, proof="a", workers=1, time_limit=0.6).proof
    assert not proof.optimal and accepts(proof)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("a.opb", ">= -16 ;", ">= -19 ;"),
        ("a.opb", ">= -16 ;", ">= -9 ;"),
        ("a.opb", "min: -1 y1 ", "min: -9 y1 "),
        ("a.opb", " -1 y1 >= 0 ;", " -1 y1 >= 0 ;\n+1 x1 >= 0 ;"),
        ("a.opb", " >= 0 ;", " >= -1 ;"),
        ("a.pbp", " * ", "0 * "),
        ("a.pbp", "pbc 1 ~x", "pbc 1 x"),
        ("a.pbp", "conclusion BOUNDS -", "conclusion BOUNDS "),
    ],
)
def test_a_changed_model_or_proof_is_rejected(file, old, new, accepts):
    proof = hd.dksh(tangle(0), budget=16, proof="a", **AMPLE).proof
    text = Path(file).read_text()
    assert accepts(proof) and old in text
    Path(file).write_text(text.replace(old, new))
    assert not accepts(proof)


@pytest.mark.parametrize(("name", "optimum"), [*zip(CASES, (56, 65, 2970, 5610), strict=True)])
def test_public_data(name, optimum, data, accepts):
    file, k = CASES[name]
    proof = hd.dksh(data / file, k, proof=name, **AMPLE).proof
    assert proof.verdict == f"VERIFIED BOUNDS -{optimum} <= obj <= -{optimum}" and accepts(proof)
    if name != "retail":
        text = Path(proof.model).read_text().replace(f">= -{k} ;", f">= -{k + 1} ;")
        Path(proof.model).write_text(text)
        assert not accepts(proof)


def test_the_model_is_the_question_as_it_was_put():
    h = hd.Hypergraph.from_edges([["a", "b"], ["a", "b"], ["c"]], weights=["0.5", "2", "0"])
    hd.dksh(h, budget=2, exclude=["c"], proof="a.opb")
    assert [x for x in Path("a.opb").read_text().splitlines() if x[0] != "*"] == [
        "min: -5 y1 -20 y2 +0 y3 ;",
        "-1 x1 -1 x2 -1 x3 >= -2 ;",
        "-1 x3 >= 0 ;",
        *(f"+1 x{v} -1 y{e} >= 0 ;" for v, e in [(1, 1), (2, 1), (1, 2), (2, 2), (3, 3)]),
    ]


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({"allow_missing": 1}, "near misses"),
        ({"smooth": "auto"}, "--smooth"),
        ({"proof": "absent/a"}, "no folder"),
        ({"proof": "-"}, "takes a name"),
        ({"proof": True}, "takes a name"),
        ({"exclude_file": "a.pbp"}, "also an input"),
    ],
)
def test_what_it_cannot_do_is_refused_before_the_input_is_read(given, reason):
    Path("a.pbp").write_text("jam\n")
    with pytest.raises(hd.InputError, match=reason):
        hd.dksh("absent.txt", 2, **{"proof": "a", **given})
    assert os.listdir() == ["a.pbp"]


def test_it_is_a_flag_and_a_key_of_a_configuration(cli):
    Path("shop").mkdir()
    Path("a.txt").write_text("jam tea\ntea\n")
    done = cli("dksh", "a.txt", "-k", 1, "--proof", "my proof", "--save-config", "shop/a.toml")
    assert "veripb 'my proof.opb' 'my proof.pbp'" in " ".join(done.stdout.split())
    assert '[dksh]\nproof = "../my proof"' in Path("shop/a.toml").read_text()
    Path("my proof.pbp").unlink()
    assert json.loads(cli("dksh", "--config", "shop/a.toml", "--json").stdout)["proof"]["optimal"]
    assert Path("my proof.pbp").exists()
    done = cli("dksh", "a.txt", "-k", 1, "--proof", "b", "-o", "b.opb", "--output-format", "lp")
    assert done.exit_code == 2 and not Path("b.opb").exists()


def test_it_is_not_loaded_unless_it_is_used():
    code = (
        f"import sys, hyperdense as hd; hd.dksh({ORDERS}, 2, solver='popular'); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "hyperdense_plugins.proof" in loaded and "hyperdense_plugins.proof." not in loaded


def test_ctrl_c_while_writing_keeps_older_files_and_says_so(monkeypatch, caplog):
    def cut_short(*_):
        yield "pseudo-Boolean proof"
        raise KeyboardInterrupt

    older = Path(hd.dksh(tangle(1), 3, proof="a", **AMPLE).proof.model).read_bytes()
    monkeypatch.setattr("hyperdense_plugins.proof.steps.lines", cut_short)
    with pytest.raises(hd.Interrupted) as caught:
        hd.dksh(tangle(1), 2, proof="a", **AMPLE)
    assert caught.value.result.proof is None and "No proof was written" in caplog.text
    assert Path("a.opb").read_bytes() == older
