"""What a result knows and says of a proof that was written for it."""

import shlex
from collections.abc import Iterator
from typing import NamedTuple

from hyperdense.present.facts import Fact
from hyperdense.present.wording import Wording


class WrittenProof(NamedTuple):
    model: str
    steps: str
    bound: int | float
    """No answer is better, by these files."""
    optimal: bool
    """Whether that is exactly the answer's objective."""
    verdict: str
    """What the checker prints if it accepts them."""
    seconds: float


def facts(proof: WrittenProof, bound: float | None, words: Wording) -> Iterator[Fact]:
    if proof.optimal:
        yield Fact("proof", f"of the optimum, written in {proof.seconds:.2f} s", tone="good")
    else:
        text = f"only that no choice {words.verb}s more than "
        text += words.weight_text(proof.bound, bound=True)
        if bound is not None and bound < proof.bound:
            text += f", which is weaker than the solver's {words.weight_text(bound, bound=True)}"
            text += "; a longer --time-limit may prove more"
        yield Fact("proof", text, "caveat", "warning")
    names = ("./" * name.startswith("-") + name for name in (proof.model, proof.steps))
    command = shlex.join(["veripb", *names])
    yield Fact("checking", f"`{command}` should print {proof.verdict}", title="To check")
