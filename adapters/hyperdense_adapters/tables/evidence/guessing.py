"""The ways to read a table's columns, ranked by their names and by what their first rows give.

A way is the keywords that say it. It is taken unasked only if the names of the columns leave no
doubt and no other way ranks higher. Otherwise the user is asked, with the best ways as advice.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.evidence.profiles import Profile, common_kind, profiles_of
from hyperdense_adapters.tables.evidence.regularity import why_columns_differ
from hyperdense_adapters.tables.evidence.shops import export_of, fullest
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.storage.table import InputTable

_MOST_COLUMNS = 150
_BEST_KEYS = 4
_NUMBER = re.compile(r"\d+")


class Way(NamedTuple):
    merit: float
    options: dict[str, Any]
    plain: bool = False
    """Whether the names of the columns say so."""
    note: str = ""
    """What the table was told as, or why its names are not enough."""


def chosen_way(table: InputTable, options: ColumnOptions, taken: list[int]) -> Way:
    """`taken` are the columns to which the user has given a role."""
    if export := export_of(table):
        return Way(
            0,
            {
                "edge_column": options.edge_column or (export.orders,),
                "vertex_column": options.vertex_column or tuple(fullest(table, export.products)),
            },
            note=f"an order export of {export.shop}",
        )
    ranked = ways(table, options, taken)
    if ranked and ranked[0].plain:
        return ranked[0]
    advice = [way.options for way in ranked]
    if ranked and ranked[0].note:
        raise table.error(ranked[0].note).advising(*advice)
    what = "which column names the hyperedges and which the vertices"
    if options.edge_column or options.vertex_column:
        what = "which column names the " + ("vertices" if options.edge_column else "hyperedges")
    flags = "--edge-column and --vertex-column, or --format onehot for a column per vertex"
    raise table.ask(what, flags).advising(*advice)


def ways(table: InputTable, options: ColumnOptions, taken: list[int]) -> list[Way]:
    """The best first."""
    columns = profiles_of(table)
    free = [column for column in columns if column.name and column.index not in taken]
    tried = free[:_MOST_COLUMNS]
    found = [*_pairs(table, options, tried, columns)]
    if not options.vertex_column:
        found += [*_lists(options, tried), *_families(table, options, free)]
        found += [] if options.edge_column else [*_graphs(free), *_attributes(free)]
        found += _counts(columns, free)
    elif not options.edge_column:
        listed = columns[table.find(options.vertex_column[0])].as_lists(options.split)
        found += [Way(9, {"split": each.split}) for each in listed if each.split]
    return sorted(found, key=lambda way: (-way.merit, not way.plain))


def _pairs(
    table: InputTable, options: ColumnOptions, free: list[Profile], columns: list[Profile]
) -> Iterator[Way]:
    """A (hyperedge, vertex) pair in each row."""
    given_keys = [columns[table.find(name)] for name in options.edge_column]
    given_vertices = [columns[table.find(name)] for name in options.vertex_column]
    keys = given_keys[:1] or sorted(free, key=_as_key, reverse=True)[:_BEST_KEYS]
    named_key = given_keys[:1] or _named(names.EDGE, free)
    named_vertex = given_vertices or _named(names.VERTEX, free)
    others = [column for column in free if column not in (*named_key, *named_vertex)]
    measure = any(names.key_merit(column.name) < -2 for column in others)
    if len(others) == 1 and (given_keys or given_vertices or (len(columns) == 2 and not measure)):
        named_key, named_vertex = named_key or others, named_vertex or others
    for key in dict.fromkeys([*named_key[:1], *keys]):
        for vertex in given_vertices or free:
            if vertex is key or table.is_list(key.index):
                continue
            key_merit = 5 if given_keys else _as_key(key)
            vertex_merit = 5 if given_vertices else _as_vertex(vertex, key)
            named = [key] == named_key and [vertex] == named_vertex
            hinted = names.key_merit(key.name) > 0 or names.vertex_merit(vertex.name) > 0
            hinted |= bool(given_keys or given_vertices) or len(free) <= 4
            if not named and (min(key_merit, vertex_merit) < -2 or not hinted):
                continue
            way: dict[str, Any] = {
                "edge_column": options.edge_column or _with_date(key, free, named),
                "vertex_column": options.vertex_column or (vertex.name,),
            }
            doubt = ""
            if not given_keys and options.fill_down is None and key.has_gaps_below_keys:
                way["fill_down"] = True
                doubt = (
                    f"The column {key.name!r} is often blank below a value. If such a row belongs "
                    "to no hyperedge, say --no-fill-down."
                )
            # With no other column to choose, only the outcome can speak against this one.
            empty = vertex.is_sparse and len(free) > 2 and not given_vertices
            plain = named and not doubt and not empty
            yield Way(key_merit + vertex_merit + 0.5 * named, way, plain, doubt)


def _named(role: re.Pattern[str], columns: list[Profile]) -> list[Profile]:
    return [columns[i] for i in names.playing(role, [column.name for column in columns])]


def _as_key(column: Profile) -> float:
    """A key groups rows that stand together."""
    merit = names.key_merit(column.name)
    if len(column.cells) < 2:
        return merit
    if column.kind == "fraction" or not column.filled:
        return -9
    gapped = column.has_gaps_below_keys
    if column.is_sparse and not gapped:
        merit -= 4
    if (column.is_unique and not gapped) or len(column.counts) == 1:
        merit -= 2.5
    elif len(column.runs) <= 1.1 * len(column.counts):
        merit += 1
    return merit - (column.kind == "date") + _variety(column)


def _as_vertex(column: Profile, key: Profile) -> float:
    """Vertices differ within a hyperedge, and recur between hyperedges."""
    merit = names.vertex_merit(column.name)
    if not column.cells:
        return merit
    if column.kind in ("fraction", "date") and merit < 3:
        return -9
    runs = column.within(key)
    constant = bool(runs) and sum(len(set(run) - {None}) < 2 for run in runs) > 0.9 * len(runs)
    private = (column.is_unique and len(column.filled) > 30) * (1 + 5 * (len(runs) < 10))
    merit -= 5 * (column.is_sparse or column.counts_lines_of(key)) + 4 * constant + private
    return merit + 0.3 * (column.kind != "whole") + _variety(column)


def _variety(column: Profile) -> float:
    """Breaks ties: a product is finer than its category, and an order than its day."""
    return 0.2 * len(column.counts) / max(len(column.cells), 1)


def _with_date(key: Profile, free: list[Profile], named: bool) -> tuple[str, ...]:
    """A customer's basket is what they bought on one day."""
    dates = [column.name for column in free if names.is_day(column.name)]
    person = names.is_person(key.name)
    if key.name.isdigit():  # With no header, a key whose rows lie scattered is likely to be one.
        dates = [column.name for column in free if column.kind == "date" and column is not key]
        person = len(key.cells) > 30 and len(key.runs) > 0.9 * len(key.cells)
    return (key.name, *dates[:1]) if person and not named else (key.name,)


