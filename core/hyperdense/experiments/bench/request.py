"""`bench`, from its arguments to a plan."""

import os
from collections.abc import Iterable
from typing import Any, Unpack

from hyperdense.api.keywords import Asked, spelling_out_settings
from hyperdense.api.placement import connecting, in_memory, opened
from hyperdense.experiments.bench.campaign import Campaign, Plan
from hyperdense.experiments.bench.instances import named, side_files
from hyperdense.experiments.bench.journal import Journal
from hyperdense.experiments.bench.records import Records
from hyperdense.experiments.bench.sizes import several, sizes_of
from hyperdense.experiments.bench.table import Benchmark
from hyperdense.experiments.comparison import settings_for
from hyperdense.io.inputs import rescanned
from hyperdense.model.errors import Interrupted
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.numbers import Amount, whole
from hyperdense.plugin.registry import installed, require_added_plugins
from hyperdense.solve.settings import Keywords, Settings


@spelling_out_settings(but="solver")
def bench(
    instances: Any,
    k: int | Iterable[int] | None = None,
    *,
    budget: Amount | Iterable[Amount] | None = None,
    p: Amount | Iterable[Amount] | None = None,
    solvers: Iterable[str] | None = None,
    seeds: Iterable[int] | None = None,
    best_known: str | os.PathLike[str] | None = None,
    resume: str | os.PathLike[str] | None = None,
    **settings: Unpack[Asked],
) -> Benchmark:
    """Run several solvers on many instances, sizes and seeds, with a row for each run.

    Each run is as in `compare`: it has the whole time limit, and a crash or a hang is only a row.
    Give at most one of `k`, `budget` and `p`. With none of them, an instance that comes with a
    budget is asked `dksh` within it, and any other is asked `min_exp`.

    Parameters
    ----------
    instances : path, list or dict
        A folder or a pattern, each of whose files is an instance, or a list of those and of
        anything that `load` reads. A dict gives each instance its name.
    k : int or iterable of int, optional
        Ask `dksh` for each of these numbers of vertices.
    budget : number or iterable of numbers, optional
        Ask `dksh` within each of these budgets.
    p : number, str or an iterable of them, optional
        Ask `mpu` for each of these weights, or shares such as "80%".
    solvers : iterable of str, optional
        The names of the solvers to run. By default, all that answer this question.
    seeds : iterable of int, optional
        Repeat each run with each of these seeds. By default there is only `seed`.
    best_known : path, optional
        A CSV file of objectives known from elsewhere, with the columns `instance` and
        `best_known`, and `k`, `budget` or `p` if there are several sizes.
    resume : path, optional
        A file that keeps each run as it ends. A run that it already holds is not repeated.
    **settings
        How to solve, such as `time_limit` and `scheduler`. ``help()`` lists them all.

    Returns
    -------
    Benchmark
        The rows, and each solver's wins and mean gap. `save` writes it as CSV, Markdown, LaTeX,
        JSON or a picture of its performance profiles.

    Raises
    ------
    InputError
        If a file is missing or nothing can be run. An instance that cannot be read, or cannot take
        a size, only has rows with the status "skipped".
    Interrupted
        On Ctrl-C. Its `result` holds the rows so far.

    Examples
    --------
    >>> orders = [["jam", "bun"], ["jam", "bun"], ["tea", "egg"], ["tea", "ham"], ["tea", "pie"]]
    >>> benchmark = hd.bench({"shop": orders}, k=[2, 3], solvers=["popular"])
    >>> [(row["instance"], row["k"], row["objective"]) for row in benchmark.rows]
    [('shop', 2, 0), ('shop', 3, 2)]
    """
    reading = {name: v for name, v in settings.items() if name not in Keywords.__annotations__}
    solving = {name: v for name, v in settings.items() if name not in reading}
    require_added_plugins(settings.get("registry") or installed())
    first, names = settings_for("bench", solvers, solving)
    sizes = sizes_of(k, budget, p)
    inputs = named(instances, [*filter(None, (best_known, resume)), *side_files(reading)])
    chosen, records = seeds_of(seeds, first), Records(best_known, sizes)
    plan = Plan(inputs, sizes, names, solvers is not None, chosen, records)
    journal = Journal(resume)
    with connecting(first, names) as how:

        def read(data: Any) -> tuple[Hypergraph, Settings]:
            data = rescanned(data, **reading) if reading else data
            return in_memory(opened(data, how.registry, how.scheduler), how, "A benchmark"), how

        found = Campaign(plan, how, journal).run(read)
    if not found.complete:
        raise Interrupted(found)
    return found


def seeds_of(seeds: Iterable[int] | None, settings: Settings) -> list[int]:
    given = several(seeds, "seeds") or [settings.seed]
    return list(dict.fromkeys(whole(seed, "A seed", least=0) for seed in given))
