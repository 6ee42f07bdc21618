import json
import logging
import os
import shlex
import tomllib
from pathlib import Path

import pytest

import hyperdense as hd

SALES = "bill,thing,total\n1,jam,5\n1,tea,5\n2,tea,2\n3,007,4\n4,bun,1\n4,tea,1\n"
SHOP = """
source = "sales.csv"
edge-column = "bill"
vertex_column = ["thing"]
weight-column = "total"
costs = "costs.csv"
budget = 3.5
"""
PLUGIN = """
from dataclasses import dataclass, field
from pathlib import Path
import hyperdense as hd

@dataclass(frozen=True)
class Options:
    token: str = field(default="", repr=False)
    seed: int = 0
    extra: Path | None = field(default=None, metadata={"flag": False})

class Vault:
    name, summary, options = "vault", "A source with a secret.", Options
    def recognise(self, request):
        return str(request.inputs[0]).startswith("vault:")
    def read(self, request, options):
        extra = options.extra.read_text().split() if options.extra else []
        return hd.Hypergraph.from_edges([[f"seed {options.seed}", *extra]])

hyperdense_sources = hd.hookimpl(lambda: [Vault()])
"""


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("shop").mkdir()
    Path("shop/sales.csv").write_text(SALES)
    Path("shop/costs.csv").write_text("vertex,cost\njam,2.5\ntea,1\nbun,1\n007,3\n")
    Path("shop/shop.toml").write_text(SHOP)
    return lambda line: cli(*shlex.split(line))


def answer(done):
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout)


def saved(name):
    return tomllib.loads(Path(name).read_text("utf-8"))


def test_paths_are_relative_to_the_file(run, monkeypatch):
    assert answer(run("dksh --config shop/shop.toml --json"))["objective"] == 7
    config = Path("shop/shop.toml").resolve()
    monkeypatch.chdir(config.anchor)
    assert hd.dksh(config=config).vertices == ("jam", "tea")


def test_what_is_given_wins_also_over_what_it_excludes(run):
    assert answer(run("dksh --config shop/shop.toml -k 1 --json"))["parameters"] == {"k": 1}
    assert hd.dksh(config="shop/shop.toml", k=1).vertices == ("007",)
    assert hd.dksh(config="shop/shop.toml", costs=None, budget=4).objective == 12
    Path("other.csv").write_text("bill,thing,total\n1,tea,9\n")
    assert answer(run("dksh other.csv --config shop/shop.toml --json"))["objective"] == 9


def test_a_flag_wins_over_the_files_assignment_and_assignments_add_up(run):
    Path("shop/shop.toml").write_text(SHOP + "[set]\nskip = 3\nsearch.patience = 1\n")
    done = run("dksh --config shop/shop.toml --skip 0 --set encoding=utf-8 --save-config a.toml")
    assert done.exit_code == 0
    assert saved("a.toml")["set"] == ["search.patience=1", "encoding=utf-8"]


def test_one_file_serves_every_command_that_reads(run):
    assert run("dksh --config shop/shop.toml -o r.json").exit_code == 0
    for line in "info", "mpu -p 50%", "frontier", "levels", "verify r.json", "convert out.hif":
        done = run(f"{line} --config shop/shop.toml")
        assert done.exit_code == 0 and "takes no such flag: budget" in done.stderr, line
    assert hd.load("out.hif").total_weight == 12
    h = hd.load(config="shop/shop.toml")
    assert hd.verify(result="r.json", config="shop/shop.toml").passed
    assert hd.dksh(h, config="shop/shop.toml").objective == 7
    assert hd.compare(config="shop/shop.toml", solvers=["popular"]).parameters == {"budget": 3.5}


