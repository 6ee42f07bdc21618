"""What the user asks, in their own labels and numbers. This is cheap to import."""

from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, field, fields, replace
from datetime import timedelta
from fractions import Fraction
from typing import Any, Literal, Self, get_args

from hyperdense.model import durations
from hyperdense.model.errors import InputError
from hyperdense.model.numbers import Amount, exact, plain, whole
from hyperdense.model.option import items, option, typed_labels, whole_numbers
from hyperdense.model.rule_grammar import Rule

CHOICES = ("dksh", "mpu", "min-exp")
"""The kinds whose answer is one set of vertices."""
KINDS = (*CHOICES, "frontier", "levels", "groups")
RankBy = Literal["sharing", "density"]

SIZES = ("k", "budget", "p")
_ROWS = ("sizes", "max_k", "budgets", "max_budget")
_LABELS = ("around", "around_edges", "current", "include", "exclude", "cover")
RULES = ("rule", "requires", "cover")


_OF_RULES: dict[str, Any] = {"of": ("dksh", "mpu"), "yields": True}


def _size(help: str, metavar: str, kind: str, **more: Any) -> Any:
    return option(help, None, metavar, of=(kind, "compare"), common=True, excludes=SIZES, **more)


def _rows(help: str, metavar: str, **more: Any) -> Any:
    return option(help, None, metavar, of=("frontier",), common=True, excludes=_ROWS, **more)


def _labels(help: str, metavar: str = "VERTEX", **more: Any) -> Any:
    return option(help, (), metavar, repeats=True, parse=typed_labels, **more)


