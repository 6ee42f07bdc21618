"""A result in a few lines for a person: what was chosen, what it covers, and how good that is."""

from rich.text import Text

from hyperdense.cli.terminal import console, number, percent, print_fields
from hyperdense.result import Result
from hyperdense.text import counted, printable

_MOST_NAMES = 30
_LONGEST_NAME = 60


def show(result: Result) -> None:
    console().print(headline(result), style="bold")
    rows: list[tuple[str, str | Text]] = [("Chosen", _names(result))]
    if result.problem == "min-exp":
        rows.append(("Density", f"{number(result.objective)} (exactly {result.density})"))
    rows.append(("Quality", Text(quality(result), "green" if result.gap == 0 else "yellow")))
    if result.guarantee:
        rows.append(("Guarantee", result.guarantee))
    rows.append(("Solver", f"{result.solver}, {result.seconds:.2f} s"))
    if _only_singletons(result):
        advice = "Every covered hyperedge is a single vertex. --min-edge-size 2 leaves those out."
        rows.append(("Note", advice))
    print_fields(rows)


def headline(result: Result) -> str:
    h, size = result.hypergraph, len(result.vertex_ids)
    who = counted(size, "vertex")
    if not h.cost_amounts.all_one:
        who += f" costing {number(result.cost)}"
    what = f"{len(result.edge_ids):,} of {counted(h.n_edges, 'hyperedge')}"
    total = h.weight_amounts.value(h.total_weight)
    if not h.weight_amounts.all_one:
        what += f", weight {number(result.covered_weight)} of {number(total)}"
    share = f" ({percent(result.covered_weight / total)})" if total else ""
    return f"{who} {'covers' if size == 1 else 'cover'} {what}{share}."


def quality(result: Result) -> str:
    if result.status == "optimal":
        return "optimal, proven"
    if result.bound is None or result.gap is None:
        return "feasible; this run proved no bound"
    limit = {"mpu": "costs less than", "min-exp": "is denser than"}.get(
        result.problem, "covers more than"
    )
    return f"within {percent(result.gap)} of optimal: no choice {limit} {number(result.bound)}"


def _names(result: Result) -> str:
    labels = result.hypergraph.vertex_labels.take(result.vertex_ids[:_MOST_NAMES])
    names = [printable(label) for label in labels]
    text = ", ".join(n if len(n) <= _LONGEST_NAME else n[:_LONGEST_NAME] + "..." for n in names)
    if more := len(result.vertex_ids) - len(names):
        text += f" and {more:,} more (-o FILE or --json lists all)"
    return text or "nothing"


def _only_singletons(result: Result) -> bool:
    sizes = result.hypergraph.edge_sizes
    return bool(len(result.edge_ids) and sizes[result.edge_ids].max() == 1 and sizes.max() > 1)
