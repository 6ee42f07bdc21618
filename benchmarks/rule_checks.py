"""Small random questions and plans against brute force. A false claim raises. About 6 minutes."""

import random
import warnings
from collections import Counter
from contextlib import nullcontext
from typing import Any

from benchmarks.report import arguments, publish, table
from tests.plugins import gated_questions
from tests.plugins.ruled_questions import asked, outcome, stopping_at

FIRST = 100_000
"""The tests take the seeds below."""
ENDINGS = ("optimal", "none exists", "rounding only", "feasible", "unanswered")


def stopped(question: Any, seed: int) -> str:
    with stopping_at(random.Random(seed).randrange(8)):
        return outcome(question)


def planned(seed: int, is_stopped: bool) -> str:
    question = gated_questions.roadmap(seed, 9)
    with stopping_at(random.Random(seed).randrange(8)) if is_stopped else nullcontext():
        return question.check(question.solve())


def main() -> None:
    arguments(__doc__).parse_args()
    warnings.simplefilter("ignore")
    runs = {
        "`auto`": (3000, lambda seed: outcome(asked(seed, 12))),
        "`auto`, stopped at a random step": (2000, lambda seed: stopped(asked(seed, 12), seed)),
        "`mip`": (500, lambda seed: outcome(asked(seed, 12), solver="mip")),
        "`auto` with gates": (1500, lambda seed: outcome(gated_questions.asked(seed, 9))),
        "`auto` with gates, stopped": (700, lambda x: stopped(gated_questions.asked(x, 9), x)),
        "`plan`": (2000, lambda seed: planned(seed, is_stopped=False)),
        "`plan`, stopped": (1000, lambda seed: planned(seed, is_stopped=True)),
    }
    lines = []
    for name, (count, solve) in runs.items():
        ended = Counter(map(solve, range(FIRST, FIRST + count)))
        lines.append([name, f"{count:,}", *(f"{ended[each]:,}" for each in ENDINGS)])
    publish("rule-checks", table(["solver", "questions", *ENDINGS], lines))


if __name__ == "__main__":
    main()
