"""The input, and the flags that say how to read it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hyperdense.cli import terminal
from hyperdense.cli.flags.files import FileFlags

if TYPE_CHECKING:
    from hyperdense.hypergraph import Hypergraph
    from hyperdense.registry import Registry

_flag = partial(typer.Option, rich_help_panel="Reading", show_default=False)

Inputs = Annotated[
    list[str],
    typer.Argument(
        metavar="SOURCE...", help="Files, a Neo4j URI, or - for standard input.", show_default=False
    ),
]


@dataclass(kw_only=True)
class Reading:
    format: Annotated[
        str | None, _flag(metavar="NAME", help="The input format; told from the input if left out.")
    ] = None
    files: FileFlags
    costs: Annotated[
        str | None, _flag(metavar="FILE", help="A table of vertex, cost. Costs are 1 without it.")
    ] = None
    distinct: Annotated[bool, _flag("--distinct", help="Count a repeated hyperedge once.")] = False
    min_edge_size: Annotated[int | None, _flag(metavar="N", help="Drop smaller hyperedges.")] = None
    max_edge_size: Annotated[int | None, _flag(metavar="N", help="Drop larger hyperedges.")] = None
    decimals: Annotated[
        int | None, _flag(metavar="N", help="Round weights and costs to N decimal places.")
    ] = None

    def load(
        self, inputs: list[str], registry: "Registry", options: Mapping[str, Any]
    ) -> "Hypergraph":
        """Read `inputs`, and count on stderr whatever was dropped. `options` come from --set."""
        from hyperdense.loading import load

        with terminal.status("reading"):
            h = load(
                *inputs,
                format=self.format,
                costs=self.costs,
                distinct=self.distinct,
                min_edge_size=self.min_edge_size,
                max_edge_size=self.max_edge_size,
                decimals=self.decimals,
                registry=registry,
                **{**self.files.options(), **options},
            )
        if h.origin.reading:
            terminal.say(f"Read as {h.origin.format}: {h.origin.reading}.", "dim")
        for note in h.origin.notes:
            terminal.say(note, "yellow")
        return h
