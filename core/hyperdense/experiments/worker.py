"""A process that runs trials one after another, and can be killed when one of them hangs.

It is a plain subprocess, since `multiprocessing` would run the caller's script a second time.
Pickles go both ways: contests and solver names in, and heartbeats and trials out.
"""

import contextlib
import logging
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import IO, Any

from hyperdense.experiments.standings import Trial
from hyperdense.experiments.trial import run_trial
from hyperdense.solve import clock
from hyperdense.solve.contest import Contest

_BEAT = 0.1
_GRACE = 3.0
"""Seconds past the time limit, and half the limit again, before a solver counts as hung."""
_LONGEST_PAUSE = 600.0
"""Starting and compiling are off the clock, but they can hang too."""


class Worker:
    """Starts its process when one is needed. Call `close` at the end."""

    def __init__(self, contest: Contest) -> None:
        self.contest = contest
        """It may be replaced between trials, and the process goes on."""
        self._sent: Contest | None = None
        self._process: subprocess.Popen[bytes] | None = None
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def run(self, solver: str, stopped: Callable[[], object] = bool) -> Trial:
        # A worker that has died shows as the end of its output.
        with contextlib.suppress(OSError):
            if not self._process:
                self._start()
            self._send((None if self._sent is self.contest else self.contest, solver))
            self._sent = self.contest
        allowed = 1.5 * self.contest.settings["time_limit"] + _GRACE
        now = time.monotonic()
        latest = deadline = now + allowed + _LONGEST_PAUSE
        while (now := time.monotonic()) < deadline and not stopped():
            try:
                message = self._inbox.get(timeout=_BEAT)
            except queue.Empty:
                continue
            if message is None:
                return Trial(solver, "crashed", reason=_cause_of_death(self.close(wait=1)))
            if isinstance(message, float):
                deadline = min(now + allowed - message, latest)
                continue
            trial, reusable = message
            if not reusable:
                self.close()
            assert isinstance(trial, Trial)
            return trial
        self.close()
        return Trial(solver, "timeout", reason=f"it gave no answer in {allowed:.3g} s")

    def close(self, wait: float = 0) -> int:
        """End the process and whatever it started. Returns its exit code."""
        process, self._process = self._process, None
        if process is None:
            return 0
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(wait)
        if sys.platform != "win32":
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        assert process.stdin
        with contextlib.suppress(OSError):
            process.stdin.close()
        return process.wait()

    def _start(self) -> None:
        # In a session of its own, or a group on Windows, it leaves Ctrl-C to the parent.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"import {__name__} as worker; worker.serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._inbox = queue.SimpleQueue()
        listening = (self._process.stdout, self._inbox)
        threading.Thread(target=_listen, args=listening, daemon=True).start()
        self._sent = None

    def _send(self, message: object) -> None:
        assert self._process and self._process.stdin
        pickle.dump(message, self._process.stdin, pickle.HIGHEST_PROTOCOL)
        self._process.stdin.flush()


def _listen(stream: IO[bytes], inbox: "queue.SimpleQueue[Any]") -> None:
    with stream, contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            inbox.put(pickle.load(stream))
    inbox.put(None)


def _cause_of_death(code: int) -> str:
    if code < 0:
        return f"its process was ended by signal {-code} ({signal.strsignal(-code)})"
    return f"its process exited with code {code}"


def serve() -> None:
    """The worker's side. Its main thread sends the solving clock while another runs the trial."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What a plugin reads or prints must stay out of the conversation.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # The parent has already said which plugins were skipped.
    logging.getLogger("hyperdense").addHandler(logging.NullHandler())

    def reply(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    try:
        contest = None
        while True:
            (another, solver), outcome = pickle.load(requests), list[Trial]()
            contest = another or contest
            thread = threading.Thread(target=_attempt, args=(contest, solver, outcome), daemon=True)
            started = clock.now()
            reply(0.0)
            thread.start()
            while thread.is_alive():
                reply(clock.now() - started)
                thread.join(_BEAT)
            sys.stdout.flush()
            reply((outcome[0], _is_idle()))
    except (EOFError, OSError):
        # The parent has gone, and a solver's threads must not keep this process alive.
        os._exit(0)


def _attempt(contest: Contest, solver: str, outcome: list[Trial]) -> None:
    try:
        outcome.append(run_trial(contest, solver))
    except BaseException as error:
        outcome.append(Trial(solver, "failed", reason=f"{type(error).__name__}: {error}"))


def _is_idle() -> bool:
    """A solver that overran and was left behind would slow the next one down."""
    others = [thread for thread in threading.enumerate() if thread is not threading.main_thread()]
    deadline = time.monotonic() + _BEAT
    for thread in others:
        thread.join(max(0, deadline - time.monotonic()))
    return not any(thread.is_alive() for thread in others)
