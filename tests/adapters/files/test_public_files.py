"""Files as their authors published them, against the values known for each."""

import csv
import re
from collections import Counter
from fractions import Fraction

import pytest
import scipy.io

import hyperdense as hd
from benchmarks.instances import instance_path, merged_edges
from tests.adapters.files.support import costs, edges

SIZES = {
    "groceries": (169, 9_835, 43_367),
    "boston": (569, 989, 3_638),
    "retail": (16_470, 88_162, 908_576),
    "walmart": (88_860, 69_906, 460_630),
    "cooking": (6_714, 39_774, 428_249),
    "tags-math": (1_629, 822_059, 1_801_637),
    "threads-math": (176_445, 719_792, 1_610_393),
    "ndc-substances": (5_311, 112_405, 207_853),
    "primary-school": (242, 12_704, 30_729),
    "high-school": (327, 7_818, 18_192),
    "facebook": (4_039, 88_234, 176_468),
    "brock200-2": (200, 9_876, 19_752),
    "c125-9": (125, 6_963, 13_926),
}


def sizes(h):
    return h.n_vertices, h.n_edges, h.n_incidences


@pytest.mark.parametrize("name", SIZES)
def test_benchmark_instances_have_their_sizes(data, name):
    assert sizes(hd.load(instance_path(data, name))) == SIZES[name]


@pytest.mark.parametrize(
    ("name", "options", "same_as", "density"),
    [
        ("groceries.csv", {}, "groceries", "260"),
        (
            "boston_cocktails.csv",
            {"edge_column": "row_id", "vertex_column": "ingredient"},
            "boston",
            "274/40",
        ),
        ("NDC-substances-nverts.txt.gz", {}, "ndc-substances", "2419"),
        ("brock200_2.clq", {}, "brock200-2", "9876/200"),
    ],
)
def test_originals_match_their_renumbered_copies(data, name, options, same_as, density):
    h, copy = hd.load(data / "files" / name, **options), merged_edges(instance_path(data, same_as))
    degrees = Counter(v for edge, count in copy.items() for v in edge * count)
    assert sizes(h)[1:] == SIZES[same_as][1:]
    assert sorted(filter(None, h.degrees.tolist())) == sorted(degrees.values())
    assert Fraction(hd.min_exp(h).density) == Fraction(density)


@pytest.mark.parametrize(
    ("name", "format", "vertices", "hyperedges"),
    [
        ("groceries.csv", "baskets", 169, 9_835),
        ("bakery.csv", "pairs", 95, 9_531),
        ("northwind/order-details.csv", "pairs", 77, 830),
        ("ibm01.hgr", "hmetis", 12_752, 14_111),
        ("ibm01.weight.hgr", "hmetis", 12_752, 14_111),
        ("exact_001.hgr", "pace", 450, 1_185),
        ("karate.mtx", "mtx", 34, 78),
        ("CA-HepTh.txt", "snap", 9_877, 51_971),
        ("diseasome.xgi.json", "xgi", 516, 903),
    ],
)
def test_files_are_read_with_no_flags(data, name, format, vertices, hyperedges):
    h = hd.load(data / "files" / name)
    assert (h.origin.format, h.n_vertices, h.n_edges) == (format, vertices, hyperedges)


def test_published_densities(data):
    senate = hd.load(data / "files/hyperedges-senate-committees.txt")
    assert Fraction(hd.min_exp(senate).density) == Fraction(313, 266)
    authors = hd.load(data / "files/CA-HepTh.txt", distinct=True, min_edge_size=2)
    assert Fraction(hd.min_exp(authors).density) == Fraction(31, 2)


@pytest.mark.parametrize(("k", "optimum"), [(5, 3), (8, 6), (12, 10), (16, 14), (30, 29)])
def test_known_cocktail_optima(data, k, optimum):
    h = hd.load(data / "files/cocktails.csv", row_names=True)
    assert (h.n_vertices, h.n_edges, h.edge_labels[1]) == (129, 104, "Mimosa")
    result = hd.dksh(h, k, time_limit=600)
    assert (result.objective, result.status) == (optimum, "optimal")


@pytest.mark.parametrize(
    ("name", "flag"), [("cocktails.csv", "--row-names"), ("boston_cocktails.csv", "--edge-column")]
)
def test_files_that_read_two_ways_name_the_flag(data, name, flag):
    with pytest.raises(hd.InputError, match=flag):
        hd.load(data / "files" / name)


def test_northwind_prices_are_costs(data):
    folder = data / "files/northwind"
    with (folder / "products.csv").open(encoding="utf-8") as file:
        prices = {row["productID"]: Fraction(row["unitPrice"]) for row in csv.DictReader(file)}
    assert costs(hd.load(folder / "order-details.csv", costs=folder / "products.csv")) == prices


def test_hmetis_vertex_weights_are_costs(data):
    path = data / "files/ibm01.weight.hgr"
    assert hd.load(path).costs.tolist() == list(map(int, path.read_text().split()[-12_752:]))


def test_matrices_agree_with_scipy(data):
    general, graph = (data / "files" / name for name in ("lp_afiro.mtx", "karate.mtx"))
    rows = scipy.io.mmread(general).tolil().rows
    assert edges(hd.load(general)) == [{str(column + 1) for column in row} for row in rows]
    entries = zip(*scipy.io.mmread(graph).nonzero(), strict=True)
    expected = {frozenset(str(end + 1) for end in ends) for ends in entries}
    assert set(map(frozenset, edges(hd.load(graph)))) == expected


def test_knapsack_instances_bring_their_budget(data):
    with (data / "sukp/best-known.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 12
    for row in rows:
        h = hd.load(data / "sukp" / f"{row['instance']}.txt")
        items, elements = map(int, re.findall(r"\d+", row["instance"])[:2])
        assert (h.n_edges, h.n_vertices) == (items, elements)
        assert h.origin.details["budget"] == int(row["budget"])
