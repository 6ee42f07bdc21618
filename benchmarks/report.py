"""What every benchmark shares: its arguments, timing, and writing its table into the docs."""

import argparse
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

DOCS = Path(__file__).parents[1] / "docs"
HYPERDENSE = [sys.executable, "-m", "hyperdense"]

_Value = TypeVar("_Value")


class Finished(NamedTuple):
    seconds: float
    peak_bytes: int
    stdout: str
    stderr: str


def arguments(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, default=Path("../shared/data"), help="public data")
    return parser


def fastest(work: Callable[[], _Value], repeats: int = 3) -> tuple[float, _Value]:
    """The least wall time of several calls, and what the last returned."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        value = work()
        times.append(time.perf_counter() - started)
    return min(times), value


def run(command: Sequence[object], env: dict[str, str] | None = None) -> Finished:
    """Run a whole command, which must succeed, for its wall time and peak resident memory."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdout=out, stderr=err, env=os.environ | (env or {})
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        if process.returncode:
            raise RuntimeError(f"{command} exited with {process.returncode}: {err.read()}")
        return Finished(seconds, usage.ru_maxrss * 1024, out.read(), err.read())


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    processor = named[1] if named else platform.machine()
    return f"{os.cpu_count()} cores of {processor}, Python {platform.python_version()}"


def publish(page: str, name: str, text: str) -> None:
    """Print `text`, and put it between `<!-- name -->` and `<!-- /name -->` in docs/`page`."""
    text = f"{text}\n\nMeasured on {machine()}."
    print(text)
    path, opening, closing = DOCS / page, f"<!-- {name} -->", f"<!-- /{name} -->"
    before, _, rest = path.read_text().partition(opening)
    if closing not in rest:
        raise RuntimeError(f"{path} has no place for {name}")
    path.write_text(f"{before}{opening}\n{text}\n{rest[rest.index(closing) :]}")
