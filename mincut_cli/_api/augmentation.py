"""Augmentation for Python programs."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cached_property
from itertools import compress, pairwise, repeat
from numbers import Real
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mincut_cli._api.arguments import CallerRun, Progress, graph_input
from mincut_cli._api.frames import as_frame, is_instance
from mincut_cli._api.graphs import Array, to_input_graph
from mincut_cli._api.names import names_array, written_names
from mincut_cli._core import augment as core
from mincut_cli._core import augment_files
from mincut_cli._core.candidates import Candidates, note_unknown_ends, read_candidates
from mincut_cli._core.inputs import read_whole
from mincut_cli._core.run import Run
from mincut_cli._errors import InputError
from mincut_cli._io.numbers import unscaled
from mincut_cli._io.output import Outputs
from mincut_cli._io.read.links import KEEP_DUPLICATES, about_links, parse_link_options
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.read.types import GraphInfo
from mincut_cli._native import pickling  # noqa: F401 (registers the native types)
from mincut_cli._native.augment import Links

_LINK = np.dtype([("ends", np.uint32, 2), ("cost", np.int64)])


class Augmentation:
    """Made by `augment`. Iterating gives the links."""

    lambda_: int
    """Before the links are added."""
    target: int
    cost: int | float
    """Of all links. If any pair may be linked, each costs 1."""
    lower_bound: int | float
    """No links that reach the target cost less."""
    optimal: bool
    """Whether the cost is proven to be the least."""
    gap: float
    """The share of the cost that lies above the lower bound."""
    num_doubled: int
    """The links on a pair that has an edge, or an earlier link."""

    def __init__(self, result: core.Augmentation, labels: Array | None) -> None:
        self._result, self._labels = result, labels
        self._names = names_array(result.info.names, labels)
        self._records = np.frombuffer(result.links.records(), _LINK)
        self.lambda_, self.target = result.cactus.lambda_, result.target
        self.cost, self.lower_bound = map(self._unscaled, (result.cost, result.lower_bound))
        self.optimal, self.gap = result.is_optimal, result.gap
        self.num_doubled = result.num_doubled

    def __repr__(self) -> str:
        facts = f"target={self.target}, links={len(self)}, cost={self.cost}"
        return f"Augmentation(lambda_={self.lambda_}, {facts}, optimal={self.optimal})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Augmentation, (self._result, self._labels)

    def __len__(self) -> int:
        return len(self._records)

    def __iter__(self) -> Iterator[tuple[Any, Any]]:
        return iter(self.links)

    @cached_property
    def links(self) -> list[tuple[Any, Any]]:
        """Pairs of the graph's own vertices. A pair that needs two links is there twice."""
        return list(zip(*self._names[self._records["ends"].T].tolist(), strict=True))

    @cached_property
    def costs(self) -> list[int | float]:
        """The cost of each link."""
        return [*map(self._unscaled, self._records["cost"].tolist())]

    @cached_property
    def certificate(self) -> list[list[Any]] | None:
        """Disjoint sets of vertices that prove the number of links; None with candidates."""
        if (sets := self._result.certificate) is None:
            return None
        members = self._names[np.asarray(sets.members)].tolist()
        return [members[begin:end] for begin, end in pairwise(sets.start)]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the links as TSV, or as the name says: .csv, or .svg for a picture."""
        augment_files.check_links_name(os.fsdecode(path))
        self._write(path, augment_files.write_links)

    def save_augmented(self, path: str | os.PathLike[str]) -> None:
        """Write the graph with the links as TSV, or as the name says: .csv or .metis."""
        augment_files.check_graph_name(os.fsdecode(path))
        self._write(path, augment_files.write_mended)

    def _write(self, path: str | os.PathLike[str], write: Callable[..., None]) -> None:
        run = CallerRun(None)
        names = written_names(self._result.info.names, self._labels)
        with Outputs() as outputs:
            write(run, self._result, outputs.add(os.fsdecode(path)), names)

    def _unscaled(self, cost: int) -> int | float:
        return unscaled(cost, self._result.cost_decimals)


def _triple(link: Any) -> tuple[Any, Any, Any]:
    fields = [*link] if isinstance(link, Iterable) and not isinstance(link, str) else []
    if len(fields) not in (2, 3):
        raise InputError(f"a link is (u, v) or (u, v, cost), not {link!r}")
    u, v, cost, *_ = *fields, 1
    return u, v, cost.get("cost", cost.get("weight", 1)) if isinstance(cost, Mapping) else cost


def _columns(links: Any, options: ReadOptions) -> list[list[Any]]:
    """The first ends, the second ends and the costs."""
    if frame := as_frame(links):
        with about_links():
            choice = frame.choose(options)
        costs = [1] * frame.size if choice.weight is None else frame.column(choice.weight).tolist()
        return [*(frame.column(i).tolist() for i in choice.ends), costs]
    if isinstance(links, np.ndarray):
        if links.shape[1:] in ((2,), (3,)):
            return [*links.T.tolist(), [1] * len(links)][:3]
        links = links.tolist()
    elif is_instance(links, "networkx", "Graph"):
        links = links.edges(data=True)
    elif isinstance(links, Mapping):  # the key of a multigraph's edge has a third field
        links = ((*k[:2], cost) if isinstance(k, tuple) else k for k, cost in links.items())
    if not isinstance(links, Iterable):
        raise TypeError(f"links takes a path, a table or rows, not {type(links).__name__}")
    triples = [*map(_triple, links)]
    return [[*map(itemgetter(i), triples)] for i in range(3)]


def _is_cost(value: object) -> bool:
    return isinstance(value, Real | Decimal) and 0 <= float(value) < math.inf


def _to_candidates(
    links: Any, info: GraphInfo, labels: Array | None, options: ReadOptions, run: Run
) -> Candidates:
    *names, costs = _columns(links, options)
    vertex_of = {name: v for v, name in enumerate(names_array(info.names, labels).tolist())}
    ends = np.array([[*map(vertex_of.get, column, repeat(-1))] for column in names], np.int64).T
    is_known = ends.min(axis=1) >= 0
    if not is_known.all():
        row, side = np.argwhere(ends < 0)[0]
        note_unknown_ends(None, names[side][row], int((~is_known).sum()), info, run)
    keeping = ReadOptions(duplicates=KEEP_DUPLICATES)
    try:
        kept = [*compress(costs, is_known.tolist())]
        found, _ = to_input_graph(ends[is_known], kept, len(info.names), keeping, run.context)
    except InputError as error:
        for u, v, cost in zip(*names, costs, strict=True):
            if not _is_cost(cost):
                cause = f"the link {u!r} - {v!r} costs {cost!r}; a cost is a number, 0 or more"
                raise InputError(cause) from None
        raise InputError(f"in the costs of the links: {error}") from None
    return Candidates(None, Links.edges_of(run.context, found.graph), found.info.decimals)


def augment(
    graph: Any,
    target: int | str | None = None,
    *,
    links: Any = None,
    time_limit: float | None = None,
    weights: ArrayLike | str | None = None,
    n: int | None = None,
    threads: int | None = None,
    largest_component: bool = False,
    memory: str | int | None = None,
    progress: Progress | None = None,
    **reading: Any,
) -> Augmentation:
    """Find the fewest links, or the cheapest candidates, that raise λ to a target.

    Each link adds 1 to the weight of its pair, and the graph itself is not changed.

    Args:
        graph: As for `all_min_cuts`, but not a saved cactus. Its weights are whole numbers.
        target: The λ to reach, or "+2" for two more. The default is λ + 1.
        links: The candidates, each usable once; by default any pair may be linked. A table, or the
            path of one; rows (u, v) or (u, v, cost); a mapping from pairs to costs; or a NetworkX
            graph or its ``edges(data=True)``, with the attribute "cost" or "weight".
        time_limit: Seconds after which to stop looking for cheaper candidates; 0 runs the
            heuristic alone. The search needs highspy.
        weights, n, threads, largest_component, memory, progress: As for `all_min_cuts`.
        **reading: Its options for reading the graph; and for a table of links link_columns,
            link_header, link_delimiter and link_decimal.

    Raises:
        InputError: The graph or the links are malformed, or the links cannot reach the target.
        ValueError: The target or the time limit is none of the above.
        OSError: A file cannot be read.
    """
    goal = core.parse_goal(target, time_limit, links is not None)
    layout = {key: reading.pop(key) for key in [*reading] if key.startswith("link_")}
    is_file = isinstance(links, str | os.PathLike)
    if layout and not is_file and not as_frame(links):
        raise TypeError(f"{next(iter(layout))} applies to a file or table of links")
    options = parse_link_options(reading.get("encoding"), **layout)
    with CallerRun(threads, memory, progress) as run:
        source, labels = graph_input(run, graph, weights, n, largest_component, **reading)
        found = read_whole(source, run, "augment")
        core.check_weights(found.info)
        candidates = None
        if is_file:
            names = written_names(found.info.names, labels)
            info = found.info._replace(names=names)
            candidates = read_candidates(os.fsdecode(links), info, options, run)
        elif links is not None:
            candidates = _to_candidates(links, found.info, labels, options, run)
        return Augmentation(core.augment(found, goal, candidates, run), labels)