def _lists(options: ColumnOptions, free: list[Profile]) -> Iterator[Way]:
    """A list of vertices in each row."""
    found = [each for column in free for each in column.as_lists(options.split)]
    fields = [each.name.rpartition(".")[2] for each in found]
    readable = [each for each in found if each.rows]
    named = [found[i] for i in names.playing(names.VERTEX, fields) if found[i].rows]
    for each in found:
        sizes = [len(str(piece).split()) for row in each.rows for piece in row]
        sentences = bool(sizes) and sum(sizes) > 7 * len(sizes)
        merit = names.vertex_merit(each.name) + 2 + min(each.reuse, 3) / 3 - 4 * sentences
        merit += ([each] == named) - 9 * (not each.rows and bool(readable))
        merit += 1 if each.split is None else -3 * (each.split == "space")
        merit += 0.4 * (common_kind([piece for row in each.rows for piece in row]) == "text")
        merit -= 5 * (
            len(set(map(frozenset, each.rows))) == 1 and len(each.rows) > 2 and len(found) > 1
        )
        way = {"vertex_column": (each.name,), **({"split": each.split} if each.split else {})}
        plain = each.split is None and [each] in (found, named)
        doubt = (
            f"The cells of {each.name!r} look like lists. If each is one vertex, name the columns "
            "and say --no-split."
        )
        yield Way(merit + 5 * bool(options.edge_column), way, plain, doubt * bool(each.split))


