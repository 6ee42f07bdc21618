"""The options of the sources that read text and tables. Importing them is cheap."""

from dataclasses import dataclass, field
from typing import Any, Literal


def option(help: str, default: Any = None) -> Any:
    return field(default=default, metadata={"help": help})


@dataclass(frozen=True)
class TextOptions:
    encoding: str | None = option("The text encoding, such as cp1252.")


@dataclass(frozen=True)
class TableOptions(TextOptions):
    delimiter: str | None = option("What separates cells: a character, 'tab' or 'space'.")
    sheet: str | None = option("The sheet of a workbook.")
    header: bool | None = option("Whether a row names the columns. If not, they are 1, 2, ...")
    skip: int = option("Lines to leave out at the top.", 0)
    decimal_mark: Literal[".", ","] | None = option("The decimal mark of weights and costs.")

    def __post_init__(self) -> None:
        if self.skip < 0:
            raise ValueError("skip must be 0 or more.")


@dataclass(frozen=True)
class ColumnOptions:
    edge_column: tuple[str | int, ...] = option("The columns that name hyperedges.", ())
    vertex_column: str | int | None = option("The column of vertices, or of lists of them.")
    weight_column: str | int | None = option("The column of hyperedge weights.")
    cost_column: str | int | None = option("The column of vertex costs.")
    sum_weights: bool = option("Add up the weights of a hyperedge's rows.", False)

    @property
    def named_columns(self) -> list[str]:
        names = (*self.edge_column, self.vertex_column, self.weight_column, self.cost_column)
        return [str(name) for name in names if name is not None]


@dataclass(frozen=True)
class ShapeOptions(ColumnOptions, TableOptions):
    row_names: bool | None = option("Whether each row starts with its hyperedge's name.")


@dataclass(frozen=True)
class CostOptions(TableOptions):
    cost_key: str | int | None = option("The column of a costs file that names vertices.")
    cost_column: str | int | None = option("The column of vertex costs.")
