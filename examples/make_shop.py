"""Writes shop/: the exports of an invented hardware shop, as a shop system would give them.

Customers come for a job and need everything on its list, each thing in one of several makes and
sizes. A few of those sell well and most sell rarely. Some customers add a small thing from the
counter, which makes those things popular although they seldom complete an order.
"""

import csv
import random
from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

from examples.make_orders import COUNTER, JOBS

FOLDER = Path(__file__).with_name("shop")
MAKES = ["Arden", "Bolt", "Crest", "Dale", "Elm", "Forge", "Grove", "Hale"]
DEAR = {"paint": 19, "tiles": 24, "hose": 21, "wood stain": 14, "cable": 12, "padlock": 11}
"""The usual price of the things that cost more than a few pounds."""
AISLES = ["paint", "fixings", "plumbing", "paint", "tiling", "paint", "garden", "garden"]
AISLES += ["plumbing", "electrical", "fixings", "fixings"]
"""Of each job."""
ORDERS_A_MONTH = 450


class Product(NamedTuple):
    sku: str
    name: str
    price: float
    shelf_cost: float


def catalogue() -> dict[str, list[Product]]:
    """For each kind of thing its products, the best-selling make first."""
    rng, kinds = random.Random(1), {}
    named = [kind for _, *lists in JOBS for text in lists for kind in text.split(", ")]
    for number, kind in enumerate(dict.fromkeys([*named, *COUNTER]), 1):
        usual, shelf = DEAR.get(kind) or rng.uniform(2, 8), rng.uniform(1, 3) + 2 * (kind in DEAR)
        kinds[kind] = [
            Product(
                f"{number:03}{place}",
                f"{make} {kind}",
                round(usual * rng.uniform(0.7, 1.5)) + 0.99,
                round(shelf * rng.uniform(0.8, 1.3) * 4) / 4,
            )
            for place, make in enumerate(rng.sample(MAKES, 2 if kind in COUNTER else 8))
        ]
    return kinds


def sales(kinds: dict[str, list[Product]], month: int) -> Iterator[tuple[object, ...]]:
    rng = random.Random(month)
    days = sorted(rng.randrange(28) for _ in range(ORDERS_A_MONTH))
    for order, day in enumerate(days, 1000 * month + 1):
        ((_, always, sometimes),) = rng.choices(JOBS, [share for share, _, _ in JOBS])
        wanted = always.split(", ")
        wanted += [kind for kind in sometimes.split(", ") if rng.random() < 0.25]
        wanted += [kind for kind in COUNTER if rng.random() < 0.11]
        for kind in wanted:
            makes = kinds[kind]
            (product,) = rng.choices(makes, [1 / (1 + i) ** 2 for i in range(len(makes))])
            quantity, when = rng.choice([1, 1, 1, 2, 3]), date(2026, month, 1) + timedelta(day)
            yield order, when, product.sku, quantity, f"{product.price:.2f}"


def aisle(kind: str) -> str:
    """That of the first job that uses it."""
    for (_, *lists), name in zip(JOBS, AISLES, strict=True):
        if kind in ", ".join(lists).split(", "):
            return name
    return "counter"


def litres(kind: str) -> int:
    """The room that one product of this kind takes on the shelf."""
    return random.Random(kind).randint(2, 9) * (5 if kind in DEAR else 1)


def write(name: str, header: list[str], rows: Iterable[Iterable[object]]) -> None:
    with (FOLDER / name).open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def main() -> None:
    kinds, header = catalogue(), ["Order ID", "Date", "Product ID", "Quantity", "Unit price"]
    past = [*sales(kinds, 3), *sales(kinds, 4)]
    write("sales.csv", header, past)
    write("sales-next.csv", header, sales(kinds, 5))
    sold = Counter(row[2] for row in past)
    rows = [(p.sku, p.name, f"{p.shelf_cost:.2f}") for each in kinds.values() for p in each]
    write("products.csv", ["Product ID", "Name", "Cost"], (row for row in rows if row[0] in sold))
    listed = [(p.sku, p.name, aisle(kind), litres(kind)) for kind in kinds for p in kinds[kind]]
    write("catalog.csv", ["Product ID", "Name", "Aisle", "Litres"], listed)
    needing = ((stain.sku, kinds["white spirit"][0].sku) for stain in kinds["wood stain"])
    write("requires.csv", ["Product ID", "Requires"], needing)
    write("stock.csv", ["Product ID"], sorted([sku] for sku, _ in sold.most_common(40)))


if __name__ == "__main__":
    main()
