"""However a file is damaged, reading ends with a hypergraph or with an `InputError`.

Set HYPERDENSE_MUTATIONS for a longer run.
"""

import gzip
import io
import os
import random
import re
import zipfile

import openpyxl
import pytest

import hyperdense as hd

ROUNDS = int(os.environ.get("HYPERDENSE_MUTATIONS", 80))
PIECES = [b"", b"0", b"-1", b"99999999999999999999", b"1e999", b"1.5", b"nan", b"null", b"true"]
PIECES += [b"[]", b"{}", b'""', b"[[1]]", b"\xff", b"\0", b"\xef\xbb\xbf", "²\xa0".encode()]
PIECES += [bytes([mark]) for mark in b'\n\r\t ,;"#%<[{']
HYPERGRAPH = hd.Hypergraph.from_edges(
    {"A": ["a", "b"], "B": ["b"]}, weights=[2.5, 1], costs={"c": 2}
)
TEXTS = {
    "lines.txt": 'a b\n# note\n"c d" a\nb\n',
    "baskets.csv": 'a,b\n"c,d",a,b\nb\n',
    "onehot.csv": "order,a,b\nA,1,0\nB,1,1\n",
    "edges.csv": "source,target,weight\na,b,1.5\nb,c,2\n",
    "snap.txt": "# Nodes: 3 Edges: 2\n1\t2\n2\t3\n",
    "sets.json": '{"edges": [["a", 1], [2.5]], "title": "x"}',
    "records.jsonl": '{"id": 1, "items": ["a", 2]}\n{"id": 2, "items": ["b"]}\n',
    "pairs.json": '[{"edge": 1, "vertex": "a", "weight": 2}, {"edge": 1, "vertex": 3}]',
    "xgi.json": '{"node-data": {"1": {"cost": 2}}, "edge-data": {}, "edge-dict": {"0": ["1", 2]}}',
    "pace.hgr": "c note\np hs 3 2\n1 2\n2 3\n",
    "a.clq": "p edge 3 2\nn 1 4\ne 1 2 5\ne 2 3 6\n",
    "sparse.mtx": "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 2\n",
    "dense.mtx": "%%MatrixMarket matrix array real general\n2 2\n1\n0\n1\n1\n",
    "sukp.txt": "m=2 n=2 knapsack size=5\nProfits\n4 5\nWeights\n1 2\nMatrix\n1 1\n0 1\n",
    "x-nverts.txt": "2\n1\n",
    "costs.csv": "item;price\na;1,5\nb;2\n",
    "names.csv": "vertex,cost\na,1\nb,2\n",
    "intervals.csv": "name,start,end,weight\nA,2026-03-01,14 Mar 2026 9:30,2\n",
}
WRITTEN = ["pairs.csv", "a.parquet", "a.hif", "a.hgr", "a.graphml", "a.csv.zip", "a.csv.xz"]


def mutated(content, rng):
    for _ in range(rng.randint(1, 3)):
        start, end = rng.choice([m.span() for m in re.finditer(rb'(?s)"\w*"|\w+|.|$', content)])
        at = rng.randrange(len(content) + 1)
        content = rng.choice(
            [
                *[content[:start] + rng.choice(PIECES) + content[end:]] * 5,
                content[:at] + rng.choice(PIECES) + content[at:],
                content[:at] + rng.randbytes(1) + content[at + 1 :],
                content[:at] + content[start : start + 20] + content[at:],
                content[:at],
            ]
        )
    return content


def check(path, versions):
    options = {"format": path.stem} if path.stem in ("costs", "names", "intervals") else {}
    for number, version in enumerate(versions):
        path.write_bytes(version)
        try:
            h = hd.load(path, **options)
        except hd.InputError as error:
            assert number, f"the sample itself is refused: {error}"
            assert path.name in str(error), version
        except hd.HyperdenseError as error:
            pytest.fail(f"{error} on {version!r}")
        else:
            assert len(set(h.vertex_labels)) == h.n_vertices, version
            assert h.edge_sizes.min(initial=1) > 0, version


@pytest.mark.parametrize("name", [*TEXTS, *WRITTEN, "a.txt.gz"])
def test_damaged_files(file, name):
    file("x-simplices.txt", "1\n2\n2\n")
    path, rng = file(name, TEXTS.get(name) or gzip.compress(b"a b\nb\n", mtime=0)), random.Random(0)
    if name in WRITTEN:
        hd.save(HYPERGRAPH, path)
    clean = path.read_bytes()
    check(path, [clean, *(mutated(clean, rng) for _ in range(ROUNDS))])


def test_damaged_worksheets(tmp_path):
    book, saved, rng = openpyxl.Workbook(), io.BytesIO(), random.Random(0)
    for row in (["order", "item"], [1, "a"], [2, 2.5]):
        book.active.append(row)
    book.save(saved)
    clean = zipfile.ZipFile(saved)

    def damaged():
        with zipfile.ZipFile(copy := io.BytesIO(), "w") as archive:
            for name in clean.namelist():
                part = clean.read(name)
                archive.writestr(name, mutated(part, rng) if "sheet1" in name else part)
        return copy.getvalue()

    check(tmp_path / "a.xlsx", [saved.getvalue(), *(damaged() for _ in range(ROUNDS))])
