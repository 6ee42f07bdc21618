"""Invented order lines, and what a choice fills of them, worked out in pandas."""

import random

import pandas as pd

START = pd.Timestamp("2026-01-01")
REVENUE = {"edge_column": "order", "vertex_column": "product"}
REVENUE |= {"weight_column": "amount", "sum_weights": True}


def frame(orders):
    """Each order is its day, and its products' amounts."""
    rows = [
        (f"o{number}", product, START + pd.Timedelta(days=day), amount)
        for number, (day, lines) in enumerate(orders)
        for product, amount in lines.items()
    ]
    return pd.DataFrame(rows, columns=["order", "product", "date", "amount"])


def random_shop(seed, products=9, orders=80, days=120):
    rng = random.Random(seed)
    names = [f"p{i}" for i in range(products)]
    return frame(
        (
            day % (days + 1),
            {x: rng.randint(100, 9999) for x in rng.sample(names, rng.randint(1, 3))},
        )
        for day in [0, 0, days, days, *(rng.randint(0, days) for _ in range(orders - 4))]
    )


def filled(lines, chosen, by="amount"):
    whole = lines["product"].isin(set(chosen)).groupby(lines.order).all()
    return lines.groupby("order")[by].sum()[whole].sum()


def facts(result):
    return {fact.key: fact.text for fact in result.present().facts}
