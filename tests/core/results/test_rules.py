"""Rules as a user meets them: what is read, refused, said, and checked afterwards."""

import json
import pickle
import random
import re

import openpyxl
import pandas as pd
import pytest

import hyperdense as hd

ORDERS = {
    "A": ["peas", "fish"],
    "B": ["peas", "fish"],
    "C": ["peas"],
    "D": ["milk", "tea"],
    "E": ["tea"],
    "F": ["ice"],
    "G": ["ice"],
    "H": ["jam", "tea", "bun"],
}
CATALOG = """product,name,zone,aisle,kg
peas,Garden peas,frozen,veg,1.5
fish,Cod,frozen,fish and chips,2
ice,Ice,frozen,,0
milk,Milk,chilled,dairy,1
tea,Tea,ambient,dry,0.25
jam,Jam,ambient,dry,0.5
bun,Bun,ambient,dry,0.1
kale,Kale,chilled,veg,0.3
"""
FROZEN = "count <= 1 where zone=frozen"


@pytest.fixture
def shop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = (f"{order},{item}\n" for order, items in ORDERS.items() for item in items)
    (tmp_path / "orders.csv").write_text("order,product\n" + "".join(lines))
    (tmp_path / "catalog.csv").write_text(CATALOG)
    return tmp_path


def ask(*rules, k=4, **more):
    return hd.dksh("orders.csv", k, **{"catalog": "catalog.csv", "rule": rules, **more})


def facts(result):
    return {fact.key: fact.text for fact in result.present().facts}


def test_k_is_at_most_k_and_a_price_is_what_one_more_earns(shop):
    result = ask(FROZEN)
    assert (set(result.vertices), result.objective) == ({"ice", "tea", "milk"}, 4)
    gain = ask("count <= 2 where zone=frozen").objective - 4
    assert result.rules == ((FROZEN, None, 1, 1, gain),) and gain == 1
    assert "estimates" in facts(result)["prices"]
    assert result.hypergraph.origin.names["ice"] == "Ice"


def test_a_minimum_takes_a_vertex_that_only_the_catalog_has(shop):
    result = ask("count >= 2 where zone=chilled", k=3)
    assert {"kale", "milk"} < set(result.vertices) and "kale" in facts(result)["spare"]
    assert result.rules[0].price == ask("count >= 1 where zone=chilled", k=3).objective - 2


@pytest.mark.parametrize(
    ("rule", "groups"),
    [
        ("count <= 1 per zone", {"ambient": 1, "chilled": 1, "frozen": 1}),
        ("COUNT<=1 PER 'Zone' WHERE kg>0.4", {"ambient": 0, "chilled": 1, "frozen": 1}),
        ("count <= 1 where zone!=ambient per zone", {"chilled": 1, "frozen": 1}),
        ("count <= 1 where zone=frozen and kg>1 or zone=chilled or kg=0", {None: 1}),
        ("count = 0 where aisle=fish and chips", {None: 0}),
        ("sum(kg) <= 1.5 where zone=frozen and kg>0", {None: 1.5}),
        ("count <= 0 per aisle where zone=frozen", {"fish and chips": 0, "veg": 0, None: 0}),
        ("count >= 1 per aisle where zone=frozen", {"fish and chips": 1, "veg": 1}),
    ],
)
def test_the_grammar(shop, rule, groups):
    assert {row.group: row.used for row in ask(rule).rules} == groups


@pytest.mark.parametrize(
    ("rule", "why"),
    [
        ("max <= 3", "neither count nor sum"),
        ("count < 3", "its sign is <"),
        ("count 3", "no sign"),
        ("count <= 1,000", "is not a number"),
        ("count <= 3 in frozen", "is not per COLUMN"),
        ("sum() <= 3", "names no column"),
        ("count <= 3 per zon", "Did you mean 'zone'"),
        ("sum(zone) <= 3", "line 5.*'chilled' is not a number"),
        (
            "count <= 3 where zone=Frozen",
            "matches no vertex: 'zone' holds ambient, chilled, frozen",
        ),
        ("count <= 3 where zone", "a test is a comparison"),
    ],
)
def test_a_faulty_rule_is_named_with_the_reason(shop, rule, why):
    with pytest.raises(hd.InputError, match=f"{re.escape(rule)}.*{why}"):
        ask(FROZEN, rule)


