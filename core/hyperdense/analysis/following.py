"""Which of today's groups each earlier one has become."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from hashlib import sha256
from itertools import count
from typing import NamedTuple

import numpy as np

from hyperdense.model import csr
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Label, ids_by_label
from hyperdense.model.text import printable


class EarlierGroup(NamedTuple):
    """A group of an earlier run. Its members are hyperedges, or vertices if those have no names."""

    id: str
    members: tuple[Label, ...]
    was_listed: bool = True


class Followed(NamedTuple):
    id: str
    change: str | None = None
    joined: tuple[Label, ...] = ()
    left: tuple[Label, ...] = ()
    merged: tuple[str, ...] = ()
    """The ids that end in it."""


class Gone(NamedTuple):
    id: str
    members: tuple[Label, ...]
    linked: int
    """How many of them are still linked to one another."""


class Following(NamedTuple):
    groups: list[Followed]
    gone: list[Gone]
    dormant: list[Gone]
    """Those that went before, or were not looked for, and are kept in case they come back."""


def _key(label: Label) -> str:
    """One export's 7 is the next one's '7', or 7.0 if pandas met a blank."""
    return printable(int(label) if isinstance(label, float) and label.is_integer() else label)


def new_id(members: Iterable[Label], taken: Container[str] = ()) -> str:
    """It depends on nothing but the members, so that no run needs another's counter."""
    text = ascii(sorted(map(_key, members)))
    tries = (sha256(f"{n}{text}".encode()).hexdigest() for n in count())
    return next(id for digest in tries if (id := f"g{digest[:7]}") not in taken)


def follow(
    h: Hypergraph,
    today: Sequence[Sequence[Label]],
    cases: Sequence[EarlierGroup] | None,
    is_all: bool,
) -> Following:
    """A case goes on in the group that has most of its members, if half of the smaller is common.

    Of the cases that go on in one group, the one that brings the most members gives it its id.
    Unless `is_all`, only some groups were looked for, so one that is still linked is not gone.
    """
    holders, heirs, lost = defaultdict(list), defaultdict(list), []
    for at, members in enumerate(today if cases else ()):
        for member in members:
            holders[_key(member)].append(at)
    for case in cases or ():
        common = Counter(at for member in case.members for at in holders.get(_key(member), ()))
        fitting = [
            (n, -at) for at, n in common.items() if 2 * n >= min(len(case.members), len(today[at]))
        ]
        if fitting:
            heirs[-max(fitting)[1]].append((max(fitting)[0], case))
        else:
            lost.append(case)
    taken, followed = {case.id for case in cases or ()}, []
    for at, members in enumerate(today):
        if before := [case for _, case in sorted(heirs[at], key=lambda pair: -pair[0])]:
            followed.append(_changed(members, before))
        else:
            followed.append(Followed(new_id(members, taken), None if cases is None else "new"))
            taken.add(followed[-1].id)
    found = Following(followed, [], [])
    for case, gone in zip(lost, _gone(h, lost), strict=True):
        if case.was_listed and (is_all or not gone.linked):
            found.gone.append(gone)
        elif gone.linked:
            found.dormant.append(gone)
    return found


def _changed(members: Sequence[Label], before: list[EarlierGroup]) -> Followed:
    old = {_key(member): member for case in before for member in case.members}
    new = {_key(member): member for member in members}
    joined = tuple(member for text, member in new.items() if text not in old)
    left = tuple(member for text, member in old.items() if text not in new)
    change = "grown" if len(new) > len(old) else "shrunk" if len(new) < len(old) else "changed"
    change = "merged" if len(before) > 1 else change if joined or left else "same"
    if not any(case.was_listed for case in before):
        change = "returned"
    return Followed(before[0].id, change, joined, left, tuple(case.id for case in before[1:]))


def _gone(h: Hypergraph, cases: list[EarlierGroup]) -> Iterable[Gone]:
    by_vertex, members = h.edge_labels._counted, [x for case in cases for x in case.members]
    labels = h.vertex_labels if by_vertex else h.edge_labels
    ids, start = ids_by_label(labels, members) if members else np.zeros(0, np.int64), 0
    ptr, links = h.edge_ptr, h.edge_vertices
    if by_vertex and members:
        ptr, links = h.vertex_ptr, h.vertex_edges
    for case in cases:
        own, start = ids[start : start + len(case.members)], start + len(case.members)
        ends, held = csr.take_rows(ptr, links, own[own >= 0])
        _, which, uses = np.unique(held, return_inverse=True, return_counts=True)
        shared = np.diff(csr.pointers((uses[which] > 1).astype(np.int64))[ends])
        yield Gone(case.id, case.members, int(np.count_nonzero(shared)))
