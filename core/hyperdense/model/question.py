"""What the user asks, in their own labels and numbers. This is cheap to import."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from typing import Any, Self

from hyperdense.model.errors import InputError
from hyperdense.model.numbers import Amount, exact, plain
from hyperdense.model.option import items, option, typed_labels, whole_numbers
from hyperdense.model.question_checks import CHECKS, LABELS, RankBy
from hyperdense.model.text import joined

CHOICES = ("dksh", "mpu", "min-exp")
"""The kinds whose answer is one set of vertices."""
KINDS = (*CHOICES, "frontier", "plan", "levels", "groups")

SIZES = ("k", "budget", "p")
_ROWS = ("sizes", "max_k", "budgets", "max_budget")
RULES = ("rule", "requires", "cover")
GATES = ("substitutes", "made_from", "allow_missing")
INCLUDING = (*(kind for kind in KINDS if kind != "plan"), "compare", "bench")

_OF_RULES: dict[str, Any] = {"of": ("dksh", "mpu"), "yields": True}
_OF_NEEDS: dict[str, Any] = {"of": ("dksh", "mpu", "plan"), "yields": True}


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
    owned: Any = option(
        "The vertices that you have already, or a saved result. They cost nothing.",
        metavar="FILE",
        of=("plan",),
        common=True,
        python="It may be labels, a frame or an earlier result.",
    )
    waves: Iterable[Amount] | None = option(
        "Cut the order after so many vertices in all, or with costs after so much is spent.",
        metavar="N,N,...",
        of=("plan",),
        common=True,
        repeats=True,
        parse=items,
    )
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
    known: Any = option(
        "Hyperedges that are known to be bad, one to a line. Their groups come first.",
        metavar="FILE",
        of=("groups",),
        common=True,
        yields=True,
        python="It may be labels or a frame.",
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
        **_OF_NEEDS,
    )
    substitutes: Any = option(
        "Columns: a vertex, one that may stand in for it, and perhaps the only hyperedge for that.",
        metavar="FILE",
        repeats=True,
        python="It may be a frame, rows, or a mapping from a vertex to a list of others.",
        **_OF_NEEDS,
    )
    made_from: Any = option(
        "Two columns: a vertex and a part. Having all its parts counts as having it.",
        metavar="FILE",
        repeats=True,
        python="It may be a frame, pairs, or a mapping from a vertex to a list of parts.",
        **_OF_NEEDS,
    )
    allow_missing: int | str | None = option(
        "A hyperedge counts with so many of its vertices missing, but never with all.",
        metavar="N|N%",
        **_OF_NEEDS,
    )
    cover: Iterable[Hashable] = _labels("It must be covered.", "HYPEREDGE", **_OF_RULES)
    include: Iterable[Hashable] = _labels(
        "Always choose it. It counts towards k or the budget.", of=INCLUDING
    )
    exclude: Iterable[Hashable] = _labels("Never choose it.")

    def __post_init__(self) -> None:
        own = vars(self)
        if sum(own[name] is not None for name in _ROWS) > 1:
            raise InputError("Give only one of --sizes, --max-k, --budgets and --max-budget.")
        if isinstance(self.p, str) and (text := self.p.strip()).endswith("%"):
            own.update(p=None, share=exact(text.removesuffix("%"), "percentage") / 100)
        own.update((n, check(own[n])) for n, check in CHECKS.items() if own[n] is not None)
        if self.k is not None and self.budget is not None and not self.has_rules:
            raise InputError(NO_LIMIT)
        if self.kind == "mpu" and self.has_rules and (flag := self.for_new_data):
            raise InputError(
                f"{flag} sizes an answer of mpu by a frontier, which cannot honour rules. Leave it "
                "out, or use it with dksh and a few budgets."
            )
        if self.has_gates and (flag := self.for_new_data):
            raise InputError(
                f"{flag} cannot count substitutes, parts or near misses. Leave it out, and test "
                "the answer with --holdout."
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
        for name in {"current", "owned"} & {*_taken_by(self.kind)} if marked is not None else ():
            if getattr(self, name) is not None:
                raise InputError(f"The input marks today's vertices, so leave out --{name}.")
            return replace(self, **dict[str, Any]({name: marked}))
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
    def has_gates(self) -> bool:
        """Whether a hyperedge can be covered in other ways than by all its own vertices."""
        return bool(self.substitutes or self.made_from) or self.allow_missing is not None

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
        return not (is_held or self.has_gates) and "smooth" in _taken_by(self.kind)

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
            wanted: Any = list | tuple if name in _LISTS else int | float
            wanted = int | str if name in ("allow_missing", "rank_by") else wanted
            if isinstance(value, bool) or not isinstance(value, wanted):
                raise InputError(
                    f"The result has {value!r:.60} as its {name!r}, which it cannot be."
                )
        for name in values.keys() & set(SIZES):
            values[name] = _in_full(values[name], given.get(f"exact_{name}"), name)
        return cls(kind, **values).starting_from(None)


NO_LIMIT = "Give either k, a number of vertices (-k), or a budget (--budget)."
NO_TARGET = "Give p, the weight to cover or a share of it, such as -p 80%."


_LISTS = (*LABELS, *RULES, "substitutes", "made_from", "sizes", "budgets", "waves")


def unhonoured(command: str) -> list[str]:
    """Of a command that chooses vertices, the rules and gates that it must refuse."""
    chooses = command in (*CHOICES, "frontier", "plan", "compare", "bench")
    return [name for name in (*RULES, *GATES) if chooses and name not in _taken_by(command)]


def refuse_rules(command: str, given: Iterable[str], way: str = "") -> None:
    for name in (name for name in given if name in unhonoured(command)):
        others = joined([kind for kind in KINDS if name in _taken_by(kind)], "and")
        flag = name.replace("_", "-")
        raise InputError(f"{command} cannot honour --{flag}, which is for {others}.{way}")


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
