"""LP and MPS files, as HiGHS reads and solves them."""

import json
import re
import subprocess
import sys
from fractions import Fraction

import pytest

import hyperdense as hd
from benchmarks.proofs import CASES
from tests.plugins import gated_questions, ruled_questions
from tests.plugins.programs import answerable, plain

ORDERS = [["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]
# In a process of its own, since other tests load OR-Tools, which has another copy of HiGHS.
_SOLVE = """
import highspy, json, sys
for path in sys.argv[1:]:
    highs = highspy.Highs()
    for name, x in dict(output_flag=False, threads=1, mip_rel_gap=0.0, mip_abs_gap=0.0).items():
        highs.setOptionValue(name, x)
    assert highs.readModel(path) == highspy.HighsStatus.kOk, path
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, path
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value)
    print(json.dumps([highs.getObjectiveValue(), [name for name, x in values if x > 0.5]]))
"""


def solved(paths):
    done = subprocess.run([sys.executable, "-c", _SOLVE, *paths], capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def table_of_names(path):
    names = {}
    for name, text in re.findall(r'(?m)^[\\*] ([xyr]\d+) (".*")$', path.read_text("utf-8")):
        names[name] = names.get(name, "") + json.loads(text)
    return names


def is_everyday(question):
    """Floats can tell its amounts apart."""
    amounts = {*question.weights, *question.costs, *(x["kg"] for x in question.catalog.values())}
    return not amounts & {*ruled_questions.AMOUNTS[3][1:], *ruled_questions.AMOUNTS[4]}


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("make", [plain, ruled_questions.asked, gated_questions.asked])
def test_highs_finds_the_optimum_and_an_answer_that_is_allowed(make, ending, tmp_path):
    questions = list(filter(is_everyday, answerable(make, range(70))))
    paths = [tmp_path / f"{at}.{ending}" for at in range(len(questions))]
    for question, path in zip(questions, paths, strict=True):
        hd.save(question.solve(), path)
    assert len(questions) > 20
    for question, path, (objective, on) in zip(questions, paths, solved(paths), strict=True):
        sign = -1 if ending == "mps" and "p" not in question.keywords else 1
        assert sign * objective == pytest.approx(float(question.optimum))
        names = table_of_names(path)
        index = sum(1 << int(names[name]) for name in on if name[0] == "x")
        assert question.allowed[index]
        assert Fraction(question.values[index], ruled_questions.GRAIN) == question.optimum


def test_highs_solves_public_data(data, tmp_path, cli):
    file, k = CASES["boston"]
    paths = tmp_path / "a.lp", tmp_path / "a.mps"
    assert not cli("dksh", data / file, "-k", k, "-o", paths[0], "-o", paths[1]).exit_code
    assert [round(objective) for objective, _ in solved(paths)] == [56, -56]


@pytest.mark.parametrize("ask", [{"k": 5}, {"budget": 4}, {"p": 2}, {"k": 5, "cover": [3]}])
def test_intervals_count_their_widths(ask, tmp_path):
    (tmp_path / "a.csv").write_text("start,end\n1,4\n2,5\n20,21\n4,30\n")
    reading = {"start_column": "start", "end_column": "end"}
    result = (hd.mpu if "p" in ask else hd.dksh)(tmp_path / "a.csv", **ask, **reading)
    hd.save(result, tmp_path / "a.lp")
    assert solved([tmp_path / "a.lp"])[0][0] == pytest.approx(result.objective)


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_labels_stay_text(ending, tmp_path):
    labels = ["End", "a\nENDATA\r", '"\\', "é 茶\x7f\u2028", "x2 >= 1", "w" * 900]
    hd.save(hd.dksh([labels[:2], labels], 2), path := tmp_path / f"a.{ending}")
    assert [table_of_names(path)[f"x{at}"] for at in range(1, 7)] == labels
    assert max(map(len, path.read_bytes().splitlines())) < 255
    assert solved([path])[0][0] == {"lp": 1, "mps": -1}[ending]


def test_numbers_are_the_users_own_and_exact(tmp_path, caplog):
    weights, costs = ["19.99", "0.1234567890123456789"], {"a": "0.05", "b": "1.1"}
    h = hd.Hypergraph.from_edges([["a"], ["b"]], weights=weights, costs=costs)
    hd.save(hd.dksh(h, budget="1.1"), path := tmp_path / "a.lp")
    assert "+ 19.99 y1 + 0.1234567890123456789 y2" in path.read_text()
    assert "r1: + 0.05 x1 + 1.1 x2 <= 1.1\n" in path.read_text()
    assert "more than 15 digits" in caplog.text


def test_a_row_of_thirds_is_multiplied_out(tmp_path):
    h = hd.Hypergraph.from_edges([[1], [2]], costs={1: Fraction(2, 3), 2: Fraction(4, 3)})
    hd.save(hd.dksh(h, budget=2), path := tmp_path / "a.lp")
    assert "r1: + 1 x1 + 2 x2 <= 3\n" in path.read_text()


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["min-exp"], "ratio"),
        (["frontier"], "one question of dksh or mpu"),
        (["plan"], "one question of dksh or mpu"),
        (["dksh", "-k", 2, "--smooth", "auto"], "--smooth"),
        (["mpu", "-p", 2, "--half-life", "3d"], "--half-life"),
        (["dksh", "-k", 2, "--scheduler", "local"], "--scheduler"),
    ],
)
def test_another_question_is_refused_before_the_input_is_read(words, reason, cli, tmp_path):
    done = cli(words[0], tmp_path / "absent.txt", *words[1:], "-o", tmp_path / "a.lp")
    assert done.exit_code == 2 and reason in " ".join(done.stderr.split())
    assert not [*tmp_path.iterdir()]


def test_python_refuses_the_same(tmp_path):
    for result in (hd.min_exp(ORDERS), hd.dksh(ORDERS * 9, 2, smooth=0.1), hd.frontier(ORDERS)):
        with pytest.raises(hd.InputError):
            hd.save(result, tmp_path / "a.mps")


def test_an_input_is_not_replaced(tmp_path):
    (path := tmp_path / "a.lp").write_text("jam tea\ntea\n")
    result = hd.dksh(path, 1, format="lines", allow_missing=1)
    for value in (result, result.program()):
        with pytest.raises(hd.InputError, match="also an input"):
            hd.save(value, path)
