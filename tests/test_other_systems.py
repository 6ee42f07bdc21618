"""What Windows and macOS do differently, as far as Linux can imitate it."""

import errno
import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path
from types import SimpleNamespace

import pytest

import hyperdense as hd
from hyperdense.cli import windows

ORDERS = "jam tea\njam tea\ntea\nbun egg\n"
# Typer asks os.name, and then expands variables by the rules of Windows.
AS_ON_WINDOWS = """
import ntpath, os, types, typer.core
from hyperdense.cli import process, windows
typer.core.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})
os.path.expandvars = ntpath.expandvars
windows.IS_WINDOWS = True
process.main()
"""


@pytest.fixture(autouse=True)
def _in_a_folder_with_orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.txt").write_text(ORDERS)


@pytest.fixture
def on_windows(cli, monkeypatch):
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    return cli


def printed(done):
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout)


def test_windows_expands_wildcards_in_files_and_nothing_in_other_words():
    labels = ["$least", "%least%", "*.txt", "~"]
    Path("odd.txt").write_text(" ".join(f'"{label}"' for label in labels) + "\n")
    words = ["dksh", "o*.txt", "--format", "lines", "-k", "4", "--solver", "popular", "--json"]
    words += [word for label in labels for word in ("--include", label)]
    done = subprocess.run(
        [sys.executable, "-c", AS_ON_WINDOWS, *words],
        env=os.environ | {"least": "10"},
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr
    assert sorted(json.loads(done.stdout)["vertices"]) == sorted(labels)


def test_windows_reads_every_match_and_takes_brackets_as_part_of_a_name(on_windows):
    Path("orders1.txt").write_text("rye tea\n")
    Path("orders[1].txt").write_text("rye tea\nrye jam\n")
    for word, edges in ("orders*.txt", 7), ("orders?.txt", 1), ("orders[1]*", 2):
        assert printed(on_windows("info", "--json", word))["edges"] == edges
    assert "*.csv" in on_windows("info", "*.csv").stderr


def test_windows_resolves_a_file_flag_only_to_one_file(on_windows, monkeypatch, tmp_path):
    for name in "HOME", "USERPROFILE":
        monkeypatch.setenv(name, str(tmp_path))
    command = ("dksh", "orders.txt", "-k", 2, "--solver", "popular", "--json", "--include-file")
    Path("must-1.txt").write_text("egg\n")
    assert "egg" in printed(on_windows(*command, "~/must-*.txt"))["vertices"]
    Path("must-2.txt").write_text("bun\n")
    done = on_windows(*command, "must-*.txt")
    assert (done.exit_code, "must-*.txt" in done.stderr) == (2, True)


def test_elsewhere_wildcards_are_left_to_the_shell(cli, monkeypatch):
    monkeypatch.setattr(windows, "IS_WINDOWS", False)
    assert cli("info", "o*.txt").exit_code == 2


def test_windows_ends_quietly_when_the_reader_has_gone():
    setup = f"""
        import sys
        def write(text): raise OSError({errno.EINVAL}, "Invalid argument")
        sys.stdout.write = write
    """
    command = [sys.executable, "-c", textwrap.dedent(setup) + AS_ON_WINDOWS, "plugins", "--json"]
    done = subprocess.run(command, env=os.environ | {"PYTHONUNBUFFERED": ""}, capture_output=True)
    assert (done.returncode, done.stderr) == (1, b"")


def test_a_file_that_a_spreadsheet_holds_open_is_refused_before_solving(cli, monkeypatch):
    """Windows lets nobody else write it, although its permissions would."""
    Path("answer.csv").write_text("old")
    os_open = os.open

    def held(path, flags, *rest, **more):
        if Path(path).name == "answer.csv" and flags & os.O_WRONLY:
            raise PermissionError(errno.EACCES, "Permission denied")
        return os_open(path, flags, *rest, **more)

    monkeypatch.setattr(os, "open", held)
    done = cli("dksh", "orders.txt", "-k", 2, "-o", "answer.csv")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "another program has it open" in done.stderr


def test_a_file_that_is_opened_during_the_write_is_kept_with_no_draft_beside_it(monkeypatch):
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "replace", refuse)
    with pytest.raises(hd.HyperdenseError, match="another program has it open"):
        hd.save(hd.load([["rye"]]), "orders.txt")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"orders.txt": ORDERS}


def test_a_legacy_code_page_changes_no_file_and_stops_no_command():
    Path("orders.txt").write_text("茶 crème\n茶\n", "utf-8")
    legacy = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    outputs = ["answer.json", "answer.csv", "answer.hif", "answer.graphml"]
    words = ["dksh", "orders.txt", "-k", "2", "--solver", "popular"]
    done = subprocess.run(
        [sys.executable, "-m", "hyperdense", *words, *(f"--output={name}" for name in outputs)],
        env=os.environ | legacy | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr
    assert "\\u8336" in done.stdout.decode("cp1252")
    for name in outputs:
        assert "茶" in Path(name).read_text("utf-8"), name


def test_a_result_that_powershell_redirected_is_verified(cli):
    answer = cli("dksh", "orders.txt", "-k", 2, "--solver", "popular", "--json").stdout
    Path("answer.json").write_text(answer, "utf-16", newline="\r\n")
    assert printed(cli("verify", "orders.txt", "answer.json", "--json"))["passed"]


def test_processor_cores_are_counted_without_sched_getaffinity(monkeypatch):
    class Counting:
        name, summary, problems = "counting", "Notes its threads.", (hd.DkSH,)

        def solve(self, problem, context):
            self.workers = context.workers
            return hd.Answer(problem.filled([]))

    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 7)
    registry, solver = hd.Registry.discover(), Counting()
    registry.add(solver)
    hd.dksh("orders.txt", k=2, solver="counting", registry=registry)
    assert solver.workers == 7


def test_on_windows_helper_processes_escape_ctrl_c_and_end_without_killpg(monkeypatch):
    from hyperdense.experiments import worker
    from hyperdense_plugins.highs import bridge

    popen, started = subprocess.Popen, []

    def start(*arguments, creationflags=0, **keywords):
        started.append((creationflags, popen(*arguments, **keywords)))
        return started[-1][1]

    monkeypatch.setattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 512, raising=False)
    monkeypatch.setattr(subprocess, "Popen", start)
    monkeypatch.setattr(worker, "sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))
    monkeypatch.delattr(os, "killpg", raising=False)
    (trial,) = hd.compare("orders.txt", k=2, solvers=["popular"]).trials
    assert trial.objective == 3
    bridge._Process().end()
    assert [(flags, child.poll() is None) for flags, child in started] == [(512, False)] * 2
