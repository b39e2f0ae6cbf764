"""Reduces shards on the workers of a Dask cluster, and merges the results in a tree.

A first pass finds the names and the weights' scale, so that all later tasks number the vertices
alike. Tasks have no side effects, so Dask may run one again anywhere.
"""

import contextlib
import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

from mincut_cli._errors import InputError, Message
from mincut_cli._io.read.notes import check_vertex_count
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.types import Counts, GraphInfo
from mincut_cli._native import pickling  # noqa: F401 (registers the native types)
from mincut_cli._native.core import Context
from mincut_cli._native.names import Names
from mincut_cli._native.stream import Reduced, Reducer
from mincut_cli._stream.dask_cluster import Cluster, connected, task_budget_bytes
from mincut_cli._stream.edges import EdgePasses
from mincut_cli._stream.passes import Bounds, Pass, Stream, new_reducer
from mincut_cli._stream.settings import Settings
from mincut_cli._stream.shards import Shard, first_pass, joint_plan, opened
from mincut_cli._stream.statistics import MAX_TOTAL_WEIGHT, Sample, StreamStatistics, combine

_FAN_IN = 4  # results that a task merges: more would need more memory, and fewer more levels
# Each task of the first pass gives a list of names, so they are few. Several for each thread even
# out the load, and the least number leaves work for the workers that have yet to join.
_SURVEYS_PER_THREAD, _LEAST_SURVEYS = 4, 32

_Named = tuple[Names, int]  # with the number of integers among text names


class _Survey(NamedTuple):
    shards: list[Shard]
    statistics: StreamStatistics
    sample: Sample


class _Tasks(NamedTuple):
    """The tasks, with what they all need to know."""

    folder: str  # the client's working directory
    options: ReadOptions
    first_batch: int
    decimals: int = 0
    least: int = 0  # the bound may fall to this, and starts at the next
    most: int = MAX_TOTAL_WEIGHT

    @property
    def repeats(self) -> str:
        return "sum" if self.options.duplicates == "sum" else "max"

    def survey(self, paths: Sequence[str]) -> tuple[_Survey, _Named]:
        passes = self._passes()
        with self._named_as_given(paths):
            shards = [
                first_pass(self._place(path), passes, self.options)._replace(path=path)
                for path in paths
            ]
        statistics = StreamStatistics(**passes.stream.statistics)
        survey = _Survey(shards, statistics, Sample._make(passes.stream.sample))
        return survey, passes.stream.number()

    def unite(self, *names: _Named) -> _Named:
        return self._passes(*names).stream.number()

    def weigh(self, shards: Sequence[Shard], names: _Named) -> StreamStatistics:
        with self._named_as_given([shard.path for shard in shards]):
            return self._later_passes(shards, names)[0].run(self.decimals)

    def reduce(self, shards: Sequence[Shard], names: _Named) -> Reduced:
        passes, n = self._later_passes(shards, names)
        reducer = self._reducer(passes.context, n, self.most)
        with self._named_as_given([shard.path for shard in shards]):
            passes.run(self.decimals, reducer)
        return reducer.finish(False)

    def merge(self, *parts: Reduced) -> Reduced:
        reducer = self._reducer(Context(), parts[0].edges.n, min(part.bound for part in parts))
        reducer.merge(parts)
        return reducer.finish(False)

    def _place(self, path: str) -> str:
        return os.path.join(self.folder, path)

    @contextlib.contextmanager
    def _named_as_given(self, paths: Sequence[str]) -> Iterator[None]:
        given: dict[str | None, str] = {self._place(path): path for path in paths}
        try:
            yield
        except InputError as error:
            raise InputError(error.cause, given.get(error.file), error.line) from None
        except OSError as error:
            cause = f"{error.strerror or error} (on a worker)"
            raise InputError(cause, given.get(error.filename)) from None

    def _passes(self, *names: _Named) -> EdgePasses:
        passes = EdgePasses(Context(), self.options, task_budget_bytes(), may_spool=False)
        for some, _ in names:
            passes.stream.add_names(some)
        return passes

    def _later_passes(self, shards: Sequence[Shard], names: _Named) -> tuple[EdgePasses, int]:
        passes = self._passes(names)
        for shard in shards:
            reopen = partial(opened, self._place(shard.path), self.options)
            passes.add_file(reopen, shard.plan, shard.edges)
        return passes, len(passes.stream.number()[0])

    def _reducer(self, context: Context, n: int, most: int) -> Reducer:
        bounds = Bounds(self.least, self.least, most)
        return Reducer(context, n, self.repeats, bounds, task_budget_bytes(), self.first_batch)


