"""A frontier for a person: its milestones, and how far to trust it."""

import math

import numpy as np

from hyperdense.decisions import outlook
from hyperdense.decisions.frontier.curve import Curve, Point
from hyperdense.decisions.words import rounding_facts
from hyperdense.model import exact_arrays
from hyperdense.model.description import Description, Listing
from hyperdense.model.numbers import exact
from hyperdense.model.text import counted, number, percent
from hyperdense.model.wording import Wording

_MILESTONES = (0.25, 0.5, 0.8, 0.95)
_MOST_ROWS = 20
_ROUND_ROWS = 7
_MOST_NAMES = 12
_OUTLOOK = {
    "expected_share": "expected",
    "expected_low": "likely from",
    "expected_high": "likely to",
    "expected_popular_share": "popular expected",
    "expected_plain_share": "plain expected",
    "holdout_share": "holdout",
    "holdout_popular_share": "popular there",
}


def describe(frontier: Curve) -> Description:
    words = Wording(frontier.hypergraph)
    # Between the rows that were asked for, a smaller size may reach a milestone.
    milestones = () if {"sizes", "budgets"} & frontier.parameters.keys() else _MILESTONES
    reached = {share: point for share in milestones if (point := frontier.reaching(share))}
    gaps, losses = frontier.columns["gap"], frontier.order_losses
    proven = int(np.count_nonzero(gaps == 0))
    quality = "every row is optimal, proven"
    if proven < len(gaps):
        quality = (
            f"{proven:,} of {counted(len(gaps), 'row')} proven optimal; the gap is "
            f"{_fine(frontier.mean_gap)} on average and {_fine(gaps.max())} at most"
        )
    if frontier._table.rounding_only:
        quality += ", which is all that rounding to 64 bits leaves open"
    if frontier._scores and proven < len(gaps):
        quality = f"chosen for new data; on the input, {quality}"
    loss = "keeping to this order loses nothing"
    if (losses > 0).any():
        worst = frontier.point(
            int(np.argmax(frontier.columns["objective"] - frontier.columns["nested"]))
        )
        loss = (
            f"keeping to this order loses {_fine(losses.clip(0).mean())} on average; at worst it "
            f"{words.verb}s {words.weight_text(worst.nested)} instead of "
            f"{words.weight_text(worst.objective)}, with {_size(worst, words)}"
        )
    facts = [
        ("Quality", quality),
        *rounding_facts(frontier.hypergraph),
        ("Order", words.listed(frontier.order[:_MOST_NAMES], len(frontier.order)) or "nothing"),
        ("Loss", loss),
        *_outlook(frontier, words),
        *outlook.baseline(frontier.hypergraph, frontier.by_budget, words),
        ("Solver", f"{frontier.solver}, {frontier.seconds:.2f} s"),
    ]
    listing = _listing(frontier, reached, words)
    return Description(_headline(frontier, reached, words), facts, [listing])


def _outlook(frontier: Curve, words: Wording) -> list[tuple[str, str]]:
    columns, facts = frontier.columns, []
    if frontier._scores:
        what = outlook.of_new(words)
        how = outlook.folds(frontier._scores.folds, frontier.hypergraph)
        text = f"the shares of {what} are {how}"
        facts.append(("Expected", text))
    if "holdout_share" in columns:
        leads = columns["holdout_share"] - columns["holdout_popular_share"]
        ahead, behind = (int(np.count_nonzero(side * leads > 0)) for side in (1, -1))
        text = (
            f"on the holdout, the choice beats the {words.popular} in {ahead:,} of "
            f"{counted(len(leads), 'row')} and loses to them in "
        ) + (f"{behind:,}" if behind else "none")
        if behind:
            row = int(leads.argmin())
            ours, theirs = (columns[f"holdout_{x}"][row] for x in ("share", "popular_share"))
            text += f"; it is furthest behind with {_size(frontier.point(row), words)}, "
            text += f"at {percent(ours)} against {percent(theirs)}"
            if not frontier._scores and outlook.can_smooth(frontier.hypergraph, "frontier"):
                text += "; try --smooth auto"
        facts.append(("Verdict", text))
    return facts


