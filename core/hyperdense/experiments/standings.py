"""How each solver did on one problem."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from hyperdense.model.answers import relative_gap
from hyperdense.model.choice import jsonable
from hyperdense.model.description import Description, Listing
from hyperdense.model.sheet import frame
from hyperdense.model.text import number, percent, printable

SCHEMA_VERSION = 1


@dataclass(frozen=True)
class Trial:
    """One solver's run in a `Comparison`.

    Attributes
    ----------
    solver : str
        The solver's name.
    status : str
        "optimal" or "feasible" if it answered. Otherwise "declined", "failed", "timeout" or
        "crashed".
    objective : number or None
        The value of its answer, if it gave one.
    bound : number or None
        The bound that it claims, if any.
    gap : float or None
        The gap from its objective to its own bound.
    guarantee : str or None
        The worst-case ratio that this run earned, in words.
    seconds : float or None
        The time spent solving, without reading, importing and compiling.
    reason : str or None
        Why there is no answer.

    Examples
    --------
    >>> (trial,) = hd.compare([["jam", "tea"], ["tea"]], k=1, solvers=["popular"]).trials
    >>> trial.solver, trial.objective, trial.reason
    ('popular', 1, None)
    """

    solver: str
    status: Literal["optimal", "feasible", "declined", "failed", "timeout", "crashed"]
    objective: int | float | None = None
    bound: int | float | None = None
    gap: float | None = None
    guarantee: str | None = None
    seconds: float | None = None
    reason: str | None = None


@dataclass(frozen=True)
class Comparison:
    """How each solver did on one question, as `compare` returns it.

    Attributes
    ----------
    problem : str
        The question: "dksh", "mpu" or "min-exp".
    parameters : mapping
        What was asked, such as {"k": 2}.
    maximise : bool
        Whether a higher objective is better.
    trials : tuple of Trial
        In the order in which the solvers ran. `ranked` has the best first.
    unfinished : tuple of str
        The solvers that Ctrl-C left without a trial.

    Examples
    --------
    >>> orders = [["jam", "bun"], ["jam", "bun"], ["tea", "egg"], ["tea", "ham"], ["tea", "pie"]]
    >>> comparison = hd.compare(orders, k=2, solvers=["popular", "auto"])
    >>> comparison.objective, comparison.bound
    (2, 2)
    >>> popular = comparison.trials[0]
    >>> popular.objective, comparison.gap_to_bound(popular), comparison.refutes(popular)
    (0, 1.0, False)
    >>> [trial["solver"] for trial in comparison.to_dict()["trials"]]
    ['auto', 'popular']
    """

    problem: str
    parameters: Mapping[str, Any]
    maximise: bool
    trials: tuple[Trial, ...]
    unfinished: tuple[str, ...] = ()

    @property
    def ranked(self) -> tuple[Trial, ...]:
        """The trials by objective, then proof, then time, with failures and declines last."""
        sign = -1 if self.maximise else 1
        return tuple(
            sorted(
                self.trials,
                key=lambda trial: (
                    trial.objective is None,
                    trial.status == "declined",
                    sign * (trial.objective or 0),
                    trial.status != "optimal",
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
        """Tell whether some solver's answer beats the bound that a trial claims.

        Parameters
        ----------
        trial : Trial
            One of `trials`.

        Returns
        -------
        bool
            True if its bound is thereby shown to be false.
        """
        best, bound = self.objective, trial.bound
        if best is None or bound is None:
            return False
        return best > bound if self.maximise else best < bound

    def gap_to_bound(self, trial: Trial) -> float | None:
        """Measure a trial's objective against the tightest bound of all the solvers.

        Parameters
        ----------
        trial : Trial
            One of `trials`.

        Returns
        -------
        float or None
            The gap, from 0 to 1. None if the trial has no answer, or no solver proved a bound.
        """
        objective, bound = trial.objective, self.bound
        if objective is None or bound is None:
            return None
        return relative_gap(objective, bound)

    def to_dict(self) -> dict[str, Any]:
        """Convert the comparison to plain data.

        Returns
        -------
        dict
            What `compare --json` prints, with the best trial first.
        """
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
        """Convert the trials to a data frame.

        Returns
        -------
        pandas.DataFrame
            A row for each of the "trials" of `to_dict`, the best first.

        Examples
        --------
        >>> hd.compare([["jam"]], k=1, solvers=["popular"]).to_pandas()["solver"].tolist()
        ['popular']
        """
        return frame(self.to_dict()["trials"])

    def _headline(self) -> str:
        asked = ", ".join(f"{name} = {printable(v)}" for name, v in self.parameters.items())
        headline = self.problem + (f" with {asked}" if asked else "")
        if self.objective is not None:
            headline += f": best {number(self.objective)}"
        return headline + ("" if self.bound is None else f", bound {number(self.bound)}")

    def _repr_html_(self) -> str:
        def cell(value: float | None, form: Callable[[float], str] = number) -> str:
            return "-" if value is None else form(value)

        rows: list[tuple[str, ...]] = [
            (
                printable(trial.solver),
                printable(f"{trial.status}: {trial.reason}" if trial.reason else trial.status),
                cell(trial.objective),
                cell(self.gap_to_bound(trial), percent),
                cell(trial.bound) + " (false)" * self.refutes(trial),
                cell(trial.seconds, "{:.3f}".format),
            )
            for trial in self.ranked
        ]
        header = ("solver", "status", "objective", "gap", "bound", "seconds")
        facts = [(printable(name), "interrupted") for name in self.unfinished]
        return Description(self._headline(), facts, [Listing("Solvers", header, rows, 2)]).html()
