"""numba's disk cache, with three changes that it has no setting for."""

from hashlib import blake2b
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

_SHARED_SOURCES = blake2b(
    b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
).hexdigest()


class KernelCache(FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, target: Any) -> Any:
        """numba would first import its whole compiler, which a compiled kernel does not need."""
        try:
            rtsys.initialize(target)
            return self._load_overload(signature, target)
        except Exception:
            # These are numba's internals. If they have moved, its own slower way still works.
            return self._load_or_forget(signature, target)

    def _load_or_forget(self, signature: Any, target: Any) -> Any:
        """numba unpickles an index before it sees that it is stale, and a class may be gone."""
        try:
            return super().load_overload(signature, target)
        except (AttributeError, ImportError):
            self.flush()
            return None

    def _index_key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        """numba watches only a kernel's own file, but the kernels here are inlined in others."""
        return *super()._index_key(signature, codegen), _SHARED_SOURCES