def test_python_takes_a_mapping_and_says_that_it_writes_nothing(run, caplog):
    config = {"source": "shop/sales.csv", "edge_column": "bill", "vertex_column": "thing", "k": 1}
    with caplog.at_level(logging.WARNING, "hyperdense"):
        assert hd.dksh(config=config | {"output": "a.html", "title": "T"}).objective == 1
    assert "output and title" in caplog.text and not Path("a.html").exists()


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("budgt = 3", "Did you mean 'budget'"),
        ("sum-weigths = true", "Did you mean 'sum-weights'"),
        ("no-header = true", "header = false"),
        ("password = 'hush'", "secret"),
        ("distinct = 'yes'", "distinct takes true or false"),
        ("k = true", "k takes text or a number"),
        ("k = [1, 2]", "k takes one value"),
        ("k = 2.5", "whole number"),
        ("include = [['jam']]", "include takes text"),
        ("config = 'other.toml'", "Unknown key"),
        ("schema-version = 2", "Upgrade hyperdense"),
        ("time_limit = 1\ntime-limit = 2", "twice"),
        ("where = hush", "line 2"),
        ("[frontier]\nbudget = 1", "Did you mean 'budgets'"),
    ],
)
def test_a_fault_in_the_file_is_named(run, line, said):
    Path("shop/bad.toml").write_text(f"source = 'sales.csv'\n{line}\n")
    done = run("dksh --config shop/bad.toml")
    assert done.exit_code == 2 and said in done.stderr and "hush" not in done.output
    with pytest.raises(hd.InputError, match=said):
        hd.dksh(config="shop/bad.toml")


def test_a_misspelt_keyword_offers_the_near_one():
    with pytest.raises(TypeError, match="Did you mean 'budget'"):
        hd.dksh([["jam"]], budgt=1)


def test_every_digit_and_leading_zero_survives(run):
    budget = "3.49999999999999999999"
    line = f"dksh --config shop/shop.toml --budget {budget} --include 007"
    first = answer(run(f"{line} --json --save-config a.toml"))
    assert (saved("a.toml")["budget"], saved("a.toml")["include"]) == (budget, "007")
    assert answer(run("dksh --config a.toml"))["parameters"] == first["parameters"]
    Path("shop/shop.toml").write_text(SHOP.replace("3.5", budget))
    assert hd.dksh(config="shop/shop.toml").objective == 4


def test_saving_over_the_file_keeps_the_keys_of_other_commands(run):
    assert (
        run("frontier --config shop/shop.toml --max-k 2 --save-config shop/shop.toml").exit_code
        == 0
    )
    now = saved("shop/shop.toml")
    assert (now["schema-version"], now["budget"], now["max-k"], now["costs"]) == (
        1,
        3.5,
        2,
        "costs.csv",
    )


@pytest.mark.parametrize(
    "target", ["shop/sales.csv", "shop/costs.csv", "notes.toml", "a.json", "shop"]
)
def test_saving_replaces_nothing_else(run, target):
    Path("notes.toml").write_text("[project]\nname = 'mine'\n")
    before = {path: path.read_bytes() for path in Path().rglob("*.*")}
    assert run(f"dksh --config shop/shop.toml -o a.json --save-config {target}").exit_code == 2
    assert {path: path.read_bytes() for path in Path().rglob("*.*")} == before


def test_no_output_replaces_the_file_and_flags_that_fail_are_not_saved(run):
    done = run("dksh --config shop/shop.toml -o shop/shop.toml --output-format json")
    assert done.exit_code == 2 and Path("shop/shop.toml").read_text() == SHOP
    assert run("dksh --config shop/shop.toml --where gone=1 --save-config a.toml").exit_code == 2
    assert not Path("a.toml").exists()


def test_a_plugin_and_its_options_are_saved_but_no_secret(run):
    Path("vault.py").write_text(PLUGIN)
    Path("extra.txt").write_text("gold")
    line = "min-exp 'vault://me:hush@host/a?token=hush&b=1' --plugin vault.py --set token=hush"
    done = run(f"{line} --set source.seed=7 --set extra=extra.txt --json --save-config shop/v.toml")
    assert "without" in done.stderr and "hush" not in Path("shop/v.toml").read_text() + done.output
    assert saved("shop/v.toml")["source"] == "vault://host/a?b=1"
    again = answer(run("min-exp --config shop/v.toml"))["vertices"]
    assert again == list(hd.min_exp(config="shop/v.toml").vertices) == ["seed 7", "gold"]


def test_a_file_saved_by_windows_is_read(run):
    Path("shop/shop.toml").write_bytes(SHOP.replace("\n", "\r\n").encode("utf-8-sig"))
    assert hd.dksh(config="shop/shop.toml").objective == 7


