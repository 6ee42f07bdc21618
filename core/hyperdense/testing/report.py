"""What the kit found."""

from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass
from typing import Any, Literal

from hyperdense.model.errors import HyperdenseError, InputError

SCHEMA_VERSION = 1


@dataclass(frozen=True)
class Check:
    """One check in a `Report`.

    Attributes
    ----------
    name : str
        What was checked, such as "feasibility".
    status : {"passed", "failed", "skipped"}
        It is "skipped" if you asked for that, or if there was nothing to try it on.
    detail : str
        What was shown, what went wrong, or why it was skipped.
    example : str or None
        For a failure, Python code that builds the smallest failing instance that was found.
    """

    name: str
    status: Literal["passed", "failed", "skipped"]
    detail: str
    example: str | None = None


@dataclass(frozen=True)
class Report:
    """What a function of the kit found, which prints as a line for each check.

    `subject` says in words what was tested, and `checks` includes those that were skipped.
    """

    subject: str
    checks: tuple[Check, ...]

    @property
    def passed(self) -> bool:
        """Whether no check failed."""
        return all(check.status != "failed" for check in self.checks)

    def to_dict(self) -> dict[str, Any]:
        """The report as the plain data that `check --json` prints."""
        return {
            "schema_version": SCHEMA_VERSION,
            "subject": self.subject,
            "passed": self.passed,
            "checks": [asdict(check) for check in self.checks],
        }

    def __str__(self) -> str:
        lines = [f"{self.subject} {'passed' if self.passed else 'failed'}."]
        if 2 * (skipped := sum(x.status == "skipped" for x in self.checks)) > len(self.checks):
            lines[0] += f" But {skipped} of its {len(self.checks)} checks were skipped."
        width = max(len(check.name) for check in self.checks)
        for check in self.checks:
            lines.append(f"{check.status:7}  {check.name:{width}}  {check.detail}")
            if check.example:
                lines += ["", *(f"    {line}" for line in check.example.split("\n")), ""]
        return "\n".join(lines).rstrip()


class ConformanceError(HyperdenseError, AssertionError):
    """A check failed. It is an `AssertionError`, so a test runner shows it as a failure.

    Its `report` has all the checks, including those that passed.
    """

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.report = report


def wanted(names: Collection[str], skip: Iterable[str]) -> list[str]:
    """`names` without those in `skip`."""
    left_out = [skip] if isinstance(skip, str) else list(skip)
    for name in left_out:
        if name not in names:
            raise InputError.unknown("check", name, names)
    return [name for name in names if name not in left_out]


def concluded(subject: str, names: Iterable[str], checks: Iterable[Check]) -> Report:
    """The report on every one of `names`. Raises it if a check failed."""
    __tracebackhide__ = True
    made = {check.name: check for check in checks}
    report = Report(
        subject, tuple(made.get(name) or Check(name, "skipped", "as asked") for name in names)
    )
    if not report.passed:
        raise ConformanceError(report)
    return report
