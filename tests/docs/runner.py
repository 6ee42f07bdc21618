"""Follows a Markdown page as a reader would: `python tests/docs/runner.py PAGE FOLDER`.

Blocks fenced as `sh`, `bash` or `python` run in order. Shell blocks share a working folder and
exported variables. A Python block that does not start with an import continues the one before.
`hyperdense` and `python` are those of the interpreter that runs this file.

A comment on the line before a fence changes what happens to that block:

    <!-- not run -->     It is left out.
    <!-- fails -->       It must exit with a code other than 0.
    <!-- file: PATH -->  It is saved as PATH.
    <!-- output -->      The last run printed its lines, in this order. '...' matches anything.
    <!-- installs -->    The test suite stops here, to keep its environment; .ci/outside goes on.
"""

import os
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

_FENCE = re.compile(
    r"(?:^[ ]*<!--[ ]*(?P<mark>[^\n]*?)[ ]*-->\n+)?"
    r"^(?P<fence>[ ]*`{3,})(?P<language>\w*)[^\n]*\n(?P<text>.*?)^(?P=fence)[ ]*$",
    re.MULTILINE | re.DOTALL,
)
_LANGUAGES = ("sh", "bash", "python")
_LONGEST_RUN = 600


class Block(NamedTuple):
    line: int
    mark: str
    language: str
    text: str


class PageError(AssertionError):
    pass


def blocks(page):
    text = Path(page).read_text("utf-8")
    for found in _FENCE.finditer(text):
        line = text.count("\n", 0, found.start("fence")) + 1
        yield Block(line, found["mark"] or "", found["language"], textwrap.dedent(found["text"]))


def follow(page, folder, *, installs=False):
    """Returns how many blocks were run."""
    count, printed = 0, ""
    with TemporaryDirectory() as scratch:
        session = _Session(Path(folder), Path(scratch))
        for block in blocks(page):
            where = f"{page}, line {block.line}"
            if block.mark == "installs" and not installs:
                break
            if block.mark.startswith("file:"):
                session.save(block.mark.removeprefix("file:").strip(), block.text)
            elif block.mark == "output":
                _require_printed(block.text, printed, where)
            elif block.mark != "not run" and block.language in _LANGUAGES:
                if not installs and re.search(r"\b(pipx?3?|tool) install\b", block.text):
                    raise PageError(f"{where}: mark this block 'installs' or 'not run'.")
                code, printed = session.run(block)
                if bool(code) != (block.mark == "fails"):
                    raise PageError(f"{where}: exit code {code}.\n{block.text}\n{printed}")
                count += 1
    return count


def _require_printed(expected, printed, where):
    left = (" ".join(line.split()) for line in printed.splitlines())
    for line in filter(str.strip, expected.splitlines()):
        pattern = ".*".join(map(re.escape, " ".join(line.split()).split("...")))
        if line.strip() != "..." and not any(re.fullmatch(pattern, each) for each in left):
            raise PageError(f"{where}: the output lacks {line!r}.\n{printed}")


class _Session:
    def __init__(self, folder, scratch):
        self._folder, self._scratch, self._python = folder, scratch, ""
        (scratch / "variables").touch()

    def save(self, path, text):
        (self._folder / path).parent.mkdir(parents=True, exist_ok=True)
        (self._folder / path).write_text(text, "utf-8")

    def run(self, block):
        commands = block.text
        if block.language == "python":
            fresh = block.text.startswith(("import ", "from "))
            self._python = ("" if fresh else self._python) + block.text
            commands = f"python -c {shlex.quote(self._python)}"
        variables, place = (shlex.quote(str(self._scratch / name)) for name in ("variables", "pwd"))
        script = (
            f"source {variables}\ntrap 'export -p > {variables}; pwd > {place}' EXIT\n{commands}"
        )
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", script],
            cwd=self._folder,
            env=os.environ | {"PATH": path, "COLUMNS": "100"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=_LONGEST_RUN,
        )
        self._folder = Path((self._scratch / "pwd").read_text().removesuffix("\n"))
        return done.returncode, done.stdout


if __name__ == "__main__":
    try:
        print(f"Followed {sys.argv[1]}: {follow(*sys.argv[1:], installs=True)} blocks ran.")
    except PageError as error:
        sys.exit(str(error))
