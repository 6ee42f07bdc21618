"""Choosing what counts as a vertex: `drop_amounts`, `merge_twins`, `merge`, `ignore` and hubs."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from hyperdense.io.sample import quoted
from hyperdense.model.arrays import Ints, Mask
from hyperdense.model.errors import InputError
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label, Labels, ids_by_label, untwinned
from hyperdense.model.numbers import whole
from hyperdense.model.origin import Origin
from hyperdense.model.text import counted

_COUNT = re.compile(r"^\d+ ?(×\s*|x\s+)(?=\S)|(?<=\S)(\s*[:=]\s*[\d½¼¾⅓⅔][^:=]*|\s+[×x] ?\d+)$")
_MEASURE = (
    r"(?i)^[\d½¼¾⅓⅔][\d½¼¾⅓⅔.,/ -]*(?:[cdm]?l|[km]?g|oz|lb|tsp|tbsp|(?:table|tea|bar ?)spoon|cup|"
    r"ounce|pound|gram|dash|drop|pinch|splash|part|slice|shot)(?:e?s)?\.?\s+(?:of\s+)?(?=\S)"
)


def without_count(label: Label) -> Label:
    """For '2x fig' and 'fig: 2 tsp', whose amounts are set off from the name."""
    return _COUNT.sub("", label, count=1) if isinstance(label, str) else label


def without_amount(label: Label) -> Label:
    """Also for '15 ml rum'. With no unit the number stays, as it must in '7 Up'."""
    bare = without_count(label)
    is_measured = bare == label and isinstance(label, str) and label[:1].isnumeric()
    return re.sub(_MEASURE, "", str(label)) if is_measured else bare


class Likeness(NamedTuple):
    """What an earlier input settled, and other data must follow to be comparable."""

    labels: Iterable[Label] = ()
    hubs: tuple[Label, ...] = ()


@dataclass(frozen=True)
class Relabelling:
    """What the user asked for. `plan` settles it for the vertices of one input."""

    ignore: tuple[Label, ...] = ()
    merge: Mapping[Label, Label] = field(default_factory=dict)
    twins: bool = False
    drop_amounts: bool | None = None
    like: Likeness = field(default_factory=Likeness)

    def __bool__(self) -> bool:
        return bool(self.ignore or self.merge or self.twins or self.drop_amounts or self.like.hubs)

    def plan(self, labels: Labels) -> "Renaming":
        """`labels` are those of the whole input, so that its parts on a cluster agree."""
        names, notes, aliases = list(labels), [], {}
        if self.drop_amounts:
            names = [without_amount(name) for name in names]
            changed = sum(old != new for old, new in zip(labels, names, strict=True))
            notes.append(f"Took the amount off {counted(changed, 'label')}.")
        if self.twins:
            before = len(set(names))
            # The spelling that the user names wins, and otherwise the least, whatever the order.
            spelling: dict[Label, Label] = {}
            for name in [
                *self.merge,
                *self.merge.values(),
                *self.ignore,
                *self.like.hubs,
                *self.like.labels,
                *sorted(names, key=_rank),
            ]:
                spelling.setdefault(untwinned(name), name)
            names = [spelling[untwinned(name)] for name in names]
            notes.append(f"Merged {counted(before - len(set(names)), 'label')} into a twin.")
        if self.merge:
            known = Labels(list(dict.fromkeys(names)))
            typed = _as_typed(known, [*self.merge, *self.merge.values()])
            pairs = {typed[old]: typed[new] for old, new in self.merge.items()}
            merged = [_followed(name, pairs) for name in names]
            changed = sum(old != new for old, new in zip(names, merged, strict=True))
            notes.append(f"Merged {counted(changed, 'label')} as the table of merges says.")
            aliases = {old: _followed(old, pairs) for old in pairs.keys() - set(names)}
            notes += _unknown(pairs.keys() - {*names, *pairs.values()}, "merge")
            names = merged
        present = {*names, *labels}
        wanted = [
            part
            for label, typed in _as_typed(Labels(list(present)), self.ignore).items()
            for part in ([typed] if typed in present else _parts(label))
        ]
        ignored = set(_as_typed(Labels(list(present)), wanted).values())
        notes += _unknown(ignored - present, "ignore")
        if self.like.hubs:
            known = Labels(list(present))
            ids = ids_by_label(known, list(self.like.hubs))
            ignored |= set(known.take(ids[ids >= 0]))
        changes = {
            old: None if {old, new} & ignored else new
            for old, new in zip(labels, names, strict=True)
            if old != new or old in ignored
        }
        # One that the input lacks may still be a part, a substitute or a prerequisite.
        changes |= dict.fromkeys(ignored - present)
        if ignored:
            count = len(
                {new for old, new in zip(labels, names, strict=True) if {old, new} & ignored}
            )
            notes.append(f"Ignored {counted(count, 'vertex')} in every hyperedge.")
        flags = ["--merge-twins"] * self.twins + [f"--ignore '{label}'" for label in ignored]
        aliases = {old: None if new in ignored else new for old, new in aliases.items()}
        return Renaming(changes, tuple(notes), tuple(flags), aliases)


@dataclass(frozen=True)
class Renaming:
    changes: Mapping[Label, Label | None]
    """The new label of each vertex that gets one, or None if it is ignored."""
    notes: tuple[str, ...]
    flags: tuple[str, ...]
    """Those that were given, which a source's notes need no longer advise."""
    aliases: Mapping[Label, Label | None] = field(default_factory=dict)

    def noted(self, origin: Origin) -> Origin:
        kept = [note for note in origin.notes if not any(flag in note for flag in self.flags)]
        return replace(
            origin, notes=(*kept, *self.notes), _aliases={**origin._aliases, **self.aliases}
        )

    def applied(self, h: Hypergraph) -> Hypergraph:
        names = [self.changes.get(label, label) for label in h.vertex_labels]
        kept = _kept(h, np.array([name is not None for name in names], np.bool_), self.changes)
        if not any(new is not None for new in self.changes.values()):
            return kept
        ids: dict[Label, int] = {}
        new = np.array([ids.setdefault(x, len(ids)) for x in names if x is not None], np.int32)
        return Hypergraph.from_csr(
            kept.edge_ptr,
            new[kept.edge_vertices],
            list(ids),
            edge_labels=kept.edge_labels,
            weights=kept.weight_amounts,
            costs=kept.cost_amounts.subset(_cheapest(kept, new)),
            origin=kept.origin,
        )


