import hyperdense as hd
from hyperdense.testing import check_solver

from hyperdense_scaffolded import Scaffolded


def test_its_claims_hold_against_brute_force():
    assert check_solver(Scaffolded()).passed


def test_it_finds_the_pair_that_completes_two_orders():
    registry = hd.Registry.discover()
    registry.solvers["scaffolded"] = Scaffolded()  # So that this runs before it is installed, too.
    orders = [["jam", "tea"], ["jam", "tea"], ["bun", "egg", "ham"]]
    result = hd.dksh(orders, k=2, solver="scaffolded", registry=registry)
    assert set(result.vertices) == {"jam", "tea"}
