"""The options of the sources that read text and tables. Importing them is cheap."""

from dataclasses import dataclass
from typing import Literal

from hyperdense_adapters.reading.options import option
from hyperdense_adapters.sales.options import LineOptions


@dataclass(frozen=True)
class TextOptions:
    applies_to = "text files"

    encoding: str | None = option("The text encoding, such as cp1252.", metavar="NAME")


@dataclass(frozen=True)
class TableOptions(TextOptions):
    applies_to = "the layout of a table"

    delimiter: str | None = option(
        "What separates cells: a character, 'tab', 'space' or 'none'.", metavar="CHAR"
    )
    sheet: str | None = option("The sheet of a workbook, or '*' for all.", metavar="NAME")
    header: bool | None = option("Whether a row names the columns. If not, they are 1, 2, ...")
    skip: int = option("Lines to leave out at the top.", 0)
    decimal_mark: Literal[".", ","] | None = option("The decimal mark of weights and costs.")

    def __post_init__(self) -> None:
        if self.skip < 0:
            raise ValueError("skip must be 0 or more.")


@dataclass(frozen=True)
class ColumnOptions(LineOptions):
    applies_to = "the columns of a table"

    edge_column: tuple[str | int, ...] = option(
        "The columns that name hyperedges.", (), metavar="NAME"
    )
    vertex_column: tuple[str | int, ...] = option(
        "The columns of vertices or of lists of them. 'part*' names several, and list.field a "
        "field of the records in a list.",
        (),
        metavar="NAME",
    )
    cost_column: str | int | None = option("The column of vertex costs.", metavar="NAME")
    name_column: str | int | None = option("The column of names for the vertices.", metavar="NAME")
    split: Literal[False] | str | None = option(
        "What separates the vertices within a cell.", metavar="SEP"
    )
    by_column: bool = option("Equal values in different columns are different vertices.", False)
    fill_down: bool | None = option("A blank hyperedge key means the one above.")
    keep_totals: bool = option("Read rows such as 'Total' as data.", False)

    def __post_init__(self) -> None:
        if self.split == "":
            raise ValueError("split needs a separator, such as ',' or 'space'.")
        LineOptions.__post_init__(self)

    @property
    def named_columns(self) -> list[str]:
        names = (*self.edge_column, *self.vertex_column, self.weight_column, self.cost_column)
        names += (self.name_column, self.date_column)
        return [str(name) for name in names if name is not None]

    @property
    def need_columns(self) -> bool:
        """Whether any option is given that makes sense only for named columns."""
        given = self.sum_weights, self.by_column, self.fill_down, self.choose_rows
        return bool(self.named_columns) or any(given)


@dataclass(frozen=True)
class LayoutOptions(ColumnOptions):
    applies_to = "the layout of a table"

    row_names: bool | None = option("Whether each row starts with its hyperedge's name.")
    matrix: Literal["rows", "columns", "graph"] | None = option(
        "Whether hyperedges are the rows, the columns, or the entries of a graph's matrix."
    )


@dataclass(frozen=True)
class ShapeOptions(LayoutOptions, TableOptions):
    def __post_init__(self) -> None:
        LayoutOptions.__post_init__(self)
        TableOptions.__post_init__(self)


@dataclass(frozen=True)
class CostOptions(TableOptions):
    applies_to = "--costs and --names"

    cost_key: str | int | None = option(
        "The column of a costs file that names vertices.", metavar="NAME"
    )
    cost_column: str | int | None = option("The column of vertex costs.", metavar="NAME")


@dataclass(frozen=True)
class NameOptions(TextOptions):
    applies_to = "--costs and --names"

    name_key: str | int | None = option(
        "The column of a names file that has the vertices.", metavar="NAME"
    )
    name_column: str | int | None = option("The column of names for the vertices.", metavar="NAME")


@dataclass(frozen=True)
class CatalogOptions(TableOptions):
    """Core hands the columns on once it knows the input. They are declared here for their flags."""

    applies_to = "--costs and --names"

    cost_column: Literal[False] | str | int | None = option(
        "The column of vertex costs.", metavar="NAME"
    )
    name_column: str | int | None = option("The column of names for the vertices.", metavar="NAME")
