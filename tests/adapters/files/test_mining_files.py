"""SPMF and ARFF."""

import io

import pytest
from scipy.io import arff

import hyperdense as hd
from tests.adapters.files.support import edges, notes, weights


def sets(text):
    return [set(edge.split()) for edge in text.split(" / ")]


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("@CONVERTED_FROM_TEXT / @ITEM=1=a=b / @ITEM=2=c / 1 2 / # x / 2 3", {}, "a=b c / c 3"),
        ("1 2:9:4 5 / 3:7:7", {}, "1 2 / 3"),
        ("1 2 :9: -4 13:1 / 3 1:7:3 4:2", {}, "1 2 / 1 3"),
        ("1 -1 1 2 -1 -2 / 3 -1 -2", {}, "1 2 / 3"),
        ("1 -1 1 2 -1 -2 / 3 -1 4 -2", {"itemsets": True}, "1 / 1 2 / 3 / 4"),
        ("7 8 -3 <0> 1 -1 <1> 2(5) -1 -2", {}, "1 2"),
        ("1[4] 2[1] -1 3[2] -1 -2 SUtility:7", {}, "1 2 3"),
        ("1(0.5) 2(0.4) / 2(0.1)", {}, "1 2 / 2"),
        ("1 2|7 / 2|8", {"format": "spmf"}, "1 2 / 2"),
    ],
)
def test_spmf(load, text, options, expected):
    h = load("a.txt", text.replace(" / ", "\n"), **options)
    assert (h.origin.format, edges(h)) == ("spmf", sets(expected))
    assert set(h.vertex_labels) == set().union(*sets(expected))


def test_what_follows_a_bar_is_a_time(load):
    h = load("a", "1 2|7\n2 3 | 8\n3\n", format="spmf")
    assert edges(h) == sets("1 2 / 2 3 / 3") and "times and values on 2 lines" in notes(h)


def test_utilities_are_weights_only_when_asked_for(load):
    text = "1 2:9.5:4 5.5\n3:7:7\n"
    assert weights(load("a", text)) == [1, 1] and "utility" in notes(load("a", text))
    assert weights(load("a", text, weight_column="utility")) == [9.5, 7]


def test_spmf_keeps_named_items_that_are_in_no_transaction(load):
    h = load("a", "@ITEM=1=tea\n@ITEM=2=tea\n@ITEM=3=jam\n@ITEM=-1=|\n1 2\n")
    assert list(h.vertex_labels) == ["tea (1)", "tea (2)", "jam"]


def relation(attributes, rows):
    declared = "".join(f"@attribute {attribute}\n" for attribute in attributes.split(" / "))
    return f"% x\n@RELATION r\n\n{declared}@data\n" + rows.replace(" / ", "\n") + "\n"


def test_nominal_attributes_as_scipy_reads_them(load):
    text = relation(
        "sky {sun,rain} / heat numeric / windy {TRUE,FALSE} / day {mon,tue}",
        "sun,20,TRUE,mon / rain,3.5,FALSE,? / sun,?,FALSE,tue",
    )
    rows, meta = arff.loadarff(io.StringIO(text))
    nominal = [name for name in meta.names() if meta[name][0] == "nominal"]
    cells = [{name: row[name].decode() for name in nominal} for row in rows]
    h = load("a", text)
    assert edges(h) == [{f"{k}={v}" for k, v in row.items() if v != "?"} for row in cells]
    assert "Left out 1 attribute" in notes(h)


@pytest.mark.parametrize(
    ("attributes", "rows", "options", "expected"),
    [
        ("a {t} / b { t} / sum {low,high}", "t,?,low / t , t,high % x", {},
         "a sum=low / a b sum=high"),
        ("a {0,1} / b numeric", "1,0 / 1,1", {}, "a / a b"),
        ("a {0,1} / b {0,1}", "1,0", {"onehot": False}, "a=1 b=0"),
        ("a {n,y} / b {n,y} / c {x,z}", "y,n,x", {}, "a=y b=n c=x"),
        ("a {n,y} / b {n,y} / c {x,z}", "y,n,x", {"onehot": True}, "a c=x"),
        ("a {f,t} / b real / c {x,z}", "{0 t, 2 z} / {1 2.5} / {0 ?}", {}, "a c=z / b c=x / c=x"),
        ("'a' {'x,y',z} / b string", r"'x,y','it\'s'", {}, "a=x,y b=it's"),
        ("a {t} / b {t}", "{1 t} / {0 t,1 t}", {}, "b / a b"),
        ("order numeric / item {tea,jam}", "7,tea / 8,tea / 7,jam", {}, "tea jam / tea"),
        ("who string / what string", "x,a / x,b", {"edge_column": "who"}, "a b"),
        ("a {x} / b {y} / c numeric", "x,y,4", {"vertex_column": ("a", "c")}, "a=x c=4"),
    ],
)  # fmt: skip
def test_arff(load, attributes, rows, options, expected):
    assert edges(load("a.arff", relation(attributes, rows), **options)) == sets(expected)


def test_arff_rows_with_weights(load):
    assert weights(load("a", relation("a {t} / b {t}", "t,t,{2.5} / {0 t}, {3} / ?,t"))) == [
        2.5,
        3,
        1,
    ]


def test_the_weights_of_attributes_are_neither_values_nor_costs(load):
    h = load("a", relation("a {t} {0.5} / b {t}{2} / c numeric {3} / d {t}", "t,t,1,? / t,?,0,t"))
    assert edges(h) == sets("a b c / a d") and h.n_vertices == 4 and h.cost_amounts.all_one
    assert "weights of 3 attributes" in notes(h)


def test_arff_is_told_under_the_name_of_a_table(load):
    assert edges(load("a.csv", relation("a {t} / b {t}", "t,t"))) == [{"a", "b"}]


def test_counts_are_asked_about(load):
    text = relation("a numeric / b numeric", "2,0 / 1,3")
    with pytest.raises(hd.InputError) as raised:
        load("a", text)
    [way] = raised.value.ways.values()
    assert not raised.value.advice and edges(load("a", text, **way)) == sets("a / a b")


@pytest.mark.parametrize(
    ("attributes", "rows", "message"),
    [
        ("a {t} / b {t}", "t", "line 7: The row has 1 values"),
        ("a {t} / b {t}", "t,u", "line 7: 'u' is not among"),
        ("a {t} / b {t}", "{2 t}", "line 7: Expected pairs"),
        ("a real / b {x,y}", "1.5,x", "Discretize"),
        ("a {t,u", "t", "line 4: Expected '}'"),
        ("a relational", "", "line 4: The type 'relational'"),
    ],
)
def test_arff_faults(load, attributes, rows, message):
    with pytest.raises(hd.InputError, match=message):
        load("a.arff", relation(attributes, rows))
