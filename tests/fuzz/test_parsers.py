"""However an input is damaged, reading ends with a result or an `InputError`, under caps.

`make fuzz` runs more rounds.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROUNDS, SHARDS = os.environ.get("HYPERDENSE_MUTATIONS", "50"), 2


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")
@pytest.mark.parametrize("shard", range(SHARDS))
def test_damaged_inputs(tmp_path, shard):
    command = [sys.executable, "-m", "tests.fuzz.runner", str(shard), str(SHARDS), ROUNDS]
    variables = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
    last = (tmp_path / "last").read_text() if (tmp_path / "last").exists() else "a valid sample"
    assert done.returncode == 0, f"{done.stderr}\non {last}"
    assert done.stdout == ""
