"""Whole commands, from a plain install in a new environment. About a minute."""

import sys
import tempfile
from pathlib import Path

from benchmarks.instances import instance_path
from benchmarks.report import arguments, publish, run, table

ROOT = Path(__file__).parents[1]


def main() -> None:
    data = arguments(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as folder:
        python, uv = Path(folder, "bin", "python"), [sys.executable, "-m", "uv"]
        run([*uv, "venv", "--python", sys.executable, folder])
        run([*uv, "pip", "install", "--compile-bytecode", "--python", python, ROOT])
        command = python.with_name("hyperdense")

        def seconds(*words: object, repeats: int = 5) -> float:
            return min(run(words).seconds for _ in range(repeats))

        def dksh(name: str, k: int, repeats: int = 5) -> float:
            return seconds(command, "dksh", instance_path(data, name), "-k", k, repeats=repeats)

        times = {
            "first `dksh` on `boston`, k = 10, which compiles the engine": dksh("boston", 10, 1),
            "the same again": dksh("boston", 10),
            "`dksh` on `retail`, k = 100": dksh("retail", 100),
            "`--help`": seconds(command, "--help"),
            "for scale: `python -c 'import numba'`": seconds(python, "-c", "import numba"),
            "for scale: `python -c 'import typer'`": seconds(python, "-c", "import typer"),
        }
    rows = [[name, f"{value:.2f}"] for name, value in times.items()]
    publish("startup", table(["command", "seconds"], rows))


if __name__ == "__main__":
    main()
