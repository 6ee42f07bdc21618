"""The order exports of well-known shops, told by their column names."""

from fnmatch import fnmatchcase
from typing import NamedTuple

from hyperdense_adapters.tables.names import folded
from hyperdense_adapters.tables.storage.table import InputTable


class Shop(NamedTuple):
    """Each field lists folded column names, the best first. * stands for any letters."""

    name: str
    marks: tuple[str, ...]
    """One of these tells it from other tables."""
    orders: tuple[str, ...]
    products: tuple[str, ...]


_SHOPS = (
    Shop("Shopify", ("lineitemquantity",), ("name",), ("lineitemsku", "lineitemname")),
    Shop(
        "Amazon",
        ("amazonorderid", "orderitemid", "asin", "asinisbn"),
        ("amazonorderid", "orderid"),
        ("sku", "sellersku", "asin", "asinisbn", "productname"),
    ),
    Shop("Square", ("pricepointname", "modifiersapplied"), ("transactionid",), ("sku", "item")),
    Shop("Etsy", ("listingid",), ("orderid",), ("sku", "listingid", "itemname")),
    # WooCommerce has no export of its own. These are the columns of its export plugins.
    Shop(
        "WooCommerce",
        ("quantityrefund", "emailbilling", "cartdiscountamount", "paymentmethodtitle"),
        ("ordernumber", "orderid"),
        ("sku", "itemsku", "itemname", "productname", "productitem*sku", "productitem*name"),
    ),
)


class Export(NamedTuple):
    shop: str
    orders: str
    products: list[list[str]]
    """The choices of columns, the best first."""


def export_of(table: InputTable) -> Export | None:
    def matching(pattern: str) -> list[str]:
        return [name for name in table.columns if fnmatchcase(folded(name), pattern)]

    for shop in _SHOPS if len(table.columns) > 2 else ():
        if any(map(matching, shop.marks)):
            orders = [name for pattern in shop.orders for name in matching(pattern)]
            products = [found for found in map(matching, shop.products) if found]
            if orders and products:
                return Export(shop.name, orders[0], products)
    return None


def is_about_the_order(table: InputTable, column: str) -> bool:
    """Whether Shopify fills this column on an order's first row only."""
    export = export_of(table)
    return bool(export and export.shop == "Shopify" and not folded(column).startswith("lineitem"))


def fullest(table: InputTable, choices: list[list[str]]) -> list[str]:
    """The choice with the fewest blanks in the whole table, since many products have no SKU."""
    if len(choices) == 1:
        return choices[0]
    names = [name for choice in choices for name in choice]
    filled = dict.fromkeys(names, 0)
    for batch in table.batches([table.find(name) for name in names]):
        for name, column in zip(names, batch.columns, strict=True):
            filled[name] += len(column) - column.null_count
    return max(choices, key=lambda choice: sum(filled[name] for name in choice))
