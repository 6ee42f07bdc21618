"""The whole frontier within the default time limit, beside reference answers for single sizes."""

import numpy as np

import hyperdense as hd
from benchmarks import report
from benchmarks.instances import covered_weight, instance_path, read_cases

INSTANCES = ("retail", "walmart", "tags-math", "cooking", "facebook", "groceries")
TOLERANCE = 0.005
"""How far below the reference a row of `retail` may be."""


def main() -> None:
    data = report.arguments(__doc__).parse_args().data
    cases, curves, rows, missed = read_cases(data), [], [], []
    for name in INSTANCES:
        path = instance_path(data, name)
        h = hd.load(path)
        outline = hd.frontier(h, options={"search": False})
        frontier = hd.frontier(h)
        columns = frontier.columns
        curves.append(
            [
                name,
                f"{len(columns['k']):,}",
                f"{frontier.seconds:.1f}",
                f"{np.count_nonzero(columns['gap'] == 0):,}",
                f"{frontier.mean_gap:.3%}",
                f"{outline.mean_gap:.3%} in {outline.seconds:.1f} s",
                f"{np.mean(1 - columns['popular'] / np.maximum(columns['bound'], 1)):.2%}",
            ]
        )
        for case in (case for case in cases if case.instance == name):
            point = frontier.point(case.k - 1)
            weight = covered_weight(path, map(int, frontier.result(case.k).vertices))
            if weight != point.objective or point.bound < case.best_known:
                raise SystemExit(f"The row for {case} is wrong: {point}")
            ahead = weight / case.best_known - 1
            numbers = (case.k, weight, point.bound, case.best_known)
            rows.append([name, *(f"{n:,}" for n in numbers), f"{ahead:+.2%}", f"{point.popular:,}"])
            if name == "retail" and ahead < -TOLERANCE:
                missed.append(case.k)
    whole = ["instance", "sizes", "seconds", "proven", "mean gap", "without search", "most popular"]
    single = ["instance", "k", "row", "bound", "reference", "difference", "most popular"]
    tables = report.table(whole, curves), report.table(single, rows)
    report.publish("frontier", "\n\n".join(tables))
    if missed:
        raise SystemExit(f"retail is over {TOLERANCE:.1%} below the reference at k = {missed}.")


if __name__ == "__main__":
    main()
