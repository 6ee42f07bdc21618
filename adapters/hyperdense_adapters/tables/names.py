"""What a column's name says about its role."""

import re
from collections.abc import Sequence

_SUFFIX = "(id|no|nr|num|number|code|key|name)?"
EDGE = re.compile(
    "((hyper)?edge|order|transaction|trans|txn|basket|invoice|receipt|cart|bill|ticket|session|"
    f"recipe|cocktail|drink|set|group|net){_SUFFIX}|tid"
)
VERTEX = re.compile(
    f"(vertex|node|item|product|sku|article|stock|ingredient|member|element|tag){_SUFFIX}"
    "|vertices|nodes|items|products|skus|ingredients|members|elements|tags"
)
COST = re.compile("(unit|list)?(cost|price)s?(usd|eur|gbp)?")
WEIGHT = re.compile("weights?")
QUANTITY = re.compile(
    "(line|lineitem|item|order|ordered|units?)?(quantity|qty|menge|quantité|cantidad)"
    "(ordered|purchased|shipped|sold|refund)?|units(sold)?"
)
_ENDS = re.compile("(source|target|src|dst|from|to)(node|vertex)?(id)?")
_NUMBERED = re.compile(
    r"(item|product|node|vertex|ingredient|member|column|col|id|field|unnamed|[fvx])\d+"
)
_IDS = {"id", "no", "nr", "num", "number", "code", "key", "name", "title", "ref"}
_PEOPLE = {"customer", "user", "member", "client", "buyer", "account", "shopper"}
_VAGUE = {"set", "group", "net", "session", "tag", "element", "member"}
_SORTS = {"type", "category", "group", "class", "line", "direction", "note", "url", "image"}
_MEASURES = {"price", "cost", "qty", "quantity", "amount", "total", "weight", "discount", "tax"}
_MEASURES |= {"rating", "count", "measure", "unit", "units", "status", "time", "timestamp"}
_LIST = re.compile(f"({VERTEX.pattern}|{EDGE.pattern})s?(list|set|bought|purchased)?")
TOTAL = r"(?i)^((grand|sub)[ -]?)?(totals?|totale|sum|summe|gesamt(summe|ergebnis)?)( \(.*\))?:?$"
TOTAL_KEY = rf"{TOTAL}|^(.+ total|all)$"
"""A pivot table's 'A Total' and pandas' 'All'. Anywhere but in a key, they may be products."""


def is_total(text: str) -> bool:
    return bool(re.match(TOTAL_KEY, text))


def folded(name: str) -> str:
    """Without case, blanks or punctuation: 'Order ID' and 'order_id' are the same column."""
    return re.sub(r"[\W_]+", "", name.casefold()) or name.strip()


def playing(role: re.Pattern[str], columns: Sequence[str]) -> list[int]:
    """The columns named like `role`. Of several, an id is preferred to a name."""
    found = [index for index, name in enumerate(columns) if role.fullmatch(folded(name))]
    ids = [index for index in found if not folded(columns[index]).endswith("name")]
    return ids or found


def name_pairs(row: Sequence[str]) -> bool:
    return bool(playing(EDGE, row) and playing(VERTEX, row))


def name_ends(row: Sequence[str]) -> list[int]:
    """The two columns of a graph's edge list, such as 'source' and 'target', or none."""
    ends = playing(_ENDS, row)
    return ends if len(ends) == 2 else []


def is_numbered(name: str) -> bool:
    return bool(_NUMBERED.fullmatch(folded(name)))


def number_members(row: Sequence[str]) -> bool:
    """Whether `row` reads like 'Item 1, Item 2, Item 3', perhaps after a column of names."""
    found = [_NUMBERED.fullmatch(folded(name)) for name in row if name]
    stems = [match[1] for match in found if match]
    return len(stems) > 1 and len(set(stems)) == 1 and all(found[1:])


def count_up(row: Sequence[str]) -> bool:
    """Whether `row` is 0, 1, 2 or 1, 2, 3, as a frame numbers its columns. An index has no name."""
    cells = list(row[1:] if row and not row[0] else row)
    return len(cells) > 1 and any(
        cells == [str(start + i) for i in range(len(cells))] for start in (0, 1)
    )


def name_one_list(row: Sequence[str]) -> bool:
    """Whether `row` is a lone name such as 'items', perhaps after that of an index."""
    return 0 < len(row) <= 2 and all(not cell or _LIST.fullmatch(folded(cell)) for cell in row)


def words(name: str) -> list[str]:
    """'itemDescription', 'Item description' and 'item_description' have the same two words."""
    return [
        word.casefold() for word in re.findall(r"[A-Z]+(?![^\WA-Z_\d])|[^\W\d_][^\WA-Z_\d]*", name)
    ]


def matches(pattern: str, name: str) -> bool:
    """In `pattern`, * stands for any letters. Case does not count."""
    return bool(
        name and re.fullmatch(".*".join(map(re.escape, pattern.split("*"))), name, re.I | re.S)
    )


def name_two(row: Sequence[str]) -> bool:
    """Whether `row` starts like 'person1, person2'."""
    one, other = (re.fullmatch(r"(\D{3,})([12])", cell) for cell in [*row, "", ""][:2])
    return bool(one and other and one[1] == other[1] and one[2] + other[2] == "12")


def is_person(name: str) -> bool:
    return not _PEOPLE.isdisjoint(words(name))


def is_day(name: str) -> bool:
    return "date" in words(name)


def key_merit(name: str) -> float:
    """How well a column's name fits a hyperedge's key: 4 at best, 0 if it says nothing."""
    parts = _stems(name)
    if EDGE.fullmatch(folded(name)):
        return 4 if not parts & _VAGUE else 2 if parts & _IDS else 0.8
    if parts & _MEASURES:
        return -3
    if is_person(name) and parts <= _PEOPLE | _IDS:
        return 1.8
    if any(VERTEX.fullmatch(part) for part in parts):
        return -1
    if any(EDGE.fullmatch(part) for part in parts - _VAGUE):
        return 3 if parts & _IDS else 0.5
    return 1.5 if parts and parts <= _IDS else 1.2 if parts & _IDS else 0


def vertex_merit(name: str) -> float:
    """As `key_merit`, for vertices. An id is a little better than a name."""
    parts = _stems(name)
    if VERTEX.fullmatch(folded(name)) and not (is_person(name) and parts & _IDS):
        return 2 if parts & _VAGUE else 4 + 0.4 * ("name" not in parts)
    if parts & _MEASURES:
        return -3
    if any(VERTEX.fullmatch(part) for part in parts - _PEOPLE):
        return 1.5 if parts & _VAGUE else 3 + 0.3 * ("name" in parts) - 1.5 * bool(parts & _SORTS)
    if re.search("ingredient|product(?!ion)", folded(name)):
        return 2.5
    return 0.5 if parts & (_IDS | {"description"}) else 0


def _stems(name: str) -> set[str]:
    return {word if word in _MEASURES else word.removesuffix("s") for word in words(name)} - {"str"}
