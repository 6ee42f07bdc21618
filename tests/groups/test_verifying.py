"""`verify` passes true groups and levels, and refutes each kind of false claim."""

import json
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from examples import make_bank
from hyperdense_plugins.groups import Decompose
from tests.groups import reference
from tests.oracle import instances

BANK = make_bank.example(150).hypergraph()


def verdicts(data, result, **more):
    return {check.claim: check.verdict for check in hd.verify(data, result, **more).checks}


def claimed(instance, saved, levels):
    """A document with these levels, whose own sums are all true."""
    rows, placed = [], list(saved["taken"])
    for level in levels:
        weight = instance.weight(placed + level) - instance.weight(placed)
        cost, placed = instance.cost(level), placed + level
        density = "{}/{}".format(*Fraction(weight, cost).as_integer_ratio())
        rows.append({"density": density, "weight": weight, "cost": cost, "vertices": level})
    return saved | {"levels": rows}


@settings(max_examples=150)
@given(instances(least=0), st.randoms(use_true_random=False))
def test_only_the_true_levels_pass(instance, random):
    h, true = instance.hypergraph(), [level for _, level in reference.levels(instance)]
    saved = hd.levels(h).to_dict()
    assert set(verdicts(h, claimed(instance, saved, true)).values()) == {"confirmed"}
    merged = [sorted(true[0] + true[1]), *true[2:]] if len(true) > 1 else true
    place = {v: random.randrange(3) for level in true for v in level}
    drawn = [level for at in range(3) if (level := sorted(v for v in place if place[v] == at))]
    for levels in merged, drawn:
        assert hd.verify(h, claimed(instance, saved, levels)).passed == (levels == true)


def test_the_first_levels_pass_only_as_those_of_a_stopped_run():
    saved = hd.levels(BANK).to_dict()
    first = saved | {"levels": saved["levels"][:2]}
    assert verdicts(BANK, first)["vertices"] == "refuted"
    assert verdicts(BANK, first | {"complete": False})["certificate"] == "confirmed"
    edges = [["a"], ["a"], ["b"]]
    second = (saved := hd.levels(edges).to_dict()) | {"levels": saved["levels"][1:]}
    assert verdicts(edges, second | {"complete": False})["certificate"] == "refuted"


def test_the_certificate_is_added_up_and_not_believed():
    class Careless(Decompose):
        def certify(self, h, stop):
            return np.zeros(h.n_incidences, np.int64), np.arange(h.n_vertices)

    registry = hd.Registry()
    registry.add(Careless())
    registry.add(hd.Registry.discover().solver("auto"))
    assert verdicts(BANK, hd.levels(BANK), registry=registry)["certificate"] == "unchecked"


@settings(max_examples=100)
@given(instances(vertices=9, edges=18, least=0), st.sampled_from(["sharing", "density"]), st.data())
def test_true_groups_and_levels_pass(instance, rank_by, data):
    h, order = instance.hypergraph(), data.draw(st.permutations(range(len(instance.costs))))
    count = data.draw(st.integers(0, 2))
    asked = {"include": order[:1][: count > 0], "exclude": order[1:count]}
    known = h.edge_labels[: data.draw(st.integers(0, 3))]
    groups = hd.groups(h, 99, min_edges=1, rank_by=rank_by, known=known, **asked)
    found = verdicts(h, json.loads(json.dumps(groups.to_dict())))
    assert found.pop("ranking") == "unchecked" and set(found.values()) == {"confirmed"}
    assert set(verdicts(h, hd.levels(h, **asked)).values()) == {"confirmed"}


def lent(group):
    """It borrows a vertex of its own, and all its figures agree with that."""
    group["borrowed"].append(group["vertices"].pop())
    group["cost"] -= 1
    group["density"] = "{}/{}".format(*Fraction(group["weight"], group["cost"]).as_integer_ratio())


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        (lambda g: g["edges"].append("nobody"), "members"),
        (lambda g: g["edges"].append(g["edges"][0]), "members"),
        (lambda g: g["vertices"].append("nothing"), "members"),
        (lambda g: g.update(density="99/1"), "densities"),
        (lambda g: g.update(weight=g["weight"] + 1), "densities"),
        (lambda g: g.update(reason="99 accounts share 2 phones"), "counts"),
        (lambda g: g["shared"].pop(), "counts"),
        (lambda g: g["shared"][0]["holders"].pop(), "counts"),
        (lambda g: g["shared"][0].update(elsewhere=99), "counts"),
        (lambda g: g.update(locally_densest=True), "levels"),
        (lent, "levels"),
    ],
)
def test_a_changed_group_is_refuted(change, claim):
    saved = hd.groups(BANK).to_dict()
    change(next(group for group in saved["groups"] if not group["locally_densest"]))
    assert [name for name, x in verdicts(BANK, saved).items() if x == "refuted"] == [claim]


def test_other_data_refutes_both_and_another_order_does_not():
    held = dict(zip(BANK.edge_labels, BANK.labelled_edges(), strict=True))
    for found in hd.groups(held), hd.levels(held):
        assert verdicts(dict(reversed(held.items())), found.to_dict())["densities"] == "confirmed"
        assert verdicts(held | {"more": ["ip-0"]}, found.to_dict()) == {"data": "refuted"}


@pytest.mark.parametrize(
    "change", [{"alone": ["A00001"]}, {"unknown": ["A00001"]}, {"unlisted": [1]}, {"left_out": 77}]
)
def test_no_account_is_cleared_falsely(change):
    saved = hd.groups(BANK, known=["A00001", "closed"]).to_dict()
    assert hd.verify(BANK, saved) and saved["alone"] == []
    assert verdicts(BANK, saved | change)["counts"] == "refuted"
