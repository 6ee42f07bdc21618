"""The columns of hyperedges and vertices, where their names say so and their first rows agree."""

import re
from collections.abc import Callable
from typing import Any

import hyperdense as hd
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.evidence.profiles import Profile, common_kind, profiles_of
from hyperdense_adapters.tables.evidence.question import question
from hyperdense_adapters.tables.evidence.regularity import why_columns_differ
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.storage import InputTable

_LATER = re.compile("(?i)ship|deliver|due|updat|modif")
"""The lines of one order may differ in such a date."""
_DATED = re.compile(r"\b(date|datetime|timestamp|created)\b|^(day|time)$")
_DAYS = re.compile(r"(20\d\d(0\d|1[0-2])[0-3]\d)+")


def evident_columns(table: InputTable, options: ColumnOptions, taken: list[int]) -> dict[str, Any]:
    """The keywords that say them. `taken` are the columns to which the user has given a role."""
    given = [[*map(table.find, each)] for each in (options.edge_column, options.vertex_column)]
    taken = [*taken, *given[0], *given[1]]
    free = [column for column in profiles_of(table) if column.name and column.index not in taken]
    plain = [column for column in free if not table.is_list(column.index)]
    key, vertex = (Profile(table, each[0]) if each else None for each in given)
    key = key or _named(plain, names.EDGES, lambda c: _groups_rows(c, plain))
    vertex = vertex or _named(free, names.VERTICES, lambda c: _holds_vertices(c, key, plain))
    rest = [c for c in free if c is not key and c is not vertex]
    if len(rest) == 1 and (options.edge_column or options.vertex_column):
        key, vertex = key or rest[0], vertex or rest[0]
    elif len(rest) == 1 and len(table.columns) == 2 and _may_be_label(rest[0], dates=not key):
        is_catalogue = vertex and vertex.rises and vertex.is_long
        key, vertex = key or (None if is_catalogue else rest[0]), vertex or rest[0]
    is_sure = key and vertex and vertex.cells and names.means(names.VERTICES[0], vertex.name)
    own = [c for c in free if c is vertex or not is_sure]
    if not options.vertex_column and (found := _lists(options, own, free)):
        repeats = key and not key.is_unique and names.means(names.EDGE, key.name)
        joined = {"edge_column": (key.name,)} if key and repeats else {}
        return {"vertex_column": (found,), **joined}
    if not options.vertex_column and _are_places(table, free):
        return {"vertex_column": tuple(c.name for c in free if re.search(r"\d", c.name))}
    if key and vertex and key is not vertex and not table.is_list(key.index):
        way = {"edge_column": (key.name,), "vertex_column": (vertex.name,)}
        if not options.edge_column and options.fill_down is None and key.has_gaps_below_keys:
            error = table.error(
                f"The column {key.name!r} is often blank below a value. If such a row belongs to "
                "no hyperedge, say --no-fill-down."
            ).asking({"a blank is no hyperedge": {"fill_down": False}})
            raise error.advising({"fill_down": True})
        return way
    if vertex and (options.vertex_column or names.means(names.LISTS, vertex.name)):
        marks = set(hd.SEPARATORS.values()) - {" "}
        if any(not marks.isdisjoint(str(cell)) for cell in vertex.counts):
            # Read with no key, it is refused by `load`, which tells lists from labels.
            return {"edge_column": (), "vertex_column": (vertex.name,)}
    roles = {"hyperedges (--edge-column)": key, "vertices (--vertex-column)": vertex}
    what = " or the ".join(role for role, found in roles.items() if not found) or "vertices"
    raise question(table, options, f"Cannot tell which column holds the {what}.")


def date_column(table: InputTable, options: ColumnOptions) -> str | None:
    """The one that says when a hyperedge happened, if there is any."""
    if options.date_column is not None:
        return table.columns[table.find(options.date_column)]
    named = [x for x in table.columns if _DATED.search(" ".join(names.words(x)))]
    dated = [c for c in profiles_of(table) if c.kind == "date" and ":" not in str(c.filled[0])[:3]]
    found = [c.name for c in dated if not _LATER.search(c.name) and "birth" not in c.name.lower()]
    if len(found := [x for x in found if x in named] or found) > 1:
        raise table.ask(f"whether {' or '.join(map(repr, found))} has the dates", "--date-column")
    return next(iter(found or named * (len(named) == 1 and bool(options.period))), None)


