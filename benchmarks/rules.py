"""`auto` beside HiGHS and CP-SAT on the cases with rules. About 15 minutes; 2 with --reuse."""

import csv
import gzip
import json
import math
import re
import shlex
from collections import Counter, defaultdict
from contextlib import chdir
from pathlib import Path
from typing import Any

from benchmarks.cases import PEER_SECONDS, cell
from benchmarks.mip_peers import PEERS, Program, run_program
from benchmarks.records import recorded
from benchmarks.report import HYPERDENSE, arguments, publish, run, table

RIVALS = ("highs", "cpsat")
_RULE = re.compile(r"(?:count|sum\((\w+)\)) ([<>])= (\d+)(?: per (\w+))?(?: where (\w+)=(\w+))?")


def read_cases(data: Path) -> list[dict[str, str]]:
    return [row for row in _rows(data / "rules/cases.csv") if row["kind"] in ("rows", "requires")]


def _rows(path: Path) -> list[dict[str, str]]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
        return list(csv.DictReader(file))


def program_of(folder: Path, words: list[str]) -> tuple[Program, dict[str, int]]:
    """The case as an integer program, and its vertices' numbers, made without hyperdense."""
    pairs = list(zip(words[1::2], words[2::2], strict=True))
    flags, key = dict(pairs), dict(pairs)["--vertex-column"]
    catalog = _rows(folder / flags["--catalog"])
    ids = {row[key]: v for v, row in enumerate(catalog)}
    members, weights, edges = defaultdict(set), {}, Counter[tuple[int, ...]]()
    for row in _rows(folder / words[0]):
        members[edge := row[flags["--edge-column"]]].add(ids[row[key]])
        weights[edge] = int(row.get(flags.get("--weight-column", ""), 1))
    for edge, held in members.items():
        edges[tuple(sorted(held))] += weights[edge]
    amounts = {v: int(row["cost"]) if "--budget" in flags else 1 for v, row in enumerate(catalog)}
    rows = [(amounts, -math.inf, float(flags.get("--budget") or flags["-k"]))]
    for text in (text for flag, text in pairs if flag == "--rule"):
        column, sign, limit, per, tested, value = _RULE.fullmatch(text).groups()
        groups = defaultdict(dict)
        for v, row in enumerate(catalog):
            if row.get(tested) == value:
                groups[row.get(per)][v] = int(row.get(column, 1))
        ends = (-math.inf, int(limit)) if sign == "<" else (int(limit), math.inf)
        rows += [(each, *ends) for each in groups.values()]
    for row in _rows(folder / flags["--requires"]) if "--requires" in flags else ():
        rows.append(({ids[row[key]]: 1, ids[row["requires"]]: -1}, -math.inf, 0))
    whole = [(own, *(x if math.isinf(x) else int(x) for x in ends)) for own, *ends in rows]
    return Program(len(catalog), dict(edges), whole), ids


def measure(folder: Path, case: dict[str, str], reuse: bool) -> dict[str, Any]:
    program, ids = program_of(folder, words := shlex.split(case["arguments"]))
    with chdir(folder):
        finished = run([*HYPERDENSE, "dksh", *words, "--json"])
    answer = json.loads(finished.stdout)
    if program.score(ids[label] for label in answer["vertices"]) != answer["objective"]:
        raise RuntimeError(f"the answer to {case['case']} is misreported")
    peers = [
        recorded(
            f"{peer}-rules-{case['case']}",
            lambda peer=peer: run_program(peer, program, PEER_SECONDS),
            reuse=reuse,
        )
        for peer in RIVALS
    ]
    known = max(int(case["best_known"]), *(peer["objective"] or 0 for peer in peers))
    if answer["bound"] < known or answer["objective"] > int(case["upper_bound"]):
        raise RuntimeError(f"{answer['objective']} ≤ {answer['bound']} contradicts {case}")
    own = {"optimal": answer["status"] == "optimal", "bytes": finished.peak_bytes, "peers": peers}
    return answer | own


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--reuse", action="store_true", help="keep the peers' earlier results")
    given, lines = parser.parse_args(), []
    for case in read_cases(given.data):
        found = measure(given.data.absolute() / "rules", case, given.reuse)
        best = int(case["best_known"])
        ours = cell(found), f"{found['objective'] / best - 1:+.2%}", f"{found['gap']:.2%}"
        memory = f"{found['bytes'] / 1e6:,.0f} MB"
        lines.append([case["case"], f"{best:,}", *ours, memory, *map(cell, found["peers"])])
        print(lines[-1], flush=True)
    header = ["case", "best known", "`auto`, 10 s", "difference", "gap", "memory"]
    publish("rules", table([*header, *(PEERS[peer] for peer in RIVALS)], lines))


if __name__ == "__main__":
    main()
