"""Stop a run at exactly its nth poll, wherever that is.

The stop flag counts its own reads. The kernels that poll it on the way to a claim run uncompiled,
so that their reads count too, and each piece of a frontier is done before the next is planned.
"""

import sys
import threading
from concurrent.futures import wait
from importlib import import_module
from itertools import count
from types import SimpleNamespace

import numpy as np
from numba.core.dispatcher import Dispatcher

import hyperdense as hd

_PACKAGE = "hyperdense_plugins."
_UNCOMPILED = {
    *(f"{_PACKAGE}kernels.{name}" for name in ("cut", "split", "balance", "peeling")),
    *(f"{_PACKAGE}paper.kernels.{name}" for name in ("links", "local", "selection")),
    f"{_PACKAGE}interval.sweep",
}
_CALLERS = ("engine.portfolio", "engine.densest", "frontier.tracing", "interval.search", "paper")


class Polls:
    def __init__(self, monkeypatch):
        self.places, self._left = set(), 0
        polls, start, submit = self, hd.Context.__init__, hd.Pool.submit

        class Flag(np.ndarray):
            def __getitem__(self, index):
                if threading.current_thread() is not threading.main_thread():
                    polls._count(self)
                return super().__getitem__(index)

        def counting(context, *arguments, **keywords):
            start(context, *arguments, **keywords)
            context.stop_flag = context.stop_flag.view(Flag)

        def at_once(*arguments):
            wait([future := submit(*arguments)])
            return future

        monkeypatch.setattr(hd.Context, "__init__", counting)
        monkeypatch.setattr(hd.Pool, "submit", at_once)
        _uncompile(monkeypatch)

    def _count(self, flag):
        self._left -= 1
        if not self._left:
            flag[0] = 1
            frame = sys._getframe(2)
            while frame.f_code.co_name in ("_stopped", "time_left", "should_stop"):
                frame = frame.f_back
            self.places.add(frame.f_code.co_name)

    def each(self, run, most=None):
        """What `run` gives if stopped at its first poll, its second, and so on, and at none."""
        for poll in count(1) if most is None else range(1, most + 1):
            self._left = poll
            yield run(time_limit=float("inf"), workers=1)
            if self._left > 0:
                return


def _stopped(flag):
    return flag[0]


# numba widens an unsigned number when it subtracts from it, and numpy does not.
_STAND_INS = {"stopped": _stopped, "np": SimpleNamespace(**vars(np) | {"uint32": np.int64})}


def _uncompile(monkeypatch):
    for name in (*_UNCOMPILED, *(_PACKAGE + name for name in _CALLERS)):
        import_module(name)
    for name, module in list(sys.modules.items()):
        for key, value in list(vars(module).items()) if name.startswith(_PACKAGE) else ():
            if key in _STAND_INS and name in _UNCOMPILED:
                monkeypatch.setattr(module, key, _STAND_INS[key])
            elif isinstance(value, Dispatcher):
                own = value.py_func.__module__ in _UNCOMPILED
                if own or (name in _UNCOMPILED and value.targetoptions.get("no_cpython_wrapper")):
                    monkeypatch.setattr(module, key, value.py_func)