def test_a_rule_on_a_column_needs_a_catalog(shop):
    with pytest.raises(hd.InputError, match="needs --catalog"):
        ask(FROZEN, catalog=None)
    assert len(ask("count <= 2", catalog=None, k=None).vertices) == 2


def test_what_the_catalog_lacks_is_not_exempt_from_a_limit(shop):
    (shop / "catalog.csv").write_text(
        CATALOG.replace("ice,Ice,frozen,,0\n", "").replace(",2\n", ",\n")
    )
    result = ask("sum(kg) <= 99", k=8)
    assert not {"ice", "fish"} & set(result.vertices)
    assert [re.findall(r"\((\w+)\)", note) for note in result.to_dict()["rule_notes"]] == [
        ["ice"],
        ["fish"],
    ]
    assert "none is chosen" in facts(result)["gaps"]
    assert "ice" in ask("count >= 1 where zone=chilled", k=5).vertices
    with pytest.raises(hd.ConflictError, match=r"not in the catalog \(ice\)\n  --include \(ice\)"):
        ask(FROZEN, include=["ice"])


@pytest.mark.parametrize(
    ("asked", "named"),
    [
        ({"rule": [FROZEN, "sum(kg) <= 50"], "cover": "A"}, [repr(FROZEN), "--cover A"]),
        (
            {"rule": ["count >= 1 per zone", FROZEN], "k": 2},
            ["-k 2", "'count >= 1 per zone' (ambient, chilled, frozen)"],
        ),
        (
            {
                "requires": {"tea": "milk", "milk": "jam", "ice": "peas"},
                "include": ["tea"],
                "exclude": ["jam"],
            },
            ["--requires (milk needs jam, tea needs milk)", "--include (tea)", "--exclude (jam)"],
        ),
    ],
)
def test_a_conflict_names_only_what_takes_part(shop, asked, named):
    with pytest.raises(hd.ConflictError) as caught:
        ask(**asked)
    assert [line.strip() for line in str(caught.value).splitlines()[1:]] == named


def test_the_exit_codes_tell_a_conflict_from_a_lack_of_time(shop, cli):
    flags = "orders.csv", "--catalog", "catalog.csv", "--rule"
    failed = cli("dksh", *flags, "count >= 3 per zone")
    assert (
        failed.exit_code == 2
        and "(chilled) cannot hold: the most that any choice has is 2"
        in " ".join(failed.stderr.split())
    )
    failed = cli("mpu", *flags, FROZEN, "-p", "100%")
    assert failed.exit_code == 2 and "-p 8" in failed.stderr
    rng = random.Random(0)
    rows = "".join(f"{v},{rng.randrange(10**14)}\n" for v in range(50))
    (shop / "catalog.csv").write_text(f"product,kg\ntea,1\n{rows}")
    failed = cli("dksh", *flags, f"sum(kg) = {10**15}", "--time-limit", 0.05)
    assert failed.exit_code == 1 and "none is proven impossible" in " ".join(failed.stderr.split())


