"""A faulty plugin is named and skipped, and the others carry on."""

import json
import sys
from importlib.metadata import version

import pytest

import hyperdense as hd

HEAD = """
import hyperdense as hd
class Mine:
    name, summary, problems = "mine", "Mine.", (hd.DkSH,)
    def solve(self, problem, context):
        return hd.Answer(problem.filled([]))
"""
HOOK = """
@hd.hookimpl
def hyperdense_solvers():
    return [Mine()]
"""
SOURCE = """
class Reader:
    name, summary, priority = "reader", "", "high"
    def recognise(self, request): ...
    def read(self, request, options): ...
@hd.hookimpl
def hyperdense_sources():
    return [Reader()]
"""
FAULTS = {
    "import": ("import no_such_library", "No module named 'no_such_library' (mine.py, line 1)"),
    "syntax": ("def (", "SyntaxError"),
    "exit": ("raise SystemExit(3)", "SystemExit: 3"),
    "signature": (HEAD + HOOK.replace("solvers()", "solvers(x)"), "has the wrong signature"),
    "misspelt": (HEAD + HOOK.replace("solvers()", "solver()"), "hyperdense_solver is no hook"),
    "undecorated": (HEAD + HOOK.replace("@hd.hookimpl", ""), "lacks the decorator"),
    "no hook": (HEAD, "It adds nothing"),
    "hook raises": (HEAD + HOOK.replace("[Mine()]", "1 / 0"), "zero (mine.py, line 10)"),
    "no return": (HEAD + HOOK.replace("return ", ""), "returned None, not a list of solvers"),
    "no list": (HEAD + HOOK.replace("[Mine()]", "Mine()"), "not a list of solvers"),
    "class": (HEAD + HOOK.replace("Mine()", "Mine"), "Give an instance: Mine()"),
    "twice": (HEAD + HOOK.replace("Mine()", "Mine(), Mine()"), "'mine' is taken"),
    "taken": (HEAD + "Mine.name = 'flow'" + HOOK, "among the solvers, by the plugin 'engine'"),
    "newer": (HEAD + "hyperdense_api = 99" + HOOK, "needs plugin API 99 and this is 3"),
    "lacking": (HEAD + "del Mine.summary" + HOOK, "Mine lacks summary"),
    "name": (HEAD + "Mine.name = 'a.b'" + HOOK, "Mine.name is 'a.b'"),
    "problems": (HEAD + "Mine.problems = hd.DkSH" + HOOK, "such as (hd.DkSH,)"),
    "solve": (HEAD + "Mine.solve = lambda self, h: 0" + HOOK, "(self, problem, context)"),
    "options": (HEAD + "Mine.options = {'a': 1}" + HOOK, "It must be a dataclass"),
    "half good": (HEAD + HOOK + SOURCE, "Reader.priority is 'high'"),
}


