"""Small random questions with rules against brute force. A false claim raises. About 4 minutes."""

import random
import warnings
from collections import Counter

from benchmarks.report import arguments, publish, table
from tests.plugins.ruled_questions import asked, outcome, stopping_at

FIRST = 100_000
"""The tests take the seeds below."""
ENDINGS = ("optimal", "none exists", "rounding only", "feasible", "unanswered")


def stopped(seed: int) -> str:
    question = asked(seed, 12)
    with stopping_at(random.Random(seed).randrange(8)):
        return outcome(question)


def main() -> None:
    arguments(__doc__).parse_args()
    warnings.simplefilter("ignore")
    runs = {
        "`auto`": (3000, lambda seed: outcome(asked(seed, 12))),
        "`auto`, stopped at a random step": (2000, stopped),
        "`mip`": (500, lambda seed: outcome(asked(seed, 12), solver="mip")),
    }
    lines = []
    for name, (count, solve) in runs.items():
        ended = Counter(map(solve, range(FIRST, FIRST + count)))
        lines.append([name, f"{count:,}", *(f"{ended[each]:,}" for each in ENDINGS)])
    publish("rule-checks", table(["solver", "questions", *ENDINGS], lines))


if __name__ == "__main__":
    main()