def without_hubs(h: Hypergraph, most: int, *, distinct: bool) -> tuple[Hypergraph, Renaming]:
    """`h` without its vertices of more than `most` hyperedges, and the same for other tables."""
    whole(most, "The highest degree (--max-degree)", least=1)
    degrees = np.bincount((h.merged() if distinct else h).edge_vertices, minlength=h.n_vertices)
    hubs = np.flatnonzero(degrees > most)
    labels = h.vertex_labels.take(hubs[np.argsort(-degrees[hubs], kind="stable")])
    plan = Renaming(dict.fromkeys(labels), (), ())
    if not labels:
        return h, plan
    shown = ", ".join(map(quoted, labels[:5])) + ", ..." * (len(labels) > 5)
    note = f"Ignored {counted(len(hubs), 'vertex')} in more than {counted(most, 'hyperedge')}"
    origin = replace(h.origin, _hubs=(*h.origin._hubs, *labels))
    noted = h.replace(origin=origin.noting(f"{note}: {shown}."))
    return _kept(noted, degrees <= most, plan.changes), plan


def _kept(h: Hypergraph, keep: Mask, changes: Mapping[Label, Label | None]) -> Hypergraph:
    """The vertices in `keep`, with `changes` recorded after any earlier ones."""
    kept, before = h.project(keep), h.origin.relabelled
    since = {old: changes.get(new, new) for old, new in before.items()}
    origin = replace(h.origin, relabelled={**changes, **since})
    if emptied := h.n_edges - kept.n_edges:
        origin = origin.noting(
            f"Dropped {counted(emptied, 'hyperedge')} with nothing but ignored vertices."
        )
    return kept.replace(origin=origin)


def _cheapest(h: Hypergraph, new: Ints) -> Ints:
    """Any of the merged vertices will do, so the one that stands for them is the cheapest."""
    order = np.argsort(h.cost_amounts.numerators, kind="stable")
    return order[np.unique(new[order], return_index=True)[1]]


def _rank(label: Label) -> tuple[bool, bool, str]:
    """Tidy spellings go first."""
    text = str(label)
    return text != " ".join(unicodedata.normalize("NFKC", text).split()), text.isupper(), text


def _as_typed(known: Labels, wanted: Iterable[Label]) -> dict[Label, Label]:
    """Text from a terminal or a file stands for the label that is written that way."""
    wanted = list(wanted)
    found = zip(wanted, known.find(wanted), strict=True)
    return {label: label if at is None else known[at] for label, at in found}


def _parts(label: Label) -> list[Label]:
    """A comma separates names, unless the whole text is one."""
    return [part.strip() for part in label.split(",")] if isinstance(label, str) else [label]


def _followed(label: Label, pairs: Mapping[Label, Label]) -> Label:
    for _ in range(len(pairs) + 1):
        if (following := pairs.get(label, label)) == label:
            return label
        label = following
    raise InputError(f"The merges lead from {label!r} back to itself. Take one of them out.")


def _unknown(labels: set[Label], purpose: str) -> list[str]:
    if not labels:
        return []
    shown = ", ".join(sorted(map(quoted, labels))[:5]) + ", ..." * (len(labels) > 5)
    return [f"The input lacks {counted(len(labels), 'label')} to {purpose}: {shown}."]
