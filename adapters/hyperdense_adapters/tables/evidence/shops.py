"""The order exports of well-known shops, told by their column names."""

from fnmatch import fnmatchcase
from typing import NamedTuple

from hyperdense_adapters.tables.names import folded
from hyperdense_adapters.tables.storage import InputTable


class Shop(NamedTuple):
    """Each field lists folded column names, the best first. * stands for any letters."""

    name: str
    marks: tuple[str, ...]
    """One of these tells it from other tables."""
    orders: tuple[str, ...]
    products: tuple[str, ...]
    """A line's product is named by the first of these that it fills. + joins two columns."""


_SHOPS = (
    Shop("Shopify", ("lineitemquantity",), ("name",), ("lineitemsku", "lineitemname")),
    Shop(
        "Amazon",
        ("amazonorderid", "order-item-id", "asin", "asinisbn"),
        ("amazonorderid", "orderid"),
        ("sku", "sellersku", "asin", "asinisbn", "productname"),
    ),
    Shop(
        "Square",
        ("pricepointname", "modifiersapplied"),
        ("transactionid",),
        ("sku", "item+pricepointname", "item"),
    ),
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
    in_words: str
    key: tuple[str]
    products: dict[str, tuple[tuple[str, ...], ...]]
    """Each column of products, with the columns that stand in where it is blank."""


def export_of(table: InputTable) -> Export | None:
    spelt = [(name, folded(name)) for name in table.columns]

    def matching(pattern: str) -> list[str]:
        return [x for x, plain in spelt if fnmatchcase(plain, pattern) or x.lower() == pattern]

    for shop in _SHOPS if len(table.columns) > 2 else ():
        if any(map(matching, shop.marks)):
            orders = [name for pattern in shop.orders for name in matching(pattern)]
            ways = ([*zip(*map(matching, x.split("+")), strict=False)] for x in shop.products)
            if orders and (found := [way for way in ways if way]):
                chains = zip(*(way for way in found if len(way) == len(found[0])), strict=True)
                products = {each[0][0]: each[len(each[0]) == 1 :] for each in chains}
                return Export(f"an order export of {shop.name}", (orders[0],), products)
    return None


def is_about_the_order(table: InputTable, column: str) -> bool:
    """Whether Shopify fills this column on an order's first row only."""
    export = export_of(table)
    return bool(
        export and "Shopify" in export.in_words and not folded(column).startswith("lineitem")
    )


def on_weights(table: InputTable, factors: tuple[str, ...]) -> list[str]:
    if len(factors) < 2 or "item-price" not in factors or not export_of(table):
        return []
    return [
        "In Amazon's reports, 'item-price' is already the line's total, so this counts its "
        "quantity twice. For revenue, say --weight-column item-price --sum-weights."
    ]
