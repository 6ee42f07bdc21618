"""How long each command takes on a million orders, with a time limit of 2 s. About 4 minutes."""

import gc
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import hyperdense as hd
from benchmarks import report

LIMIT = 2


def shop(orders: int) -> hd.Hypergraph:
    h = hd.generate("baskets", vertices=orders // 20, edges=orders, size=5).hypergraph
    labels = list(h.vertex_labels)
    zones, prices = ([at % count + 1 for at in range(len(labels))] for count in (7, 9))
    return hd.load(h, catalog={"vertex": labels, "zone": zones, "kg": prices})


def questions(h: hd.Hypergraph) -> dict[str, Callable[..., Any]]:
    labels, k = list(h.vertex_labels), h.n_vertices // 10
    priced = hd.load(h, costs={label: 1 + at % 9 for at, label in enumerate(labels)})
    pairs = list(zip(labels[:k], labels[k : 2 * k], strict=True))
    dksh = partial(hd.dksh, h, k)
    return {
        "dksh": dksh,
        "dksh --budget": partial(hd.dksh, priced, budget=5 * k),
        "dksh --explain": partial(dksh, explain=True),
        "dksh --smooth auto": partial(dksh, smooth="auto"),
        "dksh --max-changes": partial(dksh, current=labels[::10], max_changes=k // 2),
        "dksh --rule": partial(dksh, rule=[f"count <= {k // 8} per zone", f"sum(kg) <= {4 * k}"]),
        "dksh --requires": partial(dksh, requires=pairs),
        "dksh --substitutes": partial(dksh, substitutes=pairs),
        "dksh --allow-missing": partial(dksh, allow_missing=1),
        "dksh --solver mip": partial(dksh, solver="mip"),
        "mpu": partial(hd.mpu, h, "50%"),
        "min-exp": partial(hd.min_exp, h),
        "frontier": partial(hd.frontier, h),
        "plan": partial(hd.plan, h),
        "plan --substitutes": partial(hd.plan, h, substitutes=pairs),
        "plan --allow-missing": partial(hd.plan, h, allow_missing=1),
        "levels": partial(hd.levels, h),
        "groups": partial(hd.groups, h),
        "groups --known": partial(hd.groups, h, known=h.edge_labels[:k]),
    }


def timed(work: Callable[[], Any]) -> tuple[str, Any]:
    seconds, value = report.fastest(work, 1)
    return f"{seconds:.1f}", value


def rows(h: hd.Hypergraph, limit: float) -> Iterator[list[str]]:
    for name, ask in questions(h).items():
        solving, found = timed(partial(ask, time_limit=limit))
        writing, saved = timed(found.to_dict)
        verifying, verdict = timed(partial(hd.verify, found.hypergraph, saved, time_limit=limit))
        if not verdict:
            raise RuntimeError(f"{name} is refuted: {verdict}")
        yield [f"`{name}`", solving, writing, verifying]


def reports(h: hd.Hypergraph) -> Iterator[list[str]]:
    found = hd.mpu(h, "100%")
    with TemporaryDirectory() as folder:
        for name, ending in ("a page", "html"), ("a workbook", "xlsx"):
            yield [name, timed(partial(hd.save, found, Path(folder, f"a.{ending}")))[0]]


def main() -> None:
    report.arguments(__doc__).parse_args()
    warnings.simplefilter("ignore")
    gc.set_threshold(1_000_000)  # As on the command line.
    list(rows(shop(20_000), 0.2))  # Compiles.
    header = ["command", "solving", "making its JSON", "`verify`"]
    report.publish("time-limits", report.table(header, rows(shop(1_000_000), LIMIT)))
    report.publish("reports", report.table(["output", "seconds"], reports(shop(200_000))))


if __name__ == "__main__":
    main()
