"""numba's disk cache, with changes that it has no setting for.

They rest on its private parts, which saves a quarter of a small command's time. If those have
moved, `cached` gives numba's public cache instead.
"""

import logging
import pickle
import zlib
from contextlib import suppress
from functools import cache
from hashlib import blake2b
from pathlib import Path
from typing import Any

try:
    from numba.core.caching import FunctionCache
    from numba.core.runtime import rtsys
except ImportError:
    FunctionCache = object

_PRIVATE = ("load_overload", "save_overload", "flush", "_load_overload", "_index_key")
_SHARED_SOURCES = blake2b(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
).hexdigest()


def cached(dispatcher: Any) -> Any:
    """With no folder to write to, not even the user's cache, every process compiles."""
    with suppress(RuntimeError):
        if hasattr(dispatcher, "_cache") and all(hasattr(FunctionCache, x) for x in _PRIVATE):
            with suppress(TypeError, AttributeError):
                dispatcher._cache = KernelCache(dispatcher.py_func)
                return dispatcher
        dispatcher.enable_caching()
    return dispatcher


class _Sealed:
    """numba's files of a kernel, with a checksum. Damaged machine code would crash the process."""

    def __init__(self, files: Any) -> None:
        self._save, self._load, self._dump = files.save, files.load, files._dump
        self.flush = files.flush

    def save(self, key: Any, compiled: Any) -> None:
        content = self._dump((key, compiled))
        self._save(key, (zlib.crc32(content), content))

    def load(self, key: Any) -> Any:
        if (sealed := self._load(key)) is None:
            return None
        if zlib.crc32(sealed[1]) != sealed[0]:
            raise ValueError("The checksum is wrong.")
        # Two processes that save at once may give one file to two kernels.
        own, compiled = pickle.loads(sealed[1])
        return compiled if own == key else None


class KernelCache(FunctionCache):  # type: ignore[misc]
    """A cache only saves time, so no fault of it may stop a solve."""

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file: Any = _Sealed(self._cache_file)

    def load_overload(self, signature: Any, target: Any) -> Any:
        """numba would first import its whole compiler, which a compiled kernel does not need."""
        try:
            rtsys.initialize(target)
            return self._load_overload(signature, target)
        except Exception:
            return self._load_or_forget(signature, target)

    def _load_or_forget(self, signature: Any, target: Any) -> Any:
        """numba unpickles an index before it sees that it is stale, and a class may be gone."""
        try:
            return super().load_overload(signature, target)
        except Exception as error:
            if not isinstance(error, AttributeError | ImportError):
                _note()
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            super().save_overload(signature, compiled)
        except Exception:
            _note()

    def _index_key(self, *arguments: Any) -> tuple[Any, ...]:
        """numba watches only a kernel's own file, but the kernels here are inlined in others."""
        return *super()._index_key(*arguments), _SHARED_SOURCES


@cache
def _note() -> None:
    logging.getLogger("hyperdense").warning(
        "The cache of compiled kernels is damaged or cannot be written, so they are compiled "
        "again. If this goes on, free some room, or set NUMBA_CACHE_DIR to another folder."
    )
