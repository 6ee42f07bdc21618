"""Compiled kernels outlive the version that wrote them."""

import os
import subprocess
import sys

import pytest

SCRIPT = """
from typing import NamedTuple
from hyperdense_plugins.kernels.jit import kernel

class NAME(NamedTuple):
    size: int

@kernel
def doubled(given):
    return 2 * given.size

def show():
    print(doubled(NAME(21)), "cached" if doubled.stats.cache_hits else "compiled")
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "own.py").write_text(SCRIPT.replace("NAME", "Old"))

    def printed(first=""):
        """With how many notes it gave."""
        command = [sys.executable, "-B", "-c", f"{first}\nimport own; own.show()"]
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip(), done.stderr.count("The cache of compiled kernels")

    return printed


def test_a_cache_that_names_a_class_which_is_gone_is_replaced(run, tmp_path):
    assert run() == ("42 compiled", 0)
    (tmp_path / "own.py").write_text(SCRIPT.replace("NAME", "Renamed"))
    assert [run(), run()] == [("42 compiled", 0), ("42 cached", 0)]


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
def test_an_empty_file_in_the_cache_costs_one_note(run, tmp_path, ending):
    run()
    (file,) = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(b"")
    assert [run(), run()] == [("42 compiled", 1), ("42 cached", 0)]


@pytest.mark.skipif(os.name != "posix", reason="limits the size of files")
def test_a_full_disk_costs_one_note(run):
    full = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9))"
    assert run(full) == ("42 compiled", 1)


def test_the_public_cache_takes_over_if_the_private_parts_have_moved(run):
    moved = "from hyperdense_plugins.kernels import cache; cache.FunctionCache = object"
    assert [run(moved), run(moved)] == [("42 compiled", 0), ("42 cached", 0)]


def test_damaged_machine_code_is_not_run(run, tmp_path):
    run()
    (file,) = tmp_path.rglob("*.nbc")
    content = file.read_bytes()
    file.write_bytes(content[:1000] + bytes(500) + content[1500:])
    assert [run(), run()] == [("42 compiled", 1), ("42 cached", 0)]
