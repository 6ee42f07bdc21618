"""A tree of cases as steps in VeriPB's format 3.0.

The proof supposes that more than the bound is covered, and derives a contradiction. A case with a
vertex is a subproof, after which that vertex is known to be left out.
"""

from collections.abc import Iterator
from itertools import count, pairwise

import numpy as np

import hyperdense as hd
from hyperdense_plugins.proof.model import terms
from hyperdense_plugins.proof.multipliers import Combination, Hosting
from hyperdense_plugins.proof.narrowing import Exact, Preamble
from hyperdense_plugins.proof.tree import Cases, Supposition

_END = "rup >= 1;\nqed;\n"


def lines(cases: Cases, bound: int) -> Iterator[str]:
    program, h = cases.program, cases.program.hypergraph
    names, on = program.names, np.zeros(len(program.names), np.bool_)
    on[cases.answer] = on[h.n_vertices + h.covered(cases.answer)] = True
    yield f"pseudo-Boolean proof version 3.0\nf {len(program.rows) + h.n_incidences};\n"
    literals = ("~" * (not x) + name for x, name in zip(on.tolist(), names, strict=True))
    yield f"sol {' '.join(literals)};\n"
    weights = zip(h.weight_amounts.numerators.tolist(), names[h.n_vertices :], strict=True)
    yield f"@bound pbc {terms((-w, name) for w, name in weights)} >= {-bound} : subproof\n"
    yield f"@o0 pol -1 {cases.unit} d;\n"
    if bound < cases.total * cases.unit:
        yield from _refutation(cases, bound // cases.unit)
    yield f"{_END}output NONE;\nconclusion BOUNDS {-bound} : @bound {-cases.reached};\n"
    yield "end pseudo-Boolean proof;\n"


def _refutation(cases: Cases, bound: int) -> Iterator[str]:
    """Each case has an objective in which a hyperedge with one free vertex is that vertex."""
    first, labels = len(cases.program.rows) + 1, (f"@o{number}" for number in count(1))
    waiting: list[tuple[Supposition, str] | str] = [(cases.root, "@o0")]
    while waiting:
        if isinstance(item := waiting.pop(), str):
            yield item
            continue
        argument, objective = item[0].argument, item[1]
        assert argument
        is_closed, preamble = argument.bound <= bound, argument.preamble
        combination = argument.combination if is_closed or argument.settles else None
        if preamble:
            if len(preamble.unaffordable) or (combination and combination.hosting):
                yield from _budget(preamble, cases.program.hypergraph.edge_ptr, first)
            if moved := _multiples(preamble.places + first, preamble.weights):
                before, objective = objective, next(labels)
                yield f"{objective} pol {_added(moved)} {before} +;\n"
        if combination:
            yield from _combined(combination, objective, first)
        if is_closed:
            continue
        waiting.append((argument.children[-1], objective))
        if argument.split is not None:
            yield f"pbc 1 ~x{argument.split + 1} >= 1 : subproof\n"
            waiting += [_END, (argument.children[0], objective)]


def _budget(preamble: Preamble, ptr: hd.Ints, first: int) -> Iterator[str]:
    """What is left of it, and what that rules out. `first` is the first incidence's constraint.

    Without hints after the colon, the checker would go through the whole model for each step.
    """
    budget, edges = preamble.budget, preamble.unaffordable
    assert budget
    costs = zip(budget.costs.tolist(), (budget.vertices + 1).tolist(), strict=True)
    spent = " ".join(f"-{cost} x{v}" for cost, v in costs if cost)
    yield f"@left pbc {spent} >= {-budget.room} : subproof\npol -1 {budget.id + 1} +;\n{_END}"
    for e, start, stop in zip(
        *(x.tolist() for x in (edges, ptr[edges], ptr[edges + 1])), strict=True
    ):
        links = " ".join(map(str, range(first + start, first + stop)))
        yield f"rup 1 ~y{e + 1} >= 1 : ~ {links} @left;\n"


def _combined(combination: Combination, objective: str, first: int) -> Iterator[str]:
    """The checker finds by propagation that the sum is a contradiction, or what it decides."""
    parts = _multiples(combination.places + first, combination.shares)
    if hosting := combination.hosting:
        yield from _hosts(hosting, first)
        parts += [f"@h{v + 1}" for v in hosting.hosts.tolist()]
    parts += _multiples(combination.rows + 1, combination.prices)
    yield f"pol {objective} {combination.scale} *{f' {_added(parts)} +' if parts else ''};\n"


def _hosts(hosting: Hosting, first: int) -> Iterator[str]:
    """If a host's load were exceeded, it could not afford the partners, and so would cover none."""
    edges, homes = (hosting.edges + 1).tolist(), (hosting.homes + first).tolist()
    links, shares = _multiples(hosting.places + first, hosting.shares), hosting.shares.tolist()
    own = (hosting.hosts + 1).tolist(), hosting.prices.tolist(), hosting.loads.tolist()
    for host, price, load, (start, stop) in zip(*own, pairwise(hosting.ptr.tolist()), strict=True):
        borne = dict.fromkeys(edges[start:stop], 0)
        for at in range(start, stop):
            borne[edges[at]] += shares[at]
        covered = " ".join(f"-{share} y{e}" for e, share in borne.items())
        parts = [*links[start:stop], "-1", *[f"@left {price} *"] * (price > 0)]
        hints = " ".join(map(str, dict.fromkeys(homes[start:stop])))
        yield f"@h{host} pbc {load} x{host} {covered} >= 0 : subproof\npol {_added(parts)};\n"
        yield f"rup >= 1 : -1 {hints} -2;\nqed : -1;\n"


def _multiples(numbers: hd.Ints, factors: Exact) -> list[str]:
    pairs = zip(numbers.tolist(), factors.tolist(), strict=True)
    return [str(number) if factor == 1 else f"{number} {factor} *" for number, factor in pairs]


def _added(parts: list[str]) -> str:
    """Two by two, since each addition takes the checker as long as both its sides."""
    while len(parts) > 1:
        paired = [f"{a} {b} +" for a, b in zip(parts[::2], parts[1::2], strict=False)]
        parts = paired + parts[2 * len(paired) :]
    return parts[0]
