"""The questions that a benchmark asks of each instance."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import exact, plain
from hyperdense.model.question import SIZES, Question


def questions_of(asked: Mapping[str, Any]) -> list[Question]:
    """Each size is one value or several. A value that no instance could take is an error."""
    shared = {name: value for name, value in asked.items() if name not in SIZES}
    sizes = [{name: each} for name in SIZES for each in several(asked.get(name), name)]
    Question.sized(**{name: each for size in sizes for name, each in size.items()})
    first = Question.sized(**shared)
    shared |= {"include": first.include, "exclude": first.exclude}
    return list(dict.fromkeys(Question.sized(**shared, **size) for size in sizes)) or [first]


def asked_of(h: Hypergraph, question: Question) -> Question:
    """An instance that comes with a budget is asked that, if nothing else is."""
    if question.kind != "min-exp":
        return question
    budget = h.origin.details.get("budget")
    return Question.sized(budget=budget, include=question.include, exclude=question.exclude)


def columns_of(question: Question) -> dict[str, Any]:
    sizes = {name: shown(getattr(question, name), name) for name in SIZES}
    if question.share is not None:
        sizes["p"] = f"{_short(100 * question.share)}%"
    return {"problem": question.kind} | sizes


def shown(value: Any, name: str) -> int | float | str | None:
    """A size in one spelling: a number, or text for a share or a number that no float holds."""
    if name == "p" and isinstance(value, str) and (text := value.strip()).endswith("%"):
        return f"{_short(exact(text[:-1], name))}%"
    return None if value is None else _short(exact(value, name))


def _short(number: Fraction) -> int | float | str:
    return plain(number) if exact(plain(number), "size") == number else str(number)


def several(value: Any, what: str) -> list[Any]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [] if value is None else [value]
    if not (values := list(value)):
        raise InputError(f"The list for {what} is empty. Give at least one value.")
    return values