def _families(table: InputTable, options: ColumnOptions, free: list[Profile]) -> Iterator[Way]:
    """Vertices in numbered columns, such as part1, part2 and part3."""
    families: dict[str, list[Profile]] = {}
    for column in free:
        if _NUMBER.search(column.name):
            families.setdefault(_NUMBER.sub("*", column.name), []).append(column)
    for pattern, family in families.items():
        cells = [cell for column in family for cell in column.filled]
        if len(family) < 2 or not cells or (kind := common_kind(cells)) in ("fraction", "date"):
            continue
        strays = [c for c in free if c not in family and names.matches(pattern, c.name)]
        way = {"vertex_column": tuple(c.name for c in family) if strays else (pattern,)}
        merit = (
            names.vertex_merit(pattern) + 3 + (kind == "text") + len(set(cells)) / len(cells) / 2
        )
        # A frame that was made from lists has numbered columns and nothing else.
        row = [column.name for column in free]
        plain = len(row) - len(family) <= 1 and (names.count_up(row) or names.number_members(row))
        plain &= len(row) == len(family) or names.key_merit(row[0]) > 0
        if len(row) == len(family) and why_columns_differ(table):
            continue
        yield Way(merit + 5 * bool(options.edge_column) + 6 * plain, way, plain)


def _counts(columns: list[Profile], free: list[Profile]) -> Iterator[Way]:
    """A column per vertex, which holds how many of it the row has."""
    first, rest = columns[0], [column for column in free if column.index]
    cells = [cell for column in rest for cell in column.cells]
    if len(rest) < 2 or any(c.filled and c.kind not in ("whole", "fraction") for c in rest):
        return
    absent = sum(cell is None or not str(cell).strip("0.,") for cell in cells)
    if 0 < len(cells) <= 10 * absent and not names.name_pairs([c.name for c in columns]):
        named = not first.name or first.kind in ("text", "mixed") or names.key_merit(first.name) > 0
        named |= first.is_unique and len(first.filled) > 10
        yield Way(7, {"format": "onehot", "row_names": named})


def _graphs(free: list[Profile]) -> Iterator[Way]:
    """The first two columns are the ends of an edge, and a third may be its weight."""
    if len(free) < 2 or [column.index for column in free[:2]] != [0, 1]:
        return
    one, other, *rest = free
    shared = len(one.counts.keys() & other.counts.keys())
    numbered = _NUMBER.sub("", one.name) == _NUMBER.sub("", other.name) != ""
    if {one.kind, other.kind} & {"fraction", "date"} or not (shared or numbered):
        return
    pairs = list(zip(one.cells, other.cells, strict=False))
    merit = 2 + 3 * numbered + 2 * (5 * shared >= min(len(one.counts), len(other.counts)))
    merit -= 4 * (len(set(pairs)) < 0.7 * len(pairs)) + 4 * (one.kind != other.kind)
    merit -= 4 * (one.is_sparse or other.is_sparse) + 3 * (len(rest) > 2)
    merit -= 5 * any(column.kind == "text" for column in rest) * numbered
    weights = [c.name for c in rest[:1] if c.kind in ("whole", "fraction") and not _is_time(c)]
    yield Way(merit, {"format": "edges", **({"weight_column": weights[0]} if weights else {})})


def _is_time(column: Profile) -> bool:
    return column.kind == "whole" and all(float(cell) > 1e8 for cell in column.filled)


def _attributes(free: list[Profile]) -> Iterator[Way]:
    """Each row is one thing, and each column says something about it in a few words."""
    few = [
        c
        for c in free
        if c.kind != "fraction" and 0 < len(c.counts) <= min(30, 0.7 * len(c.filled))
    ]
    if len(few) > 1 and len(free) - len(few) <= len(free) // 5:
        columns = ("*",) if few == free else tuple(column.name for column in few)
        rows = list(zip(*(column.cells for column in few), strict=False))
        yield Way(
            1 + 2 * (len(few) > 4 or len(set(rows)) < 0.7 * len(rows)),
            {"vertex_column": columns, "by_column": True},
        )
