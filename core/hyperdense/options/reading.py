"""The options that every input takes, whichever source reads it."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cache
from typing import Any

from hyperdense.model.option import option
from hyperdense.model.question import Question

READERS = (*Question.of, "load", "info", "convert", "verify", "publish")
"""The commands and functions that read an input."""


def _table(help: str, python: str = "", **more: Any) -> Any:
    return option(help, metavar="FILE", repeats=True, python=python, **more)


@dataclass(frozen=True)
class Reading:
    """An option that is `shown` changes only the text for people, and so is not remembered.

    A holdout does not take those that are `of_input`.
    """

    applies_to, of = "any input", READERS

    format: str | None = option("The format; told from the input if left out.", metavar="NAME")
    costs: Any = _table(
        "A table of vertex, cost. Costs are 1 without it.",
        "It may be a mapping, a Series or a frame.",
        of_input=True,
    )
    names: Any = _table(
        "A table of vertex, name. Names are shown beside the labels.",
        "It may be a mapping, a Series or a frame.",
        shown=True,
    )
    catalog: Any = option(
        "A row for each vertex, its label first, with columns for rules, costs and names.",
        metavar="FILE",
        python="It may be a frame, or a mapping from each label to a mapping of its columns.",
        of_input=True,
        yields=True,
    )
    words: str | Sequence[str] | None = option(
        "What to call things, such as products,orders,revenue.", metavar="V,E[,W]", shown=True
    )
    ignore: Iterable[Hashable] | None = option(
        "Take it out of every hyperedge. It does not count towards k.",
        metavar="VERTEX",
        repeats=True,
    )
    ignore_file: Any = _table("Vertices to ignore, one to a line.")
    merge: Any = _table("A table of a label and the vertex that it is.", "It may be a mapping.")
    merge_twins: bool | None = option(
        "Join labels that differ in case, blanks or Unicode form.", negatable=False
    )
    drop_amounts: bool | None = option(
        "Whether to read 'salt:1 tsp' and '2x hat' as 'salt' and 'hat'."
    )
    max_degree: int | None = option("Ignore the vertices that are in more hyperedges.")
    cliques: int | None = option("The hyperedges are a graph's cliques of R vertices.", None, "R")
    distinct: bool = option("Count a repeated hyperedge once.", False)
    min_edge_size: int | None = option("Drop smaller hyperedges.")
    max_edge_size: int | None = option("Drop larger hyperedges.")
    decimals: int | None = option("Round weights and costs to N decimal places.")


@cache
def reading_with(mark: str = "help", value: Any = None) -> tuple[str, ...]:
    """The names of the options that have this mark, or this value for it."""
    marked = (each for each in fields(Reading) if mark in each.metadata)
    return tuple(each.name for each in marked if value in (None, each.metadata[mark]))
