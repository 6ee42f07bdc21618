"""Which columns of a table hold the hyperedges, the vertices, the weights and the costs."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.cells.lists import Lists, holds_records, lists_in
from hyperdense_adapters.tables.evidence.guessing import chosen_way
from hyperdense_adapters.tables.evidence.profiles import profiles_of
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.storage.table import InputTable

OUR_COLUMNS = ("edge", "vertex", "weight", "cost")
"""What the writers call them. A table with no other columns needs no flags, and is literal."""


_DATED = re.compile(r"\b(date|datetime|timestamp|created)\b|^(day|time)$")
_IDLE_DATE = "--date-column has no effect without a share to hold out, such as --holdout 20%."


class Members(NamedTuple):
    """A column of vertices."""

    column: str
    typed_lists: bool
    text_lists: Lists | None

    @property
    def listed(self) -> bool:
        return self.typed_lists or self.text_lists is not None

    @property
    def name(self) -> str:
        return ".".join((self.column, *(self.text_lists.route if self.text_lists else ())))


class Roles(NamedTuple):
    edge: tuple[str, ...]
    """The key. Without one, each row is a hyperedge."""
    title: str | None
    """Names the rows, where each is a hyperedge."""
    members: tuple[Members, ...]
    weight: tuple[str, ...]
    """The factors."""
    cost: str | None
    ours: bool
    guessed: dict[str, Any]
    told_as: str
    notes: tuple[str, ...]
    name: str | None = None
    """Has a name for each vertex."""
    date: str | None = None

    @property
    def columns(self) -> list[str]:
        vertices = (members.column for members in self.members)
        named = (*self.edge, *vertices, self.title, *self.weight, self.cost, self.name, self.date)
        return list(dict.fromkeys(name for name in named if name is not None))

    def in_words(self, options: ColumnOptions) -> str:
        edge = " + ".join(map(repr, self.edge))
        words = f"hyperedges from {edge}" if edge else "a hyperedge per row"
        words += f", named by {self.title!r}" * bool(self.title)
        shown = [repr(members.name) for members in self.members]
        listed = ", ".join(shown) if len(shown) < 4 else f"{len(shown)} columns such as {shown[0]}"
        words += f", vertices from {'the lists in ' * self.members[0].listed}{listed}"
        words += f" split at {options.split!r}" * bool(options.split)
        if self.weight:
            factors = " times ".join(map(repr, self.weight))
            words += f", weights {'summed ' * options.sum_weights}from {factors}"
        words += f", costs from {self.cost!r}" * (self.cost is not None)
        return f"{self.told_as}, with {words}" if self.told_as else words


def roles_of(table: InputTable, options: ColumnOptions) -> Roles:
    columns = table.columns
    stored = {names.folded(name) for name in columns if name not in table.folder_columns}
    ours = {"edge", "vertex"} <= set(map(names.folded, columns)) and stored <= set(OUR_COLUMNS)
    weight, cost = (
        next((name for name in columns if ours and names.folded(name) == usual), None)
        if given is None
        else given
        for given, usual in ((options.weight_column, "weight"), (options.cost_column, "cost"))
    )
    factors, costs = factors_of(table, weight), [] if cost is None else [table.find(cost)]
    if ours and not options.edge_column and not options.vertex_column:
        options = replace(options, edge_column=("edge",), vertex_column=("vertex",))
    if ours and options.split is None:
        options = replace(options, split=False)
    guessed: dict[str, Any] = {"split": False} if options.split is None else {}
    edge, told_as = [table.find(name) for name in options.edge_column], ""
    name, date = _name_and_date(table, options)
    aside = [table.find(each) for each in (name, date) if each is not None]
    members = _members(table, options, [*edge, *factors, *costs, *aside])
    vertices = [table.find(each.column) for each in members]
    if not members or not (edge or len(members) > 1 or members[0].listed):
        way = chosen_way(table, options, [*edge, *vertices, *factors, *costs, *aside])
        told_as, own = way.note, {k: v for k, v in way.options.items() if not getattr(options, k)}
        guessed, options = {} if told_as else guessed | own, replace(options, **own)
        edge = [table.find(name) for name in options.edge_column]
        members = _members(table, options, [*edge, *factors, *costs, *aside])
        vertices = [table.find(each.column) for each in members]
    if any(each.text_lists for each in members) and not options.by_column:
        guessed["drop_amounts"] = False
    if twice := set(vertices) & {*edge, *factors, *costs}:
        raise table.error(f"The column {columns[min(twice)]!r} is given two roles.")
    if any(map(table.is_list, (*edge, *factors, *costs))):
        raise table.error("Only a column of vertices may hold lists.")
    if costs and (len(members) > 1 or members[0].listed):
        raise table.error("A row with several vertices cannot give their costs. Use --costs.")
    if name and (len(members) > 1 or members[0].listed):
        raise table.error("A row with several vertices cannot give their names. Use --names.")
    if options.sum_weights and not factors:
        raise table.ask("which column --sum-weights should add up", "--weight-column")
    used = [*edge, *vertices, *factors, *costs]
    numbered = members[0].typed_lists and "." not in members[0].column
    title = None if edge or numbered else _title(table, used)
    if title and options.fill_down:
        edge, title = [table.find(title)], None
    notes = [
        f"The column {columns[index]!r} is not used. To use it: --weight-column."
        for index in names.playing(names.WEIGHT, columns)
        if not factors and index not in used
    ]
    return Roles(
        tuple(columns[index] for index in edge),
        title,
        tuple(members),
        tuple(columns[index] for index in factors),
        columns[costs[0]] if costs else None,
        ours,
        guessed,
        told_as,
        tuple(notes) + (_IDLE_DATE,) * (options.date_column is not None and not options.period),
        name,
        date,
    )


def _name_and_date(table: InputTable, options: ColumnOptions) -> tuple[str | None, str | None]:
    name, date = (
        None if given is None else table.columns[table.find(given)]
        for given in (options.name_column, options.date_column)
    )
    if options.period and date is None:
        likely = [each for each in table.columns if _DATED.search(" ".join(names.words(each)))]
        if len(likely) != 1:
            unclear = table.ask("which column has the dates", "--date-column")
            raise hd.InputError(
                f"{unclear} Without dates, give the holdout as a file, or use --smooth auto."
            )
        date = likely[0]
    return name, date if options.period else None


def factors_of(table: InputTable, weight: str | int | None) -> list[int]:
    """One column, or for 'price*qty' two, unless a column has that very name."""
    if weight is None:
        return []
    parts = [str(weight)] if weight in table.columns else str(weight).split("*")
    if any(re.search(r"[()+/]", part) and not table.has(part.strip()) for part in parts):
        unclear = table.ask(f"which columns {weight!r} means", "--weight-column")
        raise hd.InputError(f"{unclear} Columns can be multiplied, but no other formula is read.")
    return [table.find(part.strip()) for part in parts]


def _members(table: InputTable, options: ColumnOptions, taken: list[int]) -> list[Members]:
    found: list[Members] = []
    for name in map(str, options.vertex_column):
        root, _, field = name.rpartition(".")
        if name not in table.columns and "*" in name:
            matching = [i for i, each in enumerate(table.columns) if names.matches(name, each)]
            if not (indices := [index for index in matching if index not in taken]):
                raise table.ask(f"which columns {name!r} means", "--vertex-column")
        elif (
            not table.has(name) and root and table.has(root) and not table.is_list(table.find(root))
        ):
            if not holds_records(table.first_cells(table.find(root))):
                table.find(name)
            found.append(Members(table.columns[table.find(root)], False, Lists(None, (field,))))
            continue
        else:
            indices = [table.find(name)]
        for index in indices:
            cells = table.first_cells(index)
            typed = table.is_list(index)
            lists = None if typed and not options.split else lists_in(cells, options.split)
            if options.split is None and holds_records(cells):
                lists = Lists()
            found.append(Members(table.columns[index], typed, lists))
    return list(dict.fromkeys(found))


def _title(table: InputTable, used: list[int]) -> str | None:
    """The column that names each row, if one plainly does."""
    named = [
        column
        for column in profiles_of(table)
        if column.index not in used
        and names.key_merit(column.name) > 0
        and not table.is_list(column.index)
        and column.filled
        and column.kind != "fraction"
        and len(column.counts) >= 0.7 * len(column.filled)
    ]
    best = max(named, key=lambda c: names.key_merit(c.name) + 2 * (c.kind != "whole"), default=None)
    return best.name if best else None
