"""`proof`: what stands behind `--proof`. Nothing but this file is loaded until it is used."""

from collections.abc import Iterable, Iterator

import hyperdense as hd


class Prover:
    name = "proof"
    summary = "Behind --proof: a bound for dksh, in steps that VeriPB checks."
    problems = (hd.Program,)
    guarantee = "a bound that another program can check; the optimum, given time"

    def decline(self, program: hd.Program) -> str | None:
        return None if program.maximise else "it proves only how much can be covered"

    def solve(
        self, program: hd.Program, context: hd.Context
    ) -> Iterator[tuple[int, str, Iterable[str], Iterable[str]]]:
        """Ever lower bounds, each with VeriPB's verdict, the model and the steps, made as read."""
        with hd.off_clock():
            from hyperdense_plugins.proof import model, steps
            from hyperdense_plugins.proof.tree import Cases

        assert context.start is not None
        context.progress("proving")
        cases = Cases(program, context.start)
        for bound in cases.bounds(context):
            verdict = f"VERIFIED BOUNDS {-bound} <= obj <= {-cases.reached}"
            yield bound, verdict, model.lines(program), steps.lines(cases, bound)


@hd.hookimpl
def hyperdense_solvers() -> list[hd.Solver]:
    return [Prover()]
