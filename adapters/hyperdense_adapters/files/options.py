"""The options of the formats that are not tables."""

from dataclasses import dataclass
from typing import Literal

from hyperdense_adapters.exchange.options import (
    AttributeOptions,
    GraphOptions,
    MatrixOptions,
    WeightOptions,
)
from hyperdense_adapters.reading.options import option
from hyperdense_adapters.tables.options import ColumnOptions, TextOptions


@dataclass(frozen=True)
class WeightedFile(WeightOptions, TextOptions): ...


@dataclass(frozen=True)
class AttributedFile(AttributeOptions, TextOptions): ...


@dataclass(frozen=True)
class GraphFile(GraphOptions, TextOptions): ...


@dataclass(frozen=True)
class MatrixFile(MatrixOptions, TextOptions): ...


@dataclass(frozen=True)
class JsonFile(ColumnOptions, WeightOptions, TextOptions): ...


@dataclass(frozen=True)
class PajekFile(MatrixFile):
    applies_to = "Pajek"

    network: int | None = option("Which of a project's networks to read, counted from 1.")
    relation: int | None = option("The one relation to read, by its number.")


@dataclass(frozen=True)
class SpmfFile(TextOptions):
    applies_to = "SPMF"

    weight_column: Literal["utility"] | None = option("Weigh each line by its total utility.")
    itemsets: bool = option("Whether each itemset of a sequence is a hyperedge of its own.", False)


@dataclass(frozen=True)
class ArffFile(WeightOptions, TextOptions):
    applies_to = "ARFF"

    onehot: bool | None = option("Whether yes, true and numbers above 0 mark a vertex as present.")
    edge_column: tuple[str, ...] = option("The attributes that name hyperedges.", ())
    vertex_column: tuple[str, ...] = option("The attributes to read, if not all.", ())
