"""`auto` beside HiGHS and CP-SAT on two shops' large baskets. About 6 minutes; 2 with --reuse."""

import json
import shlex
from collections import Counter, defaultdict
from contextlib import chdir
from decimal import Decimal
from pathlib import Path
from statistics import fmean
from typing import Any

from benchmarks.cases import SECONDS, cell
from benchmarks.mip_peers import PEERS, Program, run_program
from benchmarks.programs import program_of, read
from benchmarks.records import recorded
from benchmarks.report import HYPERDENSE, arguments, publish, run, table

RIVALS = ("highs", "cpsat")


def sales_program(data: Path, words: list[str]) -> tuple[Program, dict[str, int], int]:
    """Of Online Retail without its returns, with the vertices' numbers and the weights' scale."""
    scale = 1000 if "--sum-weights" in words else 1
    ids: dict[str, int] = {}
    members, revenue, edges = defaultdict(set), Counter[str](), Counter[tuple[int, ...]]()
    for row in read(data / words[0]):
        quantity, price = int(row["Quantity"]), Decimal(row["UnitPrice"])
        if quantity > 0 and price > 0:
            members[row["InvoiceNo"]].add(ids.setdefault(row["StockCode"], len(ids)))
            revenue[row["InvoiceNo"]] += int(quantity * price * scale)
    for order, held in members.items():
        edges[tuple(sorted(held))] += revenue[order] if scale > 1 else 1
    size = dict.fromkeys(ids.values(), 1), 0, int(words[-1])
    return Program(len(ids), dict(edges), [size]), ids, scale


def measure(data: Path, case: dict[str, str], reuse: bool) -> list[Any]:
    words = shlex.split(case["arguments"])
    is_grocer = "--edge-column" in words
    program, ids, scale = (*program_of(data, words), 1) if is_grocer else sales_program(data, words)
    with chdir(data):
        finished = run([*HYPERDENSE, "dksh", *words, "--json"])
    answer, known = json.loads(finished.stdout), float(case["best_known"])
    if program.score(ids[label] for label in answer["vertices"]) / scale != answer["objective"]:
        raise RuntimeError(f"the answer to {case['case']} is misreported")
    peers = []
    for peer in RIVALS:
        name = f"{peer}-revenue-{case['case']}"
        found = recorded(name, lambda peer=peer: run_program(peer, program, SECONDS), reuse=reuse)
        peers.append(
            found | {key: found[key] and found[key] // scale for key in ("objective", "bound")}
        )
    if answer["bound"] < max(known, *(peer["objective"] or 0 for peer in peers)):
        raise RuntimeError(f"the bound on {case['case']} is below a known answer")
    ours = {key: round(answer[key]) for key in ("objective", "bound")}
    ours |= {"optimal": answer["status"] == "optimal", "seconds": answer["seconds"]}
    cells = f"{known:,.0f}", cell(ours), f"{answer['objective'] / known - 1:+.2%}"
    memory = f"{finished.peak_bytes / 1e6:,.0f} MB"
    row = [case["case"], *cells, f"{answer['gap']:.2%}", memory, *map(cell, peers)]
    print(row, flush=True)
    return [row, answer["gap"], answer["objective"] >= known]


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--reuse", action="store_true", help="keep the peers' stored results")
    asked = parser.parse_args()
    cases = read(asked.data / "rules/plain.csv")
    measured = [measure(asked.data.absolute(), case, asked.reuse) for case in cases]
    rows, gaps, reached = zip(*measured, strict=True)
    header = ["case", "reference", "`auto`", "difference", "gap", "memory"]
    summary = f"`auto` reaches the reference: {sum(reached)} of {len(rows)}. "
    summary += f"The mean gap is {fmean(gaps):.1%}."
    publish("revenue", f"{table([*header, *(PEERS[peer] for peer in RIVALS)], rows)}\n\n{summary}")


if __name__ == "__main__":
    main()
