"""The options that order lines take, in a table or in a graph. Importing them is cheap."""

from dataclasses import dataclass

from hyperdense_adapters.reading.options import option


@dataclass(frozen=True, kw_only=True)
class LineOptions:
    applies_to = "the columns of a table, or a pattern's properties such as o.day"

    weight_column: str | int | None = option(
        "The column of hyperedge weights, or a product such as 'price*qty'.", metavar="NAME"
    )
    sum_weights: bool = option("Add up the weights of a hyperedge's rows.", False)
    date_column: str | int | None = option("The column of the hyperedges' dates.", metavar="NAME")
    latest: str | None = option("Read only the latest hyperedges, such as 20%.", metavar="SHARE")
    without_latest: str | None = option("Read all but the latest hyperedges.", metavar="SHARE")
    where: tuple[str, ...] = option(
        "Keep only these rows, such as 'Quantity>0'.", (), metavar="TEST", selects=True
    )
    holdout_where: str | None = option(
        "The rows that meet it are the holdout, and not the input.", metavar="TEST", of_input=True
    )
    net_returns: bool = option("A return cancels the sale that it matches.", False, selects=True)

    def __post_init__(self) -> None:
        if self.latest and self.without_latest:
            raise ValueError("give either latest or without_latest.")

    @property
    def period(self) -> str | None:
        """The share at which the rows are cut by date, if they are."""
        return self.latest or self.without_latest

    @property
    def tests(self) -> tuple[str, ...]:
        return (*self.where, *filter(None, [self.holdout_where]))

    @property
    def choose_rows(self) -> bool:
        return bool(self.tests or self.period or self.net_returns)