def test_what_cannot_honour_a_rule_refuses_it(shop, cli):
    class Anything:
        name, summary, problems = "anything", "It lists the base class.", (hd.Problem,)

        def solve(self, problem, context):
            return hd.Answer([])

    registry = hd.Registry.discover()
    registry.add(Anything())
    for solver in "anything", "peel", "popular", "search":
        with pytest.raises(hd.DeclinedError, match=r"cannot honour rules.*auto, bound, mip"):
            ask(FROZEN, solver=solver, registry=registry)
    with pytest.raises(hd.InputError, match="cluster cannot honour"):
        ask(FROZEN, scheduler="tcp://127.0.0.1:1")
    with pytest.raises(hd.InputError, match="cannot honour rules"):
        hd.mpu(ORDERS, 2, rule="count <= 3", smooth="auto")
    with pytest.raises(hd.InputError, match="frontier cannot honour --rule"):
        hd.frontier(ORDERS, rule="count <= 3")
    (shop / "shop.toml").write_text("source = 'orders.csv'\ncover = 'A'\n")
    for command in "frontier", "min-exp", "compare":
        for words in ("orders.csv", "--cover", "A"), ("--config", "shop.toml"):
            failed = cli(command, *words)
            assert failed.exit_code == 2 and "cannot honour --cover" in failed.stderr


def test_a_budget_stands_beside_the_k_of_a_configuration(shop):
    config = {"source": "orders.csv", "catalog": "catalog.csv", "k": 2, "rule": FROZEN}
    result = hd.dksh(config=config, cost_column="kg", budget=0.2)
    assert (result.parameters["k"], result.parameters["budget"], result.vertices) == (
        2,
        0.2,
        ("ice",),
    )


def test_a_catalog_is_a_file_a_frame_or_a_mapping_and_survives_a_pickle(shop):
    frame = pd.read_csv("catalog.csv")
    frame.to_parquet("catalog.parquet")
    frame.to_excel("catalog.xlsx", index=False)
    frame.to_csv("comma.csv", sep=";", decimal=",", index=False)
    forms = ["catalog.parquet", "catalog.xlsx", "comma.csv", frame, frame.set_index("product")]
    forms += [frame.set_index("product").to_dict("index"), frame.to_dict("list")]
    rules = "sum(kg) <= 1.75", "count <= 1 per aisle"
    wanted = ask(*rules).to_dict()
    for form in forms:
        h = pickle.loads(pickle.dumps(hd.load("orders.csv", catalog=form)))
        found = hd.dksh(h, 4, rule=rules).to_dict()
        assert [found[x] for x in ("fingerprint", "rules")] == [
            wanted[x] for x in ("fingerprint", "rules")
        ]


def test_a_catalog_gives_costs_unless_they_come_from_elsewhere(shop):
    (shop / "catalog.csv").write_text(CATALOG.replace(",kg", ",price"))

    def cost(**more):
        h = hd.load("orders.csv", catalog="catalog.csv", **more)
        return dict(zip(h.vertex_labels, h.cost_amounts.values(), strict=True))["peas"]

    assert (cost(), cost(cost_column=False), cost(costs={"peas": 7})) == (1.5, 1, 7)
    saved = hd.mpu("orders.csv", 2, catalog="catalog.csv", cost_column=False).to_dict()
    assert hd.verify("orders.csv", saved).passed


def test_merged_and_ignored_vertices_keep_to_the_rules(shop):
    result = ask(
        FROZEN,
        merge={"fish": "peas"},
        ignore=["milk"],
        requires=[("fish", "kale"), ("tea", "milk")],
    )
    assert set(result.vertices) == {"peas", "kale", "tea"}
    (shop / "catalog.csv").write_text(CATALOG + "peas,Garden peas,chilled,veg,1.5\n")
    assert ask("sum(kg) <= 1").objective == 4
    with pytest.raises(hd.InputError, match="rows for 'peas' that differ in 'zone'"):
        ask(FROZEN)


