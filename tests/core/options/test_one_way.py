"""The command line, Python and a saved configuration ask the same question."""

import json
import os
import random
import warnings
from contextlib import chdir

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd

ITEMS = ["jam", "tea", "bun", "egg", "ham", "pie", "oat", "fig"]


def sales(seed):
    rng, rows = random.Random(seed), ["bill;day;thing;price;n"]
    for bill in range(1, 25):
        things = rng.sample(ITEMS, rng.randint(1, 3)) + ["bag"] * (bill % 4 > 0)
        for thing in things:
            spelt = rng.choice([thing, thing, thing.title()]) if thing in ("tea", "bag") else thing
            price = 1 + ITEMS.index(thing) / 4 if thing in ITEMS else 0.1
            rows.append(f"{bill};2026-03-{bill:02};{spelt};{price};{rng.randint(1, 3)}")
    return "\n".join(rows) + "\n"


FILES = {
    "data/sales.csv": sales(0),
    "data/later.csv": sales(1),
    "data/costs.csv": "vertex,cost\n"
    + "".join(f"{x},{1 + i % 3 / 2}\n" for i, x in enumerate(ITEMS)),
    "data/names.csv": "vertex,name\njam,Plum jam\nbun,Sweet bun\n",
    "data/merge.csv": "from,to\nfig,oat\n",
    "data/stock.txt": "jam\nbun\negg\n",
    "data/never.txt": "pie\n",
    "data/free.txt": "ham\n",
    "data/catalog.csv": "thing,kind,kg\n"
    + "".join(f"{x},{i % 2},{i}\n" for i, x in enumerate(ITEMS)),
    "data/needs.csv": "thing,needs\njam,bun\n",
}
COLUMNS = {"edge_column": "bill", "vertex_column": "thing"}
ANY = [
    [{"weight_column": "price*n", "sum_weights": True}],
    [{"costs": "data/costs.csv"}],
    [{"names": "data/names.csv"}],
    [{"words": "things,bills"}],
    [{"ignore": ["bag"]}, {"max_degree": 11}, {"ignore_file": "data/free.txt"}],
    [{"merge": "data/merge.csv"}],
    [{"merge_twins": True}],
    [{"drop_amounts": False}],
    [{"where": "n>1"}, {"where": ["n>1", "price<2.5"]}],
    [{"min_edge_size": 2}, {"max_edge_size": 3}],
    [{"decimals": 0}],
    [{"delimiter": ";"}, {"skip": 0}, {"split": False}],
    [{"include": ["jam"]}, {"include": ["jam", "egg"]}],
    [{"exclude": ["pie"]}, {"exclude_file": "data/never.txt"}],
    [{"seed": 3}],
]
HOLDOUT = [{"holdout": "data/later.csv"}, {"holdout": "25%", "date_column": "day"}]
CHOICE = [HOLDOUT, [{"explain": True}], [{"uncovered": True}]]
RULES = [
    {"catalog": "data/catalog.csv", "rule": "count <= 2 per kind", "breakdown": "kind"},
    {"catalog": "data/catalog.csv", "rule": ["sum(kg) <= 20", "count >= 1 where kind=0"]},
    {"requires": "data/needs.csv"},
]
TODAY = {"current": "data/stock.txt"}
# For each command, what it must be given one of, and what else it may be given one of each.
COMMANDS = {
    "dksh": (
        [{"k": 3}, {"k": 4, "solver": "popular"}, {"budget": 4.5}, {"budget": 3, "gap": "0%"}]
        + [{"k": 4, **each} for each in RULES],
        [*CHOICE, [TODAY, TODAY | {"max_changes": 2}, {"smooth": 0.1}]],
    ),
    "mpu": ([{"p": "30%"}, {"p": 4}], [*CHOICE, [TODAY]]),
    "min-exp": ([{}], CHOICE),
    "frontier": ([{}, {"sizes": [2, 4]}, {"max_k": 4}, {"budgets": [3, 4.5]}], [HOLDOUT]),
    "levels": ([{}], []),
    "groups": ([{"top": 2}, {"min_edges": 1, "rank_by": "density"}, {"around": ["bun"]}], []),
}


@pytest.fixture(scope="module")
def shop(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shop")
    for name in "data", "kept":
        (folder / name).mkdir()
    for name, text in FILES.items():
        (folder / name).write_text(text)
    return folder


@st.composite
def mixes(draw):
    command = draw(st.sampled_from(["dksh", "dksh", *COMMANDS]))
    needed, own = COMMANDS[command]
    keywords = COLUMNS | draw(st.sampled_from(needed)) | {"workers": 1, "time_limit": 60}
    for choices in own + ANY:
        keywords |= draw(st.sampled_from([{}] * (1 if choices in own else 2) + choices))
    return command, keywords


def flags(keywords):
    for name, value in keywords.items():
        word = name.replace("_", "-")
        if isinstance(value, bool):
            yield f"--{word}" if value else f"--no-{word}"
        else:
            for each in value if isinstance(value, list) else [value]:
                yield from (f"--{word}", each)


def timeless(document):
    return {name: value for name, value in document.items() if name != "seconds"}


def test_flags_keywords_and_a_configuration_give_the_same_json(cli, shop):
    answered = []

    def typed(*words):
        done = cli(*words, "--json")
        assert done.exit_code in (0, 2), done.stderr
        return timeless(json.loads(done.stdout)) if done.exit_code == 0 else None

    def called(command, *data, **keywords):
        try:
            with warnings.catch_warnings(action="ignore"):
                found = getattr(hd, command.replace("-", "_"))(*data, **keywords)
        except hd.InputError:
            return None
        return timeless(json.loads(json.dumps(found.to_dict())))

    @settings(max_examples=int(os.environ.get("HYPERDENSE_MIXES", 30)))
    @given(mixes())
    def check(mix):
        command, keywords = mix
        first = typed(command, "data/sales.csv", *flags(keywords), "--save-config", "kept/a.toml")
        assert called(command, "data/sales.csv", **keywords) == first
        if first:
            assert typed(command, "--config", "kept/a.toml") == first
            assert called(command, config="kept/a.toml") == first
        answered.append(bool(first))

    with chdir(shop):
        check()
    assert sum(answered) > 0.75 * len(answered)
