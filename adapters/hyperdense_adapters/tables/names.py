"""What a column's name says about its role."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_WORDS = {
    "O": """order transaction trans txn invoice receipt basket cart bill ticket edge hyperedge
        recipe cocktail drink bestellung bestell auftrag rechnung beleg bon commande facture panier
        recette pedido orden factura transacción boleta receta encomenda fatura transação cupom
        ordine fattura scontrino bestelling factuur ordre faktura zamówienie zamówienia faktury
        paragon objednávka objednávky sipariş fiş заказ заказа чек чека transaksi pesanan faktur
        struk đơnhàng hóađơn 订单 訂單 交易 注文 受注 伝票 주문 거래""",
    "G": "set group net session",
    "S": "sale purchase verkauf vente venta venda vendita compra penjualan nota",
    "P": """vertex node item product sku article ingredient artikel produkt zutat produit
        producto artículo ingrediente produto artigo prodotto articolo vare produktu towar towaru
        zboží ürün товар товара продукт артикул produk barang sảnphẩm 商品 产品 製品 상품 제품""",
    "T": "member element tag",
    "B": "barcode ean gtin upc matnr",
    "I": """id no nr n num number code key ref nummer numéro numer číslo código codice cod clave
        kod kodu kode nomor numarası номер код mã số 号 號 编号 編號 编码 番号 コード 번호 코드""",
    "N": """name title description bezeichnung nom libellé nombre descripción nome descrição naam
        navn nazwa název adı наименование название nama tên 名 名称 名稱 명""",
    "F": "of de del da do di du s",
    "C": """customer user member client buyer account shopper kunde kunden cliente klant
        klient klienta müşteri клиент клиента pelanggan 客户 用户 顧客 고객""",
    "Q": """quantity qty units pcs menge stück anzahl quantité qté cantidad quantidade qtd quantità
        aantal antal ilość množství adet miktar количество колво kuantitas sốlượng 数量 수량""",
    "M": """price cost amount total subtotal sales revenue value preis betrag umsatz prix
        montant precio importe preço valor prezzo importo prijs cena fiyat tutar цена сумма harga
        giá 价格 单价 金额 単価 金額 금액""",
    "U": "currency währung devise moneda moeda valuta waluta měna валюта 币种 通貨 통화",
    "L": "line lineitem item order ordered purchased sold unit units net gross unitaire unitario",
    "X": "count weight discount tax rating measure unit status time timestamp",
}
"""Each letter stands for the first of its words, in the patterns below."""

EDGES = "[IN]F?O|O(F?[IN])?|tid|salesorder(id|number)", "[IN]F?G|G(F?[IN])?", "IF?S|SF?I"
VERTICES = "[IN]F?P|PF?[IN]?|vertices|stock(code|id|no|number)", "[IN]F?T|TF?[IN]?", "I?BI?"
"""The surest first."""
EDGE, VERTEX, LISTS = (re.compile("|".join(x)) for x in (EDGES, VERTICES[:2], ["PF|vertices"]))
CUSTOMER, CURRENCY = re.compile("[IN]F?C|C(F?[IN])?"), re.compile("O?UI?")
ORDERED, MONEY = re.compile("[LP]?Q[LQ]?|count"), re.compile("L?M+L?")
QUANTITY = re.compile("[LP]?Q[LQ]?|count|(quantity|qty)(shipped|refund)")
COST, WEIGHT = re.compile("(unit|list)?(cost|price)s?(usd|eur|gbp)?"), re.compile("weights?")
_ENDS = re.compile("(source|target|src|dst|from|to)(node|vertex)?(id)?")
NUMBERED = re.compile(
    r"(item|product|node|vertex|ingredient|member|column|col|id|field|unnamed|[fvx])\d+"
)
_LIST = re.compile(f"({VERTEX.pattern}|{EDGE.pattern})F?[GL]?|(item|product)s?(list|bought)")
TOTAL = r"(?i)^((grand|sub)[ -]?)?(totals?|totale|sum|summe|gesamt(summe|ergebnis)?)( \(.*\))?:?$"
TOTAL_KEY = rf"{TOTAL}|^(.+ total|all)$"
"""A pivot table's 'A Total' and pandas' 'All'. Anywhere but in a key, they may be products."""


def folded(name: str) -> str:
    """Without case, accents, blanks or punctuation: 'Order ID' and 'order_id' are one column."""
    letters = unicodedata.normalize("NFKD", name).casefold().replace("ı", "i").replace("ł", "l")
    return re.sub(r"[\W_]+", "", letters) or name.strip()


_SPELT = [(letter, folded(word)) for letter, line in _WORDS.items() for word in line.split()]


@lru_cache(1 << 12)
def _senses(plain: str, most: int = 3) -> list[str]:
    """The letters of each way to make it from a few known words: IFO for 'Nº de pedido'."""
    starts = [(x, plain[len(word) :]) for x, word in _SPELT if most and plain.startswith(word)]
    return [x + more for x, rest in starts for more in (_senses(rest, most - 1) if rest else [""])]


def means(role: re.Pattern[str] | str, name: str) -> bool:
    return any(re.fullmatch(role, each) for each in (folded(name), *_senses(folded(name))))


def playing(role: re.Pattern[str], columns: Sequence[str]) -> list[int]:
    """The columns named like `role`. Of several, an id is preferred to a name."""
    found = [index for index, name in enumerate(columns) if means(role, name)]
    return [index for index in found if standing(columns[index]) >= 0] or found


def standing(name: str) -> int:
    """1 for an id, as 'Product no' is, -1 for a name, and 0 for the bare word."""
    if means("N.*|.*N|.*name", name):
        return -1
    return int(means("I.*|.*I|sku", name) or any(means("I", word) for word in words(name)))


def is_measure(name: str) -> bool:
    return any(means("[QMX]", word) for word in words(name))


def may_name_rows(name: str) -> bool:
    """As 'Recipe', 'Row ID' and 'Title' do. 'Product name' speaks of a vertex."""
    parts = {letter for word in words(name) for each in _senses(folded(word)) for letter in each}
    fits = (standing(name) > 0 or not parts.isdisjoint("ON")) and parts.isdisjoint("PQMX")
    return means(EDGE, name) or means(CUSTOMER, name) or (fits and "descri" not in folded(name))


def name_pairs(row: Sequence[str]) -> bool:
    return bool(playing(EDGE, row) and playing(VERTEX, row))


def name_ends(row: Sequence[str]) -> list[int]:
    """The two columns of a graph's edge list, such as 'source' and 'target', or none."""
    return ends if len(ends := playing(_ENDS, row)) == 2 else []


