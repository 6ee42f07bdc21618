"""`new-plugin`, `check`, `solvers` and `plugins`."""

import json
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

MINE = ("--plugin", "my-greedy/hyperdense_my_greedy.py")


@pytest.fixture(autouse=True)
def scaffold(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("orders.txt").write_text("jam tea\njam tea\nbun egg ham\n")
    return cli("new-plugin", "my-greedy")


def edit(old, new):
    file = Path(MINE[1])
    file.write_text(file.read_text().replace(old, new))


def test_the_scaffold_is_a_package_whose_own_tests_pass(scaffold):
    assert f"hyperdense check my-greedy --plugin {MINE[1]}" in scaffold.stdout
    project = tomllib.loads(Path("my-greedy/pyproject.toml").read_text())["project"]
    assert project["name"] == "hyperdense-my-greedy"
    assert project["entry-points"] == {"hyperdense": {"my-greedy": "hyperdense_my_greedy"}}
    done = subprocess.run([sys.executable, "-m", "pytest"], cwd="my-greedy", capture_output=True)
    assert b"2 passed" in done.stdout


@pytest.mark.parametrize("name", ["none", "options", "hyperdense-Big_2", "deep/er/est"])
def test_any_usable_name_gives_a_solver_that_loads(cli, name):
    solver, module = cli("new-plugin", name).stdout.splitlines()[-2].split()[2::2]
    done = cli("dksh", "orders.txt", "-k", 2, "--solver", solver, "--plugin", module, "--json")
    assert json.loads(done.stdout)["objective"] == 2


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("my-greedy", "exists already"),
        ("auto", "is taken"),
        ("plugins", "is taken"),
        ("2opt", "Start with a letter"),
        ("a b", "cannot name a plugin"),
        ("sink", "cannot name a plugin"),
        ("orders.txt/inner", "Cannot write"),
    ],
)
def test_an_unusable_name_writes_nothing(cli, name, message):
    before = sorted(Path().rglob("*"))
    done = cli("new-plugin", name)
    assert (done.exit_code, sorted(Path().rglob("*"))) == (2, before)
    assert message in done.stderr


def test_options_are_listed_set_and_checked(cli):
    assert "tries whole number 20 How many orders to try." in " ".join(
        cli("solvers", "my-greedy", *MINE).stdout.split()
    )
    edit("problem.filled([])", "problem.filled([2, 3])")
    ask = ("dksh", "orders.txt", "-k", 2, "--solver", "my-greedy", "--json", *MINE)
    assert json.loads(cli(*ask).stdout)["objective"] == 2
    assert json.loads(cli(*ask, "--set", "tries=0").stdout)["objective"] == 0
    refused = cli(*ask, "--set", "tries=many")
    assert refused.exit_code == 2
    assert "whole number" in refused.stderr


def test_a_loose_file_takes_part_in_compare_with_its_options(cli):
    edit("from dataclasses", "from __future__ import annotations\nimport typing\nfrom dataclasses")
    edit("tries: int", "tries: typing.Literal[0, 20]")
    done = cli("compare", "orders.txt", "-k", 2, "--solver", "my-greedy", "--json", *MINE)
    (trial,) = json.loads(done.stdout)["trials"]
    assert (trial["solver"], trial["objective"]) == ("my-greedy", 2)


def test_check_exits_with_1_and_prints_the_instance(cli):
    edit("return hd.Answer(best)", "print('noise'); return hd.Answer(best, optimal=True)")
    ask = ("check", "my-greedy", "--instances", 0, "--set", "tries=0", *MINE)
    done = cli(*ask)
    assert done.exit_code == 1
    assert "solver='my-greedy', seed=" in done.stdout
    assert "options={'tries': '0'}" in done.stdout
    assert json.loads(cli(*ask, "--json").stdout)["passed"] is False


def test_check_takes_a_format(cli):
    done = cli("check", "--format", "hif", "--json")
    assert (done.exit_code, json.loads(done.stdout)["passed"]) == (0, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "Name a solver"),
        (("flwo",), "Did you mean 'flow'"),
        (("popular", "--set", "skip=1"), "skip is no option of 'popular'"),
        (("popular", "--grace", 0), "above 0 seconds"),
        (("popular", "--sample", "a.txt"), "--sample is for a source"),
        (("--format", "html"), "'html' has no source"),
    ],
)
def test_a_bad_check_is_bad_usage(cli, arguments, message):
    done = cli("check", *arguments)
    assert done.exit_code == 2
    assert message in done.stderr


def test_check_needs_no_test_library():
    program = (
        "import sys; sys.modules.update(pytest=None, hypothesis=None)\n"
        "from hyperdense.testing import check_solver\n"
        "print(check_solver('popular', instances=0))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout.startswith("The solver 'popular' passed.")


def test_plugins_shows_a_load_error_as_plain_text(cli):
    Path("bad.py").write_text("raise OSError('[bold]\\x1b[2J')")
    done = cli("plugins", "--plugin", "bad.py", *MINE)
    shown = " ".join(done.stdout.split())
    assert done.exit_code == 0
    assert "bad.py - skipped: OSError: [bold]\\x1b[2J" in shown
    assert "solvers: my-greedy" in shown


def test_plugins_lists_the_options_of_a_source(cli):
    parts = json.loads(cli("plugins", "intervals", "--json").stdout)["parts"]
    assert "start_column" in [option["name"] for option in parts[0]["options"]]
