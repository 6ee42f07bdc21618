import pytest

from tests.contract import surface
from tests.contract.python_facts import of_function

pytestmark = pytest.mark.xdist_group("surface")


@pytest.fixture(scope="module")
def present():
    return surface.present()


def test_nothing_public_is_broken(present):
    broken = sorted(surface.promised() - present)
    assert not broken, "A BREAK. Users rely on these:\n" + "\n".join(broken)


def test_every_addition_is_recorded(present):
    added = sorted(present - surface.promised())
    advice = "An addition. If it is meant, record it with `python -m tests.contract.surface`:\n"
    assert not added, advice + "\n".join(added)


@pytest.mark.parametrize(
    ("changed", "breaks"),
    [
        (lambda a, b=1, d=3, *, c=2: 0, False),
        (lambda a, b=1, c=2: 0, False),
        (lambda a, b=1, *, c=2, d: 0, True),
        (lambda a, d=3, b=1, *, c=2: 0, True),
        (lambda a, *, b=1, c=2: 0, True),
        (lambda a, b=5, *, c=2: 0, True),
        (lambda a, b=1, *, renamed=2: 0, True),
    ],
)
def test_a_changed_signature_is_a_break_only_if_a_call_could_notice(changed, breaks):
    before = set(of_function("f", lambda a, b=1, *, c=2: 0))
    assert bool(before - set(of_function("f", changed))) == breaks