def _named(
    columns: list[Profile], roles: tuple[str, ...], agrees: Callable[[Profile], bool]
) -> Profile | None:
    """Several names for one role are evidence only if they are names of the same things."""
    found = next(filter(None, ([c for c in columns if names.means(x, c.name)] for x in roles)), [])
    if not (found := sorted(filter(agrees, found), key=lambda c: -names.standing(c.name))):
        return None
    best, *others = found
    for other in (c for c in others if names.standing(c.name) >= min(names.standing(best.name), 0)):
        if (other.varies_within(best) or 0) > 0.1 or (best.varies_within(other) or 0) > 0.1:
            return None
    return best


def _may_be_label(column: Profile, dates: bool = False) -> bool:
    unfit = ("fraction",) if dates else ("fraction", "date")
    return bool(column.filled) and column.kind not in unfit and not names.is_measure(column.name)


def _groups_rows(key: Profile, columns: list[Profile]) -> bool:
    """An order's key is no date, no line's number, and no customer who comes on several days."""
    others = [c for c in columns if c is not key and not names.means(names.VERTEX, c.name)]
    if not others or not key.cells:
        return True
    rivals = [c for c in others if _may_be_label(c) and not c.is_unique]
    odd = key.kind == "fraction" and names.standing(key.name) < 1 and str(key.filled[0])[0] != "-"
    odd |= (key.is_sparse and not key.has_gaps_below_keys) or (key.counts_lines and key.is_long)
    people = [c for c in rivals if names.means(names.CUSTOMER, c.name)]
    # 'Invoice' may hold yes or no, and 'Group' a region, beside a key whose name is not known.
    finer = (c for c in rivals if (c.varies_within(key) or 0) > 0.5 and not key.varies_within(c))
    is_coarse = any(len(c.runs) <= 1.1 * len(c.counts) for c in finer)
    is_coarse |= bool(rivals and _DAYS.fullmatch("".join(map(str, key.filled))))
    is_weak = names.means("[OG]|.*S.*", key.name)
    if key.kind == "date" or (odd and rivals) or (is_coarse and is_weak):
        return False
    dates = [c for c in others if c.kind == "date" and not _LATER.search(c.name)]
    is_doubtful = key.is_long and (people or len(key.runs) > 1.1 * len(key.counts))
    return not is_doubtful or min((c.varies_within(key) or 0 for c in dates), default=0) <= 0.5


def _holds_vertices(vertex: Profile, key: Profile | None, columns: list[Profile]) -> bool:
    """Vertices differ within a hyperedge and recur. That matters if another column could do."""
    odd = vertex.is_sparse or vertex.kind == "date"
    odd |= vertex.counts_lines or (vertex.rises and vertex.is_long)
    varies = vertex.varies_within(key) if key else 1
    if not odd and (varies or (varies is None and names.means(names.VERTICES[0], vertex.name))):
        return True
    others = [c for c in columns if c is not key and c is not vertex and _may_be_label(c)]
    return not any(not key or c.varies_within(key) != 0 for c in others)


def _lists(options: ColumnOptions, own: list[Profile], free: list[Profile]) -> str | None:
    """The one column of lists that is named for vertices, or the only one if no other is."""
    found = dict(each for column in own for each in column.as_lists(options.split).items())
    fields, every = [name.rpartition(".")[2] for name in found], list(found)
    goods = (c for c in free if any(names.means(names.LISTS, x) for x in names.words(c.name)))
    rivals = [c.name for c in goods if not c.is_numeric]
    sure = [every[i] for i in names.playing(re.compile(names.VERTICES[0]), fields)]
    others = [every[i] for i in names.playing(names.VERTEX, fields)] or every
    if len(named := sure or others) != 1 or common_kind(found[named[0]]) == "fraction":
        return None
    return named[0] if sure or not rivals or named[0].startswith(tuple(rivals)) else None


def _are_places(table: InputTable, free: list[Profile]) -> bool:
    """A frame that was made from lists has numbered columns, and at most a name for each row."""
    row = [column.name for column in free]
    if not (names.count_up(row) or names.number_members(row)):
        return False
    if not re.search(r"\d", row[0]):
        return names.may_name_rows(row[0])
    return not why_columns_differ(table) and all(map(_may_be_label, free[:2]))
