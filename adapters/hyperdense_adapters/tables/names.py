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
_ENDS = re.compile("(source|target|src|dst|from|to)(node|vertex)?(id)?")
_NUMBERED = re.compile(r"(item|product|node|vertex|ingredient|member|column|col|id)\d+")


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