def number_members(row: Sequence[str]) -> bool:
    """Whether `row` reads like 'Item 1, Item 2, Item 3', perhaps after a column of names."""
    found = [NUMBERED.fullmatch(folded(name)) for name in row if name]
    stems = [match[1] for match in found if match]
    return len(stems) > 1 and len(set(stems)) == 1 and all(found[1:])


def count_up(row: Sequence[str]) -> bool:
    """Whether `row` is 0, 1, 2 or 1, 2, 3, as a frame numbers its columns. An index has no name."""
    cells = list(row[1:] if row and not row[0] else row)
    return len(cells) > 1 and any(cells == [*map(str, range(i, i + len(cells)))] for i in (0, 1))


def name_one_list(row: Sequence[str]) -> bool:
    """Whether `row` is a lone name such as 'items', perhaps after that of an index."""
    return 0 < len(row) <= 2 and all(not cell or means(_LIST, cell) for cell in row)


def words(name: str) -> list[str]:
    """'itemDescription', 'Item description' and 'item_description' have the same two words."""
    return [*map(str.casefold, re.findall(r"[A-Z]+(?![^\WA-Z_\d])|[^\W\d_][^\WA-Z_\d]*", name))]


def matches(pattern: str, name: str) -> bool:
    """In `pattern`, * stands for any letters. Case does not count."""
    return bool(name and re.fullmatch("(?is)" + re.escape(pattern).replace(r"\*", ".*"), name))
