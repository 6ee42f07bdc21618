"""A frontier for a person: its milestones, and how far to trust it."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from hyperdense.analysis.smoothing.curves import Outlook
from hyperdense.model import exact_arrays
from hyperdense.model.posed import Posed
from hyperdense.model.text import counted, number, percent
from hyperdense.present.facts import Excerpt, Fact
from hyperdense.present.tables import Column
from hyperdense.present.wording import Wording
from hyperdense.results import outlook
from hyperdense.results.frontier.points import Columns, Point, order_losses, point_at
from hyperdense.solve.frontier.traced import Traced

MILESTONES = (0.25, 0.5, 0.8, 0.95)
_MOST_ROWS = 20
_ROUND_ROWS = 7
_MOST_NAMES = 12
_OUTLOOK = {
    "expected_share": "expected",
    "expected_low": "likely from",
    "expected_high": "likely to",
    "expected_baseline_share": "baseline expected",
    "expected_plain_share": "plain expected",
    "holdout_share": "holdout",
    "holdout_baseline_share": "baseline there",
}


def quality(columns: Columns, table: Traced, smoothed: bool) -> Fact:
    gaps = columns["gap"]
    if (proven := int(np.count_nonzero(gaps == 0))) == len(gaps):
        return Fact("quality", "every row is optimal, proven", tone="good")
    text = (
        f"{proven:,} of {counted(len(gaps), 'row')} proven optimal; the gap is "
        f"{_fine(gaps.mean())} on average and {_fine(gaps.max())} at most"
    ) + ", which is all that rounding to 64 bits leaves open" * table.rounding_only
    return Fact("quality", "chosen for new data; on the input, " * smoothed + text, tone="warning")


def of_order(columns: Columns, table: Traced, words: Wording) -> list[Fact]:
    losses, loss = order_losses(columns), "keeping to this order loses nothing"
    if (losses > 0).any():
        worst = point_at(columns, int(np.argmax(columns["objective"] - columns["nested"])))
        loss = (
            f"keeping to this order loses {_fine(losses.clip(0).mean())} on average; at worst it "
            f"{words.verb}s {words.weight_text(worst.nested)} instead of "
            f"{words.weight_text(worst.objective)}, with {_size(worst, words)}"
        )
    first = words.listed(
        table.priced.vertex_labels.take(table.order[:_MOST_NAMES]), len(table.order)
    )
    return [Fact("order", first or "nothing", "listed"), Fact("loss", loss)]


def on_new_data(
    posed: Posed, columns: Columns, expected: Outlook | None, words: Wording
) -> list[Fact]:
    facts = []
    if expected:
        period = expected.scores.period_text
        how = outlook.folds(expected.scores.folds, period, posed.hypergraph)
        text = f"the shares of {outlook.of_new(words, period)} are {how}"
        facts.append(Fact("expected", text, "caveat"))
    if "holdout_share" in columns:
        leads = columns["holdout_share"] - columns["holdout_baseline_share"]
        ahead, behind = (int(np.count_nonzero(side * leads > 0)) for side in (1, -1))
        text = (
            f"on the holdout, the choice beats the strongest ranking in {ahead:,} of "
            f"{counted(len(leads), 'row')} and loses to it in "
        ) + (f"{behind:,}" if behind else "none")
        text += ", though a small lead may be chance"
        if behind:
            row = int(leads.argmin())
            ours, theirs = (columns[f"holdout_{x}"][row] for x in ("share", "baseline_share"))
            text += f"; it is furthest behind with {_size(point_at(columns, row), words)}, "
            text += f"at {percent(ours)} against {percent(theirs)}"
            text += f" for the {outlook.ranked(columns['holdout_ranking'][row], words)}"
            text += "; try --smooth auto" * (not expected and outlook.can_smooth(posed))
        facts.append(Fact("verdict", text, "caveat"))
        facts += _surprises(columns) if expected else []
    return facts + outlook.unless_warned(facts, posed, words)


def _surprises(columns: Columns) -> list[Fact]:
    shares = columns["holdout_share"]
    outside = (shares < columns["expected_low"]) | (shares > columns["expected_high"])
    text = f"the holdout is outside the forecast in {int(outside.sum()):,} of "
    return [Fact("forecast", text + counted(len(shares), "row"), "caveat", "warning")] * any(
        outside
    )


def commonest(rankings: np.ndarray, words: Wording) -> str:
    (name, _), *others = Counter(rankings.tolist()).most_common()
    return f"{'mostly ' * bool(others)}the {outlook.ranked(name, words)}"


def of_rankings(columns: Columns, words: Wording) -> Fact:
    text = f"the strongest simple ranking in each row: {commonest(columns['ranking'], words)}"
    if "expected_ranking" in columns:
        text += f"; as expected, {commonest(columns['expected_ranking'], words)}"
    if "holdout_ranking" in columns:
        text += f"; on the holdout, {commonest(columns['holdout_ranking'], words)}"
    return Fact("baseline", text)


def headline(columns: Columns, table: Traced, reached: dict[float, Point], words: Wording) -> str:
    what = words.edge.counted(table.priced.n_edges)
    if not table.priced.weight_amounts.all_one:
        what = f"the {words.weight} of {what}"
    if 0.5 not in reached:
        last = point_at(columns, -1)
        return f"With {_size(last, words)}, {percent(last.share)} of {what} is {words.verb}ed."

    def takes(share: float) -> str:
        return "takes" if _is_least(table, share) else "takes at most"

    more = [f"{percent(s)} {takes(s)} {_bare(p, words)}" for s, p in reached.items() if s > 0.5]
    ending = f"; {' and '.join(more)}." if more else "."
    size = _size(reached[0.5], words)
    return f"{words.verb.capitalize()}ing 50% of {what} {takes(0.5)} {size}{ending}"


def _is_least(table: Traced, share: float) -> bool:
    """Whether it is proven that no size below the first row that reaches this share does."""
    row, costs = table.reaching(share), table.priced.cost_amounts.numerators
    if not row:
        return bool(not table.by_budget or table.budgets[0] <= costs.min())
    # Round budgets skip some that could be spent, and no bound was proven for those.
    is_next = table.budgets[row] - table.budgets[row - 1] <= exact_arrays.common_factor(costs)
    return bool(is_next and table.bounds[row - 1] < table.weight_of(share))


def some_rows(columns: Columns, reached: dict[float, Point], words: Wording) -> Excerpt:
    axis = "budget" if "budget" in columns else "k"
    sizes = columns[axis]
    marks = {getattr(point, axis): percent(share) for share, point in reached.items()}
    rows = list(range(len(sizes)))
    if len(rows) > _MOST_ROWS:
        wanted = [*_round_sizes(sizes), *marks, sizes[-1]]
        rows = np.unique(np.searchsorted(sizes, wanted)).tolist()
    forms: dict[str, tuple[str, Callable[[Any], str]]] = {
        "budget": ("budget", words.cost_text),
        "k": ("k", number),
        "objective": (f"{words.verb}ed", words.weight_text),
        "share": ("share", percent),
        "gap": ("gap", lambda gap: _fine(gap) if gap else "optimal"),
        **{key: (title, percent) for key, title in _OUTLOOK.items()},
        "bound": ("bound", partial(words.weight_text, bound=True)),
        "baseline": ("baseline", words.weight_text),
    }
    shown = [
        Column(key, title, "number", [*map(form, columns[key][rows].tolist())], "")
        for key, (title, form) in forms.items()
        if key in columns
    ]
    if any(reaches := [marks.get(size, "") for size in sizes[rows].tolist()]):
        shown.append(Column("reaches", "reaches", "number", reaches, ""))
    title = "Every row" if len(rows) == len(sizes) else f"{len(rows)} of {len(sizes):,} rows"
    return Excerpt("rows", title, shown, repeats=True)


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
