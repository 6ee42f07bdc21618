"""A weight or a cost in each row, gathered by the hyperedge or vertex that owns it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

import hyperdense as hd
from hyperdense_adapters.reading import arrow, numbers
from hyperdense_adapters.reading.coding import coded


class RowAmounts(NamedTuple):
    """Row r has the amount `distinct[ids[r]]`, or none where its id is -1."""

    ids: hd.Ints
    distinct: hd.Amounts
    what: str
    place: Callable[[int], str]

    @classmethod
    def of(
        cls,
        factors: Sequence[tuple[hd.Ints, Sequence[Any]]],
        what: str,
        decimals: int | None,
        place: Callable[[int], str],
        parsed: Callable[..., hd.Amounts] = numbers.amounts,
    ) -> "RowAmounts":
        """The product of some columns, as ids and values. `place(r)` says where row r stands."""
        found = None
        for ids, values in factors:
            distinct = parsed(
                values,
                what if len(factors) == 1 else f"{what}'s factor",
                decimals if len(factors) == 1 else None,
                lambda value, ids=ids: place(int(np.argmax(ids == value))),
            )
            factor = cls(ids, distinct, what, place)
            found = factor if found is None else found._times(factor)
        assert found is not None
        if len(factors) > 1 and decimals is not None:
            return found._replace(distinct=hd.Amounts.of(found.distinct.texts(), what, decimals))
        return found

    def floats(self) -> Any:
        """That of each row, and 0 for none."""
        return np.append(self.distinct.floats(), 0)[self.ids]

    def _times(self, other: "RowAmounts") -> "RowAmounts":
        if len(halves := np.flatnonzero((self.ids < 0) != (other.ids < 0))):
            raise hd.InputError(f"{self.place(halves[0])}: One factor of the {self.what} is blank.")
        count = len(other.distinct.numerators)
        pairs = arrow.from_numpy(self.ids.astype(np.int64) * count + other.ids)
        ids, distinct = coded(arrow.nulled(pairs, self.ids < 0))
        codes = arrow.to_numpy(distinct) if len(distinct) else ids[:0]
        left, right = np.divmod(codes, max(count, 1))
        products = self.distinct.subset(left).times(other.distinct.subset(right))
        return self._replace(ids=ids, distinct=products)

    def per_owner(self, owners: hd.Ints, labels: Any, summed: bool) -> hd.Amounts:
        """Row r belongs to `labels[owners[r]]`. Unless `summed`, an owner's rows must agree."""
        given = (owners >= 0) & (self.ids >= 0)
        whose, ids = (owners, self.ids) if given.all() else (owners[given], self.ids[given])
        first = np.full(len(labels), -1, ids.dtype)
        first[whose[::-1]] = ids[::-1]
        if not summed:
            # Two spellings of one number have different ids.
            others, numerators = np.flatnonzero(first[whose] != ids), self.distinct.numerators
            differing = others[numerators[first[whose[others]]] != numerators[ids[others]]]
            if len(differing):
                at = differing[0]
                one, other = self.distinct.subset(np.array([first[whose[at]], ids[at]])).values()
                is_weight = self.what == "weight"
                way = "add them up with --sum-weights" if is_weight else "use --costs"
                where, owner = self.place(np.flatnonzero(given)[at]), hd.Labels(labels)[whose[at]]
                seen = f"{owner!r} has the {self.what} {other} here and {one} earlier"
                error = hd.InputError(f"{where}: {seen}. Make them equal, or {way}.")
                raise error.advising(*[{"sum_weights": True}] * is_weight)
        if len(missing := np.flatnonzero(first < 0)):
            place = self.place(int(np.argmax(owners == missing[0])))
            raise hd.InputError(f"{place}: {hd.Labels(labels)[missing[0]]!r} has no {self.what}.")
        if summed:
            return self.distinct.subset(ids).sums(whose, len(labels))
        return hd.Amounts.exactly(self.distinct.numerators[first], self.distinct.denominator)