@dataclass(frozen=True)
class Question:
    """It is checked as it is made, before any input is read. `posed.pose` puts it to one."""

    applies_to, of = "the question", (*KINDS, "compare", "bench")

    kind: str
    k: int | None = _size("How many vertices to choose.", "K", "dksh", short="-k")
    budget: Amount | None = _size("The most that they may cost, in place of k.", "B", "dksh")
    p: Amount | None = _size("The weight to cover, or a share: 80%.", "P", "mpu", short="-p")
    share: Fraction | None = field(default=None, metadata={"of": ("mpu",)})
    """What a p such as 80% becomes. Once the question is posed, `p` is that much weight."""
    sizes: Iterable[int] | None = _rows(
        "Only these values of k.", "K,K,...", short="-k", repeats=True, parse=whole_numbers
    )
    max_k: int | None = _rows("Every k up to this one.", "K")
    budgets: Iterable[Amount] | None = _rows(
        "Only these budgets.", "B,B,...", repeats=True, parse=items
    )
    max_budget: Amount | None = _rows("Budgets up to this one.", "B")
    top: int = option("The most groups to find.", 15, of=("groups",), common=True)
    min_edges: int = option("Leave out groups of fewer hyperedges.", 3, of=("groups",), common=True)
    rank_by: RankBy = option("Sharing looks for rings.", "sharing", of=("groups",), common=True)
    around: Iterable[Hashable] = _labels(
        "Only the groups that hold this vertex.", of=("groups",), common=True
    )
    around_edges: Iterable[Hashable] = _labels(
        "Only this hyperedge's group, and those that it shares a vertex with.",
        "HYPEREDGE",
        of=("groups",),
        flag="around_edge",
        common=True,
    )
    smooth: Amount | None = option(
        "Choose for new data, and estimate coverage.",
        metavar="auto|B",
        of=("dksh", "mpu", "frontier"),
        common=True,
    )
    half_life: str | None = option(
        "While choosing, a weight halves with each such time of its age.",
        metavar="30d|auto|none",
        of=("dksh", "mpu", "frontier"),
    )
    current: Any = option(
        "Today's vertices, or a saved result. The answer says what to add and drop.",
        metavar="FILE",
        of=("dksh", "mpu"),
        python="It may be labels, a frame or an earlier result.",
    )
    max_changes: int | None = option(
        "Add and drop at most this many of them in all. A swap is two.", of=("dksh",)
    )
    rule: str | Iterable[str] = option(
        "A limit, such as 'count <= 60 where zone=frozen' or 'sum(kg) >= 5 per aisle', on the "
        "columns of --catalog. With rules, -k is at most k and may stand beside --budget.",
        (),
        "RULE",
        repeats=True,
        common=True,
        **_OF_RULES,
    )
    requires: Any = option(
        "Two columns: the first vertex is chosen only with the second.",
        metavar="FILE",
        repeats=True,
        python="It may be a frame, pairs, or a mapping from a vertex to a list of others.",
        **_OF_RULES,
    )
    cover: Iterable[Hashable] = _labels("It must be covered.", "HYPEREDGE", **_OF_RULES)
    include: Iterable[Hashable] = _labels("Always choose it. It counts towards k or the budget.")
    exclude: Iterable[Hashable] = _labels("Never choose it.")

    def __post_init__(self) -> None:
        own = vars(self)
        if sum(own[name] is not None for name in _ROWS) > 1:
            raise InputError("Give only one of --sizes, --max-k, --budgets and --max-budget.")
        if isinstance(self.p, str) and (text := self.p.strip()).endswith("%"):
            own.update(p=None, share=exact(text.removesuffix("%"), "percentage") / 100)
        own.update((n, check(own[n])) for n, check in _CHECKS.items() if own[n] is not None)
        if self.k is not None and self.budget is not None and not self.has_rules:
            raise InputError(NO_LIMIT)
        if self.kind == "mpu" and self.has_rules and (flag := self.for_new_data):
            raise InputError(
                f"{flag} sizes an answer of mpu by a frontier, which cannot honour rules. Leave it "
                "out, or use it with dksh and a few budgets."
            )
        if self.p == 0 and self.share is None:
            raise InputError("p is 0, which needs no vertex. Give a p above 0.")
        if self.max_changes is not None and (flag := self.for_new_data):
            raise InputError(
                f"{flag} cannot be used with --max-changes: today's choice may have been made on "
                "the data that is held out, which would flatter the estimates. Leave one out."
            )

    @classmethod
    def sized(cls, **given: Any) -> Self:
        """The question that a k, a budget or a p asks. With none of them, it is `min-exp`."""
        if len(sizes := [name for name in SIZES if given.get(name) is not None]) > 1:
            raise InputError("Give only one of k (-k), a budget (--budget) and p (-p).")
        return cls("mpu" if sizes == ["p"] else "dksh" if sizes else "min-exp", **given)

    def starting_from(self, marked: Iterable[Hashable] | None) -> Self:
        """With the vertices that the input itself marks as today's, if it does."""
        if marked is not None and "current" in _taken_by(self.kind):
            if self.current is not None:
                raise InputError("The input marks today's vertices, so leave out --current.")
            return replace(self, current=marked)
        if self.max_changes is not None and self.current is None:
            raise InputError("--max-changes counts from today's choice. Give that with --current.")
        return self

    @property
    def has_size(self) -> bool:
        """Whether it says how many vertices to choose, or what they may cost."""
        return self.k is not None or self.budget is not None

    @property
    def has_rules(self) -> bool:
        """A limit on changes is a row as they are, but leaves k exact."""
        return bool(self.rule or self.cover) or self.requires is not None

    @property
    def by_budget(self) -> bool | None:
        """Whether a frontier's rows are budgets. None leaves that to the input's costs."""
        asked = [name for name in _ROWS if getattr(self, name) is not None]
        return "budget" in asked[0] if asked else None

    @property
    def listed_rows(self) -> tuple[Any, ...]:
        """A frontier's sizes or budgets, if only some were asked for."""
        return tuple(self.sizes or self.budgets or ())

    @property
    def for_new_data(self) -> str | None:
        """The flag that asks to choose for new data, if one does."""
        if self.smooth is not None:
            return "--smooth"
        return None if self.half_life in (None, "none") else "--half-life"

    @property
    def fixed_half_life(self) -> bool:
        return self.half_life not in (None, "none", "auto")

    @property
    def can_smooth(self) -> bool:
        is_held = self.max_changes is not None or (self.kind == "mpu" and self.has_rules)
        return not is_held and "smooth" in _taken_by(self.kind)

    @property
    def parameters(self) -> dict[str, Any]:
        """What an answer must meet, as a result stores it."""
        found: dict[str, Any] = {}
        for name in _stored(self.kind):
            value = getattr(self, name)
            if name == "current":
                found |= {} if self.max_changes is None else {name: value}
            elif isinstance(value, Fraction):
                found[name] = plain(value)
                is_short = exact(found[name], name) != value and self.share is None
                found |= {f"exact_{name}": str(value)} if is_short and name in SIZES else {}
            elif value is not None and (value != () or name == "requires"):
                found[name] = value
        return found

    @classmethod
    def from_parameters(cls, kind: str, given: Mapping[str, Any], *, strict: bool = True) -> Self:
        """The reverse of `parameters`. One that is not known may be a rule, so it is an error."""
        names = _stored(kind)
        known = [*names, *(f"exact_{name}" for name in ("budget", "p") if name in names)]
        if strict and (strays := [name for name in given if name not in known]):
            error = InputError.unknown(f"parameter of {kind} in the result:", strays[0], known)
            raise InputError(f"{error} If a later release wrote it, upgrade hyperdense.")
        values = {name: given[name] for name in names if given.get(name) is not None}
        for name, value in values.items() if strict else ():
            wanted = list | tuple if name in (*_LABELS, *RULES, "sizes", "budgets") else int | float
            if isinstance(value, bool) or not isinstance(value, wanted):
                raise InputError(
                    f"The result has {value!r:.60} as its {name!r}, which it cannot be."
                )
        for name in values.keys() & set(SIZES):
            values[name] = _in_full(values[name], given.get(f"exact_{name}"), name)
        return cls(kind, **values).starting_from(None)


