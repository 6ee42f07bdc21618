"""Who gets the threads in each round: the search, or one of two proofs.

Only counted work and what has been found decide it, so a seed repeats the whole sequence.
"""

from collections.abc import Sequence

import hyperdense as hd
from hyperdense_plugins.engine.arena import Arena
from hyperdense_plugins.engine.bounds.certificate import work_to_certify
from hyperdense_plugins.engine.bounds.methods import PAIRS, SEMIDEFINITE, SQUARES, suits_squares
from hyperdense_plugins.engine.bounds.semidefinite import MOST_VERTICES
from hyperdense_plugins.engine.goal import Goal
from hyperdense_plugins.engine.local_search import Searcher
from hyperdense_plugins.engine.rounds import RoundWorker
from hyperdense_plugins.engine.tree import Root, Tree
from hyperdense_plugins.kernels.graph import is_pairwise

_HEAD_START = 40_000_000
"""Most proofs take less work than this, and then the semidefinite bound is not even compiled."""
_PATIENCE = 300_000_000
_STALLED_SHARE, _TRAILING_SHARE = 0.4, 0.1
_NODES_DEALT = 8
_NARROW = 0.0005
_SLOW_TO_FACTOR = 7_000


class Proof:
    """One branch and bound, whose open nodes are dealt out among as many trees as have threads."""

    def __init__(self, first: Tree, stop: hd.Ints) -> None:
        self.first, self._trees, self._stop = first, [first], stop

    @property
    def width(self) -> int:
        """How many threads it could use."""
        return sum(tree.width for tree in self._trees)

    def ceiling(self, goal: Goal) -> int:
        return max(tree.ceiling(goal) for tree in self._trees)

    def workers(self, wanted: int, goal: Goal) -> Sequence[RoundWorker]:
        """Up to that many, those with the highest ceilings first."""
        trees = self._trees
        while len(trees) < wanted:
            trees.append(Tree(None, goal, self._stop, self.first.method))
        if len(trees) > 1:
            nodes = [node for tree in trees for node in tree.take(_NODES_DEALT * wanted)]
            trees.sort(key=lambda tree: -tree.ceiling(goal))
            takers = trees[:wanted][::-1]
            for turn, node in enumerate(sorted(nodes, key=lambda node: -node.ceiling)):
                takers[turn % wanted].give(node)
        return [tree for tree in trees[:wanted] if tree.busy]


class Schedule:
    """Each of the three has a share of the work, and the one that is furthest behind goes next."""

    def __init__(
        self, searchers: Sequence[Searcher], root: Root, goal: Goal, context: hd.Context
    ) -> None:
        self._searchers, self._threads, stop = searchers, max(2, context.workers), context.stop_flag
        method = SQUARES if suits_squares(root.part.graph) else PAIRS
        self._proofs, self._stop = [Proof(Tree(root, goal, stop, method), stop)], stop
        self._root, self._turns, self._work = root, [0.0, 0.0, 0.0], 0
        self._score, self._ceiling = goal.score, root.ceiling
        self._gained_at = self._fell_at = 0

    def ceiling(self, goal: Goal) -> int:
        return min(proof.ceiling(goal) for proof in self._proofs)

    def next(self, goal: Goal, work: int) -> list[RoundWorker]:
        """The workers of a round of this length."""
        if goal.score > self._score:
            self._score, self._gained_at = goal.score, self._work
        if self.ceiling(goal) < self._ceiling:
            self._ceiling, self._fell_at = self.ceiling(goal), self._work
        if len(self._proofs) == 1:
            self._add_second_proof(goal)
        self._narrow_search(goal)
        shares, counts, turns = self._shares(goal), [0, 0, 0], self._turns
        widths = [self._proofs[0].width, self._proofs[-1].width, self._threads]
        self._work += work
        for _ in range(self._threads):
            waiting = [who for who in range(3) if shares[who] and counts[who] < widths[who]]
            who = min(waiting, key=turns.__getitem__)
            counts[who] += 1
            # One that could not use its turns does not save them up.
            turns[:] = [max(turn, turns[who] - work) for turn in turns]
            turns[who] += work / shares[who]
        workers: list[RoundWorker] = []
        for proof, count in zip(self._proofs, counts, strict=False):
            workers += proof.workers(count, goal) if count else []
        return [*workers, *self._searchers[: self._threads - len(workers)]]

    def _add_second_proof(self, goal: Goal) -> None:
        """On what the first has left undecided, unless that may be about to finish."""
        first, root = self._proofs[0].first, self._root
        if not first.is_past_squares:
            return
        if root.flow:
            n = len(root.part.graph.own)
            if n > MOST_VERTICES or (n > _SLOW_TO_FACTOR and self._work < work_to_certify(n)):
                return
        else:
            # A gap as small as the noise in the vectors is closed sooner by branching.
            narrow = first.ceiling(goal) - goal.score < _NARROW * abs(goal.score)
            head_start = _HEAD_START * (10 if narrow else first.method is PAIRS)
            if self._work < head_start or not first.is_past_flow:
                return
            root = root._replace(part=first.undecided or root.part)
        self._proofs.append(Proof(Tree(root, goal, self._stop, SEMIDEFINITE), self._stop))

    def _narrow_search(self, goal: Goal) -> None:
        """Once a proof has fixed most vertices, the search need not try them either."""
        parts = (proof.first.undecided or self._root.part for proof in self._proofs)
        part = min(parts, key=lambda part: len(part.graph.own))
        fewer = 0 < 2 * len(part.graph.own) < len(self._searchers[0].arena.part.graph.own)
        if fewer and part.taken.cost <= goal.budget:
            arena = Arena(part)
            for searcher in self._searchers:
                searcher.arena = arena

    def _shares(self, goal: Goal) -> tuple[float, float, float]:
        """Of the proof by pairs, the semidefinite proof and the search."""
        graph, search = self._root.part.graph, max(1.0, self._threads / 2)
        if len(self._proofs) == 1:
            return 1.0, 0.0, search
        if self._work - self._fell_at > max(
            _PATIENCE + 600 * len(graph.members), 2 * self._fell_at
        ):
            search *= 2
        elif self._work - self._gained_at > max(_PATIENCE, self._gained_at):
            search = _STALLED_SHARE
        if not (self._proofs[1].first.has_branched or is_pairwise(graph)):
            # On hyperedges the vectors trail for long, and then overtake.
            return 0.8, 2.0, search / 2
        pairs, vectors = (proof.ceiling(goal) - goal.score for proof in self._proofs)
        if min(pairs, vectors) > 0.8 * (self._root.ceiling - goal.score):
            dense = is_pairwise(graph) and len(graph.weights) > 40 * len(graph.own)
            behind = _TRAILING_SHARE if dense else 0.5
            return behind, 1 - behind, search
        behind = max(_TRAILING_SHARE, 0.4 * min(pairs, vectors) / max(pairs, vectors, 1))
        return (1 - behind, behind, search) if pairs <= vectors else (behind, 1 - behind, search)
