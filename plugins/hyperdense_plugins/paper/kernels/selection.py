"""Choosing the highest scores without sorting."""

import hyperdense as hd
from hyperdense_plugins.kernels.jit import leaf


@leaf
def move_best_first(items: hd.Ints, scores: hd.Ints, begin: int, split: int, end: int) -> None:
    """Reorder `items[begin:end]` so that the best come before `split`. Ties go to the lower id."""
    low, high = begin, end - 1
    while low < split <= high:
        pivot = items[(low + high) // 2]
        bar, i, j = scores[pivot], low, high
        while i <= j:
            while scores[items[i]] > bar or (scores[items[i]] == bar and items[i] < pivot):
                i += 1
            while scores[items[j]] < bar or (scores[items[j]] == bar and items[j] > pivot):
                j -= 1
            if i <= j:
                items[i], items[j] = items[j], items[i]
                i += 1
                j -= 1
        if split <= j:
            high = j
        else:
            low = i
