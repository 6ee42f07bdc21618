"""Nothing is lost on the way out, with real pipes, terminals, signals and full disks."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /proc")

HYPERDENSE = f"{shlex.quote(sys.executable)} -m hyperdense"
ORDERS = "order,item\n1,jam\n1,tea\n2,tea\n3,bun\n3,egg\n"
PAIRS = "--edge-column order --vertex-column item"
ASK = f"dksh i.csv {PAIRS} -k 2 --solver popular"
WAITING = """
import pathlib, time
import hyperdense as hd

def wait():
    pathlib.Path("ready").touch()
    time.sleep(0.01)

class Slow:
    name, summary, problems = "slow", "Waits.", (hd.DkSH,)

    def solve(self, problem, context):
        context.report(problem.filled([]))
        while not context.should_stop():
            wait()
        return hd.Answer(None)

class Stuck:
    name, summary, writes = "stuck", "Waits.", (hd.Result,)

    def recognise(self, target):
        return target == "a.stuck"

    def write(self, value, target, options):
        with hd.Target(target).open() as file:
            file.write(b"half")
            while True:
                wait()

@hd.hookimpl
def hyperdense_solvers():
    return [Slow()]

@hd.hookimpl
def hyperdense_sinks():
    return [Stuck()]
"""


@pytest.fixture(autouse=True)
def _in_a_folder_with_orders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    Path("i.csv").write_text(ORDERS)


def shell(line, before=""):
    # Under a limit on the size of files, Python would keep bytecode that is cut short.
    before += " PYTHONDONTWRITEBYTECODE=1"
    command = ["bash", "-o", "pipefail", "-c", f"{before} {HYPERDENSE} {line}"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert "Traceback" not in done.stderr and "Exception ignored" not in done.stderr
    return done


def start(line, **streams):
    streams = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE} | streams
    return subprocess.Popen(shlex.split(f"{HYPERDENSE} {line}"), **streams)


def when_ready(line, **streams):
    Path("waiting.py").write_text(WAITING)
    child = start(f"{line} --plugin waiting.py --time-limit 100", **streams)
    while not Path("ready").exists():
        assert child.poll() is None
        time.sleep(0.01)
    return child


def files():
    return {path.name for path in Path().iterdir()} - {
        "i.csv",
        "waiting.py",
        "ready",
        "__pycache__",
    }


def unread_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    return open(writing, "wb")


@pytest.mark.parametrize(
    "line",
    [
        f"dksh - {PAIRS} -k 2 -o i.csv < i.csv",
        f"convert - i.csv {PAIRS} < i.csv",
        f"convert /dev/stdin link.csv {PAIRS} < i.csv",
        f"{ASK} -o - --output-format csv >> i.csv",
        f"{ASK} --save-config link.csv",
        f"{ASK} >> i.csv",
        "publish absent.csv i.csv -o link.csv",
    ],
)
def test_an_input_is_never_written_under_any_name(line):
    os.link("i.csv", "link.csv")
    done = shell(line)
    assert (done.returncode, Path("i.csv").read_text()) == (2, ORDERS)
    assert "is also an input" in done.stderr


@pytest.mark.parametrize("way", ["/dev/stdout >>", "/dev/fd/3 3>>", "log.txt >>"])
def test_an_open_file_is_added_to(way):
    Path("log.txt").write_text("before\n")
    assert shell(f"{ASK} --output-format csv -o {way} log.txt").returncode == 0
    assert Path("log.txt").read_text().startswith("before\nvertex,")
    assert "Quality" not in Path("log.txt").read_text()


@pytest.mark.parametrize("gone", [["stdout"], ["stdout", "stderr"]])
def test_files_are_written_although_the_reader_has_gone(gone):
    with unread_pipe() as pipe:
        child = start(f"{ASK} -o a.csv -o a.json", **dict.fromkeys(gone, pipe))
        said = child.communicate()[1] or b""
    assert (child.returncode, files()) == (1, {"a.csv", "a.json"})
    assert b"Traceback" not in said and b"Error" not in said


def test_ctrl_c_that_also_ends_the_reader_keeps_the_best_answer():
    with unread_pipe() as pipe:
        child = when_ready(f"dksh i.csv {PAIRS} -k 2 --solver slow -o a.json", stdout=pipe)
        child.send_signal(signal.SIGINT)
        assert b"Traceback" not in child.communicate()[1]
    assert child.returncode == 130
    assert len(json.loads(Path("a.json").read_text())["vertices"]) == 2


def test_a_file_that_fails_keeps_neither_the_others_nor_the_answer_back():
    done = shell(f"{ASK} --output-format json -o /dev/full -o a.json")
    assert (done.returncode, files()) == (1, {"a.json"})
    assert "Quality" in done.stdout and "Cannot write /dev/full: No space" in done.stderr


@pytest.mark.parametrize("how", ["--json", "-o - --output-format json"])
@pytest.mark.parametrize("unbuffered", ["1", ""])
def test_output_that_is_cut_short_is_an_error(how, unbuffered):
    Path("i.csv").write_text(ORDERS + "".join(f"order-{n},tea\n" for n in range(999)))
    done = shell(f"{ASK} {how} > a.json", f"ulimit -f 1; PYTHONUNBUFFERED={unbuffered}")
    assert done.returncode == 1 and "Cannot write standard output" in done.stderr


@pytest.mark.parametrize("line", [f"{ASK} -o a.csv >&-", "--help >&-", "--version > /dev/full"])
def test_a_closed_standard_output_is_one_message(line):
    done = shell(line)
    assert done.returncode == 1 and "Cannot write standard output" in done.stderr
    assert files() == ({"a.csv"} if "a.csv" in line else set())


def test_one_file_gets_one_document():
    assert shell(f"{ASK} -o a.json --json > a.json").returncode == 0
    assert len(json.loads(Path("a.json").read_text())["vertices"]) == 2
    assert "Quality" not in shell(f"{ASK} -o /dev/fd/3 --output-format csv 3>&1").stdout
    assert "two formats" in shell(f"{ASK} -o a.svg --output-format json --plot a.svg").stderr


def test_a_pipe_is_compressed_as_its_name_says():
    os.mkfifo("a.csv.gz")
    assert shell(f"convert i.csv a.csv.gz {PAIRS} & gzip -dc < a.csv.gz").stdout.count("tea") == 2


def test_ctrl_c_during_a_write_still_prints_the_answer():
    child = when_ready(f"{ASK} -o a.stuck", stdout=subprocess.PIPE)
    child.send_signal(signal.SIGINT)
    assert b"Quality" in child.communicate()[0] and child.returncode == 130


def test_closed_input_and_notes_change_nothing():
    assert len(json.loads(shell(f"{ASK} --json <&- 2>&-").stdout)["vertices"]) == 2


def test_a_workbook_on_a_full_disk_is_one_message_and_keeps_the_old_one():
    Path("a.xlsx").write_text("old")
    done = shell(f"{ASK} -o a.xlsx", "ulimit -f 1;")
    assert done.returncode == 1 and "Cannot write a.xlsx" in done.stderr
    assert (files(), Path("a.xlsx").read_text()) == ({"a.xlsx"}, "old")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.parametrize("more", ["--solver popular -o a.stuck", "--solver slow"])
def test_a_signal_leaves_no_temporary_file(number, more):
    with open("i.csv") as orders:
        child = when_ready(f"dksh - {PAIRS} -k 2 {more}", stdin=orders, stdout=subprocess.DEVNULL)
    assert files() or "stuck" not in more
    child.send_signal(number)
    assert b"Traceback" not in child.communicate()[1]
    assert (child.returncode, files()) == (128 + number, set())


def test_ctrl_c_amid_the_first_imports_is_quiet():
    Path("typer.py").write_text("import signal\nsignal.raise_signal(signal.SIGINT)\n")
    done = shell("--version", "PYTHONPATH=.")
    assert (done.returncode, done.stderr) == (130, "")


@pytest.mark.parametrize(
    ("format", "shown"), [("csv", b"\\x1b[2J"), ("json", b"\\x9b"), ("xlsx", b"not for a terminal")]
)
def test_a_terminal_gets_no_escape_code(format, shown, monkeypatch):
    import pty

    monkeypatch.setenv("TERM", "dumb")
    Path("i.csv").write_text("order,item\n1,\x1b[2J\n1,a\x9bb\n", "utf-8")
    ours, theirs = pty.openpty()
    start(f"{ASK} -o - --output-format {format}", stdout=theirs, stderr=theirs).wait()
    seen = os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    assert shown in seen and b"\x1b" not in seen and "\x9b".encode() not in seen
