"""The chart of a frontier, or of a quick one around an answer."""

import numpy as np

from hyperdense.model.arrays import Ints
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import Posed
from hyperdense.present.charts import Chart, Mark, Series
from hyperdense.present.wording import Wording
from hyperdense.results.answer.result import Result
from hyperdense.results.frontier import facts, tables
from hyperdense.results.frontier.points import Columns, milestones, point_at
from hyperdense.solve.frontier.traced import Traced, shares, user_amounts

_MOST_ROWS = 200_000
_MILESTONES = (0.5, 0.8, 0.95)
_MOST_LABELS = 6
_AROUND = ("budget", "k", "objective", "share", "baseline", "ranking")


def of_frontier(posed: Posed, columns: Columns, table: Traced) -> Chart:
    h, count, marks = posed.hypergraph, len(columns["k"]), []
    reached = {point: share for share, point in milestones(columns, table, _MILESTONES).items()}
    labels = {point: f"{share:.0%}" for point, share in reached.items()}
    if posed.question.listed_rows:
        # A size that was not asked for may reach a milestone sooner, so a dot tells its own share.
        every = (point_at(columns, row) for row in range(count))
        labels = {p: _share(p.share) for p in (every if count <= _MOST_LABELS else reached)}
    for point, share in labels.items():
        x = point.k if point.budget is None else point.budget
        size = Wording(h).cost_text(x) if table.by_budget else f"{x:,}"
        marks.append(Mark(x, point.share, f"{share} at {size}"))
    return _chart(h, columns, "each size", marks, is_proven=not columns["gap"].any())


def around(result: Result, size: float, quick: Columns, near: Ints) -> Chart:
    """`near` is what each row covers, in numerators, if it is made by changing the answer.

    The loose bounds of a quick frontier are not shown.
    """
    h, total, posed = result.hypergraph, _total(result.hypergraph), result._posed
    is_open = posed.question.has_size and result.gap and posed.question.max_changes is None
    bound = result.bound / total if is_open and result.bound else None
    mark = Mark(size, result.covered_weight / total, "this answer", bound)
    columns = {key: values for key, values in quick.items() if key in _AROUND}
    for key, values in (
        ("objective", user_amounts(h.weight_amounts, near)),
        ("share", shares(near, h)),
    ):
        columns[key] = np.maximum(columns[key], values)
    chart = _chart(h, columns, "other sizes", [mark], is_proven=False)
    note = (
        f"{chart.note} Other sizes had only a quick search, so better choices may exist for them."
    )
    note += " This answer is for new data, and may lie below the line." * bool(result.smoothing)
    return chart._replace(note=note + " The bar ends at this answer's proven bound." * bool(bound))


def _chart(h: Hypergraph, columns: Columns, of: str, marks: list[Mark], is_proven: bool) -> Chart:
    words, name = Wording(h), "best possible, proven" if is_proven else "best found"
    every = [
        Series("chosen for new data" if "bonus" in columns else name, "share", "best"),
        *[Series("up to the proven bound", "bound", "band", False)] * (not is_proven),
        Series("strongest simple ranking", "baseline", "popular", False),
        Series("expected on new data", "expected_share", "best dotted"),
        Series("the choice, on the holdout", "holdout_share", "best dashed"),
        Series("strongest ranking on the holdout", "holdout_baseline_share", "popular dashed"),
    ]
    share, by_budget = f"share of {words.measure} {words.verb}ed", "budget" in columns
    shown = {key: values for key, values in columns.items() if key not in tables.BY_DEGREE}
    has_new = not columns.keys().isdisjoint(("expected_share", "holdout_share"))
    return Chart(
        title=f"What {of} would {words.verb}",
        note=f"The {share}{', in solid lines' * has_new}, on the data that the choice was made on. "
        f"There the strongest ranking is {facts.commonest(columns['ranking'], words)}.",
        table=tables.of_rows(h, shown, _MOST_ROWS),
        axis="budget" if by_budget else "k",
        axis_title="budget" if by_budget else f"{words.vertex.plural} chosen (k)",
        share_title=share,
        total=_total(h),
        series=[series for series in every if series.column in columns],
        marks=marks,
    )


def _total(h: Hypergraph) -> float:
    return h.weight_amounts.value(h.weight_amounts.total()) or 1


def _share(share: float) -> str:
    """Nearly all does not look like 100%."""
    return f"{100 * share:.3g}%" if share < 0.999 or share == 1 else "over 99.8%"
