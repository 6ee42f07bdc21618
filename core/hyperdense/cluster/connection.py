"""A Dask client, with its failures put into words."""

import pickle
import platform
import socket
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from pkgutil import resolve_name
from typing import Any

from hyperdense import __version__
from hyperdense.model.errors import HyperdenseError, InputError, PluginError
from hyperdense.plugin.registry import Registry
from hyperdense.solve.parcels import packed, unopened

try:
    import distributed
except ImportError:
    raise InputError("A scheduler needs Dask: pip install 'hyperdense[cluster]'.") from None

Task = Any
"""A `distributed.Future`."""

_PROBE_SECONDS, _CONNECT_SECONDS = 3, 10
_WORKER_SECONDS = 20
"""How long a cluster may have no worker, while one starts or restarts."""
_FAN_IN, _TRIES = 8, 3


class LostError(HyperdenseError):
    """The cluster could not finish a task, through no fault of the input."""


class Cluster:
    def __init__(self, client: Any) -> None:
        self.client = client

    def workers(self) -> dict[str, int]:
        """Each worker's address and threads. Waits for the first."""
        deadline = time.monotonic() + _WORKER_SECONDS
        with self._in_words():
            while not (found := self.client.nthreads()):
                if time.monotonic() > deadline:
                    raise LostError(
                        f"The Dask scheduler has had no worker for {_WORKER_SECONDS} s. "
                        f"Start one: dask worker {self.client.scheduler.address}"
                    )
                time.sleep(0.2)
        return dict(found)

    def submit(self, work: Callable[..., Any], *arguments: Any, near: str | None = None) -> Task:
        """`work` must depend on its arguments alone: Dask runs it again if its worker dies."""
        place = {"workers": [near], "allow_other_workers": True} if near else {}
        with self._in_words():
            return self.client.submit(work, *arguments, pure=False, **place)

    def start(self, delayed: Sequence[Any]) -> list[Task]:
        with self._in_words():
            return list(self.client.compute(list(delayed)))

    def fold(self, merge: Callable[..., Any], tasks: Sequence[Task]) -> Task:
        """Merge a few at a time, in order, so that no worker holds them all."""
        groups = (tasks[i : i + _FAN_IN] for i in range(0, len(tasks), _FAN_IN))
        merged = [self.submit(merge, *group) for group in groups]
        return merged[0] if len(merged) == 1 else self.fold(merge, merged)

    def share(self, value: object) -> Task:
        """Send a value once. The scheduler keeps it, so unlike `scatter` it outlives any worker."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self.submit(pickle.loads, pickle.dumps(value, pickle.HIGHEST_PROTOCOL))

    def result(self, task: Task, tick: Callable[[], None] = lambda: None) -> Any:
        """Wait for a task, calling `tick` meanwhile. Its own errors are raised as they are."""
        pause, checked = 0.001, time.monotonic()
        while task.status not in ("finished", "error", "cancelled"):
            tick()
            time.sleep(pause := min(1.5 * pause, 0.05))
            if time.monotonic() > checked + 1:
                self.workers()
                checked = time.monotonic()
        with self._in_words():
            return task.result()

    def require(self, registry: Registry, solvers: Sequence[str] = ()) -> None:
        """Refuse to start unless every worker has this Python, this hyperdense and the solvers.

        Until that is known, a worker is sent only functions of the standard library, by name.
        Bytecode from another Python would kill it.
        """
        python = ".".join(platform.python_version_tuple()[:2])
        for worker, theirs in self._on_each(platform.python_version_tuple).items():
            if isinstance(theirs, Exception) or ".".join(theirs[:2]) != python:
                has = theirs if isinstance(theirs, Exception) else ".".join(theirs[:2])
                raise HyperdenseError(
                    f"The worker {worker} needs Python {python}, as here, and has {has}."
                )
        for worker, theirs in self._on_each(resolve_name, "hyperdense:__version__").items():
            if theirs != __version__:
                has = "none" if isinstance(theirs, Exception) else theirs
                raise HyperdenseError(
                    f"The worker {worker} needs hyperdense {__version__}, and has {has}."
                )
        parcels = {name: packed(registry.solver(name)) for name in solvers}
        for worker, lacking in self._on_each(unopened, parcels).items():
            if isinstance(lacking, Exception):
                raise HyperdenseError(f"The worker {worker} cannot check its plugins: {lacking!r}.")
            for name, cause in lacking.items():
                owners = (p.distribution or p.name for p in registry.plugins if name in p.solvers)
                raise PluginError(
                    f"The worker {worker} lacks the plugin {next(owners, name)!r}, which has the "
                    f"solver {name!r} ({cause}). Install it on every worker."
                )

    def _on_each(self, function: Callable[..., Any], *arguments: Any) -> dict[str, Any]:
        """What each worker returns or raises. One that is lost meanwhile may be restarting."""
        for _ in range(_TRIES):
            self.workers()
            with self._in_words():
                found = self.client.run(function, *arguments, on_error="return")
            if not (lost := [worker for worker, x in found.items() if isinstance(x, OSError)]):
                return dict(found)
            time.sleep(1)
        raise LostError(f"The Dask worker {lost[0]} was lost while it was being checked.")

    @contextmanager
    def _in_words(self) -> Iterator[None]:
        try:
            yield
        except distributed.KilledWorker:
            raise LostError(
                "One task has killed several Dask workers, most likely by using up their memory. "
                "Give each worker more, or split the input into smaller files."
            ) from None
        except (CancelledError, distributed.comm.CommClosedError) as error:
            raise LostError(
                "The Dask cluster has lost the work: its scheduler, or every worker, has gone."
            ) from error
        except Exception as error:
            if self.client.status == "running" or isinstance(error, HyperdenseError):
                raise
            raise LostError("The connection to the Dask scheduler is closed.") from error


@contextmanager
def connected(scheduler: Any) -> Iterator[Cluster]:
    """`scheduler` is an address, or a Client, which is left open."""
    with ExitStack() as stack:
        if isinstance(scheduler, str) and scheduler.strip():
            scheduler = _client(scheduler.strip())
            stack.callback(scheduler.close)
        if not isinstance(scheduler, distributed.Client) or scheduler.asynchronous:
            raise InputError(
                "The scheduler must be an address such as tcp://host:8786, or a synchronous "
                f"distributed.Client, not {scheduler!r:.60}."
            )
        yield Cluster(scheduler)


def _client(address: str) -> Any:
    if "@" in address:
        raise InputError("A scheduler's address takes no login. Give it as tcp://host:8786.")
    try:
        # Dask retries a closed port until its timeout, which must be long for a busy scheduler.
        if not address.startswith("inproc:"):
            place = distributed.comm.get_address_host_port(address)
            socket.create_connection(place, _PROBE_SECONDS).close()
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (ValueError, TypeError, OverflowError) as error:
        raise InputError(
            f"Cannot use the scheduler {address!r}: {error}. Give it as tcp://host:8786."
        ) from None
    except (OSError, RuntimeError) as error:
        raise HyperdenseError(
            f"Cannot reach a Dask scheduler at {address}. Check the address, or start one with "
            "`dask scheduler`. Without --scheduler the work is done here."
        ) from error
    return client
