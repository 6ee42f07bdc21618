"""Where a solve stands, kept in step with the context."""

import hyperdense as hd
from hyperdense_plugins.engine import starts
from hyperdense_plugins.engine.goal import Choice, Goal, Sizing, Task


class Standing:
    """The best answer and the lowest ceiling so far, reported as they change."""

    def __init__(self, problem: Sizing, context: hd.Context) -> None:
        self._task, self._context = Task(problem), context
        self.whole, self.goal = self._task.whole, self._task.goal
        self.ceiling: int | None = None
        self._reported: Goal | None = None
        if context.start is not None:
            self.offer(starts.suggested(self.whole, context.start))

    @property
    def over(self) -> bool:
        proven = self.ceiling is not None and self.ceiling <= self.goal.score
        return proven or self._context.should_stop()

    def offer(self, choice: Choice) -> None:
        self.goal = self.goal.offered(choice)
        if self.goal is not self._reported:
            self._reported = self.goal
            self._context.report(self._task.vertices(self.goal))

    def cap(self, ceiling: int) -> None:
        if self.ceiling is None or ceiling < self.ceiling:
            self.ceiling = ceiling
            self._context.report(bound=self._task.bound(ceiling))

    def answer(self) -> hd.Answer:
        bound = None if self.ceiling is None else self._task.bound(self.ceiling)
        return hd.Answer(self._task.vertices(self.goal), bound)
