"""Starts, reuses and ends HiGHS processes."""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

import hyperdense as hd
from hyperdense_plugins.highs.model import Floats, Model, Update

_TICK = 0.02
_MOST_ENTRIES_KEPT = 1_000_000
"""A process that held a larger model is not kept, since it would keep the memory too."""


class _Process:
    def __init__(self) -> None:
        script = Path(__file__).with_name("worker.py")
        self._child = subprocess.Popen(
            [sys.executable, "-P", str(script), str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))},
            # Ctrl-C is the parent's to handle. Windows has process groups in place of sessions.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._messages: SimpleQueue[Any] = SimpleQueue()
        self.ready = False
        threading.Thread(target=self._listen, name="hyperdense-highs", daemon=True).start()

    def _listen(self) -> None:
        assert self._child.stdout is not None
        with self._child.stdout as pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._messages.put(pickle.load(pipe))
        self._messages.put(f"its process ended with status {self._child.wait()}")

    @property
    def alive(self) -> bool:
        return self._child.poll() is None

    def send(self, **job: object) -> None:
        assert self._child.stdin is not None
        self.ready = False
        # If the process has died, `receive` says so.
        with suppress(OSError):
            pickle.dump(job, self._child.stdin, pickle.HIGHEST_PROTOCOL)
            self._child.stdin.flush()

    def receive(self) -> Update | None:
        """Wait a moment for news."""
        try:
            message = self._messages.get(timeout=_TICK)
        except Empty:
            return None
        if isinstance(message, str):
            raise hd.PluginError(
                f"HiGHS failed: {message}. If it ran out of memory, choose another solver."
            )
        self.ready = message is None
        return None if message is None else Update(**message)

    def end(self) -> None:
        assert self._child.stdin is not None
        self._child.kill()
        with suppress(OSError):
            self._child.stdin.close()
        self._child.wait()


_idle: dict[int, list[_Process]] = {}
"""By owner, so that a fork never talks to its parent's processes."""


def _own_idle() -> list[_Process]:
    return _idle.setdefault(os.getpid(), [])


def _take() -> _Process:
    with suppress(IndexError):
        while not (process := _own_idle().pop()).alive:
            process.end()
        return process
    with hd.off_clock():
        return _Process()


@atexit.register
def _end_idle() -> None:
    while idle := _own_idle():
        idle.pop().end()


def run(
    model: Model,
    context: hd.Context,
    on_update: Callable[[Update], None],
    *,
    start: Floats | None = None,
    options: Mapping[str, bool | int | float | str] | None = None,
) -> None:
    """Solve `model`, passing on each solution and bound as it is found, in the calling thread.

    Returns once HiGHS does or the context says stop. `options` are HiGHS's own. Several threads
    may call this at once; each gets its own process.
    """
    # Drawn in any case, so that later draws do not depend on the time.
    seed = int(context.rng.integers(1 << 31))
    if context.should_stop():
        return
    process = _take()
    try:
        if not process.ready:
            with hd.off_clock():
                while not process.ready and not context.should_stop():
                    process.receive()
        if context.should_stop():
            return
        settings = {"threads": context.workers, "random_seed": seed, **(options or {})}
        settings["time_limit"] = float(context.time_left)
        process.send(model=model._asdict(), start=start, options=settings)
        while not (process.ready or context.should_stop()):
            if update := process.receive():
                on_update(update)
    finally:
        if process.ready and len(model.row_values) <= _MOST_ENTRIES_KEPT:
            _own_idle().append(process)
        else:
            process.end()
