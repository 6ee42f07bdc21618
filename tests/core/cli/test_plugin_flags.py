"""The flags and commands that a plugin brings, and names that clash."""

import json
import shlex
import sys
from pathlib import Path

import pytest

PLUGIN = """
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal
import hyperdense as hd

@dataclass(frozen=True)
class Options:
    depth: int = field(default=1, metadata={"help": "How deep to dig.", "metavar": "FEET"})
    seams: tuple[str | int, ...] = ()
    wet: bool = False
    lit: bool | None = None
    cut: str | Literal[False] | None = None
    tools: Mapping[str, Any] | None = field(default=None, metadata={"flag": "tool"})
    token: str | None = field(default=None, repr=False)
    encoding: str | None = None
    edge_column: str | None = None
    seed: int = 0
    header: str = ""

class Mine:
    name, summary, options, priority = "mine", "A mine.", Options, 5
    def recognise(self, request):
        return request.inputs[0] == "mine:"
    def catalogue(self, request, options):
        if options == Options():
            return [{"options": WANTED}]
    def read(self, request, options):
        json.dump(asdict(options), open("read.json", "w"))
        return hd.Hypergraph.from_edges([["coal"], ["coal", "tin"]])

@dataclass(frozen=True)
class Loading:
    depth: int = 1
    lid: bool = False
    delimiter: str = "|"

class Cart:
    name, summary, options, writes = "cart", "A cart.", Loading, (hd.Result,)
    def recognise(self, target):
        return target.endswith(".cart")
    def write(self, value, target, options):
        json.dump(asdict(options), open(target, "w"))

@dataclass(frozen=True)
class Digging:
    place: str = field(metadata={"argument": True})
    times: int = 1

class Dig:
    name, summary, options = "dig", "Dig somewhere.", Digging
    def run(self, options, registry):
        print(options.place * (6 // options.times), "mine" in registry.sources)

WANTED = dict(depth=3, seams=("a b", "c"), wet=True, lit=False, cut=False, tools={"n": "7"})
sources, sinks, commands = [Mine()], [Cart()], [Dig()]
hyperdense_sources = hd.hookimpl(lambda: sources)
hyperdense_sinks = hd.hookimpl(lambda: sinks)
hyperdense_commands = hd.hookimpl(lambda: commands)
"""


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("orders.csv").write_text("edge;vertex\n1;tea\n1;jam\n2;tea\n")

    def run(line, *more, change=""):
        Path("mine.py").write_text(PLUGIN + change)
        return cli(*line.split(), *more, "--plugin", "mine.py")

    return run


def saved(name):
    return json.loads(Path(name).read_text())


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--depth 3 --wet --no-lit", {"depth": 3, "wet": True, "lit": False}),
        ("--seams a,b", {"seams": ["a,b"]}),
        ("--seams a --seams b", {"seams": ["a", "b"]}),
        ("--cut ;", {"cut": ";"}),
        ("--no-cut", {"cut": False}),
        ("--tool n=[1] --tool m=pick", {"tools": {"n": [1], "m": "pick"}}),
        ("--encoding cp1252 --edge-column a", {"encoding": "cp1252", "edge_column": "a"}),
        ("--set depth=4 --set token=t --set header=h", {"depth": 4, "token": "t", "header": "h"}),
    ],
)
def test_options_of_a_source_are_flags(run, flags, expected):
    done = run(f"info mine: {flags}")
    assert (done.exit_code, len(done.stderr.splitlines())) == (0, 1)
    assert saved("read.json").items() >= expected.items()


def test_help_has_the_flags_but_none_for_a_secret(run):
    shown = " ".join(run("dksh --help-all").stdout.split())
    assert "For mine.py: --depth FEET How deep to dig." in shown
    assert "--matrix rows|columns|graph" in shown
    assert "--token" not in shown and "--password" not in shown


def test_a_catalogue_is_spelt_in_flags_that_give_its_options_back(run):
    assert run("info mine:", *shlex.split(run("info mine:").stdout)).exit_code == 0
    wanted = {"depth": 3, "seams": ["a b", "c"], "wet": True, "lit": False, "cut": False}
    assert saved("read.json").items() >= (wanted | {"tools": {"n": "7"}}).items()


