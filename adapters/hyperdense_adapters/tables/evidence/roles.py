"""Which columns of a table hold the hyperedges, the vertices, the weights and the costs."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import hyperdense as hd
from hyperdense_adapters.tables import names
from hyperdense_adapters.tables.cells.conditions import column_of
from hyperdense_adapters.tables.cells.lists import Lists, holds_records, lists_in
from hyperdense_adapters.tables.evidence import shops
from hyperdense_adapters.tables.evidence.columns import date_column, evident_columns
from hyperdense_adapters.tables.evidence.profiles import Profile, profiles_of
from hyperdense_adapters.tables.options import ColumnOptions
from hyperdense_adapters.tables.storage import InputTable

OUR_COLUMNS = ("edge", "vertex", "weight", "cost")
"""What the writers call them. A table with no other columns needs no flags, and is literal."""


class Members(NamedTuple):
    """A column of vertices."""

    column: str
    typed_lists: bool
    text_lists: Lists | None
    stand_ins: tuple[tuple[str, ...], ...] = ()
    """Where it is blank, the first of these that is filled names the vertex."""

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
    name: str | None
    """Has a name for each vertex."""
    date: str | None
    currency: tuple[Any, ...] | None
    """Its column and, if every row is read, the first value, which each part must have."""
    signed: tuple[str, ...] = ()
    """For --net-returns, the numbers of which one is negative in a return."""
    customer: str | None = None

    @property
    def columns(self) -> list[str]:
        vertices = (x for m in self.members for each in ((m.column,), *m.stand_ins) for x in each)
        named = (*self.edge, *vertices, self.title, *self.weight, self.cost, self.name, self.date)
        named += (*(self.currency or ())[:1], *self.signed, self.customer)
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
    columns, plain = table.columns, {names.folded(name): name for name in table.columns}
    stored = {key for key, name in plain.items() if name not in table.folder_columns}
    if ours := {"edge", "vertex"} <= plain.keys() and stored <= set(OUR_COLUMNS):
        usual: dict[str, Any] = {f"{x}_column": plain.get(x) for x in ("weight", "cost")}
        if not options.edge_column and not options.vertex_column:
            usual |= {"edge_column": ("edge",), "vertex_column": ("vertex",)}
        options = replace(options, **_unsaid(options, usual | {"split": False}))
    factors = factors_of(table, options.weight_column)
    costs = [] if options.cost_column is None else [table.find(options.cost_column)]
    guessed: dict[str, Any] = {"split": False} if options.split is None else {}
    name, date = _name_and_date(table, options)
    taken = [*factors, *costs, *(table.find(each) for each in (name, date) if each is not None)]
    members, export = members_of(table, options, taken), None
    if not members or not (options.edge_column or len(members) > 1 or members[0].listed):
        if export := shops.export_of(table):
            own = _unsaid(
                options, {"edge_column": export.key, "vertex_column": (*export.products,)}
            )
        else:
            guessed |= (own := _unsaid(options, evident_columns(table, options, taken)))
        guessed, options = {} if export else guessed, replace(options, **own)
        stand_ins = export.products if export and not members else {}
        members = members_of(table, options, taken)
        members = [each._replace(stand_ins=stand_ins.get(each.column, ())) for each in members]
    edge = [table.find(each) for each in options.edge_column]
    vertices = [table.find(each.column) for each in members]
    if any(each.text_lists for each in members) and not options.by_column:
        guessed["drop_amounts"] = False
    if twice := set(vertices) & {*edge, *factors, *costs}:
        raise table.error(f"The column {columns[min(twice)]!r} is given two roles.")
    if any(map(table.is_list, (*edge, *factors, *costs))):
        raise table.error("Only a column of vertices may hold lists.")
    if (what := "costs" if costs else name and "names") and (len(members) > 1 or members[0].listed):
        raise table.error(f"A row with several vertices cannot give their {what}. Use --{what}.")
    if options.sum_weights and not factors:
        raise table.ask("which column --sum-weights should add up", "--weight-column")
    used, weight = [*edge, *vertices, *factors, *costs], tuple(columns[i] for i in factors)
    numbered = members[0].typed_lists and "." not in members[0].column
    key = tuple(columns[index] for index in edge)
    if (title := None if edge or numbered else _title(table, used)) and options.fill_down:
        key, title = (title,), None
    idle = [columns[i] for i in names.playing(names.WEIGHT, columns) if i not in used]
    notes = [
        f"The column {x!r} is not used. To use it: --weight-column." for x in idle if not weight
    ]
    notes += shops.on_weights(table, weight)
    used += (column_of(table, text)[0] for text in options.where if text.endswith("!=none"))
    priced = not all(names.means(names.QUANTITY, columns[i]) for i in (*factors, *costs))
    signs = (Profile(table, i) for i in names.playing(names.CURRENCY, columns) if i not in used)
    plainly = (c for c in signs if priced and c.filled and not table.is_list(c.index))
    money = ((c.name, *c.filled[: not options.tests]) for c in plainly)
    cost, told_as = columns[costs[0]] if costs else None, export.in_words if export else ""
    more = ours, guessed, told_as, tuple(notes), name, date, next(money, None)
    roles = Roles(key, title, tuple(members), weight, cost, *more)
    return _for_returns(table, roles, options.sum_weights) if options.net_returns else roles


def _unsaid(options: ColumnOptions, keywords: dict[str, Any]) -> dict[str, Any]:
    return {name: x for name, x in keywords.items() if getattr(options, name) in (None, ())}


def _name_and_date(table: InputTable, options: ColumnOptions) -> tuple[str | None, str | None]:
    name = None if options.name_column is None else table.columns[table.find(options.name_column)]
    is_read = options.period or options.net_returns
    date = date_column(table, options) if is_read or options.date_column is not None else None
    if options.period and date is None:
        unclear = table.ask("which column has the dates", "--date-column")
        raise hd.InputError(f"{unclear} Without dates, give the holdout as a file.")
    return name, date if is_read else None


def _for_returns(table: InputTable, roles: Roles, summed: bool) -> Roles:
    columns = table.columns
    if len(roles.members) > 1 or roles.members[0].listed:
        raise table.error("--net-returns needs order lines, with one vertex in each row.")
    quantities = [columns[i] for i in names.playing(names.ORDERED, columns)[:1]]
    if not (signed := tuple(dict.fromkeys([*quantities, *roles.weight * summed]))):
        raise table.ask("which column is negative in a return", "--weight-column and --sum-weights")
    people = [columns[i] for i in names.playing(names.CUSTOMER, columns)]
    return roles._replace(signed=signed, customer=max(people, key=names.standing, default=None))


def factors_of(table: InputTable, weight: str | int | None) -> list[int]:
    """One column, or for 'price*qty' two, unless a column has that very name."""
    if weight is None:
        return []
    parts = [str(weight)] if weight in table.columns else str(weight).split("*")
    if any(re.search(r"[()+/]", part) and not table.has(part.strip()) for part in parts):
        unclear = table.ask(f"which columns {weight!r} means", "--weight-column")
        raise hd.InputError(f"{unclear} Columns can be multiplied, but no other formula is read.")
    return [table.find(part.strip()) for part in parts]


def members_of(table: InputTable, options: ColumnOptions, taken: list[int]) -> list[Members]:
    found, taken = list[Members](), [*taken, *map(table.find, options.edge_column)]
    for name in map(str, options.vertex_column):
        root, _, field = name.rpartition(".")
        is_field = root and table.has(root) and not table.has(name)
        if name not in table.columns and "*" in name:
            matching = [i for i, each in enumerate(table.columns) if names.matches(name, each)]
            matching = [i for i in matching if table.columns[i] not in table.ranges]
            if not (indices := [index for index in matching if index not in taken]):
                raise table.ask(f"which columns {name!r} means", "--vertex-column")
        elif is_field and holds_records(table.first_cells(table.find(root))):
            found.append(Members(table.columns[table.find(root)], False, Lists(None, (field,))))
            continue
        else:
            indices = [table.find(name)]
        for index in indices:
            cells, typed = table.first_cells(index), table.is_list(index)
            lists = None if typed and not options.split else lists_in(cells, options.split)
            if options.split is None and holds_records(cells):
                lists = Lists()
            found.append(Members(table.columns[index], typed, lists))
    return list(dict.fromkeys(found))


def _title(table: InputTable, used: list[int]) -> str | None:
    """The column that names each row, if one plainly does."""
    named = [c for c in profiles_of(table) if c.index not in used and names.may_name_rows(c.name)]
    named = [c for c in named if not table.is_list(c.index) and c.kind != "fraction"]
    named = [c for c in named if len(c.counts) >= 0.7 * len(c.filled) > 0]
    named.sort(key=lambda c: (not names.means(names.EDGES[0], c.name), c.kind == "whole"))
    return named[0].name if named else None
