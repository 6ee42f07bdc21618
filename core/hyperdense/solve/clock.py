"""Solving time, which leaves out loading libraries and compiling kernels."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager


class _Clock:
    """One for the process: importing and compiling hold locks that stall every thread."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.pauses = 0
        self.paused_at = 0.0
        self.lost = 0.0


_clock = _Clock()


def now() -> float:
    with _clock.lock:
        return (_clock.paused_at if _clock.pauses else time.perf_counter()) - _clock.lost


@contextmanager
def off_clock() -> Iterator[None]:
    """Stop the solving clock within a `with` block, for one-off work such as importing a library.

    There is one clock for the whole process. While it is stopped, time counts neither against a
    time limit nor towards the `seconds` of a result.
    """
    with _clock.lock:
        if not _clock.pauses:
            _clock.paused_at = time.perf_counter()
        _clock.pauses += 1
    try:
        yield
    finally:
        with _clock.lock:
            _clock.pauses -= 1
            if not _clock.pauses:
                _clock.lost += time.perf_counter() - _clock.paused_at
