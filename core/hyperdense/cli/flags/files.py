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
    sum_weights: Annotated[
        bool | None, _flag("--sum-weights", help="Add up the weights of a hyperedge's rows.")
    ] = None
    cost_column: Annotated[
        str | None, _flag(metavar="NAME", help="The column of costs, in --costs or the input.")
    ] = None
    cost_key: Annotated[
        str | None, _flag(metavar="NAME", help="The column of --costs that names vertices.")
    ] = None
    row_names: Annotated[
        bool | None, _flag(help="Whether each row starts with its hyperedge's name.")
    ] = None
    header: Annotated[bool | None, _flag(help="Whether a row names the columns.")] = None
    sheet: Annotated[str | None, _flag(metavar="NAME", help="The sheet of a workbook.")] = None
    decimal_mark: Annotated[
        str | None, _flag(metavar="CHAR", help="The decimal mark of weights and costs.")
    ] = None
    encoding: Annotated[
        str | None, _flag(metavar="NAME", help="The text encoding, such as cp1252.")
    ] = None
    delimiter: Annotated[str | None, _flag(metavar="CHAR", help="What separates fields.")] = None

    def options(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value not in (None, [])}
