"""Every example in the source runs, and `help` shows a function's keywords."""

import doctest
import inspect
import pydoc
from importlib import import_module
from pathlib import Path

import pytest

import hyperdense as hd

ROOT = Path(__file__).parents[2]
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT / root).with_suffix("").parts).removesuffix(".__init__")
    for root in ("core", "plugins", "adapters")
    for path in sorted((ROOT / root).rglob("*.py"))
    if ">>> " in path.read_text("utf-8")
]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_run(name, tmp_path, monkeypatch):
    """One in core gets only `hd`, as its reader has. Others get their module's names too."""
    monkeypatch.chdir(tmp_path)
    module, printed = import_module(name), []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    for example in doctest.DocTestFinder().find(module):
        own = {} if name.startswith("hyperdense.") else example.globs
        example.globs = {**own, "hd": hd, "__name__": "__main__"}
        runner.run(example, out=printed.append)
    assert runner.tries
    assert not runner.failures, "".join(printed)


def test_help_shows_the_keywords_with_their_defaults():
    shown = " ".join(pydoc.plain(pydoc.render_doc(hd.mpu)).split())
    assert "solver='auto', time_limit=10," in shown
    assert "holdout Also score the choice" in shown
    assert "max_changes" not in shown


@pytest.mark.parametrize("function", [hd.mpu, hd.compare])
def test_the_defaults_that_help_shows_can_be_passed(function):
    call = inspect.signature(function).bind([["jam", "tea"], ["tea"]], p=1)
    call.apply_defaults()
    only = {"solvers": ["popular"]} if function is hd.compare else {}
    assert function(*call.args, **call.kwargs | only).objective == 1
