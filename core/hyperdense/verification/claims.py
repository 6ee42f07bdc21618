"""A saved result as a set of claims: reading them, and the verdicts that they get."""

import bz2
import gzip
import json
import lzma
import math
import os
import sys
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal, NamedTuple

from hyperdense.model.answers import relative_gap
from hyperdense.model.errors import InputError
from hyperdense.model.question import KINDS, Question
from hyperdense.results.outcome import SCHEMA_VERSION, WITH_RULES
from hyperdense.solve import clock
from hyperdense.solve.settings import Settings

NUMBER = (int, float)
_MOMENT, _OVERRUN = 0.1, 0.3
_OTHER_DOCUMENTS = {
    "trials": "a comparison",
    "rows": "a benchmark",
}
"""By a field that only that kind has."""
_UNPACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
    ".xz": lzma.decompress,
}


class Judgement(NamedTuple):
    """`search` is a claim that the data does not contradict, but only a solver's search proves."""

    claim: str
    verdict: Literal["confirmed", "search", "unchecked", "refuted"]
    detail: str


class TimeLeft:
    """All the searches of one verification share its time limit."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._deadline = settings, clock.now() + settings.time_limit

    @property
    def is_over(self) -> bool:
        """Whether the counting has gone on so long that no search should start."""
        return clock.now() > self._deadline + _OVERRUN

    def settings(self, **changes: Any) -> Settings:
        """Even a late search gets a moment."""
        seconds = max(self._deadline - clock.now(), min(_MOMENT, self._settings.time_limit))
        return replace(self._settings, **changes, time_limit=seconds)


class Claims:
    """A JSON object from a stranger: each field is checked for its type as it is read."""

    def __init__(self, fields: Any, place: str = "The result") -> None:
        if not isinstance(fields, Mapping):
            raise InputError(f"{place} is not a JSON object. Save a result with -o FILE.json.")
        self.fields, self._place = fields, place

    def get(self, name: str, kinds: type | tuple[type, ...], *, optional: bool = False) -> Any:
        value = self.fields.get(name)
        if value is None and optional:
            return None
        if name not in self.fields:
            raise InputError(f"{self._place} has no {name!r}. Save a result with -o FILE.json.")
        huge = isinstance(value, NUMBER) and not abs(value) < math.inf
        if not isinstance(value, kinds) or isinstance(value, bool) or huge:
            raise InputError(
                f"{self._place} has {value!r:.60} as its {name!r}, which it cannot be."
            )
        return value

    def question(self) -> Question:
        """What the result says that it answers."""
        return Question.from_parameters(self.fields["problem"], self.get("parameters", Mapping))


def read_claims(result: Any, advice: str = "Give the data first and the result last.") -> Claims:
    """From a path, '-', a dict, or anything with `to_dict`."""
    if isinstance(result, str | os.PathLike):
        result = _read_json(os.fspath(result), advice)
    claims = Claims(result.to_dict() if hasattr(result, "to_dict") else result)
    for field, kind in _OTHER_DOCUMENTS.items():
        if field in claims.fields:
            raise InputError(
                f"The result holds {kind}, which verify does not check, nor publish send. Give "
                "the JSON of one question, such as dksh."
            )
    if (version := claims.get("schema_version", int)) not in (SCHEMA_VERSION, WITH_RULES):
        raise InputError(
            f"The result has schema_version {version}, not 1 or 2. Upgrade hyperdense."
        )
    if (problem := claims.get("problem", str)) not in KINDS:
        raise InputError.unknown("problem in the result:", problem, KINDS)
    return claims


def _read_json(name: str, advice: str) -> Any:
    path = Path(name).expanduser()
    try:
        if path.suffix.lower() == ".zip":
            with zipfile.ZipFile(path) as archive:
                return json.loads(archive.read(archive.namelist()[0]))
        raw = sys.stdin.buffer.read() if name == "-" else path.read_bytes()
        return json.loads(_UNPACKERS.get(path.suffix.lower(), bytes)(raw))
    except (OSError, EOFError, IndexError, lzma.LZMAError, zipfile.BadZipFile) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read the result {name}: {reason}.") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not JSON ({error}). {advice}") from error


def untried(claim: str) -> Judgement:
    return Judgement(claim, "unchecked", "no time was left to search; raise --time-limit")


def judged(claim: str, faults: Iterable[str], detail: str) -> Judgement:
    """Refuted by the first of `faults`, or confirmed as `detail` says."""
    fault = next(iter(faults), None)
    return (
        Judgement(claim, "confirmed", detail)
        if fault is None
        else Judgement(claim, "refuted", fault)
    )


def status_faults(row: Claims, maximise: bool) -> Iterator[str]:
    """Whether the bound, the gap and the status agree with the objective."""
    objective, status = row.get("objective", NUMBER), row.get("status", str)
    bound, gap = (row.get(name, NUMBER, optional=True) for name in ("bound", "gap"))
    if bound is None:
        if status != "feasible" or gap is not None:
            yield f"the status is {status!r} and the gap is {gap}, but there is no bound"
        return
    if bound < objective if maximise else bound > objective:
        yield f"the objective {objective:,} is beyond the bound {bound:,}"
    true_gap = relative_gap(*(x if isinstance(x, int) else Fraction(x) for x in (objective, bound)))
    if gap is None or abs(gap) > 1 or not math.isclose(gap, true_gap, abs_tol=1e-12):
        yield f"the gap is {true_gap:.6g}, not {gap}"
    if status != ("feasible" if gap or bound != objective else "optimal"):
        yield f"the status is {status!r}, with the objective {objective:,} and the bound {bound:,}"
