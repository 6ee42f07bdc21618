"""An input means the same when workers read it in parts."""

import json
import subprocess
import sys

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import hyperdense as hd
from hyperdense.api.placement import opened
from hyperdense.solve.settings import Settings
from tests.core.cluster.support import scattered, written
from tests.oracle import instances

pytestmark = pytest.mark.xdist_group("cluster")


def contents(h):
    weights, costs = (map(float, a.texts()) for a in (h.weight_amounts, h.cost_amounts))
    edges = zip(h.edge_labels, map(frozenset, h.labelled_edges()), weights, strict=True)
    return set(edges), dict(zip(h.vertex_labels, costs, strict=True))


def gathered(client, *inputs, **options):
    return opened(hd.scan(*inputs, **options), Settings(scheduler=client)).whole(1 << 30, "")


def texts(folder, *parts):
    paths = [folder / f"{number}.csv" for number in range(len(parts))]
    for path, part in zip(paths, parts, strict=True):
        path.write_text(part)
    return paths


def test_bounds_hold_with_each_hyperedge_spread_over_files(client, tmp_path_factory, monkeypatch):
    monkeypatch.setattr("hyperdense.cluster.answers._SMALL", 0)

    @settings(max_examples=6)
    @given(
        instances(edges=20).filter(lambda i: len(i.edges) > 5),
        st.sampled_from([".parquet", ".csv"]),
    )
    def check(instance, suffix):
        paths = scattered(instance, tmp_path_factory.mktemp("parts"), 3, suffix=suffix)
        assert contents(gathered(client, *paths)) == contents(hd.load(*paths))
        assert hd.min_exp(hd.scan(*paths), scheduler=client).density == instance.min_exp()
        result = hd.mpu(hd.scan(*paths), 3, scheduler=client)
        assert result.objective == result.bound == instance.mpu(3)

    check()


@pytest.mark.parametrize(
    ("parts", "options"),
    [
        (["a,b\nb,c\n", "c\n\na,c,d\n", "007,7\n"], {"format": "lines"}),
        (
            ["a,b\nb,c\n", "c\na,c,d\n"],
            {"format": "lines", "min_edge_size": 2, "costs": {"d": 2.5}},
        ),
        (["source,target\na,b\n", "source,target\nb,c\nc,a\n"], {}),
        (["order,item\n1,a\n2,\n,c\n", "item,order\nb,1\nb,1\nd,2\n"], {"fill_down": False}),
        (
            ["day,who,item,paid\n1,x,a,1.5\n1,y,a,2\n", "day,who,item,paid\n1,x,,0.25\n2,x,b,1\n"],
            {"edge_column": ["day", "who"], "weight_column": "paid", "sum_weights": True},
        ),
        (
            ["edge;vertex;weight\n1;a;1,5\n", "edge;vertex;weight\n1;b;\n2;b;1.000\n"],
            {"decimal_mark": ","},
        ),
        (
            [
                "order,item,n,paid\n1,a,2,1.5\n,b,-1,2\n",
                "order,item,n,paid\n2,a,1,3\n,c,3,1\nTotal,,5,\n",
            ],
            {"fill_down": True, "where": "n>0", "weight_column": "n*paid", "sum_weights": True},
        ),
        (
            ["order,x1,x2\n1,a;b,c\n2,a,\n", "order,x1,x2\n1,d,a;e\n"],
            {"edge_column": "order", "vertex_column": "x*", "split": ";", "by_column": True},
        ),
        (["name,items\nA,['a']\n", "name,items\nB,\"['a', 'b']\"\n"], {}),
        (
            ["order,item\n1,Tea\n1,ice\n2,sloe\n", "order,item\n3,tea\n3,dry\n4,ice\n"],
            {"merge_twins": True, "ignore": ["ice"], "merge": {"sloe": "gin", "dry": "gin"}},
        ),
        (
            [
                "edge,vertex,cost\n1,sloe,5\n1,dry,2\n",
                "edge,vertex,cost\n" + "".join(f"{edge},sloe,5\n" for edge in range(2, 9)),
            ],
            {"merge": {"sloe": "gin", "dry": "gin"}},
        ),
    ],
)
def test_text(client, tmp_path, parts, options):
    paths = texts(tmp_path, *parts)
    assert contents(gathered(client, *paths, **options)) == contents(hd.load(*paths, **options))


@pytest.mark.parametrize(
    "columns",
    [
        {"edge": [1, None, 2, 1, 2, 2**60 + 1, 2**60, 1], "vertex": list("abcdabcd")},
        {"edge": [1, 2, 1, 2], "vertex": pa.array([2**63 + 1, 5, 5, None], pa.uint64())},
        {"items": [[1, 2], [], [2, 3], None, [3], [1, 3]]},
        {"order": ["x", "y", "x", "z"], "items": [["a", "d"], ["b"], [], None], "w": [1, 2, 3, 4]},
    ],
)
def test_one_parquet_file_by_its_row_groups(client, tmp_path, monkeypatch, columns):
    monkeypatch.setattr("hyperdense_adapters.tables.sharding._ROWS", 2)
    summed = {"edge_column": "order", "weight_column": "w", "sum_weights": True}
    path, options = tmp_path / "a.parquet", summed if "order" in columns else {}
    pq.write_table(pa.table(columns), path, row_group_size=2)
    assert contents(gathered(client, path, **options)) == contents(hd.load(path, **options))


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("1,b,3,1", r"\d.csv, line 2: '1' has the weight"),
        ("2,b,1,1\n3,c,much,1", "1.csv, line 3: The weight 'much' is not a number"),
        ("\n".join(f"{edge},a,1,9" for edge in range(2, 9)), "'a' has"),
        ('2,b,"1,000",1', "1.csv, line 2: On a cluster, name the decimal mark"),
        ("2,b,1,1,1", "1.csv, line 2: The row has more cells"),
    ],
)
def test_a_fault_is_refused_with_its_place(client, tmp_path, second, message):
    header = "edge,vertex,weight,cost\n"
    with pytest.raises(hd.InputError, match=message):
        gathered(client, *texts(tmp_path, header + "1,a,2,1\n", f"{header}{second}\n"))


