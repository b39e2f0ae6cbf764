"""Streams the edge formats: one pass for the names and the weights' scale, and one to reduce."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

from mincut_cli._errors import InputError
from mincut_cli._io.read.edges import EdgePlan, Oddities
from mincut_cli._io.read.notes import check_vertex_count
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.source import Source
from mincut_cli._io.read.types import Counts, GraphInfo, InputGraph
from mincut_cli._native.core import Context, Graph
from mincut_cli._native.stream import Degrees, Distinct, EdgeConsumer, EdgeStream, WholeGraph
from mincut_cli._stream.passes import Bounds, Pass, Stream, new_reducer, spool_rules
from mincut_cli._stream.settings import Settings
from mincut_cli._stream.statistics import MAX_TOTAL_WEIGHT, Sample, StreamStatistics
from mincut_cli._system.budget import MIB

# The peak of the table of text names: for each name, and for each of its bytes as arrays grow.
_PER_NAME, _PER_NAME_BYTE = 160, 3

Opener = Callable[[], AbstractContextManager[Source]]


class EdgePasses:
    """The edges of the files that had their first pass, as often as they are wanted."""

    def __init__(
        self, context: Context, options: ReadOptions, budget_bytes: int, may_spool: bool = True
    ) -> None:
        self._may_spool = may_spool
        self.context, spool = context, spool_rules(budget_bytes)
        self.stream = EdgeStream(context, max(budget_bytes, MIB), spool)
        self._options, self._spare = options, spool["in_memory"]
        self._parts: list[tuple[Opener, EdgePlan, int]] = []  # read again, rather than spooled

    def first_pass(
        self, source: Source, plan: EdgePlan, reopen: Opener | None = None
    ) -> tuple[int, Oddities]:
        """Returns the number of edges too. Without `reopen`, the source must stay open."""
        if plan.batches:
            # Binary columns are decoded about as fast as a spool is read.
            spooling = self._may_spool and (source.name == "-" or not os.path.isfile(source.name))
        else:
            # Spooled edges take at most three times their text, and usually half of it.
            spooling = self._may_spool and (source.size is None or 3 * source.size <= self._spare)
            self._spare -= 3 * (source.size or 0) * spooling
        self.stream.set_spooling(spooling)
        edges, oddities = plan.send(source, self.context, self._options, self.stream)
        if edges and not spooling:
            self.add_file(reopen or (lambda: nullcontext(source)), plan, edges)
        return edges, oddities

    def add_file(self, reopen: Opener, plan: EdgePlan, edges: int) -> None:
        """One whose names the stream knows already."""
        self._parts.append((reopen, plan, edges))

    def run(self, decimals: int, consumer: EdgeConsumer | None = None) -> StreamStatistics:
        return StreamStatistics(**self.stream.later_pass(decimals, consumer, self._reread))

    def _reread(self) -> None:
        for reopen, plan, edges in self._parts:
            with reopen() as source:
                if plan.send(source, self.context, self._options, self.stream)[0] != edges:
                    raise InputError("the file changed while it was being read")


def load_or_stream(
    passes: EdgePasses, plan: EdgePlan, file: str, oddities: Oddities, settings: Settings
) -> InputGraph | Stream:
    """Number the vertices after the first pass, and build the graph if it proves to fit."""
    stream, context, m = passes.stream, passes.context, len(passes.stream)
    seen, sample = StreamStatistics(**stream.statistics), Sample._make(stream.sample)
    _expect(settings, stream, plan.n or sample.names * 21 // 20)  # the estimate may be 5% short
    with settings.budget:
        names, integer_names = stream.number(plan.n, plan.base, plan.dialect.bipartite)
    check_vertex_count(len(names), None)
    decimals = seen.decimals(m, 1, lambda decimals: passes.run(decimals).total)
    info = GraphInfo(file, plan.format, names, decimals)
    oddities = oddities._replace(integer_names=integer_names)

    def describe(m: int | None, merged: int | None, rounded: int, graph: Graph | None) -> GraphInfo:
        counts = Counts(merged, seen.loops, seen.zero_weights, max(rounded, seen.cut_short))
        return plan.describe(context, info._replace(m=m, counts=counts), oddities, graph)

    if settings.fits(len(names), m, seen.weighted or plan.duplicates == "sum"):
        whole = WholeGraph(context, m, seen.weighted)
        rounded = passes.run(decimals, whole).rounded
        graph, merged = whole.build(plan.duplicates, names)
        return InputGraph(describe(graph.m, merged, rounded, graph), graph)

    _expect(settings, stream, len(names))
    settings.announce(file)
    distinct, reserved = None, 0
    if _must_group_pairs(passes, decimals, plan.duplicates, settings):
        with settings.budget, settings.monitor.phase("group pairs"):
            if (reserved := settings.spare_bytes() // 4) == 0:  # the reducer needs most
                raise MemoryError
            distinct = Distinct(context, m, reserved, spool_rules(reserved))
            rounded = passes.run(decimals, distinct).rounded

    def reduce(bounds: Bounds) -> Pass:
        degrees = Degrees(len(names)) if distinct and settings.keeps_degrees else None
        repeats = None if distinct else "sum" if plan.duplicates == "sum" else "max"
        reducer = new_reducer(settings, len(names), repeats, bounds, reserved)
        for degree in sample.scaled_degrees(decimals):
            reducer.observe_degree(degree)
        if distinct:
            found = StreamStatistics(**distinct.replay(plan.duplicates, reducer, degrees, names))
            described = describe(found.pairs, found.merged, rounded, None)
        else:
            described = describe(None, None, passes.run(decimals, reducer).rounded, None)
        return Pass(described, reducer.finish(True), reducer.least_degree, degrees)

    return Stream(reduce, settings)


def _must_group_pairs(
    passes: EdgePasses, decimals: int, duplicates: str | None, settings: Settings
) -> bool:
    """Of a pair's lines, the reducer can take the sum or the greatest. The least is not known
    until the last line, nor is it known whether lines that it has dropped agreed."""
    seen = StreamStatistics(**passes.stream.statistics)
    if settings.needs_degrees or (seen.weights_differ and duplicates in (None, "min")):
        return True
    may_overflow = seen.may_overflow(len(passes.stream), decimals)
    return may_overflow and passes.run(decimals).total >= MAX_TOTAL_WEIGHT


def _expect(settings: Settings, stream: EdgeStream, n: int) -> None:
    """Tell the budget what the edge list needs. `n` may be an estimate."""
    m, weighted = len(stream), StreamStatistics(**stream.statistics).weighted
    degrees = [degree for degree in Sample._make(stream.sample).degrees.values() if degree] or [1]
    mean_weight = sum(degrees) / len(degrees) * n / max(1, 2 * m) or 1
    kept = n * (int(min(degrees) * (2 if weighted else 1) / mean_weight) + 1)
    length = stream.name_length
    per_name = 8 if length is None else int(_PER_NAME + _PER_NAME_BYTE * length)
    settings.expect(n, m, kept, weighted, n * per_name)
