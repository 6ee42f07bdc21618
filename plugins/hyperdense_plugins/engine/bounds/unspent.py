"""How much of the budget a set may leave unspent, which limits a semidefinite bound's spring."""

from fractions import Fraction

from hyperdense_plugins.engine.bounds.focus import Focus
from hyperdense_plugins.engine.relaxation import Relaxation


class Unspent:
    """If any set meets the goal, then so does one that leaves no more than `most`.

    That is by the vertices in focus: what is spent on the rest counts as unspent.
    """

    def __init__(self, focus: Focus) -> None:
        self._focus, self.most, costs = focus, focus.budget, focus.graph.costs
        if focus.inside.all() and not focus.goal.minimise and int(costs.sum()) > focus.budget:
            # Another vertex never lowers the weight, so some best set has no room for one.
            self.most = min(self.most, int(costs.max()) - 1)
        self.limit(focus.flow)

    def limit(self, line: Relaxation) -> None:
        """Each cost that goes to nothing, or to the rest, uses up some of a line's slack."""
        if (lead := line.slope - Fraction(self._focus.rest_rate)) > 0:
            self.most = min(self.most, max(0, line.slack(self._focus.goal) // lead))
