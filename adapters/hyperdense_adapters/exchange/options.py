"""The options of the sources that read graphs, matrices and frames, from files or from Python."""

from dataclasses import dataclass
from typing import Literal

from hyperdense_adapters.reading.options import option


@dataclass(frozen=True)
class WeightOptions:
    applies_to = "graphs and matrices"

    weighted: bool = option("Whether to use the weights and costs that the input holds.", True)


@dataclass(frozen=True)
class AttributeOptions(WeightOptions):
    weight_column: str | None = option("The attribute that holds weights, if not 'weight'.")
    cost_column: str | None = option("The attribute that holds costs, if not 'cost'.")


@dataclass(frozen=True)
class GraphOptions(AttributeOptions):
    applies_to = "graphs and matrices"

    bipartite: bool | None = option("Whether nodes with bipartite=1 stand for hyperedges.")


@dataclass(frozen=True)
class MatrixOptions(WeightOptions):
    matrix: Literal["rows", "columns", "graph"] | None = option(
        "Whether hyperedges are the rows, the columns, or the entries of a graph's matrix."
    )
