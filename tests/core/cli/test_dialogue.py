"""On a real pseudo-terminal, a question is asked and the command goes on with the answer."""

import json
import os
import re
import select
import subprocess
import sys
import tomllib

import pytest

pty = pytest.importorskip("pty", reason="There are no pseudo-terminals here.")

SALES = "Vorgang;Ware;Stück\nA;tea;1\nA;jam;2\nB;tea;1\nC;tea;1\nC;jam;1\nD;fig;1\n"


class Terminal:
    """Standard output goes to a pipe, as under `| jq`."""

    def __init__(self, folder, *words, stdin=None):
        self.main, own = pty.openpty()
        self.process = subprocess.Popen(
            [sys.executable, "-m", "hyperdense", *words],
            stdin=own if stdin is None else stdin,
            stdout=subprocess.PIPE,
            stderr=own,
            cwd=folder,
            env=os.environ | {"NO_COLOR": "1", "PYTHONUTF8": "1"},
        )
        os.close(own)
        self._shown, self._seen = b"", 0

    @property
    def shown(self):
        return re.sub(r"\x1b\[[\d;?]*\w", "", self._shown.decode(errors="replace"))

    def _read(self):
        assert select.select([self.main], [], [], 120)[0], self.shown
        try:
            chunk = os.read(self.main, 1 << 16)
        except OSError:  # The other end is closed.
            chunk = b""
        self._shown += chunk
        return chunk

    def answer(self, prompt, typed):
        while (at := self.shown.find(prompt, self._seen)) < 0:
            assert self._read(), self.shown
        self._seen = at + len(prompt)
        os.write(self.main, (typed() if callable(typed) else typed).encode())

    def choose(self, words):
        self.answer(
            "Number, 1 to", lambda: re.findall(rf"(\d+)  -.*{words}", self.shown)[-1] + "\n"
        )

    def end(self):
        while self._read():
            pass
        os.close(self.main)
        return self.process.communicate()[0].decode(), self.process.returncode


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "sales.csv").write_text(SALES, encoding="utf-8")
    return tmp_path


def test_it_asks_for_the_columns_answers_and_saves_a_configuration(folder, cli):
    terminal = Terminal(folder, "dksh", "sales.csv", "-k", "2", "--json")
    terminal.answer("Number, 1 to", "99\n")
    terminal.choose("order lines:")
    assert re.search(r"2  Ware +3  tea \| jam \| fig", terminal.shown)
    terminal.answer("--edge-column (", "Vorgnag\n")
    terminal.answer("--edge-column (", "vorgang\n")
    terminal.answer("--vertex-column (", "2\n")
    terminal.answer("Save these flags", "shop.toml\n")
    printed, code = terminal.end()
    assert code == 0 and "no column 'Vorgnag'" in terminal.shown
    assert (json.loads(printed)["vertices"], json.loads(printed)["objective"]) == (
        ["tea", "jam"],
        3,
    )
    saved = tomllib.loads((folder / "shop.toml").read_text())
    assert (saved["edge-column"], saved["vertex-column"], saved["k"]) == ("Vorgang", "Ware", 2)
    assert json.loads(cli("dksh", "--config", str(folder / "shop.toml")).stdout)["objective"] == 3


def test_one_answer_leads_to_the_next_question_and_nothing_is_saved_unasked(folder):
    (folder / "old.csv").write_bytes("Čaj;Džem\nA;čaj\nA;džem\nB;čaj\n".encode("cp1250"))
    terminal = Terminal(folder, "info", "old.csv", "--json")
    terminal.choose("Čaj")
    terminal.choose("order lines with no header")
    terminal.answer("--edge-column (number", "1\n")
    terminal.answer("--vertex-column (number", "2\n")
    terminal.answer("Save these flags", "\n")
    printed, code = terminal.end()
    assert (code, json.loads(printed)["edges"]) == (0, 3)
    assert {path.name for path in folder.iterdir()} == {"old.csv", "sales.csv"}


@pytest.mark.parametrize("typed", ["\n", "\x04"])
def test_with_no_answer_it_stops_as_for_bad_input(folder, typed):
    terminal = Terminal(folder, "info", "sales.csv")
    terminal.answer("Number, 1 to", typed)
    assert terminal.end() == ("", 2) and "No answer" in terminal.shown


def test_it_does_not_ask_where_the_input_is_standard_input(folder):
    with (folder / "sales.csv").open() as piped:
        terminal = Terminal(folder, "info", "-", stdin=piped)
        assert terminal.end() == ("", 2) and "Number, 1 to" not in terminal.shown


def test_elsewhere_it_shows_the_columns_and_the_flags_but_no_command(folder, cli):
    (folder / "sales.csv").write_text(SALES.replace("fig", "\x1b[2Jfig"), encoding="utf-8")
    done = cli("dksh", str(folder / "sales.csv"), "-k", "2")
    assert (done.exit_code, done.stdout) == (2, "") and "hyperdense dksh" not in done.stderr
    assert "--edge-column NAME --vertex-column NAME" in done.stderr
    assert "tea | jam | \\x1b[2Jfig" in done.stderr