def test_a_flag_reaches_the_source_and_the_sink_of_one_plugin(run):
    assert run("min-exp mine: --depth 2 --lid -o a.cart").exit_code == 0
    assert (saved("read.json")["depth"], saved("a.cart")["depth"]) == (2, 2)
    assert saved("a.cart")["lid"]


def test_a_flag_for_reading_does_not_change_what_a_stranger_writes(run):
    done = run("min-exp orders.csv --delimiter ; --depth 2 -o a.cart")
    assert saved("a.cart") == {"depth": 2, "lid": False, "delimiter": "|"}
    assert "--delimiter is taken by the plugin 'files'. Use --set sink.delimiter" in done.stderr


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("info mine: --depth deep", "It takes: whole number"),
        ("info mine: --cut , --no-cut", "either --cut or --no-cut"),
        ("info mine: --tool pick", "--tool takes NAME=VALUE"),
        ("info mine: --edge-column a --edge-column b", "cannot be ['a', 'b']"),
        ("info orders.csv --wet", "--wet is for mine.py"),
        ("info mine: --sheet a", "--sheet is for files"),
        ("min-exp mine: --lid", "--lid is for writing to mine.py"),
        ("min-exp orders.csv --write-property a", "is for writing to Neo4j. Read from there"),
        ("frontier orders.csv --write-property a", "is not for writing a frontier"),
        ("convert orders.csv a.txt --overwrite", "--overwrite is for writing to Neo4j"),
        ("info bolt://me:hush@127.0.0.1:1 --format csv", "--format csv cannot read from Neo4j"),
        ("dig", "Missing argument"),
        ("dgi", "Did you mean 'dig'"),
    ],
)
def test_a_flag_that_cannot_be_used_is_refused(run, line, message):
    done = run(line)
    assert done.exit_code == 2
    assert message in done.stderr and "hush" not in done.output


def test_a_clashing_option_is_reported_and_leaves_the_flag_alone(run):
    done = run("min-exp mine: --seed 5 --set source.seed=7")
    assert (done.exit_code, saved("read.json")["seed"]) == (0, 7)
    assert "--seed is taken. Use --set source.seed=VALUE" in done.stderr
    listed = run("plugins").stderr
    assert "--seed is taken" in listed and "--header is taken by the plugin 'files'" in listed


def test_built_in_plugins_have_no_clash(cli):
    assert cli("plugins").stderr == ""


def test_a_command_gets_its_options_and_is_blamed_for_its_faults(run):
    assert run("dig here --times 3").stdout == "herehere True\n"
    failed = run("dig here --times 0")
    assert failed.exit_code == 1
    assert "The command 'dig' failed: ZeroDivisionError" in failed.stderr


def test_a_command_cannot_take_the_name_of_another(run):
    built_in = "Dig.name = 'solvers'"
    assert json.loads(run("solvers --json", change=built_in).stdout)["solvers"]
    assert "'solvers' of the plugin 'mine.py' is left out" in run("plugins", change=built_in).stderr
    done = run("info orders.csv", change="Dig.name = 'graphs'")
    assert done.exit_code == 0
    assert "'graphs' is taken among the commands, by the plugin 'neo4j'" in done.stderr


def test_help_lists_an_installed_command_without_importing_other_plugins(
    cli, tmp_path, monkeypatch
):
    (tmp_path / "outside_mine.py").write_text(PLUGIN)
    (tmp_path / "outside_slow.py").write_text("1 / 0")
    (info := tmp_path / "outside-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: outside\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[hyperdense]\nmine = outside_mine\nslow = outside_slow")
    monkeypatch.syspath_prepend(tmp_path)
    done = cli("--help")
    assert "For mine: dig Dig somewhere." in " ".join(done.stdout.split())
    assert "graphs" in done.stdout and "Skipped" not in done.stderr
    monkeypatch.setenv("HYPERDENSE_NO_PLUGINS", "outside")
    assert "dig" not in cli("--help").stdout.split()
