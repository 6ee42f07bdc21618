"""docs/reference/formats.md lists every file format, and its examples are read as it says."""

import re
from pathlib import Path

import pytest

import hyperdense as hd
from hyperdense_adapters.files import hyperdense_sources
from tests.adapters.files.support import edges

TABLE = (Path(__file__).parents[3] / "docs/reference/formats.md").read_text().split("\n## ")[0]
ROWS = [line.split(" | ") for line in TABLE.splitlines() if re.match(r"\| `\w", line)]
EXAMPLES = {row[0].split("`")[1]: re.fullmatch("`([^`]*)`", row[2]) for row in ROWS}
WORDS, NUMBERS = [{"tea", "jam"}, {"tea"}], [{"1", "2"}, {"1"}]
HYPEREDGES = {
    **dict.fromkeys(["lines", "baskets", "pairs", "onehot", "text"], WORDS),
    **dict.fromkeys(["json", "jsonl", "xgi", "spmf", "arff"], WORDS),
    **dict.fromkeys(["hmetis", "pace", "mtx", "sukp", "intervals"], NUMBERS),
    **dict.fromkeys(["edges", "pajek", "gexf", "edgelist", "graphml"], WORDS[:1]),
    **dict.fromkeys(["dimacs", "snap", "metis", "gml"], NUMBERS[:1]),
    "hif": [{"tea"}],
    "konect": NUMBERS,
}


def test_every_format_is_listed():
    side_tables = {"costs", "names", "vertex-names", "merges", "catalog", "requires"}
    side_tables |= {"substitutes", "made-from", "hyperedge-names"}
    listed = {name for row in ROWS for name in re.findall(r"`(\w+)`", row[0])}
    assert {source.name for source in hyperdense_sources()} - listed == side_tables


def test_the_examples_are_those_that_are_expected():
    assert {name for name, example in EXAMPLES.items() if example} == set(HYPEREDGES)


@pytest.mark.parametrize("format", HYPEREDGES)
def test_examples_load(file, format):
    name = {"hmetis": "a.hgr", "metis": "a.graph"}.get(format, "a")
    path = file(name, EXAMPLES[format][1].replace(" / ", "\n"))
    assert edges(hd.load(path, format=format)) == HYPEREDGES[format]
    if format not in ("text", "intervals"):
        assert hd.load(path).origin.format == format
