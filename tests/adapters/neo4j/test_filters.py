import csv
import re
from datetime import date, datetime, timedelta, timezone

import pytest

import hyperdense as hd
from tests.adapters.neo4j.support import edge_sets, printed, refusal, succeeded

pytestmark = pytest.mark.xdist_group("neo4j")

PATTERN = "(o:Order)-[l:CONTAINS]->(p:Product)"
GRAPH = {"pattern": PATTERN, "vertex_key": "sku"}
FLAGS = ("--pattern", PATTERN, "--vertex-key", "sku")
TABLE = {"edge_column": "o.id", "vertex_column": "p.sku"}
PERIODS = ("--where", "l.n>0", "--holdout-where", "o.day>=2026-01-01")
EAST, WEST = (timezone(timedelta(hours=hours)) for hours in (9, -8))
# In UTC, orders 3 and 5 would each be in the other year.
ORDERS = [
    (1, date(2025, 11, 3), "web", 7, True, {"tea": 1, "jam": 2}),
    (2, "2025-12-30", "shop", "007", False, {"tea": 1, "jam": 0.1, "egg": -1}),
    (3, datetime(2025, 12, 31, 23, 30, tzinfo=WEST), "Web", "7", True, {"tea": "3", "ham": 1}),
    (4, None, None, "x", None, {"ham": 1, "egg": None}),
    (5, datetime(2026, 1, 1, 0, 30, tzinfo=EAST), "web", 7.0, False, {"tea": 1, "jam": 1}),
    (6, datetime(2026, 1, 1, 18), "", 2**53 + 1, True, {"tea": 2, "new": 1}),
    (7, "2026-01-02 09:15:00+02:00", " shop ", 2**53, False, {"jam": 10}),
]


@pytest.fixture
def lines(db, tmp_path):
    """The same order lines in the database, and in the file that this returns."""
    db.run(
        "UNWIND $orders AS row CREATE (o:Order {id: row[0], day: row[1], via: row[2], "
        "code: row[3], paid: row[4]}) WITH o, row[5] AS held UNWIND keys(held) AS sku "
        "MERGE (p:Product {sku: sku}) CREATE (o)-[:CONTAINS {n: held[sku]}]->(p)",
        orders=list(map(list, ORDERS)),
    )
    with (path := tmp_path / "lines.csv").open("w", newline="") as file:
        out = csv.writer(file)
        out.writerow(["o.id", "o.day", "o.via", "o.code", "o.paid", "p.sku", "l.n"])
        for *own, paid, held in ORDERS:
            paid = None if paid is None else str(paid).lower()
            out.writerows([*own, paid, *line] for line in held.items())
    return path


def marked(db, label="Order", key="id"):
    return db.values(f"MATCH (x:{label}) WHERE x.stocked RETURN x.{key}")


def left_out(h):
    return re.findall(r"Left out (\d+) [\w: ]+ (by --.*)", "\n".join(h.origin.notes))


def test_a_test_means_what_it_means_for_a_file(db, lines):
    tests = ["l.n>0", "l.n<=0.1", "l.n=1", "l.n!=1", "l.n>=3", "l.n<1e1", "p.sku>ham"]
    tests += ["o.via=web", "o.via!=web", "o.via=", "o.via!=", "o.via == 'shop'", "o.via<t"]
    tests += ["o.code=7", "o.code!=7", "o.code=007", f"o.code={2**53 + 1}", "o.paid=true"]
    tests += [f"o.day{sign}2026-01-01" for sign in ("=", "!=", "<", "<=", ">", ">=")]
    tests += ["o.day>2025-12-31 23:00", "o.day=2026-01-02T09:15"]
    for test in tests:
        for option in ("where", "holdout_where")[: 1 + (test in tests[::4])]:
            ours = hd.load(db.uri, **GRAPH, edge_key="id", **{option: test})
            theirs = hd.load(lines, **TABLE, **{option: test})
            assert edge_sets(ours) == edge_sets(theirs), (option, test)
            assert set(map(str, ours.edge_labels)) == set(map(str, theirs.edge_labels))
            assert option == "where" or set(ours.vertex_labels) == set(theirs.vertex_labels)
            ((count, flag),) = left_out(ours)
            if test.startswith("o."):
                assert (int(count), flag) == (len(ORDERS) - ours.n_edges, left_out(theirs)[0][1])
            else:
                assert [(count, flag)] == left_out(theirs)


