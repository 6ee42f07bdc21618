"""Which piece to run next. Work is counted and not timed, so a seed repeats the sequence."""

import numpy as np

from hyperdense_plugins.frontier.board import Board
from hyperdense_plugins.frontier.pieces import Finding, Piece, Proof, Search

_GOLDEN = 0.6180339887498949
_REACHES = (1.2, 1.5, 3.0)
"""A window spans the budget divided by one of these to the budget times it."""
_LEAST_WINDOW = 40
_FIRST_SWEEPS = 60
_SEARCHES_TO_DOUBLE = 60
_FIRST_PROOF_WORK = 10_000_000
_PROOF_SHARE = 0.15
_FEW_ROWS = 100


class Planner:
    """Searches go where the gap is, evenly on a log scale. Proofs start from the smallest budget.

    Proofs get a small share of the work, and up to half where few rows are open.
    """

    def __init__(self, board: Board, rng: np.random.Generator) -> None:
        self._board, self._rng = board, rng
        budgets = board.budgets
        self._spans = np.minimum(np.diff(budgets, prepend=0) / np.maximum(budgets, 1), 0.1)
        self._attempts = np.zeros(len(budgets), np.int64)
        self._searches = 0
        self._spent = {Search: 0, Proof: 0}

    def next(self) -> Piece | None:
        """None once every row is proven."""
        gaps = self._board.gaps
        if not len(open_rows := np.flatnonzero(gaps)):
            return None
        share = max(_PROOF_SHARE, min(1.0, _FEW_ROWS / len(open_rows)))
        if self._spent[Proof] < share * self._spent[Search]:
            return self._proof(int(open_rows[self._attempts[open_rows].argmin()]))
        priorities = np.cumsum((np.sqrt(gaps) * self._spans)[open_rows])
        self._searches += 1
        drawn = np.searchsorted(priorities, self._searches * _GOLDEN % 1 * priorities[-1])
        return self._search(int(open_rows[drawn]))

    def charge(self, piece: Piece, finding: Finding) -> None:
        self._spent[type(piece)] += finding.work

    def _search(self, row: int) -> Search:
        board = self._board
        order, budget = board.order(row), int(board.budgets[row])
        reach = self._rng.choice(_REACHES)
        marks = np.array([budget / reach, budget, budget * reach])
        low, size, high = np.cumsum(board.graph.costs[order]).searchsorted(marks, "right").tolist()
        margin = int(_LEAST_WINDOW * reach * reach)
        low, high = max(0, min(low, size - margin)), min(len(order), max(high, size + margin))
        sweeps = int(_FIRST_SWEEPS * (1 + self._searches / _SEARCHES_TO_DOUBLE))
        return Search(order, budget, low, high, sweeps, int(self._rng.integers(1 << 62)))

    def _proof(self, row: int) -> Proof:
        board = self._board
        work = _FIRST_PROOF_WORK * 4 ** int(self._attempts[row])
        self._attempts[row] += 1
        budget, weight = int(board.budgets[row]), int(board.weights[row])
        return Proof(board.order(row), budget, weight, int(board.bounds[row]), work)
