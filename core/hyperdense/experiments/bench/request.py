"""`bench`, from its arguments to what it must run."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack

from hyperdense.api.call import Call
from hyperdense.api.placement import connecting, whole
from hyperdense.experiments.bench.campaign import Agenda, Campaign
from hyperdense.experiments.bench.instances import named
from hyperdense.experiments.bench.journal import Journal
from hyperdense.experiments.bench.records import Records
from hyperdense.experiments.bench.sizes import questions_of, several
from hyperdense.experiments.bench.table import Benchmark
from hyperdense.experiments.contestants import lined_up, without_solver
from hyperdense.io.inputs import Scan
from hyperdense.model import numbers
from hyperdense.model.errors import Interrupted
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.options.catalogue import taking_keywords
from hyperdense.plugin import roles
from hyperdense.plugin.registry import require_added_plugins

if TYPE_CHECKING:
    from hyperdense.options import typed


@taking_keywords("bench", solver=roles.DEFAULT)
def bench(
    instances: Any = None,
    k: int | Iterable[int] | None = None,
    **keywords: "Unpack[typed.BenchKeywords]",
) -> Benchmark:
    """Run several solvers on many instances, sizes and seeds, with a row for each run.

    `instances` is a folder or a pattern, each of whose files is one, or a list of those and of
    anything that `load` reads, or a dict of them by name. A folder that a source reads as one input
    is one instance, and `whole` settles any doubt. Each run is as in `compare`, and so are several
    settings of a solver. With no size, an instance that comes with a budget is asked `dksh` within
    it, and any other `min_exp`. One that cannot be read, or cannot take a size, only has rows with
    the status "skipped".

    >>> orders = [["jam", "bun"], ["jam", "bun"], ["tea", "egg"], ["tea", "ham"], ["tea", "pie"]]
    >>> benchmark = hd.bench({"shop": orders}, k=[2, 3], solvers=["popular"])
    >>> [(row["instance"], row["k"], row["objective"]) for row in benchmark.rows]
    [('shop', 2, 0), ('shop', 3, 2)]
    """
    call = Call("bench", None, without_solver("bench", keywords), k=k)
    given, reading = call.given, call.scan.options
    require_added_plugins(call.registry)
    (first, contestants), sizes = lined_up(call), questions_of(call.asked())
    inputs = named(list(call.scan.inputs) if instances is None else instances, call)
    seeds = several(given.get("seeds"), "seeds") or [first.seed]
    seeds = list(dict.fromkeys(numbers.whole(seed, "A seed", least=0) for seed in seeds))
    records = Records(given.get("best_known"), sizes)
    agenda = Agenda(inputs, sizes, contestants, "solvers" in given, seeds, records)
    journal = Journal(given.get("resume"))
    with connecting(first, [each.solver for each in contestants]) as how:

        def read(data: Any) -> Hypergraph:
            return whole(Scan.of(data).adding(**reading), how, "A benchmark")

        found = Campaign(agenda, how, journal).run(read)
    if not found.complete:
        raise Interrupted(found)
    return found
