"""`load`, on the workers."""

import os
from functools import partial
from operator import attrgetter
from typing import Any

from hyperdense.cluster.connection import Cluster
from hyperdense.cluster.shards import Sharded, vertex_table
from hyperdense.io.inputs import Scan
from hyperdense.io.plausibility import judged
from hyperdense.io.relabelling import Relabelling, Renaming
from hyperdense.io.sources import Loading, can_be_read_again, stamped
from hyperdense.model.errors import InputError, blamed_on
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.labels import Labels
from hyperdense.plugin import options as plugin_options
from hyperdense.plugin.registry import Registry


def read(scan: Scan, registry: Registry, client: Any) -> Sharded | None:
    """None if the input's source does not offer it in shards."""
    # An object in memory needs no cluster to be read.
    if not all(isinstance(x, str | os.PathLike) and can_be_read_again(x) for x in scan.inputs):
        return None
    loading = Loading(scan.inputs, registry, scan.options)
    source = loading.source
    if source is None or not hasattr(source, "shards") or "catalog" in loading.asked:
        return None
    options = plugin_options.build(source, loading.options_of(source))
    with blamed_on("source", source.name):
        delayed = source.shards(loading.request, options)
    if delayed is None:
        return None
    steps = loading.steps
    if flags := steps.needing_whole:
        raise InputError(f"{flags[0]} cannot be used on an input that a cluster reads in parts.")
    cluster, relabelling, decimals = Cluster(client), loading.relabelling, loading.request.decimals
    parts = [cluster.submit(stamped, h, source.name, decimals) for h in cluster.start(delayed)]
    parts[0] = cluster.submit(partial(judged, relabelling=relabelling), parts[0])
    table = vertex_table(cluster, parts)
    if relabelling:
        steps = steps._replace(
            plan=cluster.result(cluster.submit(partial(_plan, relabelling), table))
        )
    table = cluster.submit(steps.applied, table, loading.cost_table())
    data = Sharded(cluster, [cluster.submit(steps.applied, h) for h in parts], table)
    named = loading.asked.get("names") is not None
    labels = data.of_table(attrgetter("vertex_labels")) if named else Labels([])
    origin = steps.plan.noted(data.origin) if steps.plan else data.origin
    data.origin = loading.finished(origin, labels)
    return data


def _plan(relabelling: Relabelling, table: Hypergraph) -> Renaming:
    """On a worker, which holds labels in a column of one type."""
    plan = relabelling.plan(table.vertex_labels)
    merged = (plan.changes.get(label, label) for label in table.vertex_labels)
    if len(kinds := {type(label).__name__ for label in merged if label is not None}) > 1:
        raise InputError(
            f"The merges leave labels of the types {' and '.join(sorted(kinds))}, and a cluster "
            "needs one type. Merge each label into one that the input has."
        )
    return plan
