"""`plan` beside a simple rule, HiGHS and CP-SAT, and on larger inputs. About 4 minutes."""

import json
import math
import shlex
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import chdir
from itertools import combinations, permutations
from typing import Any

import hyperdense as hd
from benchmarks.mip_peers import PEERS, Program, run_program
from benchmarks.programs import read
from benchmarks.report import HYPERDENSE, arguments, publish, run, table
from benchmarks.rules import PEER_SECONDS, RIVALS

_GROCER = "grocer.csv.gz --edge-column order --vertex-column product"
_VERSES = "verses.csv.gz --edge-column verse --vertex-column word"
LARGER = {
    "drinks, with substitutes and parts": "drinks.csv --edge-column recipe --vertex-column "
    "ingredient --substitutes drinks-substitutes.csv --made-from drinks-made-from.csv",
    "nrp4, with costs and prerequisites": "nrp4.csv --edge-column customer --vertex-column feature "
    "--weight-column profit --catalog nrp4-catalog.csv --requires nrp4-requires.csv",
    "verses": _VERSES,
    "verses, 10% missing": f"{_VERSES} --allow-missing 10%",
    "grocer": _GROCER,
    "grocer, with substitutes": f"{_GROCER} --substitutes grocer-substitutes.csv.gz",
}


def waiting(needs: list[set[str]], order: Iterable[str]) -> int:
    place = {call: at for at, call in enumerate(order, 1)}
    return sum(max(place[call] for call in own) for own in needs)


def cheapest_next(needs: list[set[str]]) -> list[str]:
    order: list[str] = []
    while left := [lacks for own in needs if (lacks := own.difference(order))]:
        order += sorted(min(left, key=len))
    return order


def as_program(needs: list[set[str]]) -> Program:
    """A vertex says that one program comes before another, and at most one of each pair is chosen.

    A program need not wait for a call if it comes before all that need it. Correa and Schulz, and
    Ambühl and Mastrolilli, showed that the optimum is that of a true order.
    """
    ids = {pair: at for at, pair in enumerate(permutations(range(len(needs)), 2))}
    saved = Counter(
        tuple(ids[first, e] for e, other in enumerate(needs) if call in other)
        for first, own in enumerate(needs)
        for call in sorted(set().union(*needs) - own)
    )
    pairs = combinations(range(len(needs)), 2)
    rows = [({ids[e, f]: 1, ids[f, e]: 1}, -math.inf, 1) for e, f in pairs]
    return Program(len(ids), dict(saved), rows)


def _cell(value: int, bound: int, seconds: float) -> str:
    return f"**{value:,}** in {seconds:.2g} s" if value == bound else f"{value:,} (≥ {bound:,})"


def roadmap(calls: dict[str, set[str]], owned: list[str]) -> list[str]:
    needs = [lacks for own in calls.values() if (lacks := own.difference(owned))]
    plan = hd.plan({name: sorted(own) for name, own in calls.items()}, owned=owned)
    if waiting(needs, plan.order) != plan.waiting:
        raise RuntimeError("the waiting is misreported")
    cells = [
        _cell(plan.waiting, plan.bound, plan.seconds),
        f"{waiting(needs, cheapest_next(needs)):,}",
    ]
    for peer in RIVALS:
        found, most = (
            run_program(peer, as_program(needs), PEER_SECONDS),
            len(needs) * len(plan.order),
        )
        value, bound = most - (found["objective"] or 0), most - (found["bound"] or most)
        if value < plan.bound or bound > plan.waiting:
            raise RuntimeError(f"{peer} contradicts the plan")
        cells.append(_cell(value, bound, found["seconds"]))
    return cells


def larger(words: str) -> list[str]:
    finished = run([*HYPERDENSE, "plan", *shlex.split(words), "--json"])
    plan: dict[str, Any] = json.loads(finished.stdout)
    found = _cell(plan["waiting"], plan["bound"], plan["seconds"])
    return [
        f"{len(plan['order']):,}",
        found,
        f"{plan['gap']:.2%}",
        f"{finished.peak_bytes / 1e6:,.0f} MB",
    ]


def main() -> None:
    folder, calls = arguments(__doc__).parse_args().data.absolute() / "rules", defaultdict(set)
    for row in read(folder / "loupe.csv"):
        calls[row["program"]].add(row["call"])
    starts = {
        x: (folder / f"loupe-{x.lower()}.txt").read_text().split() for x in ("Kerla", "Zephyr")
    }
    lines = [[name, *roadmap(calls, owned)] for name, owned in (starts | {"nothing": []}).items()]
    publish("roadmaps", table(["from", "`plan`", "cheapest next", *map(PEERS.get, RIVALS)], lines))
    with chdir(folder):
        lines = [[name, *larger(words)] for name, words in LARGER.items()]
    publish("plans", table(["input", "vertices", "waiting", "gap", "memory"], lines))


if __name__ == "__main__":
    main()