def _headline(frontier: Curve, reached: dict[float, Point], words: Wording) -> str:
    h = frontier.hypergraph
    what = words.edge.counted(h.n_edges)
    if not h.weight_amounts.all_one:
        what = f"the {words.weight} of {what}"
    if 0.5 not in reached:
        last = frontier.point(-1)
        return f"With {_size(last, words)}, {percent(last.share)} of {what} is {words.verb}ed."

    def takes(share: float) -> str:
        return "takes" if _is_least(frontier, share) else "takes at most"

    more = [f"{percent(s)} {takes(s)} {_bare(p, words)}" for s, p in reached.items() if s > 0.5]
    ending = f"; {' and '.join(more)}." if more else "."
    size = _size(reached[0.5], words)
    return f"{words.verb.capitalize()}ing 50% of {what} {takes(0.5)} {size}{ending}"


def _is_least(frontier: Curve, share: float) -> bool:
    """Whether it is proven that no size below the first row that reaches this share does."""
    table, weights = frontier._table, frontier.hypergraph.weight_amounts.numerators
    need = math.ceil(exact(share, "share") * exact_arrays.total(weights))
    row, costs = int(np.argmax(table.weights >= need)), table.priced.cost_amounts.numerators
    if not row:
        return bool(not frontier.by_budget or table.budgets[0] <= costs.min())
    # Round budgets skip some that could be spent, and no bound was proven for those.
    is_next = table.budgets[row] - table.budgets[row - 1] <= exact_arrays.common_factor(costs)
    return bool(is_next and table.bounds[row - 1] < need)


def _listing(frontier: Curve, reached: dict[float, Point], words: Wording) -> Listing:
    axis = "budget" if frontier.by_budget else "k"
    sizes = frontier.columns[axis]
    marks = {getattr(point, axis): percent(share) for share, point in reached.items()}
    rows = list(range(len(sizes)))
    if len(rows) > _MOST_ROWS:
        wanted = [*_round_sizes(sizes), *(getattr(p, axis) for p in reached.values()), sizes[-1]]
        rows = np.unique(np.searchsorted(sizes, wanted)).tolist()
    cells = [_cells(frontier, row, words) | {"reaches": marks.get(sizes[row], "")} for row in rows]
    header = tuple(name for name in cells[0] if any(row[name] for row in cells))
    title = "Every row" if len(rows) == len(sizes) else f"{len(rows)} of {len(sizes):,} rows"
    return Listing(title, header, [tuple(row[name] for name in header) for row in cells], 0)


def _cells(frontier: Curve, row: int, words: Wording) -> dict[str, str]:
    point, weight = frontier.point(row), words.weight_text
    cells = {
        "budget": "" if point.budget is None else words.cost_text(point.budget),
        "k": number(point.k),
        f"{words.verb}ed": weight(point.objective),
        "share": percent(point.share),
        "gap": _fine(point.gap) if point.gap else "optimal",
    }
    columns = frontier.columns
    cells |= {title: percent(columns[x][row]) for x, title in _OUTLOOK.items() if x in columns}
    return cells | {"bound": weight(point.bound, bound=True), "popular": weight(point.popular)}


def _round_sizes(sizes: np.ndarray) -> list[float]:
    """The largest few of 1, 2, 5, 10 and so on; or the powers of ten, where there are many."""
    digits = (1,) if sizes.item(-1) > 2000 * sizes.item(0) else (1, 2, 5)
    steps = [digit * 10.0**power for power in range(-307, 308) for digit in digits]
    return [step for step in steps if sizes[0] <= step < sizes[-1]][-_ROUND_ROWS:]


def _size(point: Point, words: Wording) -> str:
    if point.budget is None:
        return words.vertex.counted(point.k)
    return f"a budget of {_bare(point, words)}"


def _bare(point: Point, words: Wording) -> str:
    return number(point.k) if point.budget is None else words.cost_text(point.budget)


def _fine(share: float) -> str:
    return f"{share:.2%}" if 0.0001 <= share < 0.1 else percent(float(share))
