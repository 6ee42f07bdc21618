"""Outline the frontier from the decomposition, and then fill it in piece by piece."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future
from itertools import islice

import numpy as np

import hyperdense as hd
from hyperdense_plugins.engine import starts
from hyperdense_plugins.engine.decomposition import by_popularity, leading_core
from hyperdense_plugins.engine.loads import SLOW_TO_CUT
from hyperdense_plugins.frontier.board import Board
from hyperdense_plugins.frontier.outline import level_bounds, level_order, load_bounds, order_bounds
from hyperdense_plugins.frontier.pieces import Finding, Ground, Piece
from hyperdense_plugins.frontier.planning import Planner
from hyperdense_plugins.kernels.graph import Graph, from_hypergraph, total_weight
from hyperdense_plugins.kernels.split import LevelArrays

Found = hd.Ints | hd.Bounds
News = Found | LevelArrays | int
"""A number is the work of a piece that has just ended."""

_BALANCINGS = 5


def trace(problem: hd.Sweep, context: hd.Context) -> Iterator[Found]:
    """Weights are divided by their common factor, so that bounds round down to a real step.

    No bound is multiplied back while it is above the total weight, so none can overflow.
    """
    h = problem.hypergraph
    unit = int(np.gcd.reduce(h.weights))
    graph = from_hypergraph(h.replace(weights=hd.Amounts(h.weights // unit)))
    total = total_weight(graph)
    for found in outline_and_fill(graph, problem, context, context.options.search):
        if isinstance(found, hd.Bounds):
            yield found._replace(weights=np.minimum(found.weights, total) * unit)
        elif isinstance(found, np.ndarray):
            yield found


def outline_and_fill(
    graph: Graph, problem: hd.Sweep, context: hd.Context, search: bool
) -> Iterator[News]:
    budgets, stop = problem.budgets, context.stop_flag
    context.progress("bounding")
    popular = by_popularity(graph)
    yield hd.Bounds(budgets, order_bounds(graph, popular, budgets))
    yield (peeled := starts.peeling(graph, stop))
    yield hd.Bounds(budgets, order_bounds(graph, peeled, budgets))
    dense = leading_core(graph, popular, int(budgets[-1]), stop)
    if len(dense.graph.members) > SLOW_TO_CUT:
        for (amounts, scale), order in islice(dense.balanced(graph, stop), _BALANCINGS):
            yield hd.Bounds(budgets, load_bounds(graph, amounts / scale, budgets))
            yield dense.graph.ids[order].astype(np.int64)
    levels = dense.levels(stop)
    if not len(levels.ends):
        return
    if problem.extensible:
        boundaries = np.cumsum(levels.costs)
        budgets = np.union1d(budgets, boundaries[boundaries < budgets[-1]])
    bounds = level_bounds(levels, budgets).clip(max=total_weight(graph))
    yield hd.Bounds(budgets, bounds)
    yield levels
    yield levels.order.astype(np.int64)
    if context.should_stop():
        return
    board = Board(graph, budgets, bounds)
    for order in (level_order(graph, levels, stop), peeled, popular):
        yield from board.offer(order)
    if not search:
        return
    context.progress("searching and proving")
    with context.pool(Ground(graph, levels)) as pool:
        yield from fill(board, pool, context)


def _run(ground: Ground, stop: hd.Ints, piece: Piece) -> Finding:
    return piece.run(ground, stop)


def fill(board: Board, pool: hd.Pool, context: hd.Context) -> Iterator[News]:
    """Keep the pool busy until every row is proven or the run stops.

    Findings are taken in the order of submission, so timing never changes what is planned next.
    """
    planner = Planner(board, context.rng)
    running: deque[tuple[Piece, Future[Finding]]] = deque()
    while True:
        while (
            len(running) < 3 * pool.size and not context.should_stop() and (new := planner.next())
        ):
            running.append((new, pool.submit(_run, new)))
        if not running:
            return
        piece, future = running.popleft()
        if context.should_stop() and future.cancel():
            continue
        finding = future.result()
        if finding.order is not None:
            yield from board.offer(finding.order)
        if finding.bounds is not None:
            board.cap(finding.bounds)
            yield finding.bounds
        planner.account(piece, finding.work)
        yield int(finding.work)