@pytest.fixture(autouse=True)
def own_search_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.delenv("HYPERDENSE_NO_PLUGINS", raising=False)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lay out a distribution as pip would."""

    def install(name, code):
        module = f"outside_{name}"
        (tmp_path / f"{module}.py").write_text(code)
        (info := tmp_path / f"{module}-1.2.dist-info").mkdir()
        (info / "METADATA").write_text(f"Name: outside-{name}\nVersion: 1.2\n")
        (info / "entry_points.txt").write_text(f"[hyperdense]\n{name} = {module}\n")
        monkeypatch.syspath_prepend(tmp_path)
        sys.modules.pop(module, None)

    return install


def by_name(registry):
    return {plugin.name: plugin for plugin in registry.plugins}


@pytest.mark.parametrize(("code", "reason"), FAULTS.values(), ids=FAULTS)
def test_a_faulty_plugin_is_named_and_skipped_whole(code, reason, tmp_path, caplog):
    (tmp_path / "mine.py").write_text(code)
    registry = hd.Registry.discover()
    before = dict(registry.solvers), dict(registry.sources)
    assert reason in registry.add(tmp_path / "mine.py").error
    assert "Skipped the plugin 'mine.py'" in caplog.text
    assert (registry.solvers, registry.sources) == before


def test_entry_points_load_after_the_built_ins_and_apart_from_each_other(install):
    install("a_broken", "1 / 0")
    install("a_thief", HEAD + "Mine.name = 'auto'" + HOOK)
    install("good", HEAD + HOOK)
    registry = hd.Registry.discover()
    found = by_name(registry)
    assert "ZeroDivisionError" in found["a_broken"].error
    assert "'auto' is taken" in found["a_thief"].error
    assert (found["good"].distribution, found["good"].version) == ("outside-good", "1.2")
    assert found["engine"].version == version("hyperdense")
    assert hd.dksh([["tea"]], k=1, solver="mine", registry=registry).objective == 1


@pytest.mark.parametrize(
    ("value", "off"),
    [("1", {"one", "two"}), ("one", {"one"}), ("engine, outside-two", {"two"}), ("0", set())],
)
def test_the_off_switch_keeps_outside_plugins_from_being_imported(value, off, install, monkeypatch):
    install("one", "")
    install("two", "")
    monkeypatch.setenv("HYPERDENSE_NO_PLUGINS", value)
    found = by_name(hd.Registry.discover())
    assert {name for name in ("engine", "one", "two") if found[name].error} == off
    assert {name for name in ("one", "two") if f"outside_{name}" not in sys.modules} == off


def test_a_file_may_import_its_neighbour_print_and_have_any_name(tmp_path, cli):
    (tmp_path / "neighbour_of_json.py").write_text(HEAD)
    code = "import hyperdense as hd\nfrom neighbour_of_json import Mine\nprint('hello')" + HOOK
    (tmp_path / "json.py").write_text(code)
    done = cli("plugins", "json.py", "--plugin", tmp_path / "json.py", "--json")
    assert json.loads(done.stdout)["plugins"][0]["solvers"] == ["mine"]
    assert "hello" in done.stderr
    assert sys.modules["json"] is json
    assert "mine" not in cli("solvers").stdout.split()


def test_a_missing_file_is_bad_usage(cli):
    done = cli("solvers", "--plugin", "absent.py")
    assert done.exit_code == 2
    assert "no plugin file absent.py" in done.stderr


class Acting:
    name, summary, problems = "actor", "", (hd.DkSH,)

    def __init__(self, act):
        self.solve = lambda problem, context: act(problem.hypergraph)


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda h: [][1], r"IndexError.*\(test_registry.py, line \d+\)"),
        (lambda h: sys.exit(0), "SystemExit"),
        (lambda h: "tea", "not an hd.Answer"),
        (lambda h: hd.Answer([7]), "outside 0 to 1"),
        (lambda h: h.edge_vertices.fill(0), "read-only"),
        (lambda h: h.weights.fill(9), "read-only"),
        (lambda h: h.edge_ptr.setflags(write=True), "WRITEABLE"),
        (lambda h: setattr(h, "edge_ptr", None), "cannot be changed"),
    ],
)
def test_a_solver_that_misbehaves_is_named(act, message):
    registry = hd.Registry()
    registry.add(Acting(act))
    h = hd.Hypergraph.from_edges([["tea", "jam"], ["jam"]], weights=[2, 3])
    with pytest.raises(hd.PluginError, match=f"solver 'actor'.*{message}"):
        hd.dksh(h, k=1, solver="actor", registry=registry)
    assert (h.edge_vertices.tolist(), h.weights.tolist()) == ([0, 1, 1], [2, 3])


def test_a_solver_that_cannot_decline_does_not_spoil_the_list(caplog):
    broken = Acting(None)
    broken.decline = lambda problem: 1 / 0
    registry = hd.Registry.discover()
    registry.add(broken)
    names = registry.solvers_for(hd.DkSH(hd.load([["tea"]]), 1))
    assert "popular" in names
    assert "actor" not in names
    assert "'actor' failed: ZeroDivisionError" in caplog.text


def test_a_plugin_serves_a_built_in_and_calls_built_ins_itself():
    class Relay:
        name, summary, problems, calls = "relay", "", (hd.MinExp,), 0

        def solve(self, problem, context):
            self.calls += 1
            found = context.solve(problem, "flow")
            return hd.Answer(found.vertices, found.bound)

    registry, relay = hd.Registry.discover(), Relay()
    registry.add(relay)
    edges = [[0, 1], [1, 2], [0, 2], [3, 4, 5, 6]]
    result = hd.mpu(edges, 3, solver="sqrt-m", options={"min_exp": "relay"}, registry=registry)
    assert (result.vertices, relay.calls) == ((0, 1, 2), 1)
    assert result.guarantee.startswith("2√m")
