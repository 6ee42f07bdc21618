"""The options of the formats that are not tables."""

from dataclasses import dataclass

from hyperdense_adapters.exchange.options import (
    AttributeOptions,
    GraphOptions,
    MatrixOptions,
    WeightOptions,
)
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
