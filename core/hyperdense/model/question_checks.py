"""Each field of a question in its one form. This is cheap to import."""

import math
import re
from collections.abc import Hashable, Iterable, Mapping, Set
from datetime import timedelta
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any, Literal, get_args

from hyperdense.model import durations
from hyperdense.model.errors import InputError
from hyperdense.model.numbers import FLOAT_DIGITS, exact, plain, whole
from hyperdense.model.rule_grammar import Rule

RankBy = Literal["sharing", "density"]
LABELS = ("around", "around_edges", "current", "include", "exclude", "cover", "owned", "known")


def _listed(values: Any, what: str = "rows") -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable) or not (found := list(values)):
        raise InputError(f"Give the {what} as a list of one or more numbers, not {values!r}.")
    return found


def as_labels(labels: Any) -> tuple[Hashable, ...]:
    """A question may take many solves, and an iterator would be empty after the first."""
    if not isinstance(labels, Iterable):
        raise InputError(f"Give a list of labels, not {labels!r:.60}.")
    return (labels,) if isinstance(labels, str) else tuple(labels)


def _rules(given: Any) -> tuple[str, ...]:
    texts = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return tuple(dict.fromkeys(Rule.parse(text).text for text in texts))


def _table(shape: str, widths: tuple[int, ...], given: Any) -> tuple[tuple[Hashable, ...], ...]:
    """In a mapping, a list or a set holds several labels, and anything else is one."""
    if isinstance(given, Mapping):
        several = ((v, x if isinstance(x, list | Set) else [x]) for v, x in given.items())
        given = [(vertex, other) for vertex, each in several for other in each]
    rows = list(given) if isinstance(given, Iterable) else [given]
    for row in rows:
        if not isinstance(row, list | tuple) or len(row) not in widths or None in row[:2]:
            raise InputError(f"{shape}, not {row!r:.60}.")
    return tuple(tuple(_frozen(x) for x in row if x is not None) for row in rows)


def _frozen(label: Any) -> Any:
    """JSON has no tuples."""
    if isinstance(label, list | tuple):
        return tuple(map(_frozen, label))
    if not isinstance(label, Hashable):
        raise InputError(f"{label!r:.60} cannot be a label.")
    return label


def _missing(given: Any) -> int | str | None:
    found = re.fullmatch(r"([0-9]{1,18})|([0-9]{0,3}\.?[0-9]{1,9}) ?%", str(given).strip())
    if not found or (found[2] and Decimal(found[2]) > 100):
        raise InputError(
            "--allow-missing takes a whole number of vertices, such as 1, or a share of up to "
            f"100%, such as 10%, and not {given!r:.60}."
        )
    if found[1] or not (share := Decimal(found[2])):
        return int(found[1] or 0) or None
    return f"{share.normalize():f}%"


def _waves(given: Any) -> tuple[int | float, ...]:
    ends = tuple(_row_name(end, "end of a wave") for end in _listed(given, "waves"))
    if any(before >= after for before, after in pairwise((0, *ends))):
        raise InputError(
            "--waves takes the totals at which the waves end, which must rise from above 0. For "
            "three waves of 5, write 5,10,15."
        )
    return ends


def _share(given: Any) -> Fraction:
    if not 0 < (share := exact(given, "share")) <= 1:
        raise InputError(f"p is {plain(100 * share)}%. Give a share above 0% and up to 100%.")
    return share


def _row_name(budget: Any, what: str = "budget") -> int | float:
    """A frontier's row goes by its budget, so that is cut to the digits that a float can hold."""
    if (amount := exact(budget, what)).denominator > 1:
        cut = Context(FLOAT_DIGITS, ROUND_FLOOR).divide(*amount.as_integer_ratio())
        amount = max(Fraction(cut), Fraction(math.floor(amount)))
    return plain(amount)


def _ranking(name: Any) -> Any:
    if name not in get_args(RankBy):
        raise InputError.unknown("ranking", name, get_args(RankBy))
    return name


def _bonus(smooth: Any) -> Fraction | str:
    if isinstance(smooth, str) and smooth.strip().lower() == "auto":
        return "auto"
    try:
        return exact(str(smooth) if isinstance(smooth, bool) else smooth, "bonus")
    except InputError:
        raise InputError(
            f"--smooth takes 'auto', or a bonus of 0 or more such as 0.1, not {smooth!r}."
        ) from None


def _half_life(given: Any) -> str:
    text = f"{given.total_seconds():.0f}s" if isinstance(given, timedelta) else str(given)
    if (word := text.strip().lower()) in ("auto", "none"):
        return word
    return durations.short(durations.seconds_in(text))


CHECKS: dict[str, Any] = dict.fromkeys(LABELS, as_labels) | {
    "k": lambda k: whole(k, "k", least=1),
    "budget": lambda budget: exact(budget, "budget"),
    "p": lambda p: exact(p, "weight p"),
    "share": _share,
    "sizes": lambda sizes: tuple(whole(k, "A size", least=1) for k in _listed(sizes)),
    "max_k": lambda k: whole(k, "The largest k", least=1),
    "budgets": lambda budgets: tuple(map(_row_name, _listed(budgets))),
    "max_budget": _row_name,
    "top": lambda top: whole(top, "The number of groups (--top)", least=1),
    "min_edges": lambda n: whole(n, "The least number of hyperedges (--min-edges)", least=1),
    "rank_by": _ranking,
    "smooth": _bonus,
    "rule": _rules,
    "requires": partial(_table, "requires takes pairs of a vertex and what it needs", (2,)),
    "substitutes": partial(
        _table, "substitutes takes rows of a vertex, its substitute and perhaps a hyperedge", (2, 3)
    ),
    "made_from": partial(_table, "made_from takes pairs of a vertex and one of its parts", (2,)),
    "allow_missing": _missing,
    "waves": _waves,
    "half_life": _half_life,
    "max_changes": lambda most: whole(most, "The most changes (--max-changes)", least=0),
}
"""Each gives the value in its one form, or raises."""
