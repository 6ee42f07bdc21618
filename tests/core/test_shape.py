"""What keeps the source easy to change. `make lint` checks its layers."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import pytest

import hyperdense as hd

ROOT = Path(__file__).parents[2]
SOURCE = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for root in ("core", "plugins", "adapters")
    for path in (ROOT / root).rglob("*.py")
}
CORE = {name: text for name, text in SOURCE.items() if name.startswith("core/")}


def test_no_two_classes_share_a_name():
    places = defaultdict(list)
    for name, text in SOURCE.items():
        for node in ast.parse(text).body:
            if isinstance(node, ast.ClassDef):
                places[node.name.lstrip("_")].append(name)
    assert len(places) > 100
    assert {name: files for name, files in places.items() if len(files) > 1} == {}


def test_core_names_no_plugin():
    pattern = re.compile(r"neo4j|cypher", re.IGNORECASE)
    assert CORE and [name for name, text in CORE.items() if pattern.search(text)] == []


def test_one_table_knows_the_classes_of_problems():
    """The conformance kit has a protocol for each, and so is another such table."""
    pattern = re.compile(r"(isinstance\([^)]*|case )\b(DkSH|BudgetedDkSH|MpU|MinExp|Sweep)\b")
    testing = [name for name, text in CORE.items() if pattern.search(text)]
    assert testing == ["core/hyperdense/testing/runs.py"]


@pytest.mark.parametrize("ending", ["html", "png", "xlsx", "csv"])
def test_no_sink_solves(ending, tmp_path):
    """The built-in sink is handed the result itself, where `save` would first add a chart."""
    result, registry = hd.dksh([[v, v + 1] for v in range(80)], 60), hd.Registry.discover()
    sink = next(
        sink
        for sink in registry.sinks.values()
        if hd.Result in sink.writes and sink.recognise(f"a.{ending}")
    )
    options = sink.options() if getattr(sink, "options", None) else None
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hd.Context, "__init__", lambda *_, **__: pytest.fail("A solver ran."))
        sink.write(result, tmp_path / f"a.{ending}", options)
    assert (tmp_path / f"a.{ending}").stat().st_size
