"""`auto` beside HiGHS and CP-SAT on the cases with rules. About 15 minutes; 2 with --reuse."""

import json
import shlex
from contextlib import chdir
from pathlib import Path
from typing import Any

from benchmarks.cases import cell
from benchmarks.mip_peers import PEERS, run_program
from benchmarks.programs import program_of, read
from benchmarks.records import recorded
from benchmarks.report import HYPERDENSE, arguments, publish, run, table

PEER_SECONDS = 30.0
RIVALS = ("highs", "cpsat")
KINDS = {"rules": ("rows", "requires"), "gates": ("substitutes", "missing")}


def read_cases(data: Path, name: str = "rules") -> list[dict[str, str]]:
    return [row for row in read(data / "rules/cases.csv") if row["kind"] in KINDS[name]]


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


def compared(name: str, description: str | None) -> str:
    parser = arguments(description)
    parser.add_argument("--reuse", action="store_true", help="keep the peers' earlier results")
    given, lines = parser.parse_args(), []
    for case in read_cases(given.data, name):
        found = measure(given.data.absolute() / "rules", case, given.reuse)
        best = int(case["best_known"])
        ours = cell(found), f"{found['objective'] / best - 1:+.2%}", f"{found['gap']:.2%}"
        memory = f"{found['bytes'] / 1e6:,.0f} MB"
        lines.append([case["case"], f"{best:,}", *ours, memory, *map(cell, found["peers"])])
        print(lines[-1], flush=True)
    header = ["case", "best known", "`auto`, 10 s", "difference", "gap", "memory"]
    return table([*header, *(PEERS[peer] for peer in RIVALS)], lines)


if __name__ == "__main__":
    publish("rules", compared("rules", __doc__))