def test_a_file_of_prerequisites(shop):
    def asked(text):
        (shop / "needs.csv").write_text(text)
        return ask(k=2, requires="needs.csv")

    for text in "ice,kale\n", "Product,Depends on\nice,kale\ntea,\n":
        assert asked(text).parameters["requires"] == (("ice", "kale"),)
    assert "(gone)" in facts(asked("ice,kale\ngone,tea\n"))["gaps"]
    for text, why in {
        "prerequisite,product\nkale,ice\n": "swap the columns",
        "ice,gone\n": "'gone', which is no vertex",
        "gone,ice\n": "matches no vertex",
        "ice,kale,tea\n": "two columns",
    }.items():
        with pytest.raises(hd.InputError, match=why):
            asked(text)


def test_an_explanation_and_the_baseline_obey_the_rules(shop):
    result = ask(
        FROZEN,
        k=2,
        requires={"ice": "kale", "milk": "bun"},
        explain=True,
        holdout=[["peas", "fish"]] * 3,
    )
    for addition in result.explanation.additions:
        added = {*result.vertices, *addition.vertices}
        assert len(added & {"peas", "fish", "ice"}) == 1 and ("milk" not in added or "bun" in added)
    assert ("milk", "bun") in [x.vertices for x in result.explanation.additions]
    assert result.baseline.covered_weight == result.holdout.popular_weight == 0
    needing = ask(k=2, requires={"ice": "kale"}, include=["ice"], explain=True)
    assert {x.vertex: x.weight for x in needing.explanation.worth} == {"ice": 2, "kale": 2}


def test_a_ranking_that_misses_an_equality_is_brought_to_it(shop):
    result = ask("sum(kg) = 0.9", k=3, holdout=[["bun"], ["tea"]])
    assert set(result.baseline.vertices) == set(result.vertices) == {"jam", "bun", "kale"}


def test_todays_vertices_stay_only_where_the_rules_allow(shop):
    result = ask(FROZEN, k=4, current=["peas", "ice", "kale"])
    assert (result.changes.drop, set(result.changes.add)) == (("peas",), {"tea", "milk"})
    result = ask(FROZEN, k=5, current=["peas", "ice", "kale"], max_changes=2)
    assert (result.changes.drop, result.changes.add) == (("peas",), ("tea",))


