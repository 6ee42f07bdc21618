"""The user's own words for an input's vertices, hyperedges and amounts."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

from hyperdense.model.amounts import Amounts
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label
from hyperdense.model.text import number, printable
from hyperdense.present.nouns import GOODS, SALES, Noun, is_common, plain_nouns, words_of

_MEASURES = {word: word for word in ("revenue", "sales", "profit", "margin", "turnover", "spend")}
_MEASURES |= dict.fromkeys(("price", "total", "subtotal", "amount"), "value")
_MONEY = {*_MEASURES, "value", "usd", "eur", "gbp", "dollars", "euros", "pounds", "cost", "costs"}
_LARGEST_MONEY = 1e13
_LONGEST_NAME = 60


class Wording:
    """How text for people speaks of a hypergraph: in its owner's words, and with their names.

    The words come from `load`'s `words`, or else from the input's columns or node labels.

    Attributes
    ----------
    vertex, edge
        Each has a `singular`, a `plural` and a method `counted(count)`.
    weight, measure
        What the weights are, such as "revenue", and what coverage counts: the same, or the plural
        of `edge` if every weight is 1.
    verb
        "fill" for orders and their like, and otherwise "cover".
    popular
        "best sellers" for goods in orders, and otherwise such as "most popular vertices".
    weight_is_money, cost_is_money
        Whether those amounts are shown with two decimals.

    Examples
    --------
    >>> h = hd.Hypergraph.from_edges([["A1", "B2"], ["B2"]], weights=[2.5, 10])
    >>> words = hd.Wording(hd.load(h, words="products,orders,revenue", names={"A1": "jam"}))
    >>> words.vertex.counted(1), words.weight_text(12.5), words.listed(["A1", "B2"], 5)
    ('1 product', '12.50', 'A1 (jam), B2 and 3 more')
    """

    def __init__(self, h: Hypergraph) -> None:
        origin, self._names = h.origin, h.origin.names
        kinds = plain_nouns(origin.vertex_kinds), plain_nouns(origin.edge_kinds)
        # An English plural on a word of another language is worse than the general term.
        if not origin.kinds_are_nouns and not any(map(is_common, kinds[0] + kinds[1])):
            kinds = (), ()
        said = (*origin.words, "", "", "")
        self.vertex = Noun.said(said[0]) if said[0] else Noun.of(kinds[0] or ["vertex"])
        self.edge = Noun.said(said[1]) if said[1] else Noun.of(kinds[1] or ["hyperedge"])
        self.weight = said[2] or _measure(origin.weight_kind)
        self.measure = self.edge.plural if h.weight_amounts.all_one else self.weight
        if self.edge.singular in SALES and not said[0] and not kinds[0]:
            self.vertex = Noun.of(["product"])
        self.verb = "fill" if self.edge.singular in SALES else "cover"
        self.popular = f"most popular {self.vertex.plural}"
        if self.edge.singular in SALES and self.vertex.singular in GOODS:
            self.popular = "best sellers"
        self.weight_is_money = _is_money(h.weight_amounts, self.weight, origin.weight_kind)
        self._per = "cost" if not h.cost_amounts.all_one else "room taken"
        self.cost_is_money = _is_money(h.cost_amounts, origin.cost_kind)

    def weight_text(self, value: float, *, bound: bool = False) -> str:
        """Write a weight. An upper `bound` is never rounded down."""
        rounding = ROUND_CEILING if bound else ROUND_HALF_UP
        return _money(value, rounding) if self.weight_is_money else number(value)

    def _roughly(self, value: float) -> str:
        """A weight to three digits, for a headline."""
        if not 1000 <= (near := float(f"{value:.3g}") if value < 1e15 else value) < 1e15:
            return self.weight_text(value)
        power = min(int(math.log10(near)) // 3, 4)
        if power < 2:
            return f"{near:,.0f}"
        return f"{near / 1000**power:g} {('million', 'billion', 'trillion')[power - 2]}"

    def cost_text(self, value: float, *, bound: bool = False) -> str:
        """Write a cost. A lower `bound` is never rounded up."""
        rounding = ROUND_FLOOR if bound else ROUND_HALF_UP
        return _money(value, rounding) if self.cost_is_money else number(value)

    def named(self, label: Label) -> str:
        """Write a vertex's label, and its name if it has one, safe to show in a terminal."""
        text, name = printable(label), printable(self._names.get(label, ""))
        return f"{text} ({name})" if name not in ("", text) else text

    def listed(self, labels: Sequence[Label], total: int = 0) -> str:
        """Write some vertices in a line, as the first of `total`."""
        return names(list(map(self.named, labels)), total)


def _measure(column: str) -> str:
    found = [_MEASURES[word] for word in words_of(column) if word in _MEASURES]
    if "*" in column and "price" in words_of(column):
        return "revenue"
    return min(found, key=lambda word: word == "value", default="weight")


def _is_money(amounts: Amounts, *called: str) -> bool:
    """Whole amounts stay whole, and tiny ones keep their digits."""
    if amounts.denominator == 1:
        return False
    is_named = any(word in _MONEY for name in called for word in words_of(name))
    if amounts.denominator in (10, 100):
        return is_named or amounts.denominator == 100
    return is_named and amounts.total() >= len(amounts.units) * amounts.scale


def _money(value: float, rounding: str) -> str:
    if not abs(value) < _LARGEST_MONEY:
        return number(value)
    return f"{Decimal(str(value)).quantize(Decimal('0.01'), rounding):,}"


def names(labels: Sequence[Label], total: int = 0) -> str:
    """`labels` in a line, as the first of `total`."""
    texts = map(printable, labels)
    line = ", ".join(t if len(t) <= _LONGEST_NAME else t[:_LONGEST_NAME] + "..." for t in texts)
    return line + (f" and {total - len(labels):,} more" if total > len(labels) else "")
