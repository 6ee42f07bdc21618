"""Which piece to run next. Work is counted and not timed, so a seed repeats the sequence."""

import math
from dataclasses import dataclass

import numpy as np

from hyperdense_plugins.frontier.board import Board
from hyperdense_plugins.frontier.pieces import BudgetProof, Piece, Tightening, WindowSearch

_GOLDEN = 0.6180339887498949
_REACHES = (1.1, 1.2, 1.5, 3.0)
"""A window spans the budget divided by one of these to the budget times it."""
_LEAST_WINDOW = 40
_FIRST_SWEEPS = 60
_SEARCHES_TO_DOUBLE = 60
_FIRST_PROOF_WORK = 10_000_000
_FIRST_STEPS, _TIGHTENINGS_TO_DOUBLE = 32, 25
_LEAST_SHARES: dict[type[Piece], float] = {WindowSearch: 0.4, BudgetProof: 0.08, Tightening: 0.04}
_MEMORY = 0.8
_FEW_ROWS = 50


@dataclass
class _Account:
    """Of one kind of piece. `gain` and `work` are recent: each piece outweighs those before it."""

    planned: int = 0
    finished: int = 0
    gain: float = 0.0
    work: float = 1.0
    turn: float = 0.0
    """Work done over the share that it had at the time. The kind with the least goes next."""


class Planner:
    """Each kind of piece has a least share of the work, and more as it narrows the gaps faster.

    Searches and tightenings go where the gap is, evenly on a log scale. Proofs start from the
    smallest budget, and get more of the work where few rows are open.
    """

    def __init__(self, board: Board, rng: np.random.Generator) -> None:
        self._board, self._rng = board, rng
        budgets = board.budgets
        self._spans = np.minimum(np.diff(budgets, prepend=0) / np.maximum(budgets, 1), 0.1)
        self._attempts = np.zeros(len(budgets), np.int64)
        self._accounts = {kind: _Account() for kind in _LEAST_SHARES}
        self._gaps = board.gaps

    def next(self) -> Piece | None:
        """None once every row is proven."""
        if not len(open_rows := np.flatnonzero(self._gaps)):
            return None
        kind = min(self._accounts, key=self._expected_turn)
        account = self._accounts[kind]
        account.planned += 1
        if kind is BudgetProof:
            return self._proof(int(open_rows[self._attempts[open_rows].argmin()]))
        priorities = np.cumsum((np.sqrt(self._gaps) * self._spans)[open_rows])
        drawn = np.searchsorted(priorities, account.planned * _GOLDEN % 1 * priorities[-1])
        plan = self._search if kind is WindowSearch else self._tightening
        return plan(int(open_rows[drawn]), account.planned)

    def account(self, piece: Piece, work: int) -> None:
        """Credit a piece with what the board has gained since the last call."""
        account, gaps = self._accounts[type(piece)], self._board.gaps
        account.gain = _MEMORY * account.gain + float((self._gaps - gaps).sum())
        account.work = _MEMORY * account.work + work
        self._gaps = gaps
        rates = sum(each.gain / each.work for each in self._accounts.values())
        share = _LEAST_SHARES[type(piece)] + (account.gain / account.work / rates if rates else 0)
        if isinstance(piece, BudgetProof):
            share += 0.4 * min(1, _FEW_ROWS / max(1, int(np.count_nonzero(gaps))))
        account.finished += 1
        account.turn += work / share

    def _expected_turn(self, kind: type[Piece]) -> tuple[float, int]:
        """With the pieces still running counted at the average so far."""
        account = self._accounts[kind]
        if not account.finished:
            return (
                math.inf if account.planned and kind is not WindowSearch else 0
            ), account.planned
        return account.turn * account.planned / account.finished, account.planned

    def _tightening(self, row: int, number: int) -> Tightening:
        budgets = self._board.budgets
        first = np.searchsorted(budgets, budgets[row] // 3)
        steps = int(_FIRST_STEPS * (1 + number // _TIGHTENINGS_TO_DOUBLE))
        ceiling, weight = int(self._board.bounds[row]), int(self._board.weights[row])
        return Tightening(budgets[first : row + 1], ceiling, steps, weight)

    def _search(self, row: int, number: int) -> WindowSearch:
        board = self._board
        order, budget = board.order(row), int(board.budgets[row])
        reach = self._rng.choice(_REACHES)
        marks = np.array([budget / reach, budget, budget * reach])
        low, size, high = np.cumsum(board.graph.costs[order]).searchsorted(marks, "right").tolist()
        margin = int(_LEAST_WINDOW * reach * reach)
        low, high = max(0, min(low, size - margin)), min(len(order), max(high, size + margin))
        sweeps = int(_FIRST_SWEEPS * (1 + number / _SEARCHES_TO_DOUBLE))
        return WindowSearch(order, budget, low, high, sweeps, int(self._rng.integers(1 << 62)))

    def _proof(self, row: int) -> BudgetProof:
        board = self._board
        attempt = int(self._attempts[row])
        # After three attempts, the two methods take turns.
        work = int(_FIRST_PROOF_WORK * 4 ** min(attempt, attempt / 2 + 1.5))
        semidefinite = attempt > 1 and attempt % 2 == 1
        self._attempts[row] += 1
        budget, weight = int(board.budgets[row]), int(board.weights[row])
        return BudgetProof(
            board.order(row), budget, weight, int(board.bounds[row]), work, semidefinite
        )
