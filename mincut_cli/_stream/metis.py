"""Streams a METIS file. One pass is enough, unless its weights have decimals or λ is misjudged."""

from collections.abc import Callable
from typing import TypeVar

from mincut_cli._io.read.metis import MetisPlan
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.source import Source
from mincut_cli._io.read.types import Counts, GraphInfo
from mincut_cli._native.names import Names
from mincut_cli._native.readers import Text
from mincut_cli._native.stream import Degrees, MetisStream, Reducer
from mincut_cli._stream.passes import Bounds, Pass, Stream, new_reducer, spool_rules
from mincut_cli._stream.settings import Settings
from mincut_cli._stream.statistics import StreamStatistics

_T = TypeVar("_T")


def stream_metis(
    source: Source, plan: MetisPlan, options: ReadOptions, settings: Settings
) -> Stream:
    settings.announce(source.name)
    with settings.budget:
        return Stream(_MetisPasses(source, plan, options, settings).reduce, settings)


class _MetisPasses:
    def __init__(
        self, source: Source, plan: MetisPlan, options: ReadOptions, settings: Settings
    ) -> None:
        self._source, self._plan, self._options, self._settings = source, plan, options, settings
        # A pipe is spooled, but seldom read again, so its spool gets little memory.
        spool = spool_rules(settings.spare_bytes() // 4)
        self._spooled_bytes = spool["in_memory"] if source.size is None else 0
        self._stream = MetisStream(settings.monitor.context, plan.header, plan.duplicates, spool)
        self._info = GraphInfo(source.name, "metis", Names.range(plan.header.n, 1))
        self._is_first = True
        self._degrees: Degrees | None = None
        try:
            if plan.header.vertex_weight >= 0:
                self._stream.keep_vertex_weights(plan.header.n)
            if settings.keeps_degrees:
                self._degrees = Degrees(plan.header.n)
        except MemoryError:
            self._settings = settings._replace(fixed_bytes=0)  # the pass will tell what is needed

    def reduce(self, bounds: Bounds) -> Pass:
        header, settings, first = self._plan.header, self._settings, self._is_first
        reducer = new_reducer(settings, header.n, None, bounds, self._spooled_bytes * first)
        found = self._pass(self._info.decimals, reducer)
        if first and found.least_exponent < 0:
            del reducer
            arcs = 2 * (found.pairs + found.merged + found.loops + header.m)
            decimals = found.decimals(arcs, 2, lambda decimals: self._pass(decimals).total)
            self._info = self._info._replace(decimals=decimals)
            reducer = new_reducer(settings, header.n, None, bounds)
            found = self._pass(decimals, reducer)
        degree = reducer.least_degree
        mean = max(1, found.total // max(1, 2 * found.pairs))
        weighted = found.weighted or found.merged > 0
        kept = header.n * (degree * (2 if weighted else 1) // mean + 1)
        settings.expect(header.n, found.pairs, kept, weighted)
        if first:
            self._check_and_describe(found)
        return Pass(self._info, reducer.finish(True), degree, self._degrees)

    def _check_and_describe(self, found: StreamStatistics) -> None:
        self._over_text(self._stream.check)
        rounded = (max(found.rounded, found.cut_short) + 1) // 2  # each edge is two arcs
        info = self._info._replace(
            m=found.pairs,
            counts=Counts(found.merged, found.loops, found.zero_weights, rounded),
            vertex_weights=self._stream.vertex_weights,
        )
        self._info = self._plan.describe(info, self._source)

    def _over_text(self, step: Callable[[Text | None], _T]) -> _T:
        """None stands for the spool."""
        if not self._is_first and self._source.size is None:
            return step(None)
        return self._source.parse(self._plan.start, self._options, step)

    def _pass(self, decimals: int, reducer: Reducer | None = None) -> StreamStatistics:
        spooling = self._is_first and self._source.size is None
        found = self._over_text(
            lambda text: self._stream.run(text, spooling, decimals, reducer, self._degrees)
        )
        self._is_first = False
        return StreamStatistics(**found)
