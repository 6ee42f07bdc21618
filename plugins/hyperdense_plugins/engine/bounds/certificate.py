"""A proof that a quadratic is nowhere above some value, by a Cholesky factorisation.

With A = L Lᵀ and b = 2 L g, the quadratic b·x - xᵀA x is |g|² - |Lᵀx - g|². Floats give L and g
only nearly, so the residuals are computed and added in, along with all that rounding can have
hidden of them. For x from 0 to 1 a residual counts for at most the sum of its entries' sizes. The
proof thus rests on the error bound of a matrix product alone, and not on how L was found.
"""

from collections.abc import Callable, Generator
from typing import NamedTuple

import numpy as np

from hyperdense_plugins.engine.relaxation import EPSILON
from hyperdense_plugins.kernels.graph import Reals

_FLOPS_PER_WORK = 120
_PANEL = 320
_MOST_TO_INVERT = 2_500
_SMALL_BASIS = 1_000_000


class Certificate(NamedTuple):
    """For x in {0, 1}ⁿ the quadratic is at most `peak` - |Lᵀx - g|²."""

    peak: float
    panels: list[Reals]
    """Columns of L from the diagonal down, with g as a last row."""

    def penalties(self) -> Reals:
        """Positive: the least that leaving each vertex out costs. Negative: that taking it does.

        For any h, |Lᵀx - g|² is at least (L h·x - h·g)² / |h|². Here L h is nearly a unit vector.
        """
        n = len(self.panels[0]) - 1
        factor = np.zeros((n + 1, n))
        for panel in self.panels:
            first = n + 1 - len(panel)
            factor[first:, first : first + panel.shape[1]] = panel
        inverse, images = np.zeros((n, n)), np.zeros((n + 1, n))
        for first in range(0, n, _PANEL):
            rows = slice(first, last := min(first + _PANEL, n))
            done = _times_lower(factor[rows, :first], inverse[:first, :first])
            inverse[rows, rows] = corner = np.tril(np.linalg.inv(factor[rows, rows]))
            inverse[rows, :first] = -corner @ done
            images[rows, :last] = factor[rows, rows] @ inverse[rows, :last]
            images[rows, :first] += done
        images[n] = factor[n] @ inverse
        centres, rounding = images[n], 4 * (n + 4) * EPSILON
        hidden = rounding * (np.abs(factor).sum(axis=0) @ np.abs(inverse))
        doubt = (np.abs(images[:n] - np.eye(n)).sum(axis=0) + hidden) * (1 + rounding) + rounding
        distance = np.maximum(np.maximum(centres, 1 - centres) * (1 - rounding) - doubt, 0)
        sizes = distance**2 / (inverse**2).sum(axis=0) * (1 - rounding)
        return np.asarray(np.where(centres > 0.5, 1, -1) * np.where(sizes < np.inf, sizes, 0))


def _times_lower(rows: Reals, lower: Reals) -> Reals:
    """`rows @ lower`, without the blocks above the diagonal."""
    product = np.empty_like(rows)
    for first in range(0, len(lower), _PANEL):
        columns = slice(first, first + _PANEL)
        product[:, columns] = rows[:, first:] @ lower[first:, columns]
    return product


def may_fix(pulls: Reals, slack: float) -> bool:
    """Whether the penalties are worth their work. No vertex's is much above its pull."""
    return len(pulls) <= _MOST_TO_INVERT and slack >= 0 and (pulls > 2 * slack).mean() > 0.1


def work_to_certify(n: int) -> int:
    return (n**3 // 3 + 2 * n * n * min(n, _PANEL)) // _FLOPS_PER_WORK + 3 * n * n


def certify(
    columns: Callable[[int, int], Reals], linear: Reals
) -> Generator[int, None, Certificate | None]:
    """None if A is not positive definite. `columns(i, j)` is A[i:, i:j] above one spare row."""
    n, residual = len(linear), 0.0
    panels: list[Reals] = []
    squares = np.zeros(n + 1)
    for first in range(0, n, _PANEL):
        width = min(_PANEL, n - first)
        block = columns(first, first + width)
        block[-1] = linear[first : first + width] / 2
        scratch = np.empty_like(block)
        for panel in panels:
            below = panel[-len(block) :]
            block -= np.matmul(below, below[:width].T, out=scratch)
            yield 2 * block.size * _PANEL // _FLOPS_PER_WORK
        try:
            corner = np.linalg.cholesky(block[:width])
            panel = np.empty_like(block)
            panel[:width] = corner
            if len(block) > 2 * width:
                np.matmul(block[width:], np.linalg.inv(corner).T, out=panel[width:])
            else:
                panel[width:] = np.linalg.solve(corner, block[width:].T).T
        except np.linalg.LinAlgError:
            return None
        block -= np.matmul(panel, corner.T, out=scratch)
        residual += 2 * float(np.abs(block, out=block).sum())
        squares[first:] += np.einsum("ij,ij->i", panel, panel)
        panels.append(panel)
        yield 4 * block.size * width // _FLOPS_PER_WORK + 6 * block.size
    # Each entry of a residual is off by at most n + 2 roundings of A's entry and of the product of
    # two rows' lengths, and A's entry is itself within the residual of such a product.
    hidden = 4 * (n + 4) * EPSILON * float(np.sqrt(squares).sum()) ** 2
    peak = float(squares[n]) + 2 * residual + hidden
    return Certificate(peak, panels) if np.isfinite(peak) else None


def spectrum(times: Callable[[Reals], Reals], start: Reals, steps: int) -> tuple[Reals, Reals]:
    """Lanczos' estimates of the eigenvalues, and of how much of |start|² lies along each.

    The lowest errs upwards, so they can guide a proof but cannot be one.
    """
    steps, size = min(steps, len(start)), float(np.linalg.norm(start))
    basis, small = np.zeros((steps, len(start))), np.zeros((steps, steps))
    vector = start / (size or 1)
    for step in range(steps):
        # In exact arithmetic the last two would do, and for long vectors more take too long.
        oldest = 0 if basis.size <= _SMALL_BASIS else max(0, step - 1)
        basis[step], known = vector, basis[oldest : step + 1]
        vector = times(vector)
        small[step, oldest : step + 1] = along = known @ vector
        vector -= along @ known
        vector -= (known @ vector) @ known
        if not (length := np.sqrt(vector @ vector)) > 1e-9 * abs(along[-1]):
            break
        vector /= length
    values, vectors = np.linalg.eigh(np.nan_to_num(small[: step + 1, : step + 1]))
    return values, (size * vectors[0]) ** 2
