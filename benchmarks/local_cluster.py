"""A Dask scheduler and worker processes on loopback, for the benchmark and the tests."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import dask
from distributed import Client, LocalCluster

_SETTINGS = {
    "distributed.nanny.pre-spawn-environ.DASK_LOGGING__DISTRIBUTED": "critical",
    # Otherwise a worker that is down again 15 s after it first died is never restarted.
    "distributed.deploy.lost-worker-timeout": "1d",
    # On early releases of Python 3.11 the profiler can freeze a worker (dask/distributed#8616).
    "distributed.worker.profile.enabled": False,
    "distributed.scheduler.worker-ttl": "60s",
}


@contextmanager
def local_cluster(workers: int, memory: str | None = None) -> Iterator[Client]:
    # `silence_logs` would silence the handlers of every other library too.
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    with (
        dask.config.set(_SETTINGS),
        LocalCluster(
            host="127.0.0.1",
            n_workers=workers,
            threads_per_worker=1,
            memory_limit=memory,
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=False,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client
