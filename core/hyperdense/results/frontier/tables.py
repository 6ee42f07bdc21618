"""The whole tables of a frontier, with what each column means."""

from collections.abc import Sequence
from typing import Any

from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.present.tables import Column, Kind, Table, amount_kind, spread_rows, vertex_columns
from hyperdense.present.wording import Wording
from hyperdense.results.frontier.points import Columns

BY_DEGREE = ("popular", "expected_popular_share", "holdout_popular_share")
"""Programs read these. People are shown the strongest ranking."""
LATER: tuple[str, ...] = ("baseline", "ranking", "holdout_baseline_share", "holdout_ranking")
LATER += ("expected_baseline_share", "expected_ranking", "half_life", "chosen_ranking")


def of_rows(h: Hypergraph, columns: Columns, most: int | None) -> Table:
    count, described = len(columns["k"]), _described(Wording(h))
    rows = spread_rows(count, most)
    shown = [
        Column(key, *described[key][:2], values[rows].tolist(), described[key][2])
        for key, values in columns.items()
    ]
    return Table("All rows", shown, count)


def of_order(h: Hypergraph, columns: Columns, order: Sequence[Label], most: int | None) -> Table:
    words, labels, nested = Wording(h), order[:most], columns["nested"]
    steps = list(range(1, len(labels) + 1))
    shown = [
        Column("step", "step", "number", steps, "Its place in one sequence that never drops any."),
        *vertex_columns(labels, h.origin.names, words),
    ]
    if "budget" not in columns and len(nested) == len(order):
        meaning = f"The {words.measure} that this and all earlier steps {words.verb}."
        kind, title = amount_kind(words.weight_is_money), f"{words.verb}ed so far"
        shown.append(Column("nested", title, kind, nested[:most].tolist(), meaning))
    return Table("Add them in this order", shown, len(order))


def of_points(h: Hypergraph, points: Sequence[dict[str, Any]], most: int | None) -> Table:
    """The points of the JSON. Each builds on the one before, so only the first are kept."""
    described = _described(Wording(h))
    described["add"] = ("add", "labels", "What this row chooses and the one before does not.")
    described["drop"] = ("drop", "labels", "The reverse.")
    shown = [
        Column(key, *described[key][:2], [row[key] for row in points[:most]], described[key][2])
        for key in sorted(points[0], key=LATER.__contains__)
    ]
    return Table("All rows", shown, len(points))


def _described(words: Wording) -> dict[str, tuple[str, Kind, str]]:
    weight, cost = amount_kind(words.weight_is_money), amount_kind(words.cost_is_money)
    what, verb, popular = words.measure, words.verb, words.popular
    new = f"new {words.edge.plural}"
    return {
        "budget": ("budget", cost, "The most that the choice may cost."),
        "cost": ("cost", cost, "What it does cost."),
        "k": ("k", "number", f"How many {words.vertex.plural} are chosen."),
        "objective": (f"{verb}ed", weight, f"The {what} that they {verb}."),
        "share": ("share", "share", f"That as a share of all the {what}."),
        "bound": ("bound", weight, f"It is proven that no choice of this size {verb}s more."),
        "gap": ("gap", "share", "How far the choice is below the bound, as a share of the bound."),
        "status": ("status", "text", "'optimal' if the gap is 0, and otherwise 'feasible'."),
        "nested": ("in order", weight, f"What the one sequence of additions {verb}s at this size."),
        "popular": (
            "by degree",
            weight,
            f"What the {words.vertex.plural} of highest degree {verb}.",
        ),
        "baseline": ("baseline", weight, f"What the {popular} {verb}, by the strongest ranking."),
        "ranking": ("ranked by", "text", "Which ranking that is."),
        "half_life": ("half-life", "text", "The time in which a weight halved while choosing."),
        "chosen_ranking": ("chosen by", "text", "The ranking that was chosen, if one was."),
        "expected_baseline_share": ("baseline expected", "share", "That of the strongest ranking."),
        "expected_ranking": ("expected, ranked by", "text", "Which ranking that is."),
        "holdout_baseline_share": (
            "baseline there",
            "share",
            "That of the strongest ranking there.",
        ),
        "holdout_ranking": ("there, ranked by", "text", "Which ranking that is."),
        "bonus": ("bonus", "number", "How much popularity counted. 0 is the plain optimum."),
        "expected_share": ("expected", "share", f"The share to expect on {new}."),
        "expected_low": ("likely from", "share", "The low end of the 95% range of that share."),
        "expected_high": ("likely to", "share", "The high end of that range."),
        "expected_popular_share": ("by degree, expected", "share", "The same by highest degree."),
        "expected_plain_share": ("plain expected", "share", "The same for the plain optimum."),
        "plain_objective": ("plain", weight, f"What the plain optimum {verb}s of the input."),
        "holdout_share": ("holdout", "share", f"The share that the choice {verb}s of other data."),
        "holdout_popular_share": ("by degree, there", "share", "The same by highest degree."),
    }
