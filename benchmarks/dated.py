"""`smooth="auto"` beside the strongest ranking and the plain optimum, on the next period."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import mean
from typing import Any

import pandas as pd

import hyperdense as hd
from benchmarks import report
from benchmarks.dated_sets import SETS, online_retail
from benchmarks.records import recorded

TARGETS = {("orders", 100): 130, ("orders", 500): 440}
TARGETS |= {("revenue", 300): 110_000, ("revenue", 1000): 360_000}
"""For Online Retail, as its two files divide it."""
QUESTIONS = {
    "online-retail": (("orders", 500), ("revenue", 1000)),
    "ta-feng": (("orders", 1000), ("revenue", 1000)),
    "takeaway": (("orders", 20), ("orders", 60)),
    "tags-ubuntu": (("orders", 100),),
    "tags-math": (("orders", 100),),
}
CUTS = (0.6, 0.7, 0.8, 0.9)
"""The share of the orders that are the past. The next tenth follows."""
TOLERANCE = 0.02
Run = dict[str, Any]


def filled(lines: pd.DataFrame, by: str, chosen: set[Any]) -> float:
    """Counted here, so that the figure does not rest on hyperdense."""
    whole = lines["product"].isin(chosen).groupby(lines.order).all()
    return float(
        whole.sum() if by == "orders" else lines.groupby("order").amount.sum()[whole].sum()
    )


def measure(past: pd.DataFrame, new: pd.DataFrame, by: str, k: int) -> Run:
    how: dict[str, Any] = {"edge_column": "order", "vertex_column": "product"}
    how |= {"weight_column": "amount", "sum_weights": True} if by == "revenue" else {}
    h = hd.load(past, **how)
    plain, smooth = hd.dksh(h, k), hd.dksh(h, k, smooth="auto")
    held = smooth.with_holdout(hd.load(new, **how)).to_dict()
    return {
        "plain": filled(new, by, set(plain.vertices)),
        "smooth": filled(new, by, set(smooth.vertices)),
        "seconds": smooth.seconds,
        "holdout": held["holdout"],
        "smoothing": held["smoothing"],
    }


def splits(folder: Path) -> Iterator[tuple[str, str, pd.DataFrame, pd.DataFrame, Any]]:
    following = online_retail(folder, "online-retail-next")
    yield "online-retail", "its files", online_retail(folder), following, TARGETS
    for name, read in SETS.items():
        lines = read(folder)
        dates = lines.groupby("order").date.first()
        for cut in CUTS:
            start, end = dates.quantile([cut, round(cut + 0.1, 9)], interpolation="lower")
            new = lines[(lines.date > start) & (lines.date <= end)]
            yield name, f"{cut:.0%}", lines[lines.date <= start], new, QUESTIONS[name]


def leads(run: Run) -> tuple[float, float]:
    ranking = run["holdout"]["baseline"]["covered_weight"]
    return run["smooth"] / ranking - 1, run["smooth"] / run["plain"] - 1


def holds(run: Run) -> bool:
    expected = run["smoothing"]["expected"]
    return bool(expected["low"] <= run["holdout"]["share"] <= expected["high"])


def row(run: Run) -> list[object]:
    how, expected = run["smoothing"], run["smoothing"]["expected"]
    recipe = f"{how['half_life']}, {how['bonus']}" if how["half_life"] else "plain"
    counts = run["holdout"]["baseline"]["covered_weight"], run["plain"], run["smooth"]
    return [
        *(f"{count:,.0f}" for count in counts),
        "a ranking" if how["ranking"] else recipe,
        how["folds"],
        f"{run['holdout']['share']:.1%} ({expected['low']:.1%} to {expected['high']:.1%})",
    ]


def summary(runs: list[Run]) -> str:
    lines = []
    for rival, gains in zip(
        ("strongest ranking", "plain optimum"), zip(*map(leads, runs), strict=True), strict=True
    ):
        near = sum(gain >= -TOLERANCE for gain in gains)
        lines.append(
            (f"Lead over the {rival}: mean, and worst", f"{mean(gains):+.1%}, {min(gains):+.1%}")
        )
        lines.append(("Cases at most 2% behind it", f"{near} of {len(runs)}"))
    lines.append(("Outcomes within the 95% range", f"{sum(map(holds, runs))} of {len(runs)}"))
    lines.append(("The longest solve", f"{max(run['seconds'] for run in runs):.1f} s"))
    return report.table(["over all cases", "result"], lines)


def main() -> None:
    parser = report.arguments(__doc__)
    parser.add_argument("--reuse", action="store_true", help="keep the cases already measured")
    given, rows, runs, missed = parser.parse_args(), [], [], []
    for name, cut, past, new, questions in splits(given.data / "dated"):
        for by, k in questions:
            work = partial(measure, past, new, by, k)
            runs.append(run := recorded(f"dated-{name}-{cut}-{by}-{k}", work, reuse=given.reuse))
            rows.append([name, cut, by, f"{k:,}", *row(run)])
            missed += [(by, k)] * (questions is TARGETS and run["smooth"] < TARGETS[by, k])
    header = ["set", "cut", "by", "k", "strongest ranking", "plain optimum", "smoothed"]
    header += ["half-life, bonus", "folds", "share (95% range)"]
    report.publish("dated", f"{summary(runs)}\n\n{report.table(header, rows)}")
    if missed:
        raise SystemExit(f"Online Retail is below its target for {missed}.")


if __name__ == "__main__":
    main()
