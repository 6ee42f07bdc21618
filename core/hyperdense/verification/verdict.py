"""`verify`: check a saved result against the data, trusting nothing in it."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from typing import Any

from hyperdense.io.inputs import NO_INPUT, Scan, sorted_out
from hyperdense.io.sample import announce, sample_in_words
from hyperdense.model.errors import InputError
from hyperdense.model.fingerprint import VERSION, fingerprint
from hyperdense.model.hypergraph import Hypergraph
from hyperdense.model.posed import recalled
from hyperdense.model.question import KINDS
from hyperdense.model.text import joined
from hyperdense.options.catalogue import taking_keywords
from hyperdense.options.flags import spelling
from hyperdense.plugin.registry import Registry
from hyperdense.present.facts import Excerpt, Presentation, Tone
from hyperdense.solve.settings import Settings
from hyperdense.verification.claims import Claims, Judgement, TimeLeft, read_claims
from hyperdense.verification.frontier_checks import check_frontier
from hyperdense.verification.group_checks import check_groups
from hyperdense.verification.level_checks import check_levels
from hyperdense.verification.plan_checks import check_plan
from hyperdense.verification.rereading import reread
from hyperdense.verification.result_checks import check_result

SCHEMA_VERSION = 1
_CHECKS = {"plan": check_plan, "levels": check_levels, "groups": check_groups}
_TONES: dict[str, Tone] = {
    "confirmed": "",
    "search": "warning",
    "unchecked": "quiet",
    "refuted": "bad",
}


@dataclass(frozen=True)
class Verification:
    """What `verify` found. It is true in a condition if no claim is refuted.

    `checks` has one for each `claim`, with a `detail` in words and a `verdict`: "confirmed",
    "search" (it rests on the solver's search, and a fresh one found nothing against it),
    "unchecked" or "refuted".
    """

    checks: tuple[Judgement, ...]

    @property
    def passed(self) -> bool:
        """Whether no claim is refuted."""
        return all(check.verdict != "refuted" for check in self.checks)

    def __bool__(self) -> bool:
        return self.passed

    def to_dict(self) -> dict[str, Any]:
        """What `verify --json` prints."""
        checks = [check._asdict() for check in self.checks]
        return {"schema_version": SCHEMA_VERSION, "passed": self.passed, "checks": checks}

    def _present(self) -> Presentation:
        def claims(verdict: str) -> str:
            return ", ".join(check.claim for check in self.checks if check.verdict == verdict)

        headline = "Verified."
        if not self.passed:
            headline = f"Not verified. Refuted: {claims('refuted')}."
        elif claims("search"):
            headline = (
                f"Verified, except for what rests on the solver's search: {claims('search')}."
            )
        table = Excerpt.of(
            "checks",
            "",
            dict.fromkeys(Judgement._fields, ""),
            self.checks,
            ("label", "label", "text"),
        )
        tones = [_TONES[check.verdict] for check in self.checks]
        return Presentation("", headline, [], [table._replace(tones=tones)])


@taking_keywords("verify")
def verify(data: Any = None, result: Any = None, **keywords: Any) -> Verification:
    """Check the claims of what any question returned against the data, trusting none of them.

    `result` is the result itself, its `to_dict()`, or the file of its JSON. The data is read with
    the keywords that it remembers, but for those given here. The answer is scored again, and each
    bound is compared with that of the dense decomposition. If a bound is tighter than that, a fresh
    search tries to refute it within the time limit.

    >>> orders = [["jam", "tea"], ["tea"], ["tea", "bun", "egg"]]
    >>> claims = hd.dksh(orders, k=2).to_dict()
    >>> hd.verify(orders, claims).passed, hd.verify(orders, claims | {"objective": 3}).passed
    (True, False)
    """
    scan, own = sorted_out("verify", data, keywords)
    settings = Settings(**own)
    claims, h, same, rearranged = same_data(scan, result, settings.registry)
    question = claims.question()
    if same.verdict == "refuted":
        return Verification((same,))
    posed, time = recalled(question, h), TimeLeft(settings)
    if question.kind == "frontier":
        return Verification((same, *check_frontier(posed, claims, time)))
    check = _CHECKS.get(question.kind, check_result)
    return Verification((same, *check(posed, claims, time, rearranged)))


def same_data(
    scan: Scan, result: Any, registry: Registry, kinds: Collection[str] = KINDS
) -> tuple[Claims, Hypergraph, Judgement, bool]:
    """The claims, the data as they remember it, and what `_compared` says of the two."""
    if not scan.inputs:
        raise InputError(NO_INPUT)
    if all("-" in [x for x in side if isinstance(x, str)] for side in (scan.inputs, [result])):
        raise InputError("The data and the result cannot both come from standard input.")
    if (kind := (claims := read_claims(result)).question().kind) not in kinds:
        what = kind if kind in ("levels", "groups") else f"a {kind}"
        raise InputError(f"The result holds {what}. Give one answer of {joined(kinds, 'or')}.")
    h, lacking = reread(scan.inputs, result, claims, scan.options, registry)
    announce(h.origin, partial(sample_in_words, h))
    return claims, h, *_compared(h, claims, spelling.get()(lacking))


def _compared(h: Hypergraph, claims: Claims, lacking: str) -> tuple[Judgement, bool]:
    """The verdict on the data, and whether it is the same but in another order or format."""
    given = claims.get("fingerprint", dict, optional=True)
    if not given or given.get("version") != VERSION:
        return Judgement(
            "data", "unchecked", "the result has no fingerprint of a known version"
        ), False
    own = fingerprint(h)
    if own["content"] != given.get("content"):
        detail = "this is not the data that was solved, or it is read with other flags or costs"
        decimals = claims.get("decimals", int, optional=True)
        if lacking:
            detail += f"; it was solved with {lacking}"
        elif decimals not in (None, h.origin.decimals):
            detail += f"; it was solved with --decimals {decimals}"
        return Judgement("data", "refuted", detail), False
    rearranged = own["layout"] != given.get("layout")
    detail = "the same hyperedges, weights and costs" + ", in another layout" * rearranged
    if h.origin.decimals is not None:
        detail += f", once rounded by --decimals {h.origin.decimals}; all claims are about those"
    return Judgement("data", "confirmed", detail), rearranged
