"""Precision and recall of `groups` on labelled data, beside connected components. A minute."""

import random
import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path

import hyperdense as hd
from benchmarks import report
from benchmarks.rings import DEGREE_LIMITS, TOP, components, read_rings

Accounts = set[str]
_COLUMNS = {"edge_column": "account", "vertex_column": "identifier"}
_SPLITS = 20


def read(data: Path, name: str) -> tuple[hd.Hypergraph, Accounts]:
    """The input, and those of its accounts that are marked."""
    if name in ("plain", "tangled"):
        h = hd.load(data / "bank" / f"{name}.csv.gz", **_COLUMNS)
        return h, set().union(*read_rings(data, name))
    if name == "one-device":
        h = hd.load(data / "labelled/one-device.csv", edge_column="user", vertex_column="device")
        return h, {user for user in h.edge_labels if user.startswith("bot")}
    h = hd.load(next((data / "labelled").glob(f"{name}.csv*")), **_COLUMNS)
    listed = (data / "labelled" / f"{name}-fraud.csv").read_text().split()[1:]
    return h, set(listed).intersection(h.edge_labels)


def scores(flagged: Accounts, marked: Accounts) -> tuple[float, float]:
    hits = len(flagged & marked)
    return hits / max(len(flagged), 1), hits / len(marked)


def f1(flagged: Accounts, marked: Accounts) -> float:
    return 2 * len(flagged & marked) / (len(flagged) + len(marked))


def rivals(h: hd.Hypergraph, limits: Sequence[int]) -> Iterator[Accounts]:
    for limit in limits:
        for order in components(h, limit, least=3):
            yield set().union(*order[:TOP])


def unaided(name: str, h: hd.Hypergraph, marked: Accounts) -> list[str]:
    ours = {account for group in hd.groups(h) for account in group.edges}
    others = (
        max(rivals(h, limits), key=lambda flagged: f1(flagged, marked))
        for limits in ([h.n_edges], DEGREE_LIMITS)
    )
    cells = (
        "{} of {:,}: {:.0%}, {:.0%}".format(len(x & marked), len(x), *scores(x, marked))
        for x in (ours, *others)
    )
    return [name, str(len(marked)), *cells]


def aided(name: str, h: hd.Hypergraph, marked: Accounts) -> list[str]:
    """Half of the marked accounts are known, and the other half are to be found."""
    parts = [components(h, limit, least=2)[0] for limit in (h.n_edges, *DEGREE_LIMITS)]
    runs = []
    for seed in range(_SPLITS):
        known = set(random.Random(seed).sample(sorted(marked), len(marked) // 2))
        found = hd.groups(h, len(known), known=known)
        flagged = [{account for group in found if group.known for account in group.suspects}]
        flagged += [set().union(*(x for x in each if x & known)) - known for each in parts]
        runs.append([(f1(x, marked - known), *scores(x, marked - known)) for x in flagged])
    ours, whole, *without = (
        [*map(statistics.mean, zip(*method, strict=True))] for method in zip(*runs, strict=True)
    )
    return [name, *("{1:.0%}, {2:.0%}".format(*x) for x in (ours, whole, max(without)))]


def main() -> None:
    data = report.arguments(__doc__).parse_args().data
    sets = [(x, *read(data, x)) for x in ("paysim", "p2p", "one-device", "plain", "tangled")]
    methods = ["`groups`", "components", "without hubs"]
    report.publish(
        "labelled", report.table(["data", "marked", *methods], [unaided(*x) for x in sets])
    )
    report.publish("known", report.table(["data", *methods], [aided(*x) for x in sets]))


if __name__ == "__main__":
    main()