NO_LIMIT = "Give either k, a number of vertices (-k), or a budget (--budget)."
NO_TARGET = "Give p, the weight to cover or a share of it, such as -p 80%."


RULELESS = ("min-exp", "frontier", "compare", "bench")
"""The commands that choose vertices, and cannot honour a rule."""


def refuse_rules(command: str, given: Iterable[str], way: str = "") -> None:
    if command in RULELESS and (found := [name for name in given if name in RULES]):
        raise InputError(f"{command} cannot honour --{found[0]}, which is for dksh and mpu.{way}")


def maximises(kind: str) -> bool:
    return kind != "mpu"


def _taken_by(kind: str) -> list[str]:
    return [f.name for f in fields(Question)[1:] if kind in f.metadata.get("of", KINDS)]


def _stored(kind: str) -> list[str]:
    """A bonus and a half-life change which answer is chosen, and not which are allowed."""
    return [name for name in _taken_by(kind) if name not in ("smooth", "half_life")]


def _in_full(shown: Any, text: Any, name: str) -> Any:
    """The exact form counts only if it is the number that is shown."""
    try:
        return Fraction(text) if text and plain(Fraction(text)) == shown else shown
    except (ValueError, TypeError, ZeroDivisionError, OverflowError):
        raise InputError(f"The exact_{name} of the result is not a fraction.") from None


def _listed(values: Any) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable) or not (found := list(values)):
        raise InputError(f"Give the rows as a list of one or more numbers, not {values!r}.")
    return found


def as_labels(labels: Any) -> tuple[Hashable, ...]:
    """A question may take many solves, and an iterator would be empty after the first."""
    if not isinstance(labels, Iterable):
        raise InputError(f"Give a list of labels, not {labels!r:.60}.")
    return (labels,) if isinstance(labels, str) else tuple(labels)


def _rules(given: Any) -> tuple[str, ...]:
    texts = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return tuple(dict.fromkeys(Rule.parse(text).text for text in texts))


def _pairs(given: Any) -> tuple[tuple[Hashable, ...], ...]:
    """In a mapping, a list or a set holds several prerequisites, and anything else is one."""
    if isinstance(given, Mapping):
        several = ((v, x if isinstance(x, list | Set) else [x]) for v, x in given.items())
        given = [(vertex, needed) for vertex, each in several for needed in each]
    pairs = list(given) if isinstance(given, Iterable) else [given]
    for pair in (x for x in pairs if not isinstance(x, list | tuple) or len(x) != 2):
        raise InputError(f"requires takes pairs of a vertex and what it needs, not {pair!r:.60}.")
    return tuple(map(tuple, pairs))


def _share(given: Any) -> Fraction:
    if not 0 < (share := exact(given, "share")) <= 1:
        raise InputError(f"p is {plain(100 * share)}%. Give a share above 0% and up to 100%.")
    return share


def _row_name(budget: Any) -> int | float:
    """A frontier's row goes by its budget, which must thus be a number that JSON can hold."""
    return plain(exact(budget, "budget"))


def _ranking(name: Any) -> Any:
    if name not in get_args(RankBy):
        raise InputError.unknown("ranking", name, get_args(RankBy))
    return name


def _bonus(smooth: Any) -> Fraction | str:
    if isinstance(smooth, str) and smooth.strip().lower() == "auto":
        return "auto"
    try:
        return exact(str(smooth) if isinstance(smooth, bool) else smooth, "bonus")
    except InputError:
        raise InputError(
            f"--smooth takes 'auto', or a bonus of 0 or more such as 0.1, not {smooth!r}."
        ) from None


def _half_life(given: Any) -> str:
    text = f"{given.total_seconds():.0f}s" if isinstance(given, timedelta) else str(given)
    if (word := text.strip().lower()) in ("auto", "none"):
        return word
    return durations.short(durations.seconds_in(text))


_CHECKS: dict[str, Any] = dict.fromkeys(_LABELS, as_labels) | {
    "k": lambda k: whole(k, "k", least=1),
    "budget": lambda budget: exact(budget, "budget"),
    "p": lambda p: exact(p, "weight p"),
    "share": _share,
    "sizes": lambda sizes: tuple(whole(k, "A size", least=1) for k in _listed(sizes)),
    "max_k": lambda k: whole(k, "The largest k", least=1),
    "budgets": lambda budgets: tuple(map(_row_name, _listed(budgets))),
    "max_budget": _row_name,
    "top": lambda top: whole(top, "The number of groups (--top)", least=1),
    "min_edges": lambda n: whole(n, "The least number of hyperedges (--min-edges)", least=1),
    "rank_by": _ranking,
    "smooth": _bonus,
    "rule": _rules,
    "requires": _pairs,
    "half_life": _half_life,
    "max_changes": lambda most: whole(most, "The most changes (--max-changes)", least=0),
}
"""Each gives the value in its one form, or raises."""
