"""What passes have learnt of a stream. See csrc/stream/statistics.hpp."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from mincut_cli._native.stream import choose_decimals

MAX_TOTAL_WEIGHT = 1 << 62


class StreamStatistics(NamedTuple):
    loops: int
    zero_weights: int
    cut_short: int
    rounded: int
    total: int
    merged: int
    pairs: int
    merged_total: int
    least_digits: int
    least_exponent: int
    most_digits: int
    most_exponent: int
    magnitude: int

    @property
    def weighted(self) -> bool:
        return self.most_digits > 0

    @property
    def weights_differ(self) -> bool:
        return self.least_digits < self.most_digits or self.least_exponent < self.most_exponent

    def may_overflow(self, count: int, decimals: int) -> bool:
        """Whether `count` such weights could add up to the limit."""
        return self.weighted and count * 10 ** max(0, self.magnitude + decimals) >= MAX_TOTAL_WEIGHT

    def decimals(self, count: int, copies: int, total_at: Callable[[int], int]) -> int:
        """The scale that the same weights would get in memory."""
        return choose_decimals(self.least_exponent, self.magnitude, count, copies, total_at)


def combine(parts: Iterable[StreamStatistics]) -> StreamStatistics:
    rules: dict[str, Callable[[Iterable[int]], int]] = {
        "least_digits": min,
        "least_exponent": min,
        "most_digits": max,
        "most_exponent": max,
        "magnitude": max,
    }
    fields = zip(StreamStatistics._fields, zip(*parts, strict=True), strict=True)
    return StreamStatistics(*(rules.get(name, sum)(values) for name, values in fields))


class Sample(NamedTuple):
    """The degree of each name whose 64-bit hash is at most the threshold."""

    threshold: int
    degrees: dict[int, float]

    @property
    def names(self) -> int:
        """An estimate of how many there are in all."""
        return (len(self.degrees) << 64) // (self.threshold + 1)

    def scaled_degrees(self, decimals: int) -> list[int]:
        """A little too high rather than too low, for they were added up as floats."""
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