def _balanced_groups(shards: Sequence[Shard], most: int) -> list[list[Shard]]:
    """The more of a vertex's edges a task sees, the more it contracts; so each thread gets one."""
    groups: list[list[Shard]] = [[] for _ in range(min(len(shards), most))]
    edges = [0] * len(groups)
    for shard in sorted(shards, key=lambda shard: -shard.edges):
        lightest = edges.index(min(edges))
        groups[lightest].append(shard)
        edges[lightest] += shard.edges
    return groups


def _merge_in_tree(
    cluster: Cluster, merge: Callable[..., Any], level: list[Any], most: int
) -> list[Any]:
    """Until at most so many futures are left."""
    while len(level) > most:
        groups = [level[i : i + _FAN_IN] for i in range(0, len(level), _FAN_IN)]
        level = [cluster.start(merge, *group) if group[1:] else group[0] for group in groups]
    return level


def _survey(cluster: Cluster, tasks: _Tasks, paths: Sequence[str]) -> tuple[_Survey, Any]:
    """What all shards hold, and the future of their names."""
    size = -(-len(paths) // max(_SURVEYS_PER_THREAD * cluster.wait_for_threads(), _LEAST_SURVEYS))
    runs = (paths[i : i + size] for i in range(0, len(paths), size))
    pairs = [cluster.start(partial(tasks.survey, run)) for run in runs]
    surveys = [cluster.start(itemgetter(0), pair) for pair in pairs]
    [names] = _merge_in_tree(
        cluster, tasks.unite, [cluster.start(itemgetter(1), x) for x in pairs], 1
    )
    del pairs  # Dask keeps what the client refers to
    shards, statistics, samples = zip(*map(cluster.result, surveys), strict=True)
    flat = [shard for run in shards for shard in run]
    return _Survey(flat, combine(statistics), Sample.of_all(samples)), names


@contextlib.contextmanager
def stream_on_cluster(
    scheduler: Any, paths: tuple[str, ...], options: ReadOptions, settings: Settings
) -> Iterator[Stream]:
    monitor = settings.monitor
    with connected(scheduler, min(monitor.context.threads, len(paths)), monitor) as cluster:
        yield _stream(cluster, paths, options, settings)


def _stream(
    cluster: Cluster, paths: tuple[str, ...], options: ReadOptions, settings: Settings
) -> Stream:
    tasks = _Tasks(os.getcwd(), options, settings.first_batch)
    with settings.monitor.phase("survey"):
        (shards, seen, sample), names = _survey(cluster, tasks, paths)
    plan, oddities = joint_plan(shards, options)
    filled, m = [shard for shard in shards if shard.edges], sum(shard.edges for shard in shards)

    def on_all_shards(task: Callable[..., Any]) -> list[Any]:
        groups = _balanced_groups(filled, cluster.wait_for_threads())
        return [cluster.start(partial(task, group), names) for group in groups]

    def weigh(decimals: int) -> StreamStatistics:
        return combine(map(cluster.result, on_all_shards(tasks._replace(decimals=decimals).weigh)))

    if seen.weights_differ and options.duplicates in (None, "min"):
        cause = (
            "{scheduler} cannot compare the weights of a pair that is in several shards; "
            "choose {duplicates:sum} or max, or {unweighted:True}"
        )
        raise InputError(Message(cause))
    decimals, rounded = seen.decimals(m, 1, lambda decimals: weigh(decimals).total), seen.cut_short
    if decimals < -seen.least_exponent or seen.may_overflow(m, decimals):
        weighed = weigh(decimals)
        rounded = max(rounded, weighed.rounded)
        if weighed.total >= MAX_TOTAL_WEIGHT:
            raise InputError("the weights add up to more than 2^62; scale them down")
    all_names, integers = cluster.result(names)
    counts = Counts(None, seen.loops, seen.zero_weights, rounded)
    info = GraphInfo(paths[0], plan.format, all_names, decimals, None, counts)
    check_vertex_count(len(info.names), None)
    oddities = oddities._replace(integer_names=integers)
    info = plan.describe(settings.monitor.context, info, oddities, None)

    def reduce(bounds: Bounds) -> Pass:
        degrees = (x for x in sample.scaled_degrees(decimals) if x >= bounds.ignore_below)
        degree = min((bounds.most, *degrees))
        bounded = tasks._replace(decimals=decimals, least=bounds.least, most=degree)
        # The last merge is here, where it has all threads and its result need not travel.
        last = _merge_in_tree(cluster, bounded.merge, on_all_shards(bounded.reduce), _FAN_IN)
        parts = [*map(cluster.result, last)]
        with settings.monitor.phase("last merge"):
            within = Bounds(bounds.least, bounds.least, min(part.bound for part in parts))
            reducer = new_reducer(settings, len(info.names), tasks.repeats, within)
            reducer.merge(parts)
            del parts
            return Pass(info, reducer.finish(True), degree)

    return Stream(reduce, settings)
