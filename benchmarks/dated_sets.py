"""Public sets with dates, as frames of lines: order, product, date and perhaps amount."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd


def online_retail(folder: Path, name: str = "online-retail") -> pd.DataFrame:
    """Without its returns and its lines that cost nothing."""
    rows = pd.read_csv(folder / f"{name}.csv.gz", dtype={"InvoiceNo": str, "StockCode": str})
    rows = rows[(rows.Quantity > 0) & (rows.UnitPrice > 0)]
    lines = _lines(rows.InvoiceNo, rows.StockCode, pd.to_datetime(rows.InvoiceDate))
    return lines.assign(amount=(rows.Quantity * rows.UnitPrice).round(3))


def _ta_feng(folder: Path) -> pd.DataFrame:
    """It has no order numbers, so an order is what one customer bought on one day."""
    rows = pd.read_csv(folder / "ta_feng.csv.zip")
    orders = rows.groupby(["TRANSACTION_DT", "CUSTOMER_ID"]).ngroup()
    dates = pd.to_datetime(rows.TRANSACTION_DT, format="%m/%d/%Y")
    return _lines(orders, rows.PRODUCT_ID, dates).assign(amount=rows.SALES_PRICE)


def _takeaway(folder: Path) -> pd.DataFrame:
    rows = pd.read_csv(folder / "restaurant-1-orders.csv")
    dates = pd.to_datetime(rows["Order Date"], format="%d/%m/%y %H:%M")
    return _lines(rows.invoice, rows.description, dates)


def _tags(folder: Path, name: str) -> pd.DataFrame:
    sizes, members, times = (
        np.loadtxt(folder / f"{name}-{part}.txt.gz", np.int64)
        for part in ("nverts", "simplices", "times")
    )
    orders = np.repeat(np.arange(len(sizes)), sizes)
    return _lines(orders, members, pd.to_datetime(times[orders] // 1000, unit="s"))


def _lines(orders: object, products: object, dates: object) -> pd.DataFrame:
    lines = pd.DataFrame({"order": orders, "product": products, "date": dates})
    return lines.assign(date=lines.groupby("order").date.transform("min"))


SETS: dict[str, Callable[[Path], pd.DataFrame]] = {
    "online-retail": online_retail,
    "ta-feng": _ta_feng,
    "takeaway": _takeaway,
    "tags-ubuntu": lambda folder: _tags(folder, "tags-ask-ubuntu"),
    "tags-math": lambda folder: _tags(folder, "tags-math-sx"),
}