@pytest.mark.parametrize("by", ["order", "item"])
def test_workers_read_the_columns_in_folder_names(client, tmp_path, by):
    rows = {"order": [1, 1, 2, None], "item": ["tea", "a/b", "tea", "jam"]}
    pq.write_to_dataset(pa.table(rows), tmp_path, [by])
    h = gathered(client, tmp_path)
    found = dict(zip(h.edge_labels, map(set, h.labelled_edges()), strict=True))
    assert found == {1: {"tea", "a/b"}, 2: {"tea"}} and h.n_vertices == 3


def test_a_shop_export_means_the_same_on_workers(client, tmp_path):
    header = "Item,Qty,Price Point Name,SKU,Transaction ID,Price,Currency\n"
    rows = "".join(f"Tee,{i % 3},S,{'TEE' * bool(i)},T{i},5,USD\n" for i in range(20))
    paths = texts(tmp_path, header + rows, header + "Mug,1,Regular,,U,7,USD\n")
    for options in ({}, {"where": "Qty>=0"}):
        assert contents(gathered(client, *paths, **options)) == contents(hd.load(*paths, **options))
    paths[1].write_text(header + "Mug,1,Regular,MUG,U,700,JPY\n")
    with pytest.raises(hd.InputError, match="several currencies"):
        gathered(client, *paths, weight_column="Price")


def test_merges_keep_the_labels_of_one_type(client, tmp_path):
    written([pa.table({"edge": [1], "vertex": [v]}) for v in (7, 8)], tmp_path)
    assert gathered(client, tmp_path, merge={"7": "8"}).vertex_labels == [8]
    with pytest.raises(hd.InputError, match="types int and str"):
        gathered(client, tmp_path, merge={7: "gin"})


def test_files_of_different_types_are_refused(client, tmp_path):
    written([pa.table({"edge": [1], "vertex": [v]}) for v in (7, "7")], tmp_path)
    with pytest.raises(hd.InputError, match="Give it one type"):
        gathered(client, tmp_path)


def test_the_command_counts_what_workers_skip(client, cli, tmp_path):
    paths = texts(tmp_path, "order,item\n1,a\n\n2,b\n", "order,item\n1,b\n3,\n")
    flags = ["--scheduler", client.scheduler.address, "--json"]
    done = cli("dksh", *paths, "-k", 2, "--include", "a,b", *flags)
    assert json.loads(done.stdout)["objective"] == 2
    assert "0.csv: Skipped 1 blank line" in done.stderr
    assert "Skipped 1 blank cell" in done.stderr
    assert "--distinct cannot" in cli("min-exp", *paths, "--distinct", *flags).stderr
    piped = cli("min-exp", "-", *flags, input="a b\na b\n")
    assert json.loads(piped.stdout)["objective"] == 1


def test_an_implausible_reading_is_refused_as_in_one_process(client, tmp_path):
    paths = texts(tmp_path, '"a,b"\n"b,a"\n"a,b,c"\n', '"b,c"\n')
    with pytest.raises(hd.InputError, match="looks like a list") as raised:
        gathered(client, *paths)
    (advice,) = raised.value.advice
    assert gathered(client, *paths, **advice).edge_sizes.tolist() == [2, 2, 3, 2]


def test_names_and_the_reading_come_back_from_the_workers(client, tmp_path):
    paths = texts(tmp_path, "x,y,title\n1,a,Jam\n2,a,Jam\n", "x,y,title\n1,b,Tea\n3,c,Bun\n")
    reading = {"edge_column": "x", "vertex_column": "y", "name_column": "title"}
    result = hd.dksh(hd.scan(*paths), 2, scheduler=client, **reading)
    assert result.hypergraph.origin.names == {"a": "Jam", "b": "Tea", "c": "Bun"}
    assert hd.verify(hd.scan(*paths), result.to_dict()).passed
    named = hd.scan(*paths, edge_column="x", vertex_column="y", names={"a": "Jelly"})
    assert hd.dksh(named, 1, smooth=0.1, scheduler=client).to_dict()["names"] == {"a": "Jelly"}


RACING = """
import sys, threading, time
import pyarrow as pa
from hyperdense_adapters.tables.sharding import _hashes

keys = pa.Array.from_buffers(pa.int8(), 1, [None, pa.py_buffer(b"a")])
assert "pandas" not in sys.modules
other = threading.Thread(target=__import__, args=["pandas"])
other.start()
while "pandas.util" not in sys.modules:
    time.sleep(0.0001)
_hashes([keys])
other.join()
"""


def test_keys_are_hashed_while_another_thread_of_a_new_worker_imports_pandas():
    done = subprocess.run([sys.executable, "-c", RACING], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
