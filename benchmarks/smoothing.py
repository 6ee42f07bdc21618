"""`smooth="auto"` beside the strongest ranking and the plain optimum, on data held out."""

import gzip
import random
from collections import Counter, defaultdict
from pathlib import Path
from statistics import mean
from typing import Any

import hyperdense as hd
from benchmarks import report
from benchmarks.instances import instance_path
from benchmarks.records import recorded

SAMPLES = (
    ("groceries", None),
    ("retail", 5_000),
    ("retail", None),
    ("walmart", None),
    ("cooking", None),
    ("tags-math", 20_000),
    ("ndc-substances", 20_000),
)
"""An instance, and how many of its hyperedges are the past. None is half. The rest are new."""
SHARES = (0.02, 0.05, 0.15)
"""k, as a share of the vertices that the past holds."""
TOLERANCE = 0.02


def split(path: Path, past: int | None) -> tuple[list[list[int]], list[list[int]]]:
    with gzip.open(path, "rt") as file:
        edges = [sorted(set(map(int, line.split()))) for line in file if line.strip()]
    random.Random(0).shuffle(edges)
    past = past or len(edges) // 2
    return edges[:past], edges[past : 2 * past]


def measure(past: list[list[int]], new: list[list[int]], share: float) -> dict[str, Any]:
    degrees = Counter(vertex for edge in past for vertex in edge)
    shares: defaultdict[int, float] = defaultdict(float)
    for edge in past:
        for vertex in edge:
            shares[vertex] += 1 / len(edge)
    k, h = round(share * len(degrees)), hd.load(past)
    plain, smooth = hd.dksh(h, k), hd.dksh(h, k, smooth="auto")
    choices = {
        "popular": {vertex for vertex, _ in degrees.most_common(k)},
        "shares": set(sorted(shares, key=lambda vertex: -shares[vertex])[:k]),
        "plain": set(plain.vertices),
        "smooth": set(smooth.vertices),
    }
    if any(len(chosen) != k for chosen in choices.values()):
        raise SystemExit(f"An answer does not have {k} vertices.")
    covered = {name: sum(map(chosen.issuperset, new)) for name, chosen in choices.items()}
    return {
        "past": len(past),
        "k": k,
        **covered,
        "ranking": max(covered["popular"], covered["shares"]),
        "on_past": smooth.objective,
        "warned": "--smooth" in str(plain.describe().facts),
        "seconds": smooth.seconds,
        "smoothing": smooth.to_dict()["smoothing"],
    }


def ahead(run: dict[str, Any], *of: str) -> float:
    return run["smooth"] / max(1, *(run[name] for name in of)) - 1


def expected(run: dict[str, Any], name: str = "share") -> float:
    return run["smoothing"]["expected"][name] * run["past"]


def row(name: str, run: dict[str, Any]) -> list[object]:
    counts = (f"{run[column]:,}" for column in ("past", "k", "ranking", "plain", "smooth"))
    estimate = f"{expected(run):,.0f} ({expected(run, 'low'):,.0f} to {expected(run, 'high'):,.0f})"
    how = run["smoothing"]["bonus"], run["smoothing"]["folds"], estimate
    return [name, *counts, f"{ahead(run, 'ranking', 'plain'):+.1%}", *how, "yes" * run["warned"]]


def summary(runs: list[dict[str, Any]]) -> str:
    within = sum(ahead(run, "ranking", "plain") >= -TOLERANCE for run in runs)
    inside = sum(expected(run, "low") <= run["smooth"] <= expected(run, "high") for run in runs)
    errors = [expected(run) / run["smooth"] - 1 for run in runs]
    naive = [run["on_past"] / run["smooth"] - 1 for run in runs]
    lines = [
        ("Cases within 2% of the better of the two", f"{within} of {len(runs)}"),
        ("The worst case", f"{min(ahead(run, 'ranking', 'plain') for run in runs):+.1%}"),
        (
            "Mean lead over the strongest ranking",
            f"{mean(ahead(run, 'ranking') for run in runs):+.1%}",
        ),
        ("Mean lead over the plain optimum", f"{mean(ahead(run, 'plain') for run in runs):+.1%}"),
        ("Outcomes within the 95% range", f"{inside} of {len(runs)}"),
        ("Error of the estimate: mean, and mean size", _errors(errors)),
        ("The same, if coverage of the past were the estimate", _errors(naive)),
    ]
    return report.table(["over all cases", "result"], lines)


def _errors(errors: list[float]) -> str:
    return f"{mean(errors):+.1%}, {mean(map(abs, errors)):.1%}"


def main() -> None:
    parser = report.arguments(__doc__)
    parser.add_argument("--reuse", action="store_true", help="keep the cases already measured")
    given, rows, runs = parser.parse_args(), [], []
    for name, size in SAMPLES:
        past, new = split(instance_path(given.data, name), size)
        for share in SHARES:
            run = recorded(
                f"smoothing-{name}-{len(past)}-{share}",
                lambda: measure(past, new, share),  # noqa: B023
                reuse=given.reuse,
            )
            runs.append(run)
            rows.append(row(name, run))
    header = ["instance", "past", "k", "strongest ranking", "plain optimum", "smoothed"]
    header += ["against the better", "bonus", "folds", "expected (95% range)", "warned"]
    report.publish("smoothing", f"{summary(runs)}\n\n{report.table(header, rows)}")
    if min(ahead(run, "ranking", "plain") for run in runs) < -TOLERANCE:
        raise SystemExit(f"A case is over {TOLERANCE:.0%} behind the better of the two.")


if __name__ == "__main__":
    main()
