"""What the tree asks of a strong bound, and how long it lets one run."""

import math
from collections.abc import Callable, Generator
from typing import NamedTuple, Protocol

from hyperdense_plugins.engine.bounds.pairing import Memory
from hyperdense_plugins.engine.goal import Goal
from hyperdense_plugins.engine.relaxation import Relaxation
from hyperdense_plugins.kernels.graph import Reals

_FIRST_STEPS, _LONGEST_STAGE = 8, 64
_STAGE_WORK = 300_000_000
_FAR = 5


class Forecast(NamedTuple):
    """Guesses, in terms of a relaxation's slack."""

    slack: float
    """What a proof from here would leave."""
    settled: float
    """What it would leave if the steps so far had no noise in them."""
    work: int
    """Of that proof."""


class StrongBound(Protocol):
    """Steps improve it, and prove nothing. The generators yield their work as they go."""

    step_work: int
    first_work: int
    """What it took to set up."""

    def step(self) -> None: ...

    def forecast(self, goal: Goal) -> Generator[int, None, Forecast]: ...

    def prove(self, goal: Goal) -> Generator[int, None, Relaxation | None]:
        """Right after a forecast. None if the proof fails."""

    def urgency(self, relaxation: Relaxation) -> Reals:
        """How much each vertex's degree counts, in the choice of one to branch on."""

    def memory(self) -> Memory | None: ...


class Effort(NamedTuple):
    """Steps go on for as long as doubling their number closes this share of the slack."""

    least_gain: float
    least_steps: int
    most_steps: int
    worthwhile: float = math.inf
    """A bound that would leave more slack is not proven."""


def tightened(
    bound: StrongBound, rival: Relaxation, effort: Effort, goal: Callable[[], Goal]
) -> Generator[int | Relaxation, None, None]:
    """Yields work, and each relaxation that is better than `rival` and those before it."""
    steps = unproven_work = 0
    longest = min(_LONGEST_STAGE, _STAGE_WORK // bound.step_work // _FIRST_STEPS * _FIRST_STEPS)
    history: dict[int, float] = {}
    while True:
        for _ in range(stage := max(_FIRST_STEPS, min(steps, longest))):
            bound.step()
            yield bound.step_work
        steps, unproven_work = steps + stage, unproven_work + stage * bound.step_work
        if steps < effort.least_steps:
            continue
        now = goal()
        slack, settled, work = yield from bound.forecast(now)
        to_beat = min(float(rival.slack(now)), effort.worthwhile)
        # Slack falls when the goal tightens, which is no progress of the bound's.
        history[steps] = settled + now.need
        halfway = max((step for step in history if 2 * step <= steps), default=None)
        gain = slack if halfway is None else abs(history[halfway] - history[steps])
        far_behind = steps >= 2 * effort.least_steps and settled > _FAR * to_beat
        hopeless = far_behind or (halfway is not None and not settled - 2 * gain < to_beat)
        stalled = gain + (slack - settled) / 2 <= effort.least_gain * slack
        last = hopeless or stalled or steps >= effort.most_steps
        pays = slack < to_beat * (0.9 if 4 * unproven_work >= work else 0.3)
        ripe = slack < 0 or last or pays or not work
        if ripe and slack < to_beat * (1 - 0.02 * bool(work)):
            unproven_work = 0
            proven = yield from bound.prove(now)
            if proven and proven.slack(now) < rival.slack(now):
                yield (rival := proven)
        if last:
            return
