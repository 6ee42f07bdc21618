"""`sequence`: the order with the least waiting, from the frontier and its levels."""

from collections.abc import Iterator

import hyperdense as hd


class SequenceSolver:
    name = "sequence"
    summary = "A plan: level by level, each in the order with the least waiting."
    problems = (hd.Ordering,)
    guarantee = "a proven bound on the waiting; optimal if the levels are small"

    def solve(self, problem: hd.Ordering, context: hd.Context) -> Iterator[hd.Ints | int]:
        with hd.off_clock():
            from hyperdense_plugins.sequence.scheduling import schedule
        return schedule(problem, context)
