"""Past a stated limit comes a clear refusal, in a process that has little memory to spare."""

import gzip
import json
import re
import subprocess
import sys

import openpyxl
import pytest

import hyperdense as hd
from hyperdense_adapters.reading import limits
from tests.adapters.files.test_workbooks import ods

MATRIX = "%%MatrixMarket matrix "
HUGE = 10**12
MEBIBYTE = gzip.compress(b"a" * (1 << 20))
ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
CASES = {
    "long.txt": (None, "line 1: .*longer.* 128 MiB"),
    "bomb.txt.gz": (MEBIBYTE * 1024, "decompresses to over 500 times"),
    "bomb.json.gz": (MEBIBYTE * 1024, "decompresses to over 500 times"),
    "deep.json": ("[" * 10**6, "line 1: .*nesting.* 100"),
    "deep.jsonl": ("[1]\n" + "[" * 10**6, "line 2: The nesting is deeper"),
    "deep.graphml": ("<graphml>" + "<a>" * 10**6, "line 1: The nesting is deeper"),
    "entities.graphml": (
        f'<!DOCTYPE graphml [<!ENTITY e0 "x">{ENTITIES}]><graphml>&e12;</graphml>',
        "entities are not read",
    ),
    "vertices.hgr": (f"1 {HUGE}\n1\n", "line 1: The header declares"),
    "edges.hgr": ("9999999 2\n1\n", "The header declares 9,999,999 hyperedges, but 1"),
    "pace.hgr": (f"p hs {HUGE} 1\n1\n", "the limit is 10,000,000"),
    "a.clq": (f"p edge {HUGE} 1\ne 1 2\n", "the limit is 10,000,000"),
    "sparse.mtx": (f"{MATRIX}coordinate pattern general\n{HUGE} 1 1\n1 1\n", "the limit is"),
    "dense.mtx": (f"{MATRIX}array real symmetric\n9999999 9999999\n1\n", "The header declares"),
    "sukp.txt": (f"m={HUGE} n=1 knapsack size=1\nP\n1\nW\n1\nM\n1\n", "line 2: Expected 1,000"),
    "exponent.csv": ("edge,vertex,weight\n1,a,1e999999999\n", "line 2: .*usable size"),
    "many.hgr": ("1 99999999\n1\n", "the limit is 10,000,000 where the file has 3 values"),
    "many.net": ("*Vertices 100000000\n*Edges\n1 2\n", "line 1: .*the limit is 1,000,000"),
    "far.xlsx": (None, "spans 1,048,576 rows by 95 columns"),
    "far.ods": (None, "spans 1,000,003 rows by 97 columns"),
    "corners.xlsx": (None, "spans 1,048,576 rows by 16,384 columns"),
}
UNDER_A_CAP = """
import json, resource, sys
import networkx, pyarrow, python_calamine
import hyperdense as hd

hd.load(sys.argv[1])
with open("/proc/self/status") as status:
    used = int(status.read().split("VmData:")[1].split()[0]) << 10
resource.setrlimit(resource.RLIMIT_DATA, (used + (400 << 20),) * 2)
for path in sys.argv[2:]:
    try:
        print(json.dumps(repr(hd.load(path))))
    except (hd.HyperdenseError, MemoryError) as error:
        print(json.dumps(f"{type(error).__name__}: {error}"))
"""


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    if sys.platform != "linux":
        pytest.skip("the memory cap needs Linux")
    folder = tmp_path_factory.mktemp("limits")
    for name, (content, _) in {"small.txt": ("a b\n", ""), **CASES}.items():
        if content is not None:
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    with (folder / "long.txt").open("wb") as file:
        file.writelines([b"a " * (1 << 19)] * 130)
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(folder / "corners.xlsx")
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["CQ1048576"] = "x"
    book.save(folder / "far.xlsx")
    ods(folder / "far.ods", ["x"], far=True)
    command = [sys.executable, "-c", UNDER_A_CAP, "small.txt", *CASES]
    lines = subprocess.check_output(command, cwd=folder, text=True).splitlines()
    (folder / "long.txt").unlink()
    return dict(zip(CASES, map(json.loads, lines), strict=True))


@pytest.mark.xdist_group("limits")
@pytest.mark.parametrize("name", CASES)
def test_refusal_under_a_memory_cap(outcomes, name):
    assert re.match(f"InputError: {name}.*{CASES[name][1]}", outcomes[name]), outcomes[name]


@pytest.mark.parametrize("name", ["a.json", "a.jsonl", "a.graphml"])
def test_a_document_has_a_size_limit(load, monkeypatch, name):
    monkeypatch.setattr(limits, "DOCUMENT_BYTES", 1 << 20)
    with pytest.raises(hd.InputError, match=r"over 1 MiB.*Parquet"):
        load(name, f'["{"a" * 1000}"]\n' * 1100)


def test_an_unclosed_quote_does_not_swallow_the_file(load, monkeypatch):
    monkeypatch.setattr(limits, "LINE_BYTES", 1 << 20)
    with pytest.raises(hd.InputError, match=r"line 2: .* 1 MiB.*quote opens"):
        load("a.csv", 'a,b\n"c,d\n' + f"{'e' * 1000},f\n" * 4000)
