import json
import signal
import subprocess
import sys

import pytest

import hyperdense as hd


@pytest.fixture
def triangle(tmp_path):
    path = tmp_path / "edges.txt"
    path.write_text("a b\nb c\na c\nc d\nc e\n")
    return path


def test_generated_intervals_are_read_back_and_hold_their_planted_set(cli, tmp_path):
    path = tmp_path / "made.csv"
    asked = ("--planted", 20, "--max-weight", 9, "--seed", 3)
    made = json.loads(cli("generate", "intervals", *asked, "-o", path, "--json").stdout)
    h = hd.load(path, format="intervals")
    assert (h.n_edges, h.n_incidences) == (made["edges"], made["incidences"])
    assert h.covered_weight(h.vertex_labels.find(made["planted"])) == made["planted_weight"] > 250


def test_a_planted_instance_is_written_by_its_extension(cli, tmp_path):
    shown = cli("generate", "planted", "--edges", 200, "-o", tmp_path / "made.txt").stdout
    made = hd.generate("planted", edges=200)
    assert str(made.planted[0]) in shown
    written = [
        set(map(int, line.split())) for line in (tmp_path / "made.txt").read_text().splitlines()
    ]
    assert written == list(map(set, made.hypergraph.labelled_edges()))


def test_generate_needs_somewhere_to_write(cli):
    result = cli("generate", "random")
    assert (result.exit_code, "-o" in result.stderr) == (2, True)


def test_compare_lists_answers_and_reasons_as_json(cli, triangle):
    result = cli("compare", triangle, "-k", 3, "--solver", "interval,popular", "--json")
    found = json.loads(result.stdout)
    assert (found["problem"], found["parameters"], found["objective"]) == ("dksh", {"k": 3}, 3)
    assert [(t["solver"], t["status"]) for t in found["trials"]] == [
        ("popular", "feasible"),
        ("interval", "declined"),
    ]


def test_ctrl_c_shows_what_is_finished(triangle, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import os, signal, time\n"
        "import hyperdense as hd\n"
        "os.environ.setdefault('COMMAND_ID', str(os.getpid()))\n"
        "class Mine:\n"
        "    name, summary, problems = 'mine', '', (hd.MpU,)\n"
        "    def solve(self, problem, context):\n"
        "        os.kill(int(os.environ['COMMAND_ID']), signal.SIGINT)\n"
        "        time.sleep(60)\n"
        "hyperdense_solvers = hd.hookimpl(lambda: [Mine()])\n"
    )
    words = ["compare", triangle, "-p", "3", "--solver", "popular,mine", "--plugin", "mine.py"]
    done = subprocess.run(
        [sys.executable, "-m", "hyperdense", *words],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        # A test run in the background inherits a Ctrl-C that is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert done.returncode == 130
    assert "mpu with p = 3: best 3" in done.stdout
    assert done.stdout.split()[-2:] == ["mine", "interrupted"]