def test_a_plugin_keeps_its_options_that_have_these_names(run):
    plugin = PLUGIN.replace("    seed: int = 0", "    config: str = ''\n    source: str = ''")
    Path("vault.py").write_text(
        plugin.replace("seed {options.seed}", "{options.config} {options.source}")
    )
    done = run("min-exp vault: --config a.ini --source b --plugin vault.py --json")
    assert answer(done)["vertices"] == ["a.ini b"]
    assert "--config is a flag of the plugin" in run("plugins --plugin vault.py").stderr
    (registry := hd.Registry.discover()).add("vault.py")
    assert hd.min_exp("vault:", config="a.ini", source="b", registry=registry).vertices == (
        "a.ini b",
    )


def test_saved_outputs_are_written_by_their_own_command_alone(run):
    run("dksh --config shop/shop.toml -o june.json --save-config a.toml")
    june = Path("june.json").read_text()
    assert run("groups --config a.toml -o groups.json --save-config a.toml").exit_code == 0
    assert run("frontier --config a.toml").exit_code == 0
    assert Path("june.json").read_text() == june
    assert [saved("a.toml")[name]["output"] for name in ("dksh", "groups")] == [
        "june.json",
        "groups.json",
    ]
    Path("june.json").unlink()
    assert run("dksh --config a.toml").exit_code == 0 and Path("june.json").exists()


def test_a_commands_table_wins_over_the_rest_and_stays_apart(run):
    Path("shop/shop.toml").write_text(SHOP + "[dksh]\nk = 1\n[mpu]\np = '50%'\n")
    assert hd.dksh(config="shop/shop.toml").parameters == {"k": 1}
    assert hd.mpu(config="shop/shop.toml").parameters["p"] == 6
    assert run("dksh --config shop/shop.toml -k 2 --save-config a.toml").exit_code == 0
    assert (saved("a.toml")["budget"], saved("a.toml")["dksh"]) == (3.5, {"k": 2})
    assert run("dksh --config a.toml --budget 4 --save-config a.toml").exit_code == 0
    assert hd.dksh(config="a.toml").parameters == {"budget": 4}


def test_a_list_that_is_replaced_is_noted_and_an_empty_value_takes_a_key_away(run):
    Path("shop/shop.toml").write_text(SHOP + "exclude = 'jam'\n")
    done = run("dksh --config shop/shop.toml --exclude bun --json")
    assert answer(done)["parameters"]["exclude"] == ["bun"] and "all of exclude" in done.stderr
    done = run("dksh --config shop/shop.toml --exclude '' --costs '' --budget 4 --json")
    assert answer(done)["objective"] == 12


def test_the_entries_of_a_mapping_add_up(run):
    plugin = PLUGIN.replace("seed: int = 0", "dials: dict[str, int] | None = None")
    Path("vault.py").write_text(plugin.replace("seed {options.seed}", "{options.dials}"))
    Path("v.toml").write_text("source = 'vault:'\nplugin = 'vault.py'\n[dials]\na = 1\nb = 2\n")
    typed = answer(run("min-exp --config v.toml --dials b=3 --json"))["vertices"]
    given = hd.min_exp(config="v.toml", dials={"b": 3}).vertices
    assert typed == list(given) == ["{'a': 1, 'b': 3}"]


def test_an_object_is_no_value_of_a_configuration():
    with pytest.raises(hd.InputError, match="source takes text"):
        hd.dksh(config={"source": hd.load([["jam"]]), "k": 1})


@pytest.mark.skipif(not os.path.isdir("/dev/fd"), reason="this system cannot name a pipe")
def test_a_pipe_is_read_once(run):
    def piped(text):
        reading, writing = os.pipe()
        with open(reading), open(writing, "w") as stream:
            stream.write(text)
            stream.close()
            flags = "--edge-column bill --vertex-column thing -k 1 --json"
            return run(f"dksh shop/sales.csv {flags} --config /dev/fd/{reading}")

    assert answer(piped("exclude = 'tea'"))["parameters"] == {"k": 1, "exclude": ["tea"]}
    done = piped("exclude = tea")
    assert done.exit_code == 2 and "is not TOML" in done.stderr
