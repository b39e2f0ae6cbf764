"""The paper's generator of harder instances, for Python programs."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mincut_cli._api.arguments import CallerRun, Progress, graph_input
from mincut_cli._api.graphs import Array
from mincut_cli._core import peel as core
from mincut_cli._core.inputs import read_whole
from mincut_cli._io.numbers import unscaled


class Peeled(NamedTuple):
    """What `peel` leaves. ``all_min_cuts(*peeled)`` solves it."""

    edges: NDArray[np.int64]
    """A row of two vertices for each edge. They count from 0, in order of their first member."""
    weights: Array
    """Integers if all weights of the input are."""


def peel(
    graph: Any,
    rounds: int = 1,
    *,
    weights: ArrayLike | str | None = None,
    n: int | None = None,
    threads: int | None = None,
    largest_component: bool = False,
    memory: str | int | None = None,
    progress: Progress | None = None,
    **reading: Any,
) -> Peeled:
    """Make a graph with a higher λ, as the paper does for its harder instances.

    A round finds all minimum cuts, and contracts every edge that does not join two vertices of
    the largest cactus node. Parallel edges add up.

    Args:
        graph: As for `all_min_cuts`, but connected, and not a saved cactus.
        rounds: How often to peel.
        weights, n, threads, largest_component, memory, progress, **reading: As for `all_min_cuts`.

    Raises:
        InputError: The graph is malformed or disconnected, or a round leaves a single vertex.
        OSError: The file cannot be read.
    """
    core.check_rounds(rounds)
    with CallerRun(threads, memory, progress) as run:
        given, _ = graph_input(run, graph, weights, n, largest_component, **reading)
        found = read_whole(given, run, "peel")
        for step in core.peel(found, rounds, run):
            left = step.graph
    tails = np.repeat(np.arange(left.n), np.diff(left.offsets).astype(np.int64))
    heads = np.asarray(left.targets)
    forward = tails < heads
    scaled, decimals = np.asarray(left.weights)[forward], found.info.decimals
    if decimals:
        scaled = np.array([unscaled(weight, decimals) for weight in scaled.tolist()])
    return Peeled(np.column_stack((tails[forward], heads[forward])), scaled)
