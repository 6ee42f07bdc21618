"""Independent pieces of work, side by side."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Self, TypeVar

from hyperdense.model.arrays import Ints

Found = TypeVar("Found")


class Pool:
    """Runs independent tasks side by side, on threads or on the workers of a cluster.

    A solver gets one from `Context.pool`, and uses it in a `with` block. Up to `size` tasks are
    under way at once. Leaving the block cancels those that have not started.

    Examples
    --------
    Within a solver, this pool would be ``context.pool([3, 4])``:

    >>> with hd.Pool([3, 4], stop_flag=[0], size=2) as pool:
    ...     pool.submit(lambda shared, stop_flag, i: shared[i] ** 2, 1).result()
    16
    """

    def __init__(self, shared: object, stop_flag: Ints, size: int) -> None:
        self.size = size
        self._shared, self._stop_flag = shared, stop_flag
        self._threads = ThreadPoolExecutor(size)

    def submit(self, work: Callable[..., Found], *arguments: Any) -> Future[Found]:
        """Schedule the call ``work(shared, stop_flag, *arguments)``.

        It should return soon once ``stop_flag[0]`` is 1. On a cluster it runs elsewhere, and
        perhaps twice. So it must change nothing that it is given, and both it and its result must
        be picklable.
        """
        return self._threads.submit(self._run, work, *arguments)

    def _run(self, work: Callable[..., Found], *arguments: Any) -> Found:
        return work(self._shared, self._stop_flag, *arguments)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._threads.shutdown(cancel_futures=True)
