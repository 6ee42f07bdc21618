"""`auto` beside HiGHS and CP-SAT on the public DkSH cases. About 17 minutes; 2 with --reuse."""

import json
from pathlib import Path
from statistics import fmean, geometric_mean
from typing import Any, NamedTuple

from benchmarks.instances import Case, covered_weight, instance_path, read_cases
from benchmarks.mip_peers import PEERS, run_peer
from benchmarks.records import recorded
from benchmarks.report import HYPERDENSE, arguments, publish, run, table

SECONDS = 10.0
"""For each peer, as for `auto` by default."""
CLIQUE = Case("c125-9", 34, 561, 561)

Record = dict[str, Any]


class Row(NamedTuple):
    case: Case
    auto: Record
    mpu: Record | None
    peers: dict[str, Record]


def run_hyperdense(path: Path, *question: object) -> Record:
    """The command's answer, with its weight and size counted here."""
    answer = json.loads(run([*HYPERDENSE, *question, path, "--json"]).stdout)
    chosen = set(map(int, answer["vertices"]))
    if (covered_weight(path, chosen), len(chosen)) != (answer["covered_weight"], answer["cost"]):
        raise RuntimeError(f"the answer to {question} on {path.name} is misreported")
    kept = {name: answer[name] for name in ("objective", "bound", "seconds", "covered_weight")}
    return kept | {"size": len(chosen), "optimal": answer["status"] == "optimal"}


def run_peers(data: Path, case: Case, reuse: bool) -> dict[str, Record]:
    path = instance_path(data, case.instance)
    return {
        peer: recorded(
            f"{peer}-{case.instance}-{case.k}",
            lambda peer=peer: run_peer(peer, path, case.k, SECONDS),
            reuse=reuse,
        )
        for peer in PEERS
    }


def measure(data: Path, case: Case, reuse: bool) -> Row:
    path = instance_path(data, case.instance)
    auto, mpu = run_hyperdense(path, "dksh", "-k", case.k), None
    peers = run_peers(data, case, reuse)
    best = max(case.best_known, *(peer["objective"] or 0 for peer in peers.values()))
    if auto["size"] != case.k or auto["bound"] < best or auto["objective"] > case.upper_bound:
        raise RuntimeError(f"{auto} contradicts what is known of {case}")
    if auto["optimal"]:
        mpu = run_hyperdense(path, "mpu", "-p", auto["objective"])
        if mpu["covered_weight"] < auto["objective"] or mpu["bound"] > case.k:
            raise RuntimeError(f"{mpu} contradicts {auto}")
    print(case, auto, mpu, flush=True)
    return Row(case, auto, mpu, peers)


def cell(record: Record | None, relation: str = "≤") -> str:
    if record is None:
        return ""
    if record["objective"] is None:
        return "none"
    if record["optimal"]:
        return f"**{record['objective']:,}** in {record['seconds']:.3g} s"
    bound = "" if record["bound"] is None else f" ({relation} {record['bound']:,})"
    return f"{record['objective']:,}{bound}"


def findings(rows: list[Row]) -> str:
    def count(test: Any, among: list[Row] = rows) -> str:
        return f"{sum(map(test, among))} of {len(among)}"

    def peers_best(row: Row) -> int:
        return max(peer["objective"] or 0 for peer in row.peers.values())

    speedups = [
        min(proofs) / row.auto["seconds"]
        for row in rows
        if (proofs := [peer["seconds"] for peer in row.peers.values() if peer["optimal"]])
        and row.auto["optimal"]
    ]
    open_rows = [row for row in rows if row.case.best_known < row.case.upper_bound]
    ours = fmean(1 - row.auto["objective"] / row.auto["bound"] for row in open_rows)
    known = fmean(1 - row.case.best_known / row.case.upper_bound for row in open_rows)
    return "\n".join(
        [
            "- `auto` reaches the reference: "
            f"{count(lambda r: r.auto['objective'] >= r.case.best_known)}"
            f"; it is above it: {count(lambda r: r.auto['objective'] > r.case.best_known)}.",
            f"- It reaches the best peer: {count(lambda r: r.auto['objective'] >= peers_best(r))}.",
            f"- Proven optimal: {count(lambda r: r.auto['optimal'])}; by any peer: "
            f"{count(lambda r: any(peer['optimal'] for peer in r.peers.values()))}.",
            f"- Where both prove it, `auto` is {geometric_mean(speedups):.0f} times as fast as the "
            f"fastest peer in the geometric mean, and {min(speedups):.1f} times at the least.",
            f"- The reference leaves a gap in {len(open_rows)} cases, of {known:.1%} on average. "
            f"In those, `auto` leaves {ours:.1%}.",
            "- `mpu` at a proven optimum needs at most k: "
            f"{count(lambda r: r.mpu['objective'] <= r.case.k, [r for r in rows if r.mpu])}.",
        ]
    )


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--reuse", action="store_true", help="keep the peers' stored results")
    asked = parser.parse_args()
    rows = [measure(asked.data, case, asked.reuse) for case in [*read_cases(asked.data), CLIQUE]]
    header = ["instance", "k", "reference", "`auto`, 10 s", *PEERS.values()]
    header.append("`mpu` at that optimum")
    body = [
        [
            case.instance,
            f"{case.k:,}",
            f"{case.best_known:,}" + f" (≤ {case.upper_bound:,})" * (case[2] < case[3]),
            cell(auto),
            *map(cell, peers.values()),
            cell(mpu, "≥"),
        ]
        for case, auto, mpu, peers in rows
    ]
    summary = f"Over the cases of `cases.csv`, which are all but the last:\n\n{findings(rows[:-1])}"
    publish("cases", f"{table(header, body)}\n\n{summary}")


if __name__ == "__main__":
    main()
