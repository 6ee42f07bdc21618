"""The array types of the model."""

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Ids = Ints | Sequence[int]

_Scalar = TypeVar("_Scalar", bound=np.generic)


def frozen(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Make `array` read-only, and return a view on which that cannot be switched off."""
    array.flags.writeable = False
    return array.view()


def mask_of(ids: Ids, size: int) -> Mask:
    mask = np.zeros(size, np.bool_)
    mask[np.asarray(ids, np.intp)] = True
    return mask


def distinct(*parts: Ints) -> Ints:
    """The numbers in the parts, sorted. `np.unique` hashes, and takes up to 40 times as long."""
    every: Ints = np.sort(np.concatenate(parts))
    return every.compress(np.append(True, every[1:] != every[:-1])[: len(every)])
