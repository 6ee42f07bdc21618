"""How each solver did on one problem."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from hyperdense.model.answers import relative_gap
from hyperdense.model.fields import jsonable
from hyperdense.model.text import number, percent, printable
from hyperdense.present.facts import Excerpt, Fact, Presentation
from hyperdense.present.tables import frame

SCHEMA_VERSION = 1


@dataclass(frozen=True)
class Trial:
    """One solver's run in a `Comparison`.

    Its `status` is "optimal" or "feasible" if it answered. Otherwise it is "declined", "failed",
    "timeout" or "crashed", and `reason` says why. The `gap` is to its own bound, and `seconds`
    leave out reading, importing and compiling. `found_after` is how many of them had passed when
    the solver first reported an answer as good as its last, or else returned it. If a solver ran
    with several settings, `solver` has this one after its name, as in "anneal heat=0.1".
    """

    solver: str
    status: Literal["optimal", "feasible", "declined", "failed", "timeout", "crashed"]
    objective: int | float | None = None
    bound: int | float | None = None
    gap: float | None = None
    guarantee: str | None = None
    seconds: float | None = None
    reason: str | None = None
    found_after: float | None = None


@dataclass(frozen=True)
class Comparison:
    """How each solver did on one question, as `compare` returns it.

    `trials` are in the order in which the solvers ran, and `unfinished` names the solvers that
    Ctrl-C left without one.
    """

    problem: str
    parameters: Mapping[str, Any]
    maximise: bool
    trials: tuple[Trial, ...]
    unfinished: tuple[str, ...] = ()

    @property
    def ranked(self) -> tuple[Trial, ...]:
        """The trials by objective, proof, `found_after` and time. Those with no answer are last."""
        sign = -1 if self.maximise else 1
        return tuple(
            sorted(
                self.trials,
                key=lambda trial: (
                    trial.objective is None,
                    trial.status == "declined",
                    sign * (trial.objective or 0),
                    trial.status != "optimal",
                    trial.found_after or 0,
                    trial.seconds or 0,
                ),
            )
        )

    @property
    def objective(self) -> int | float | None:
        """The best objective that any solver found, or None if none answered."""
        return self.ranked[0].objective if self.trials else None

    @property
    def bound(self) -> int | float | None:
        """The tightest bound that any solver proved and no answer refutes, or None."""
        bounds = [t.bound for t in self.trials if t.bound is not None and not self.refutes(t)]
        return (min if self.maximise else max)(bounds, default=None)

    def refutes(self, trial: Trial) -> bool:
        """Whether some solver's answer beats the bound that this trial claims."""
        best, bound = self.objective, trial.bound
        if best is None or bound is None:
            return False
        return best > bound if self.maximise else best < bound

    def gap_to_bound(self, trial: Trial) -> float | None:
        """From a trial's objective to the tightest bound of all the solvers, if it has both."""
        objective, bound = trial.objective, self.bound
        if objective is None or bound is None:
            return None
        return relative_gap(objective, bound)

    def to_dict(self) -> dict[str, Any]:
        """What `compare --json` prints, with the best trial first."""
        return {
            "schema_version": SCHEMA_VERSION,
            "problem": self.problem,
            "parameters": {name: jsonable(value) for name, value in self.parameters.items()},
            "objective": self.objective,
            "bound": self.bound,
            "trials": [
                asdict(trial)
                | {"gap_to_bound": self.gap_to_bound(trial), "refuted": self.refutes(trial)}
                for trial in self.ranked
            ],
            "unfinished": list(self.unfinished),
        }

    def to_pandas(self) -> Any:
        """The "trials" of `to_dict` as a data frame."""
        return frame(self.to_dict()["trials"])

    def _present(self) -> Presentation:
        def cell(value: float | None, form: Callable[[float], str] = number) -> str:
            return "-" if value is None else form(value)

        asked = ", ".join(f"{name} = {printable(v)}" for name, v in self.parameters.items())
        headline = self.problem + (f" with {asked}" if asked else "")
        headline += "" if self.objective is None else f": best {number(self.objective)}"
        headline += "" if self.bound is None else f", bound {number(self.bound)}"
        answered = [trial for trial in self.ranked if trial.objective is not None]
        rows = [
            (
                printable(trial.solver),
                printable(trial.guarantee or "-"),
                cell(trial.objective),
                cell(self.gap_to_bound(trial), percent),
                cell(trial.bound),
                cell(trial.found_after, "{:.3f}".format),
                cell(trial.seconds, "{:.3f}".format),
            )
            for trial in answered
        ]
        keys = ("solver", "guarantee", "objective", "gap", "bound", "found_after", "seconds")
        titles = {key: key.replace("_", " ") for key in keys}
        table = Excerpt.of("trials", "", titles, rows, ("text", "text"))
        table = table._replace(
            tones=["good" if t.objective == self.objective else "" for t in answered]
        )
        false = "its bound is false: another solver's answer beats it"
        said = [(t.solver, false) for t in answered if self.refutes(t)]
        said += [(t.solver, f"{t.status}: {t.reason}") for t in self.ranked if t not in answered]
        said += [(name, "interrupted") for name in self.unfinished]
        facts = [Fact("trial", printable(text), title=printable(name)) for name, text in said]
        return Presentation("", headline, facts, [table] * bool(rows))

    def _repr_html_(self) -> str:
        return self._present().described().html()
