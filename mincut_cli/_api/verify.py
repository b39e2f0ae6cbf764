"""Checks a cactus against its graph, for Python programs."""

import os
from typing import Any

from numpy.typing import ArrayLike

from mincut_cli._api.arguments import CallerRun, Progress, graph_input
from mincut_cli._api.names import written_names
from mincut_cli._api.results import MinCuts
from mincut_cli._core import verify as core
from mincut_cli._core.inputs import read_whole
from mincut_cli._io.read.saved import Saved


def verify(
    graph: Any,
    cactus: MinCuts | str | os.PathLike[str],
    *,
    weights: ArrayLike | str | None = None,
    n: int | None = None,
    threads: int | None = None,
    largest_component: bool = False,
    memory: str | int | None = None,
    progress: Progress | None = None,
    **reading: Any,
) -> None:
    """Check, without the solver, that every cut of a cactus weighs its λ in the graph.

    This does not prove that no cut is missing, or that no cut is lighter.

    Args:
        graph: As for `all_min_cuts`, but not a saved cactus.
        cactus: A result of `all_min_cuts`, or the path of a saved one. Its vertices are matched
            with the graph's by the text of their names.
        weights, n, threads, largest_component, memory, progress, **reading: As for `all_min_cuts`.

    Raises:
        InputError: A cut has another weight, the vertices differ, or an input is malformed.
        OSError: A file cannot be read.
    """
    with CallerRun(threads, memory, progress) as run:
        if isinstance(cactus, MinCuts):
            info = cactus._solution.info
            names = written_names(info.names, cactus._labels)
            saved = Saved(info._replace(file=None, names=names), cactus._solution.cactus)
        else:
            saved = core.read_cactus(os.fsdecode(cactus), run)
        given, labels = graph_input(run, graph, weights, n, largest_component, **reading)
        found = read_whole(given, run, "verify")
        names = written_names(found.info.names, labels)
        core.verify(found._replace(info=found.info._replace(names=names)), saved, run)
