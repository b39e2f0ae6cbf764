"""A graph that is reduced as it is read, and read again if too much was contracted."""

import os
from collections.abc import Callable
from typing import Any, NamedTuple

from mincut_cli._io.numbers import counted
from mincut_cli._io.read.types import GraphInfo
from mincut_cli._native.stream import Degrees, Reduced, Reducer
from mincut_cli._stream.settings import Settings
from mincut_cli._stream.statistics import MAX_TOTAL_WEIGHT


class Bounds(NamedTuple):
    """Where the bound of a pass may lie; see csrc/stream/reducer.hpp."""

    least: int = 0
    ignore_below: int = 0  # a lesser degree does not lower the bound
    most: int = MAX_TOTAL_WEIGHT


class Pass(NamedTuple):
    info: GraphInfo
    reduced: Reduced
    least_degree: int  # the bound, unless memory was short
    degrees: Degrees | None = None


class Stream:
    """`latest.reduced` holds every cut of at most its bound. Making one reads the graph once."""

    def __init__(self, reduce: Callable[[Bounds], Pass], settings: Settings) -> None:
        self._reduce, self.settings = reduce, settings
        self._bounds = Bounds(1, 1) if settings.largest_component else Bounds()
        self._growth = 2
        first = settings.first_bound
        self._read(self._bounds if first is None else Bounds(first, first, first))

    def keep_cuts_up_to(self, weight: int) -> bool:
        """Read again, unless the latest pass has kept them. Returns whether it did."""
        if self.latest.reduced.bound >= weight:
            return False
        del self.latest
        self._read(Bounds(weight, weight, weight))
        return True

    def read_again(self, lambda_at_most: int) -> None:
        """With a higher bound, since λ has proved to be above the last one."""
        bound, degree = self.latest.reduced.bound, self.latest.least_degree
        most = min(self._bounds.most, lambda_at_most)
        if bound < degree:  # for want of memory, so ask for only half as much again
            least = min(bound + bound // 2 + 1, degree, most)
            self._bounds = Bounds(least, max(least, self._bounds.ignore_below), most)
        else:  # the degree was that of a smaller component; squaring keeps the passes few
            self._bounds = Bounds(bound + 1, min(max(1, bound * self._growth), most), most)
            self._growth **= 2
        del self.latest
        self._read(self._bounds)

    def _read(self, bounds: Bounds) -> None:
        with self.settings.budget, self.settings.monitor.phase("stream") as phase:
            self.latest = self._reduce(bounds)
            reduced = self.latest.reduced
            phase.remarks.append(f"n {reduced.edges.n} -> {reduced.classes.count}")
            phase.remarks.append(f"kept {counted(reduced.edges.m, 'edge')}")


def new_reducer(
    settings: Settings, n: int, repeats: str | None, bounds: Bounds, reserved_bytes: int = 0
) -> Reducer:
    budget_bytes = max(0, settings.spare_bytes() - reserved_bytes)
    return Reducer(settings.monitor.context, n, repeats, bounds, budget_bytes, settings.first_batch)


def spool_rules(budget_bytes: int) -> dict[str, Any]:
    """The folder for spooled edges, and how much stays in memory. The reducer needs the rest."""
    folder = os.fsencode(os.environ.get("TMPDIR") or "/tmp")
    return {"folder": folder, "in_memory": budget_bytes // 6}