def test_one_graph_holds_both_periods_as_one_file_does(cli, db, lines):
    run = cli("dksh", db.uri, *FLAGS, *PERIODS, "-k", 2, "--json")
    columns = "--edge-column", "o.id", "--vertex-column", "p.sku"
    ours, theirs = printed(run), printed(cli("dksh", lines, *columns, *PERIODS, "-k", 2, "--json"))
    assert set(ours["vertices"]) == set(theirs["vertices"])
    for field in ("covered_weight", "total_weight"):
        assert ours["holdout"][field] == theirs["holdout"][field]
    assert "in two" not in run.stderr


def test_a_test_that_cuts_hyperedges_is_warned_of_without_their_keys(cli, db, lines):
    run = succeeded(cli("dksh", db.uri, *FLAGS, "--holdout-where", "l.n>=2", "-k", 2))
    assert "cuts 3 hyperedges in two" in run.stderr


def test_notes_count_what_is_left_out_missing_or_no_number(db, lines):
    db.run("CREATE (:Order {id: 8})")
    h = hd.load(db.uri, **GRAPH, where=["l.n>0", "o.code!=1"], holdout_where="o.day>=2026-01-01")
    assert h.origin.notes == (
        "Left out 0 :Order nodes by --where 'o.code!=1'.",
        "'o.code' is missing or blank for 1 :Order node, which that test kept.",
        "'o.code' is no number for 2 :Order nodes, as in '007', and so differs from 1.",
        "Left out 3 :Order nodes by --holdout-where 'o.day>=2026-01-01'.",
        "'o.day' is missing or blank for 2 :Order nodes, which that test kept.",
        "Left out 2 relationships by --where 'l.n>0'.",
        "'l.n' is missing or blank for 1 relationship, which that test left out.",
        "Dropped 1 empty hyperedge.",
        "Left out 2 vertices that no remaining hyperedge has.",
    )


def test_a_vertex_of_the_holdout_alone_leaves_no_trace(db, lines):
    db.run("MATCH (p:Product) WHERE p.sku <> 'new' SET p.shelf = 2")
    options = {"cost_property": "shelf", "name_property": "sku"}
    h = hd.load(db.uri, **GRAPH, **options, holdout_where="o.day>=2026-01-01")
    assert set(h.vertex_labels) == set(h.origin.names) == {"tea", "jam", "ham", "egg"}


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--where", "x.n>0"], "which has o, l, p"),
        (["--where", "n>0"], "'n' must be a property of one variable"),
        (["--where", "l.nn>0"], "property of :CONTAINS: 'nn'"),
        (["--holdout-where", "o.dya>2026-01-01"], "Did you mean 'day'?"),
        (["--where", "o.via>0"], "'o.via' is no number for 5 :Order nodes"),
        (["--where", "o.id=2026-01-01"], "'o.id' is no date for 7 :Order nodes"),
        (["--where", "o.day>01/02/2026"], "a date like 2026-03-31"),
        (["--where", "o.day<date('2026-02-01')"], "is no plain text for 6 :Order nodes"),
        (["--where", "o.day>2026-02-30"], "which is no date"),
        (["--where", "l.n>0 or l.n<0"], "one comparison"),
        (["--where", "o.a\\u0060b=1"], "without a backslash"),
        (["--where", "l.n>99"], "is left. Left out 14 relationships"),
        (["--date-column", "l.n", "--holdout", "20%"], "is not a date"),
        (["--holdout", "20%", "--edge-key", "id"], ":Order 4: The date is blank"),
        (["--sum-weights"], "what --sum-weights should add up"),
        (["--weight-column", "l.n", "--weight-property", "id"], "either --weight-property"),
        (["--weight-column", "o.id*l.m"], "property of :CONTAINS: 'm'"),
        (["--weight-column", "l.n", "--where", "l.n>0"], "add them up with --sum-weights"),
        (["--net-returns"], "which property is negative"),
    ],
)
def test_a_mistaken_test_is_explained(cli, db, lines, flags, expected):
    assert expected in refusal(cli("dksh", db.uri, *FLAGS, *flags, "-k", 2))


@pytest.mark.parametrize(
    "other", [["--query", "RETURN 1"], ["--relationship", "R"], ["--graph", "g"], []]
)
def test_only_a_pattern_takes_tests(cli, db, other):
    assert "--where needs a --pattern" in refusal(cli("info", db.uri, *other, *PERIODS[:2]))
    run = cli("dksh", db.uri, *other, *PERIODS[2:], "-k", 2)
    assert "--holdout-where needs a --pattern" in refusal(run)


