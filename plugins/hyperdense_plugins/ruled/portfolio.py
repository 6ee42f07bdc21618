"""The engine under rows and gates: simplify, relax, and then search and prove side by side."""

from collections.abc import Iterator
from itertools import islice

import hyperdense as hd
from hyperdense_plugins.engine import rounds
from hyperdense_plugins.engine.bounds.methods import PAIRS, SEMIDEFINITE
from hyperdense_plugins.kernels.graph import is_pairwise
from hyperdense_plugins.ruled.branching import Branching
from hyperdense_plugins.ruled.gated import Gated, GatedWalker, for_search
from hyperdense_plugins.ruled.linear import Lead, Linear
from hyperdense_plugins.ruled.packing import Packing
from hyperdense_plugins.ruled.plain import solved_plainly
from hyperdense_plugins.ruled.residues import Residue, Ruled
from hyperdense_plugins.ruled.scoreboard import Scoreboard
from hyperdense_plugins.ruled.walking import Walker

_PATIENCE = 0.003
_FIRST_STEPS = 3
_SLOW_GATES = 300_000
"""Wide gates relax slowly, so a problem below this size has longer steps."""
_WEAK = 0.002
"""With a smaller gap than this, a stronger bound on each node would not pay."""
_VAGUE = 0.05
"""With a wider gap than this, the prices of the relaxation say little."""
_METHODS = (3_000_000, PAIRS), (100_000_000, SEMIDEFINITE)
"""The plain engine's bounds, each with the work after which it joins in. The last is for graphs."""


def solve(problem: Ruled, context: hd.Context) -> hd.Answer:
    board, stop = Scoreboard(problem, context), context.stop_flag
    if board.is_over or not (root := board.root()):
        return board.answer()
    context.progress("bounding")
    linear = Linear(root, board.goal, None)
    relaxing = _relaxing(linear, board, stop, _PATIENCE)
    for _ in islice(relaxing, _FIRST_STEPS):
        pass
    if board.is_over or solved_plainly(root, board, context):
        return board.answer()
    count = max(1, context.workers - 1)
    circuit = for_search(problem, root, board.goal) if isinstance(problem, Gated) else None
    kind, ground = (GatedWalker, circuit) if circuit else (Walker, root)
    walkers = [kind(ground, linear.lead, board.goal, context.rng, stop) for _ in range(count)]
    for work in relaxing:
        walkers[0].relaxed = walkers[0].own(linear.lead)
        board.offer(rounds.play(walkers[:1], board.goal, work // 2, context).best)
    for walker in walkers:
        walker.relaxed = walker.lead = walker.own(linear.lead)
    _search_and_prove(board, root, linear.lead, walkers, context)
    return board.answer()


def bound(problem: Ruled, context: hd.Context) -> hd.Answer:
    """The linear relaxation alone, with the start or its rounding as the answer."""
    board = Scoreboard(problem, context)
    if not board.is_over and (root := board.root()):
        for _ in _relaxing(Linear(root, board.goal, None), board, context.stop_flag, 0):
            pass
    return board.answer()


def _relaxing(linear: Linear, board: Scoreboard, stop: hd.Ints, patience: float) -> Iterator[int]:
    stride = min(1 + _SLOW_GATES // linear.residue.size, 8) if board.has_gates else 1
    for work in linear.steps(lambda: board.goal, stop, patience, stride):
        board.cap(linear.ceiling)
        board.charge(linear.lead.prices)
        board.offer(linear.residue.choice(linear.lead.chosen > 0.5))
        if board.is_over:
            return
        yield work


def _search_and_prove(
    board: Scoreboard, root: Residue, lead: Lead, walkers: list[Walker], context: hd.Context
) -> None:
    """Beside the walkers, the proof with the lowest ceiling has three rounds in four."""
    context.progress("searching and proving")
    stop, relaxed, spent = context.stop_flag, board.ceiling, 0
    proofs: list[Branching | Packing] = [Branching(root, lead, board.ceiling, board.goal, stop)]
    # The plain engine's bounds would take every gate to be on.
    waiting = [] if board.has_gates else list(_METHODS[: 1 + is_pairwise(root.rest.graph)])
    for turn, work in enumerate(rounds.lengths(40 * root.size)):
        if board.is_over:
            return
        goal, spent = board.goal, spent + work
        is_weak = board.gap > _WEAK and goal.best.weight >= 0
        is_vague = abs(relaxed - goal.score) > _VAGUE * abs(relaxed)
        if waiting and spent > waiting[0][0] and is_weak and Packing.takes(root, goal):
            mender = Walker(root, lead, goal, context.rng, stop)
            prices = walkers[0].felt if len(proofs) > 1 else lead.prices
            proofs.append(Packing(root, prices, mender, stop, waiting.pop(0)[1]))
        ranked = sorted((x for x in proofs[::-1] if x.is_busy), key=lambda x: x.ceiling(goal))
        others = ranked[1:] if turn % 4 == 3 else []
        company = [others[turn // 4 % len(others)]] if others else ranked[:1]
        board.offer(rounds.play([*company, *walkers], goal, work, context).best)
        board.cap(min(proof.ceiling(board.goal) for proof in proofs))
        board.charge(walkers[0].felt if is_vague else walkers[0].lead.prices)
