"""The flags that say how to solve."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from hyperdense.hypergraph import Hypergraph
    from hyperdense.labels import Label
    from hyperdense.registry import Registry
    from hyperdense.settings import Settings

_flag = partial(typer.Option, rich_help_panel="Solving")

SolverName = Annotated[str, _flag(metavar="NAME", help="`hyperdense solvers` lists them.")]


@dataclass
class Solving:
    time_limit: Annotated[float, _flag(metavar="SECONDS", help="For solving alone.")] = 10
    gap: Annotated[
        str, _flag(metavar="SHARE", help="Stop once proven this close to optimal, such as 1%.")
    ] = "0"
    include: Annotated[
        list[str] | None,
        _flag(metavar="VERTEX", help="Always choose it. It counts towards k or the budget."),
    ] = None
    exclude: Annotated[list[str] | None, _flag(metavar="VERTEX", help="Never choose it.")] = None
    include_file: Annotated[
        str | None, _flag(metavar="FILE", help="Vertices to include, one to a line.")
    ] = None
    exclude_file: Annotated[
        str | None, _flag(metavar="FILE", help="Vertices to exclude, one to a line.")
    ] = None
    seed: Annotated[int, _flag(metavar="N", help="The seed of all randomness.")] = 0
    workers: Annotated[int | None, _flag(metavar="N", help="Threads; all cores if left out.")] = (
        None
    )

    def settings(self, solver: str, options: Mapping[str, Any], registry: "Registry") -> "Settings":
        """Everything that can be checked before the input is read."""
        from hyperdense.settings import Settings

        return Settings(
            solver=solver,
            time_limit=self.time_limit,
            seed=self.seed,
            workers=self.workers,
            gap=self.gap,
            options=options,
            registry=registry,
        )

    def with_vertices(self, settings: "Settings", h: "Hypergraph") -> "Settings":
        """`settings` with the included and excluded vertices."""
        return replace(
            settings,
            include=_named(h, self.include, self.include_file, settings.registry),
            exclude=_named(h, self.exclude, self.exclude_file, settings.registry),
        )


def _named(
    h: "Hypergraph", typed: list[str] | None, file: str | None, registry: "Registry"
) -> "list[Label]":
    from hyperdense.loading import load

    names: list[Label] = []
    for text, vertex in zip(typed or (), h.vertex_labels.find(typed or ()), strict=True):
        # A comma separates names, unless the whole text is one.
        names += [text] if vertex is not None else [part.strip() for part in text.split(",")]
    if file:
        names += load(file, format="names", registry=registry).vertex_labels
    return names