def test_an_empty_holdout_is_an_error(db, lines):
    with pytest.raises(hd.InputError, match=r"is left.*'o.day>2030-01-01'"):
        hd.dksh(db.uri, **GRAPH, holdout_where="o.day>2030-01-01", k=2)


@pytest.mark.parametrize("day", ["[1]", "time('10:00')", "'31/12/2025'", "'2025-02-30'"])
def test_a_value_that_is_no_date_is_in_neither_period(db, lines, day):
    db.run(f"MATCH (o:Order {{id: 1}}) SET o.day = {day}")
    with pytest.raises(hd.InputError, match="date"):
        hd.load(db.uri, **GRAPH, holdout_where="o.day>=2026-01-01")


def test_odd_names_and_values_in_a_test_stay_text(db, lines):
    odd = "x' }) DETACH DELETE e // \\u0060 $test0"
    db.run("MATCH (o:Order {id: 7}) SET o.`a>``b` = $odd", odd=odd)
    pattern = "(`v 1`:Order)-[v:CONTAINS]->(e:Product)"
    h = hd.load(db.uri, pattern=pattern, vertex_key="sku", where=[f"`v 1`.`a>``b`={odd}", "v.n>0"])
    assert list(map(list, h.labelled_edges())) == [["jam"]]


@pytest.mark.parametrize("key", [(), ("--edge-key", "id")])
def test_only_covered_hyperedges_of_the_input_are_marked(cli, db, lines, key):
    """Order 2 is covered once its return is left out. Order 5 is order 1 again, but held out."""
    write = "--include", "jam", "-k", 2, "--write-property", "stocked", "--write-result", "r"
    succeeded(cli("dksh", db.uri, *FLAGS, *key, *write))
    assert marked(db) == {1, 5, 7}
    succeeded(cli("dksh", db.uri, *FLAGS, *key, *PERIODS, *write))
    assert marked(db) == {1, 2}
    chosen = db.values("MATCH (:HyperdenseResult)-->(p) RETURN p.sku")
    assert marked(db, "Product", "sku") == chosen == {"tea", "jam"}


def test_a_write_that_the_filter_does_not_allow_changes_nothing(db, lines):
    h = hd.load(db.uri, **GRAPH, where="l.n>0", holdout_where="o.day>=2026-01-01")
    result = hd.dksh(h, k=2, include=["jam"])
    db.run("MATCH (o:Order {id: 2}) SET o.day = date('2026-05-01')")
    before = db.everything()
    with pytest.raises(hd.InputError, match="differs from what was solved"):
        hd.save(result, db.uri, write_property="stocked")
    with pytest.raises(hd.InputError, match="read from the property 'day'"):
        hd.save(result, db.uri, write_property="day", overwrite=True)
    other = {"pattern": "(:Order)-[:CONTAINS]-(:Product)", "vertex_key": "sku"}
    with pytest.raises(hd.InputError, match="add --vertices-only"):
        hd.save(result, db.uri, **other, write_property="stocked")
    assert db.everything() == before
    hd.save(result, db.uri, **other, write_property="stocked", vertices_only=True)
    assert (marked(db), marked(db, "Product", "sku")) == (set(), {"tea", "jam"})


def test_a_saved_result_is_verified_on_the_same_part(cli, db, lines, tmp_path):
    succeeded(cli("dksh", db.uri, *FLAGS, *PERIODS, "-k", 2, "-o", saved := tmp_path / "r.json"))
    succeeded(cli("verify", db.uri, saved))
    db.run("MATCH (o:Order {id: 2}) SET o.day = date('2026-05-01')")
    assert cli("verify", db.uri, saved).exit_code


def test_dates_are_those_that_the_clock_showed(db, lines):
    db.run("CREATE (:Order {id: 0, via: 'web'})")
    ours = hd.load(db.uri, **GRAPH, edge_key="id", where="o.id!=4", date_column="o.day")
    theirs = hd.load(lines, **TABLE, where="o.id!=4", date_column="o.day")

    def dates(h):
        times = h.origin._history.times(h.edge_labels).tolist()
        return dict(zip(map(str, h.edge_labels), times, strict=True))

    assert dates(ours) == dates(theirs)
