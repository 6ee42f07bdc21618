"""Flags that are options of the file sources."""

from dataclasses import asdict, dataclass
from functools import partial
from typing import Annotated, Any

import typer

_flag = partial(typer.Option, rich_help_panel="Reading", show_default=False)


@dataclass
class FileFlags:
    edge_column: Annotated[
        list[str] | None,
        _flag(metavar="NAME", help="The column that names hyperedges. Repeat for a composite key."),
    ] = None
    vertex_column: Annotated[
        str | None, _flag(metavar="NAME", help="The column that names vertices.")
    ] = None
    weight_column: Annotated[
        str | None, _flag(metavar="NAME", help="The column of hyperedge weights.")
    ] = None
    encoding: Annotated[
        str | None, _flag(metavar="NAME", help="The text encoding, such as cp1252.")
    ] = None
    delimiter: Annotated[str | None, _flag(metavar="CHAR", help="What separates fields.")] = None

    def options(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value}
