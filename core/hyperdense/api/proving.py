"""`--proof`: solve, have the prover state the bound, and write its two files."""

import logging
import os
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import replace
from fractions import Fraction
from typing import Any

from hyperdense.api.call import Call
from hyperdense.io.output import Target
from hyperdense.model.answers import in_user_units, relative_gap
from hyperdense.model.errors import InputError, PluginError, blamed_on
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.program import Program, refuse_program
from hyperdense.model.question import Question
from hyperdense.plugin import roles
from hyperdense.results.answer.proof import WrittenProof
from hyperdense.results.answer.result import Result
from hyperdense.solve import clock
from hyperdense.solve.context import Context, Run, require_taken
from hyperdense.solve.settings import Settings
from hyperdense.solve.streams import follow

_log = logging.getLogger("hyperdense")
_Statement = tuple[int, str, Iterable[str], Iterable[str]]
"""A bound in the objective's numerators, the checker's verdict, the model and the steps."""


def proof_files(name: Any, inputs: Iterable[Any]) -> list[str]:
    """The names of the model and the steps. Raises if either cannot or must not be written."""
    stem = os.fspath(name) if isinstance(name, str | os.PathLike) else None
    if not isinstance(stem, str) or os.path.basename(stem) in ("", "-", ".", "..") or "\0" in stem:
        raise InputError(f"--proof takes a name for its two files, not {name!r:.60}.")
    stem = os.path.splitext(stem)[0] if stem.endswith(roles.PROOF_ENDINGS) else stem
    files, inputs = [os.path.expanduser(stem) + x for x in roles.PROOF_ENDINGS], list(inputs)
    for target in map(Target, files):
        target._require_apart(inputs)
        target.check()
    return files


class Proving:
    """It refuses what it can as it is made, before any input is read."""

    def __init__(self, name: Any, question: Question, settings: Settings, call: Call) -> None:
        refuse_program(question.kind, question.for_new_data, "--proof")
        if question.has_gates:
            raise InputError(
                "--proof cannot count substitutes, parts or near misses. Leave it out. "
                "-o FILE.lp writes the question for another solver."
            )
        if roles.PROOF not in settings.registry.solvers:
            raise InputError(f"--proof needs the solver {roles.PROOF!r}. See `hyperdense plugins`.")
        given = [*call.scan.inputs, *call.scan.options.values()]
        given += [value for key, value in call.given.items() if key != "proof"]
        named = (x for each in given for x in (each if isinstance(each, list | tuple) else [each]))
        self._name = name
        proof_files(name, (x for x in named if isinstance(x, str | os.PathLike)))

    def answer(
        self, h: Hypergraph, solve: Callable[[Settings], tuple[Result, bool]], settings: Settings
    ) -> tuple[Result, bool]:
        """The solver has half of the time, and the prover whatever is left."""
        files, started = proof_files(self._name, h.origin.paths), clock.now()
        result, interrupted = solve(replace(settings, time_limit=settings.time_limit / 2))
        own = {key: x for key, x in settings.options.items() if "." in key}
        run = Run(replace(settings, solver=roles.PROOF, options=own), started + settings.time_limit)
        if interrupted:
            run.stop()
        try:
            proven, is_cut = _with_proof(result, files, run, started)
        except KeyboardInterrupt:
            _log.warning("No proof was written. Any files named %s and %s are older.", *files)
            return result, True
        return proven, interrupted or is_cut


def _with_proof(result: Result, files: list[str], run: Run, started: float) -> tuple[Result, bool]:
    """A bound that is tighter than the solver's becomes the result's own."""
    solved, program = clock.now(), result.program()
    (bound, verdict, *texts), is_cut = _best_statement(run, program, result, started)
    objective = program.objective(result.vertex_ids)
    limit = Fraction(bound, program.coefficients.denominator) / program.measure
    if limit < objective:
        raise PluginError(f"The solver {roles.PROOF!r} states a bound that the answer beats.")
    # Neither file is replaced until both are written.
    with ExitStack() as stack, blamed_on("solver", roles.PROOF):
        for name, text in zip(files, texts, strict=True):
            stream = stack.enter_context(Target(name).open())
            for piece in text:
                stream.write(piece.encode("utf-8", "backslashreplace"))
    shown, seconds = in_user_units(program, objective, limit)[1], round(clock.now() - solved, 4)
    assert shown is not None
    proof = WrittenProof(files[0], files[1], shown, limit == objective, verdict, seconds)
    if result.bound is None or shown < result.bound or proof.optimal:
        status: Any = "optimal" if proof.optimal else result.status
        is_rounding = result.rounding_only and not proof.optimal
        gap = relative_gap(objective, limit)
        result = replace(result, bound=shown, gap=gap, status=status, rounding_only=is_rounding)
    return replace(result, proof=proof), is_cut


def _best_statement(
    run: Run, program: Program, result: Result, started: float
) -> tuple[_Statement, bool]:
    """And whether Ctrl-C cut the prover short. Its first statement is waited for."""
    require_taken(run.registry, roles.PROOF, program)
    context = Context(run, program, roles.PROOF, {}, start=result.vertex_ids)
    prover: Any = run.registry.solver(roles.PROOF)
    with blamed_on("solver", roles.PROOF):
        statements = iter(prover.solve(program, context))
        latest = [next(statements)]
    ending = follow(run, lambda: statements, lambda found: latest.__setitem__(0, found), started)
    return latest[0], ending == "interrupted"
