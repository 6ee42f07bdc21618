"""The size of proofs of an optimum, and the time to write and to check them. About 20 seconds."""

import shutil
import sys
import tempfile
from pathlib import Path

import hyperdense as hd
from benchmarks.report import arguments, publish, run, table

CASES = {
    "boston": ("bench/boston.txt.gz", 10),
    "Northwind": ("files/northwind/order-details.csv", 10),
    "groceries": ("bench/groceries.txt.gz", 30),
    "retail": ("bench/retail.txt.gz", 100),
}


def checker() -> str | None:
    """VeriPB on the path, or where `.ci/veripb` builds it."""
    built = Path.home() / ".cache" / "hyperdense" / "veripb" / "bin"
    return shutil.which("veripb") or shutil.which("veripb", path=built)


def main() -> None:
    data, rows = arguments(__doc__).parse_args().data, []
    veripb = checker() or sys.exit("VeriPB is missing. Run: bash .ci/veripb")
    for name, (file, k) in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            result = hd.dksh(data / file, k, proof=Path(folder) / name)
            model, steps, _, optimal, verdict, seconds = result.proof
            checked = run([veripb, model, steps])
            if not optimal or verdict not in checked.stdout:
                sys.exit(f"The optimum of {name} was not verified: {checked.stdout}")
            sizes = (f"{Path(file).stat().st_size / 1e6:.1f}" for file in (model, steps))
            times = (f"{each:.1f}" for each in (result.seconds, seconds, checked.seconds))
            rows.append([name, k, f"{result.objective:,}", *sizes, *times])
    header = ["instance", "k", "optimum", "model, MB", "steps, MB"]
    publish("proofs", table([*header, "solved in, s", "written in, s", "checked in, s"], rows))


if __name__ == "__main__":
    main()
