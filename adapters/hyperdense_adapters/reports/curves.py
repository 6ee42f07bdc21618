"""The curve that a picture or a page draws, for a frontier or around one answer."""

from typing import NamedTuple

import numpy as np

import hyperdense as hd

MOST_ROWS = 200_000
_CONTEXT_SECONDS = 2.0
_MILESTONES = (0.5, 0.8, 0.95)
_MOST_LABELS = 6


class Mark(NamedTuple):
    x: float
    share: float
    text: str
    bound: float | None = None
    """The share that no choice of this size exceeds, if the answer is not proven to reach it."""


class Series(NamedTuple):
    name: str
    column: str
    style: str
    """'best' or 'popular', and perhaps 'dashed' or 'dotted'; or 'band'."""
    is_share: bool = True


class Curve(NamedTuple):
    frontier: hd.Frontier
    marks: list[Mark]
    answer: hd.Result | None = None
    """Set if the frontier is only a quick one around this. Its loose bounds are then not shown."""

    @property
    def words(self) -> hd.Wording:
        return hd.Wording(self.frontier.hypergraph)

    @property
    def title(self) -> str:
        return f"What {'other sizes' if self.answer else 'each size'} would {self.words.verb}"

    @property
    def share_title(self) -> str:
        return f"share of {self.words.measure} {self.words.verb}ed"

    @property
    def note(self) -> str:
        note = f"The {self.share_title}. Solid lines are for the data that the choice was made on."
        if not self.answer:
            return note
        note += " Other sizes had only a quick search, so better choices may exist for them."
        return note + " The bar ends at this answer's proven bound." * bool(self.marks[0].bound)

    @property
    def series(self) -> list[Series]:
        columns, popular = self.frontier.columns, self.words.popular
        is_proven = not self.answer and not columns["gap"].any()
        name = "best possible, proven" if is_proven else "best found"
        every = [
            Series("chosen for new data" if "bonus" in columns else name, "share", "best"),
            Series("up to the proven bound", "bound", "band", False),
            Series(popular, "popular", "popular", False),
            Series("expected on new data", "expected_share", "best dotted"),
            Series("the choice, on the holdout", "holdout_share", "best dashed"),
            Series(f"{popular}, on the holdout", "holdout_popular_share", "popular dashed"),
        ]
        has_band = not self.answer and not is_proven
        return [s for s in every if s.column in columns and (has_band or s.style != "band")]

    @property
    def axis(self) -> str:
        return "budget" if self.frontier.by_budget else "k"

    @property
    def axis_title(self) -> str:
        return "budget" if self.frontier.by_budget else f"{self.words.vertex.plural} chosen (k)"

    @property
    def total(self) -> float:
        h = self.frontier.hypergraph
        return h.weight_amounts.value(h.weight_amounts.total()) or 1

    def columns(self, most: int = MOST_ROWS) -> dict[str, np.ndarray]:
        """Every row, or where there are too many, rows spread on both a plain and a log scale."""
        sheet = self.frontier.table("rows", most)
        columns = {column.key: np.array(column.values) for column in sheet.columns}
        if self.answer:
            # What the answer covers can be had at its size and at every larger one.
            mark, weight = self.marks[0], np.array(self.answer.covered_weight)
            beaten = (columns[self.axis] >= mark.x) & (columns["share"] < mark.share)
            columns["objective"] = np.where(beaten, weight, columns["objective"])
            columns["share"] = np.where(beaten, mark.share, columns["share"])
        return columns


def of_frontier(frontier: hd.Frontier) -> Curve:
    words = hd.Wording(frontier.hypergraph)
    reached = {point: share for share in _MILESTONES if (point := frontier.reaching(share))}
    labels = {point: f"{share:.0%}" for point, share in reached.items()}
    if {"sizes", "budgets"} & frontier.parameters.keys():
        # A size that was not asked for may reach a milestone sooner, so a dot tells its own share.
        is_few = len(frontier.columns["k"]) <= _MOST_LABELS
        labels = {point: _share(point.share) for point in (frontier.points if is_few else reached)}
    marks = []
    for point, share in labels.items():
        x = point.k if point.budget is None else point.budget
        size = words.cost_text(x) if frontier.by_budget else f"{x:,}"
        marks.append(Mark(x, point.share, f"{share} at {size}"))
    return Curve(frontier, marks)


def _share(share: float) -> str:
    """Nearly all does not look like 100%."""
    return f"{100 * share:.3g}%" if share < 0.999 or share == 1 else "over 99.8%"


def around(result: hd.Result) -> Curve | None:
    """A quick frontier to twice the answer's size. None for an input that has no frontier."""
    if result.whole:
        return None
    h, asked = result.hypergraph, result.parameters
    by_count = "k" in asked or h.cost_amounts.all_one
    size = asked.get("k", result.cost if by_count else asked.get("budget", result.cost))
    try:
        frontier = hd.frontier(
            h,
            max_k=max(int(2 * size), 10) if by_count else None,
            max_budget=None if by_count else 2 * size,
            include=asked.get("include", ()),
            exclude=asked.get("exclude", ()),
            time_limit=_CONTEXT_SECONDS,
            gap=0.005,
        )
    except hd.InputError:
        return None
    total = Curve(frontier, []).total
    is_open = result.problem == "dksh" and result.gap and "max_changes" not in asked
    bound = result.bound / total if is_open and result.bound else None
    return Curve(
        frontier, [Mark(size, result.covered_weight / total, "this answer", bound)], result
    )
