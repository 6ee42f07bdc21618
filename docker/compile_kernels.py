"""Fill numba's cache by putting small questions to every solver, so that no container compiles."""

from contextlib import suppress
from functools import partial

import hyperdense as hd

_SECONDS = 1


def main() -> None:
    instances = [
        hd.generate("random", vertices=150, edges=3000, size=2),
        hd.generate("planted", vertices=60, edges=600),
        hd.generate("baskets", vertices=200, edges=1000, size=5, max_weight=9),
        hd.generate("intervals", vertices=60, edges=100, size=4, max_weight=9),
    ]
    solvers = hd.Registry.discover().solvers
    for instance in instances:
        h = instance.hypergraph
        priced = hd.load(h, costs={label: 1 + at % 3 for at, label in enumerate(h.vertex_labels)})
        questions = [
            partial(hd.dksh, h, k=15),
            partial(hd.dksh, priced, budget=30),
            partial(hd.mpu, h, p="10%"),
            partial(hd.min_exp, h),
        ]
        for question in questions:
            for solver in solvers:
                with suppress(hd.DeclinedError):
                    question(solver=solver, time_limit=_SECONDS if solver == "auto" else 0.2)
        hd.frontier(h, time_limit=_SECONDS)
        for missing in (0, 1):
            hd.dksh(h, 15, rule="count <= 14", allow_missing=missing, time_limit=_SECONDS)
            hd.plan(h, allow_missing=missing, time_limit=_SECONDS)
    large = hd.generate("random", vertices=2000, edges=20_000, size=2).hypergraph
    hd.verify(large, hd.levels(large))
    hd.groups(large)
    hd.load(large, cliques=3)


if __name__ == "__main__":
    main()
