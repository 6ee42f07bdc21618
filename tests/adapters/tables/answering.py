"""A user who knows what the data holds, and tries each answer to a question until one gives it."""

from itertools import combinations, product

import hyperdense as hd

SEPARATORS = [",", ";", "|", "newline", "space", " and ", " - "]


def readings(data, said=None, depth=3):
    """Every hypergraph that answers lead to. Advice that stands alone is the only answer."""
    said = said or {}
    try:
        yield hd.load(data, **said)
    except hd.InputError as error:
        ways = error.advice if len(error.advice) == 1 else [*error.advice, *error.ways.values()]
        for way in sorted(ways, key=lambda way: str(way).count("Ellipsis")) if depth else ():
            for answer in filled(way, [column["name"] for column in error.columns]):
                if said | answer != said:
                    yield from readings(data, said | answer, depth - 1)


def filled(way, names):
    if way.get("header") is False:
        names = range(1, len(names) + 1)

    def values(keyword, value):
        if value == (..., ...):
            return [some for size in (2, 3, 4) for some in combinations(names[:9], size)]
        if keyword == "edge_column" and value is ...:
            return [*names, *combinations(names[:3], 2)]
        if value is not ...:
            return [value]
        return SEPARATORS if keyword == "split" else [name for name in names if name]

    for chosen in product(*(values(*item) for item in way.items())):
        yield dict(zip(way, chosen, strict=True))


def assert_right_or_asked(data, is_right):
    """Unaided or with a lone piece of advice, it is read right. Otherwise some answer is right.

    Returns which of the three it was.
    """
    try:
        h, how = hd.load(data), "unaided"
    except hd.InputError as error:
        if len(error.advice) != 1:
            assert "hd.load(" not in str(error)
            assert any(map(is_right, readings(data))), error
            return "asked"
        h, how = hd.load(data, **error.advice[0]), "advised"
    assert is_right(h), h.origin
    return how
