"""Compiled kernels outlive the version that wrote them."""

import os
import subprocess
import sys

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


def test_a_cache_that_names_a_class_which_is_gone_is_replaced(tmp_path):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def run():
        command = [sys.executable, "-B", "-c", "import own; own.show()"]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    for name in "Old", "Renamed":
        (tmp_path / "own.py").write_text(SCRIPT.replace("NAME", name))
        assert run() == ["42", "compiled"]
    assert run() == ["42", "cached"]
