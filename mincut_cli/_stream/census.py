"""What passes have learnt of a stream, and the scale of its weights. See csrc/stream/census.hpp."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

MAX_TOTAL_WEIGHT = 1 << 62
_MAX_DIGITS = 19


class Census(NamedTuple):
    loops: int
    zero_weights: int
    cut_short: int
    rounded: int
    total: int
    merged: int
    pairs: int
    magnitude: int
    digits: tuple[int, int]  # the least and greatest
    exponents: tuple[int, int]

    @property
    def weighted(self) -> bool:
        return self.digits[1] > 0

    @property
    def weights_differ(self) -> bool:
        return self.digits[0] < self.digits[1] or self.exponents[0] < self.exponents[1]

    def may_reach(self, limit: int, count: int, decimals: int) -> bool:
        """Whether `count` such weights could add up to the limit."""
        return self.weighted and count * 10 ** max(0, self.magnitude + decimals) >= limit

    def scale(self, count: int, copies: int, total_at: Callable[[int], int]) -> int:
        """The decimals that scale_weights in csrc/io/decimal.cpp chooses for these weights."""
        limit = copies * MAX_TOTAL_WEIGHT
        decimals = max(0, min(-self.exponents[0], _MAX_DIGITS - self.magnitude))
        while decimals > 0 and self.may_reach(limit, count, decimals):
            if (total := total_at(decimals)) < limit:
                break
            decimals -= 1
            while decimals > 0 and (total := total // 10) >= 2 * limit:
                decimals -= 1
        return decimals


def combine(parts: Iterable[Census]) -> Census:
    *counts, magnitudes, digits, exponents = zip(*parts, strict=True)
    spans = ((min(x for x, _ in span), max(x for _, x in span)) for span in (digits, exponents))
    return Census._make((*map(sum, counts), max(magnitudes), *spans))


class Sample(NamedTuple):
    """The degree of each name whose 64-bit hash is at most the threshold."""

    threshold: int
    degrees: dict[int, float]

    @property
    def names(self) -> int:
        """An estimate of how many there are in all."""
        return (len(self.degrees) << 64) // (self.threshold + 1)

    def offers(self, decimals: int) -> list[int]:
        unit = 10.0 ** min(decimals, 300) * (1 + 1e-9)
        return [int(min(degree * unit, MAX_TOTAL_WEIGHT)) for degree in {*self.degrees.values()}]

    @staticmethod
    def of_all(parts: Sequence["Sample"]) -> "Sample":
        whole = Sample(min(part.threshold for part in parts), {})
        for part in parts:
            for key, degree in part.degrees.items():
                if key <= whole.threshold:
                    whole.degrees[key] = whole.degrees.get(key, 0) + degree
        return whole
