"""English nouns, from the names of columns and node labels, or from the user."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from hyperdense.model.text import joined

_WORD = re.compile(r"[A-Z]{2,}(?![a-z])|[A-Z]?[a-z]+")
_SUFFIXES = {"id", "key", "name", "no", "nr", "num", "number", "code", "description", "title"}
_VAGUE = {"", "edge", "hyperedge", "node", "row", "source", "target", "value", "from", "to", "col"}
_VAGUE |= {"column", "field", "stock", "src", "dst", "txn", "tid", "trans", "unnamed", "label"}
_SPELT = {"ip": "IP", "ssn": "SSN", "sku": "SKU", "iban": "IBAN"}
_IRREGULAR = {"vertex": "vertices", "person": "people", "child": "children", "shelf": "shelves"}
_MOST_KINDS = 6
SALES = {"order", "basket", "invoice", "receipt", "cart", "transaction", "purchase", "sale"}
GOODS = {"product", "item", "SKU", "article"}
_COMMON = SALES | GOODS | set(_IRREGULAR) | set(_SPELT.values())
_COMMON |= set(
    """account actor address author book booking card cocktail course customer device disease drink
    drug email feature gene ingredient job kit machine meal member movie package paper part patient
    phone playlist project query question recipe request session skill song student tag task team
    test ticket tool trip user visit clique triangle""".split()  # noqa: SIM905
)
"""Enough to tell that a header is English, and that 'items' is a plural while 'status' is not."""


class Noun(NamedTuple):
    singular: str
    plural: str

    @classmethod
    def of(cls, kinds: Iterable[str], conjunction: str = "or") -> "Noun":
        """For things of these kinds, each a singular."""
        kinds = list(kinds)
        return cls(joined(kinds, "or"), joined(map(_plural, kinds), conjunction))

    @classmethod
    def said(cls, word: str) -> "Noun":
        """From the user's word: a plural, or 'singular/plural'."""
        singular, slash, plural = word.partition("/")
        if slash:
            return cls(singular.strip(), plural.strip())
        if word in _COMMON:
            return cls.of([word])
        usual = re.sub(r"(?<=[^aeiou])ies$", "y", word)
        usual = re.sub(r"(?:(?<=ss|ch|sh)|(?<=x))es$|(?<!s)s$", "", usual)
        return cls(_SINGULARS.get(word, usual), word)

    def counted(self, count: int) -> str:
        return f"{count:,} {self.singular if count == 1 else self.plural}"


def words_of(name: str) -> list[str]:
    """'lineTotal', 'Line total' and 'line_total' have the same two words."""
    return [word.lower() for word in _WORD.findall(name)]


def plain_nouns(names: Iterable[str]) -> tuple[str, ...]:
    """`names` as nouns, such as 'account' for 'AccountID'; or none, unless all are plain words."""
    kinds = {_noun(name) for name in names}
    return () if kinds & _VAGUE or len(kinds) > _MOST_KINDS else tuple(sorted(kinds, key=str.lower))


def is_common(noun: str) -> bool:
    return noun.rpartition(" ")[2] in _COMMON


def _noun(name: str) -> str:
    name = name.rpartition(".")[2]
    if not re.fullmatch(r"[A-Za-z_ -]{2,30}\d{0,2}", name):
        return ""
    words = words_of(name)
    if words[:1] == ["stock"] and _SUFFIXES.intersection(words[1:]):
        return "product"
    if words and words[-1] in _SUFFIXES:
        words.pop()
    words = [_SPELT.get(word, word) for word in words]
    if words and (last := _SINGULARS.get(words[-1], words[-1])) in _COMMON:
        # Before these, a word such as 'lineitem' or 'amazon' says only whose column it is.
        return last if last in SALES | GOODS else " ".join([*words[:-1], last])
    noun = " ".join(words)
    return "" if re.search(r"[^s]s$", noun) or len(noun) < 3 else noun


def _plural(noun: str) -> str:
    if noun in _IRREGULAR:
        return _IRREGULAR[noun]
    if re.search(r"(s|x|ch|sh)$", noun):
        return noun + "es"
    return re.sub(r"(?<=[^aeiou])y$", "ie", noun) + "s"


_SINGULARS = {form(_plural(noun)): noun for noun in _COMMON for form in (str, str.lower)}
