"""How every kernel is compiled: cached on disk, free of the GIL, and off the solving clock."""

import logging
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from typing import Any, TypeVar, cast

import numba
from numba.core import event, types
from numba.extending import intrinsic, overload

import hyperdense as hd
from hyperdense_plugins.kernels.cache import cached

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    return cast(_Function, cached(_compiled(function, nogil=True)))


def inner(function: _Function) -> _Function:
    """A kernel that only other kernels call. Without a Python entry it compiles much faster."""
    return _compiled(function, no_cpython_wrapper=True)


def leaf(function: _Function) -> _Function:
    """An inner kernel that allocates nothing, so calling it counts no references to its arrays."""
    return _compiled(function, no_cpython_wrapper=True, _nrt=False)


def inlined(function: _Function) -> _Function:
    """A leaf that is so short that handing it its arrays would take longer than running it."""
    return _compiled(function, no_cpython_wrapper=True, _nrt=False, forceinline=True)


def vectorised(function: _Function) -> _Function:
    """A leaf whose floating-point sums may be taken in any order."""
    return _compiled(function, no_cpython_wrapper=True, _nrt=False, fastmath=True)


def by_class(leaves: Mapping[type, Any]) -> Callable[..., int]:
    """A leaf of three arguments, which is one of `leaves` by the named tuple that comes first."""

    def pick(space: Any, walk: Any, item: Any) -> Any:
        chosen = leaves[space.instance_class]
        return lambda space, walk, item: chosen(space, walk, item)

    def named(space: Any, walk: Any, item: Any) -> Any:
        return leaves[type(space)](space, walk, item)

    overload(named, inline="always", strict=False, jit_options={"_nrt": False})(pick)
    return named


def _compiled(function: _Function, **options: bool) -> _Function:
    decorate = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)
    return cast(_Function, decorate(function))


def _read_stop_flag(_typing_context: Any, flag: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 8)

    return types.int64(flag), emit


stopped: Callable[[hd.Ints], int] = intrinsic(_read_stop_flag)
"""In a kernel, `stopped(context.stop_flag)`. A plain read could be hoisted out of the loop."""


class _PauseClock(event.Listener):  # type: ignore[misc]
    """numba holds its compiler lock both to compile and to load from the cache."""

    def __init__(self) -> None:
        self._pauses: list[AbstractContextManager[None]] = []

    def on_start(self, _event: object) -> None:
        pause = hd.off_clock()
        pause.__enter__()
        self._pauses.append(pause)

    def on_end(self, _event: object) -> None:
        self._pauses.pop().__exit__(None, None, None)


class _Announce(event.Listener):  # type: ignore[misc]
    announced = False

    def on_start(self, compilation: Any) -> None:
        module = compilation.data["dispatcher"].py_func.__module__ or ""
        if not self.announced and module.startswith("hyperdense_plugins"):
            self.announced = True
            logging.getLogger("hyperdense").info(
                "Compiling kernels. This happens once, and does not count against the time limit."
            )

    def on_end(self, _event: object) -> None:
        pass


event.register("numba:compiler_lock", _PauseClock())
event.register("numba:compile", _Announce())
