"""Weights and costs: non-negative numbers, held exactly, and as 64-bit integers for arithmetic."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hyperdense.model import exact_arrays
from hyperdense.model.arrays import Ids, Ints, frozen
from hyperdense.model.errors import InputError
from hyperdense.model.exact_arrays import FINEST_SCALE, LIMIT, Exact
from hyperdense.model.numbers import Value, plain, ratio, simplest


@dataclass(frozen=True, eq=False)
class Amounts:
    """Weights or costs: numbers of 0 or more, held exactly and as 64-bit integers.

    Amount i is exactly ``numerators[i] / denominator``. For fast arithmetic it is also ``units[i] /
    scale``, which is usually the same number. Amounts that have too many digits for that are
    `wide`. Their numerators are Python's integers, and their units are rounded up, so that only 0
    becomes 0. A solver is never given wide amounts.

    To make amounts from ordinary numbers, use `Amounts.of`.

    Attributes
    ----------
    units : array of int
        Each amount times `scale`.
    scale : int or Fraction
        A power of ten. It is a Fraction if it is below 1.
    numerators : array of int
        Each amount times `denominator`, which they all share, exactly.

    Examples
    --------
    >>> amounts = hd.Amounts.of([0.25, 2], "weight")
    >>> amounts.units.tolist(), amounts.scale
    ([25, 200], 100)
    >>> wide = hd.Amounts.of([1e-20, 1e20], "weight")
    >>> wide.wide, wide.texts()
    (True, ['0.00000000000000000001', '100000000000000000000'])
    """

    units: Ints
    scale: Value = 1
    numerators: Exact = field(init=False, repr=False)
    denominator: int = field(init=False, repr=False)

    def __post_init__(self) -> None:
        units, scale = frozen(np.asarray(self.units, np.int64)), Fraction(self.scale)
        numerators: Exact = units
        if scale.denominator > 1 or scale > FINEST_SCALE:
            numerators = frozen(units.astype(object) * scale.denominator)
        vars(self).update(units=units, numerators=numerators, denominator=int(scale.numerator))

    @classmethod
    def ones(cls, count: int) -> Amounts:
        """Make amounts that are all 1, at the scale 1, and take no memory however many."""
        return cls(np.broadcast_to(np.int64(1), count))

    @classmethod
    def of(cls, values: Iterable[Any], what: str, decimals: int | None = None) -> Amounts:
        """Read numbers or their text, rounding only if `decimals` gives a number of places.

        A float counts as its first 15 digits, so 0.1 + 0.2 is three tenths, and each distinct
        value is parsed once. One that is negative or not a finite number is an `InputError`, whose
        message calls it `what`: "weight" or "cost".
        """
        if isinstance(values, np.ndarray) and values.dtype.kind in "biufU":
            if values.dtype.kind in "biu" and values.min(initial=0) >= 0:
                return cls.exactly(values.copy(), 1)
            distinct, codes = np.unique(values, return_inverse=True)
            # As a Python float, a float32 would show digits that it never had.
            narrow = values.dtype.kind == "f" and values.dtype != np.float64
            return cls.coded(list(distinct) if narrow else distinct.tolist(), codes, what, decimals)
        seen: dict[Any, int] = {}
        try:
            codes = np.fromiter((seen.setdefault(value, len(seen)) for value in values), np.int64)
        except TypeError as error:
            raise InputError(f"Give the {what}s as a flat list of numbers: {error}.") from None
        return cls.coded(seen, codes, what, decimals)

    @classmethod
    def coded(
        cls, distinct: Iterable[Any], codes: Ints, what: str, decimals: int | None = None
    ) -> Amounts:
        """Read a dictionary-encoded column as `of` would: amount i is ``distinct[codes[i]]``."""
        pairs = [ratio(value, what) for value in distinct]
        if decimals is not None:
            pairs = [round(Fraction(*pair), decimals).as_integer_ratio() for pair in pairs]
        numerators, denominator = exact_arrays.over_one_denominator(pairs, what)
        return cls.exactly(numerators[codes], denominator)

    @classmethod
    def joined(cls, parts: Sequence[Amounts]) -> Amounts:
        """Put runs of amounts end to end, at the finest of their scales if the total allows it."""
        denominator = math.lcm(*(part.denominator for part in parts))
        scaled = [exact_arrays.product(p.numerators, denominator // p.denominator) for p in parts]
        return cls.exactly(np.concatenate(scaled), denominator)

    @classmethod
    def exactly(cls, numerators: Exact, denominator: int) -> Amounts:
        """Make amounts from whole numbers of 0 or more over one denominator, which is not reduced.

        Use the dtype ``object`` for numerators beyond 64 bits. The result is `wide` if 64-bit units
        cannot hold it exactly.
        """
        numerators = exact_arrays.safe(numerators)
        scale = exact_arrays.scale_for(exact_arrays.total(numerators), denominator)
        return cls._at(numerators, denominator, scale)

    @classmethod
    def _at(cls, numerators: Exact, denominator: int, scale: Value) -> Amounts:
        grain = Fraction(scale, denominator)
        scaled = exact_arrays.product(numerators, grain.numerator)
        if grain.denominator == 1 and scale <= FINEST_SCALE:
            return cls(scaled, scale)
        units = -(-scaled.astype(object) // grain.denominator)
        return cls._made(units.astype(np.int64), scale, numerators.astype(object), denominator)

    @classmethod
    def _made(cls, units: Ints, scale: Value, numerators: Exact, denominator: int) -> Amounts:
        made = object.__new__(cls)
        vars(made).update(
            units=frozen(units), scale=scale, numerators=frozen(numerators), denominator=denominator
        )
        return made

    @property
    def wide(self) -> bool:
        """Whether `units` may be rounded, so that only `numerators` are exact."""
        return self.numerators.dtype.kind == "O"

    @property
    def all_one(self) -> bool:
        """Whether every amount is exactly 1."""
        return bool(np.all(self.numerators == self.denominator))

    def subset(self, ids: Ints) -> Amounts:
        """The amounts at some positions, in that order and at the same scale."""
        if self.wide:
            return self._made(self.units[ids], self.scale, self.numerators[ids], self.denominator)
        if self.units.strides == (0,):
            return Amounts(np.broadcast_to(self.units[:1], len(ids)), self.scale)
        return Amounts(self.units[ids], self.scale)

    def at_scale(self, scale: Value) -> Amounts:
        """The same amounts at another power of ten, or at the finest that can hold their total."""
        if scale == self.scale:
            return self
        return self._like(self.numerators, scale)

    def _like(self, numerators: Exact, scale: Value | None = None) -> Amounts:
        """Other amounts over the same denominator, at this scale if their total allows it."""
        scale = scale or self.scale
        if exact_arrays.total(numerators) * scale >= LIMIT * self.denominator:
            return self.exactly(numerators, self.denominator)
        return self._at(numerators, self.denominator, scale)

    def reduced(self) -> Amounts:
        """The same amounts over the least power of ten that serves."""
        if self.denominator == 1 and not self.wide:
            return self
        return self.exactly(*exact_arrays.reduced(self.numerators, self.denominator))

    def _summable(self) -> Amounts:
        """These amounts, in a coarser unit if their units do not add up in 64 bits."""
        if exact_arrays.total(self.units) < LIMIT:
            return self
        return self.exactly(self.numerators, self.denominator)

    def times(self, other: Amounts) -> Amounts:
        """Multiply each amount by the one at the same position in `other`, exactly."""
        numerators = exact_arrays.product(self.numerators, other.numerators)
        return self.exactly(*exact_arrays.reduced(numerators, self.denominator * other.denominator))

    def sums(self, owners: Ints, count: int) -> Amounts:
        """The exact total of each of `count` groups, where amount i is in group ``owners[i]``."""
        numerators = self.numerators
        if not self.wide and exact_arrays.total(numerators) >= LIMIT:
            numerators = numerators.astype(object)
        sums = np.zeros(count, numerators.dtype)
        np.add.at(sums, owners, numerators)
        return self._like(sums)

    def total(self, ids: Ids | None = None) -> Value:
        """The exact sum, in units, of all the amounts or of those at some positions.

        Only `wide` amounts can give a Fraction.
        """
        chosen = self.numerators if ids is None else self.numerators[np.asarray(ids, np.intp)]
        return self._in_units(exact_arrays.total(chosen))

    def _in_units(self, numerator: int) -> Value:
        """Exactly. Only wide amounts can give a Fraction."""
        if not self.wide:
            return int(numerator)
        return simplest(Fraction(int(numerator) * self.scale, self.denominator))

    def _in_numerators(self, units: Value) -> Fraction:
        """The reverse of `_in_units`."""
        return Fraction(units * self.denominator, self.scale)

    def value(self, units: Value) -> int | float:
        """Convert a number of units, such as a sum, to your own measure: an int if it is whole."""
        return plain(Fraction(units if isinstance(units, Fraction) else int(units), self.scale))

    def values(self) -> list[int | float]:
        """The amounts in your own measure, with an int for each that is whole."""
        return [plain(Fraction(each, self.denominator)) for each in self.numerators.tolist()]

    def floats(self) -> NDArray[np.float64]:
        """The nearest float to each amount, or the largest float if it is beyond them all."""
        return exact_arrays.quotients(self.numerators, self.denominator)

    def texts(self) -> list[str]:
        """Write each amount as exact decimal text.

        One that has no finite decimal, such as a third, gets 40 digits or more.
        """
        largest = int(self.numerators.max(initial=0))
        divide = Context(prec=40 + largest.bit_length() // 3).divide
        return [f"{divide(each, self.denominator):f}" for each in self.numerators.tolist()]


Numbers = Amounts | Iterable[Any]
"""Weights or costs as a caller may give them: an array or a list of numbers will do."""