def test_smoothing_chooses_within_the_rules():
    rng = random.Random(0)
    edges = [{int(20 * rng.random() ** 2) for _ in range(2)} for _ in range(200)]
    h = hd.load(edges, catalog={v: {"third": v // 7} for v in range(20)})
    result = hd.dksh(h, 7, rule=["count <= 3 per third", "count >= 1 per third"], smooth=10)
    assert all(1 <= sum(v // 7 == third for v in result.vertices) <= 3 for third in range(3))
    free = hd.dksh(h, 7, smooth=10).smoothing
    assert result.smoothing.popular.share < free.popular.share and hd.verify(h, result).passed


def test_verify_holds_an_answer_to_the_rules_and_the_catalog(shop):
    hd.save(ask(FROZEN, requires={"tea": "bun"}), "answer.json")
    saved = json.loads((shop / "answer.json").read_text())
    assert saved["schema_version"] == 2 and hd.verify("orders.csv", "answer.json").passed

    def refuted(**changes):
        checks = hd.verify("orders.csv", saved | changes).checks
        return [check.claim for check in checks if check.verdict == "refuted"]

    assert refuted(vertices=["peas", "ice"]) == refuted(vertices=["tea"]) == ["feasible"]
    assert refuted(rules=[saved["rules"][0] | {"used": 0}]) == ["rules"]
    assert (
        refuted(parameters={"k": 4}) == refuted(parameters={"k": 4, "rule": [FROZEN]}) == ["rules"]
    )
    worse = ask(FROZEN, requires={"tea": "bun"}, exclude=["ice"]).to_dict()
    assert refuted(**worse | {"parameters": saved["parameters"]}) == ["bound"]
    (shop / "catalog.csv").write_text(CATALOG.replace("0.25", "9"))
    assert refuted() == []
    (shop / "catalog.csv").write_text(CATALOG.replace("Cod,frozen", "Cod,chilled"))
    assert refuted() == ["rules"]


def test_rules_and_a_breakdown_reach_every_report(shop, cli):
    flags = (
        "orders.csv",
        "--catalog",
        "catalog.csv",
        "-k",
        4,
        "--rule",
        FROZEN,
        "--breakdown",
        "zone",
    )
    done = cli("dksh", *flags, "-o", "a.xlsx", "-o", "a.html", "-o", "a.json")
    assert re.search(rf"{FROZEN} +1 +1 +1", done.stdout) and re.search(
        r"frozen +1 +3 +50% +2", done.stdout
    )
    book = openpyxl.load_workbook("a.xlsx")
    assert list(book["Rules"].values)[1] == (FROZEN, None, 1, 1, 1)
    assert list(book["Breakdown"].values)[1:] == [
        ("frozen", 1, 3, 0.5, 2),
        ("ambient", 1, 3, 0.375, 2),
        ("chilled", 1, 2, 0.125, 1),
    ]
    data = json.loads(re.search(r'id="data"[^>]*>(.*?)</script>', (shop / "a.html").read_text())[1])
    assert [table["title"] for table in data["tables"][:2]] == ["Rules", "By zone"]
    saved = json.loads((shop / "a.json").read_text())
    again = hd.publish("orders.csv", "a.json").to_dict()
    assert [again[x] for x in ("rules", "breakdown")] == [saved[x] for x in ("rules", "breakdown")]
    assert hd.dksh("orders.csv", current="a.json").changes.current_weight == 4


def test_what_looks_like_a_slip_is_said(shop):
    (shop / "catalog.csv").write_text(CATALOG.replace("Cod,frozen", "Cod,Frozen"))
    rules = "count <= 3 per aisle where zone!=frozn", "count >= 1 where kg>1.2 per zone"
    result = ask(*rules, current=["tea"])
    assert result.to_dict()["rule_notes"] == [
        "'zone' has 'frozen' and 'Frozen', which count as different",
        "every vertex meets the test 'zone!=frozn'",
        "1 vertex is without a value for 'aisle' (ice); they share one limit, as a group",
        f"{rules[1]!r} skips ambient, chilled, where nothing meets its test",
    ]
    assert list(result.to_pandas("rules").group)[-2:] == ["Frozen", "frozen"]
    assert rules[1] in facts(result)["today"]


def test_the_labels_are_not_taken_from_row_numbers_totals_or_lost_zeros(tmp_path):
    orders = pd.DataFrame({"order": [1, 1, 2, 3], "product": [0, 1, 2, 2]})
    listed = pd.DataFrame({"product": [2, 0, 1, "Total"], "zone": ["frozen", "dry", "dry", None]})
    listed.to_csv(tmp_path / "catalog.csv")
    for catalog in tmp_path / "catalog.csv", listed.set_index("product").zone:
        result = hd.dksh(
            orders, catalog=catalog, rule="count = 0 where zone=frozen", breakdown="zone"
        )
        assert (result.vertices, result.hypergraph.n_vertices) == ((0, 1), 3)
        assert list(result.to_pandas().group) == ["dry", "dry"]
    with pytest.raises(hd.InputError, match="has 2 where the input has '002'"):
        hd.load([["001", "002"]], catalog={"001": {"kg": 1}, 2: {"kg": 1}})


def test_a_cost_that_is_not_known_is_named_if_it_is_chosen(shop):
    (shop / "catalog.csv").write_text(CATALOG.replace(",kg", ",price").replace(",,0", ",,"))
    assert "given for ice (Ice), so" in facts(ask(k=None, budget=1.25))["uncosted"]
    assert "uncosted" not in facts(ask(k=None, budget=0.25)) | facts(ask(k=2))
    (shop / "catalog.csv").write_text(CATALOG.replace(",kg", ",price").replace(",,0", ",,POA"))
    with pytest.raises(hd.InputError, match=r"'POA'.*'price'.*--no-cost-column"):
        ask()
