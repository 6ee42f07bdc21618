"""The HiGHS process: a script that reads pickled jobs and writes pickled messages.

A message is a dict of `Update`'s fields; None, for "ready for a job"; or the text of an error.
It imports nothing of hyperdense, so that it starts fast.
"""

import math
import os
import pickle
import sys
import threading
import time
from collections.abc import Callable
from queue import SimpleQueue
from typing import IO, Any

_Send = Callable[[object], None]


def main(parent: int) -> None:
    # On Windows, a library that looks at standard input as it loads, as numpy's do, waits for any
    # read that is pending there (numpy issue 24290). So the jobs are read from another descriptor.
    source = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    # Whatever HiGHS prints must not end up among the messages.
    pipe, lock = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(2, 1)

    def send(message: object) -> None:
        with lock:
            pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
            pipe.flush()

    jobs: SimpleQueue[dict[str, Any]] = SimpleQueue()
    threading.Thread(target=_follow, args=(parent,), daemon=True).start()
    try:
        import highspy

        # Only now, since such a library may hold the original handle in a C runtime of its own.
        threading.Thread(target=_receive, args=(source, jobs), daemon=True).start()
        while True:
            send(None)
            _solve(highspy, send, **jobs.get())
    except Exception as error:
        send(f"{type(error).__name__}: {error}")
    finally:
        os._exit(1)


def _receive(source: IO[bytes], jobs: "SimpleQueue[dict[str, Any]]") -> None:
    """The input ends when the parent does, however it dies, and also in the middle of a job."""
    try:
        while True:
            jobs.put(pickle.load(source))
    finally:
        os._exit(0)


def _follow(parent: int) -> None:
    """A fork of the parent keeps the input open, so its end is not the only sign to watch."""
    while os.name != "posix" or os.getppid() == parent:
        time.sleep(0.25)
    os._exit(0)


def _solve(
    highspy: Any, send: _Send, model: dict[str, Any], start: Any, options: dict[str, Any]
) -> None:
    import numpy as np

    def check(status: Any, what: str) -> None:
        if status == highspy.HighsStatus.kError:
            raise ValueError(f"HiGHS rejected {what}")

    # The thread pool is global, and refuses a job that asks for another size.
    highspy.Highs.resetGlobalScheduler(True)
    highs = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        check(highs.setOptionValue(name, value), f"the option {name}={value!r}")
    columns, integral = len(model["objective"]), model["integral"]
    sizes = columns, len(model["row_lower"]), len(model["row_values"])
    form = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0
    arrays = [model["objective"], np.zeros(columns), model["upper"]]
    arrays += [model[f"row_{part}"] for part in ("lower", "upper", "ptr", "columns", "values")]
    kinds = np.full(columns, integral, np.int32)
    check(highs.passModel(*sizes, *form, *arrays, kinds), "the model")
    if start is not None:
        highs.setSolution(columns, np.arange(columns, dtype=np.int32), start)

    best_bound = -math.inf

    def send_bound(bound: float) -> None:
        nonlocal best_bound
        if best_bound < bound < math.inf:
            best_bound = bound
            send({"bound": bound})

    def send_values(values: Any) -> None:
        # highspy 1.10 hands over a bare pointer, and later releases an array.
        is_pointer = hasattr(values, "to_array")
        send({"values": np.array(values.to_array(columns) if is_pointer else values)})

    if integral:
        highs.cbMipImprovingSolution.subscribe(
            lambda event: send_values(event.data_out.mip_solution)
        )
        highs.cbMipInterrupt.subscribe(lambda event: send_bound(event.data_out.mip_dual_bound))
    failed = highs.run() == highspy.HighsStatus.kError
    solution = highs.getSolution()
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        send({"infeasible": True})
    elif solution.value_valid:
        duals = np.array(solution.row_dual) if solved and solution.dual_valid else None
        send({"values": np.array(solution.col_value), "duals": duals})
        if integral and not failed:
            send_bound(highs.getInfo().mip_dual_bound)


if __name__ == "__main__":
    main(int(sys.argv[1]))
