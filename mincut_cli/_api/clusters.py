"""Well-connected clusters for Python programs."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mincut_cli._api.arguments import CallerRun, Progress, graph_input
from mincut_cli._api.given_clusters import Given, to_given
from mincut_cli._api.graphs import Array
from mincut_cli._api.methods import callers_method
from mincut_cli._api.names import names_array
from mincut_cli._core.cluster import find_clusters, first_clusters, parse_goal
from mincut_cli._core.inputs import read_whole
from mincut_cli._io.numbers import unscaled
from mincut_cli._io.read.types import GraphInfo
from mincut_cli._io.read.vertex_tables import parse_cluster_layout
from mincut_cli._native import cluster


class Piece(NamedTuple):
    """A line of the history."""

    parent: int | None
    """Its place in the history; None for a given cluster."""
    n: int
    m: int
    lambda_: float
    action: str
    cluster: int | None
    """The number of a piece that is kept."""
    original: Any


class Clustering:
    """Made by `well_connected_clusters`. Iterating gives the names in cluster 0, 1, 2, ..."""

    notes: tuple[str, ...]
    """What was guessed, merged or dropped in reading the graph and the given clusters."""
    names: Array
    """The graph's vertices, and then the members of given clusters that it lacks."""
    membership: NDArray[np.int64]
    """The cluster of each name, or -1."""
    sizes: NDArray[np.int64]
    """Like the next five, this has an entry for each cluster."""
    edge_counts: NDArray[np.int64]
    lambdas: Array
    """Integers if all weights are; 0 for a single vertex."""
    conductances: NDArray[np.float64]
    """NaN where the cluster, or the rest of the graph, has no edges."""
    original: Array
    """The label of the given cluster that holds it."""
    well_connected: NDArray[np.bool_]
    kept_whole: int
    """With `split` and `lost`, what has become of the given clusters."""
    split: int
    lost: int
    fates: dict[Any, str]
    """For the label of each given cluster: "extant", "reduced", "split" or "degraded"."""
    history: list[Piece]
    """The tree of pieces; empty unless it was asked for."""

    def __init__(
        self, native: cluster.Clustering, names: Array, given: Given, info: GraphInfo
    ) -> None:
        self.notes, decimals = info.notes + given.native.notes, info.decimals
        if len(given.absent):
            common = names.dtype if names.dtype == given.absent.dtype else object
            names = np.concatenate([names.astype(common), given.absent.astype(common)])
        self.names = names
        self.membership = np.asarray(native.cluster_of).astype(np.int64)
        self.membership[self.membership >= len(native)] = -1
        self.sizes = np.array(native.size, np.int64)
        self.edge_counts = np.array(native.edges, np.int64)
        self.lambdas = np.array(native.lambda_)
        if decimals:
            self.lambdas = np.array([unscaled(weight, decimals) for weight in native.lambda_])
        self.conductances = np.array(native.conductance)
        self.original = given.labels[np.asarray(native.origin)]
        self.well_connected = np.array(native.well_connected, np.bool_)
        fates = native.fates()
        tally = Counter(fates)
        self.kept_whole, self.lost = tally["extant"], tally["degraded"]
        self.split = tally["reduced"] + tally["split"]
        labels = given.labels.tolist()
        self.fates = dict(zip(labels, fates, strict=True))
        self.history = [
            Piece(parent, n, m, unscaled(weight, decimals), action, cluster, labels[origin])
            for parent, n, m, weight, action, cluster, origin in native.history()
        ]

    def __repr__(self) -> str:
        fates = f"kept_whole={self.kept_whole}, split={self.split}, lost={self.lost}"
        return f"Clustering(clusters={len(self)}, vertices={self.sizes.sum()}, {fates})"

    def __len__(self) -> int:
        return len(self.sizes)

    def __iter__(self) -> Iterator[Array]:
        grouped = self.names[np.argsort(self.membership, kind="stable")]
        start = len(grouped) - int(self.sizes.sum())
        for size in self.sizes.tolist():
            yield grouped[start : start + size]
            start += size


def well_connected_clusters(
    graph: Any,
    clusters: Any = None,
    *,
    cluster_columns: str | Sequence[str | int] | None = None,
    cluster_format: str | None = None,
    threshold: str | float = "log10",
    min_size: int = 2,
    stats_only: bool = False,
    recluster: str | Callable[[Any], Any] | None = None,
    resolution: float | None = None,
    cluster_seed: int = 0,
    prune: bool = False,
    drop_trees: bool = False,
    history: bool = False,
    weights: ArrayLike | str | None = None,
    n: int | None = None,
    threads: int | None = None,
    memory: str | int | None = None,
    progress: Progress | None = None,
    **reading: Any,
) -> Clustering:
    """Cut clusters along their minimum cuts until every piece is well connected.

    Args:
        graph: As for `all_min_cuts`, but not a saved cactus.
        clusters: A path; a table of pandas, polars or Arrow; a mapping from vertices to labels,
            or from labels to lists of vertices; a label for each vertex in order; an igraph
            clustering; or sets of vertices. A label of -1, None or NA is no cluster. The
            default is what `recluster` finds, or else the whole graph as one cluster.
        cluster_columns: Those of the vertices and their clusters, in a file or a table.
        cluster_format: Of a file: "table", "lists" or "partition".
        threshold: What λ must exceed in a piece of n vertices: "log10", "C*log10", "C*log2",
            "C*n^X", a constant, or a sum of these.
        min_size: Pieces of fewer vertices are dropped.
        stats_only: Cut and drop nothing, and report on the given clusters.
        recluster: Clusters both sides of each cut again, as the Connectivity Modifier does:
            "leiden-cpm", "leiden-modularity", "infomap", or a function. That is given an
            igraph.Graph, and returns an igraph clustering, a label for each vertex, or sets of
            vertex indices.
        resolution: For Leiden. The default is 0.01 with CPM, and 1 with modularity.
        cluster_seed: With each piece, this decides igraph's random numbers.
        prune: Repeat cuts that remove a single vertex without clustering again.
        drop_trees: Drop the given clusters that are trees.
        history: Record the tree of pieces.
        weights, n, threads, memory, progress: As for `all_min_cuts`.
        **reading: Its options unweighted, duplicates, format, columns, header, delimiter, decimal
            and encoding.

    Raises:
        InputError: The graph or the clustering is malformed, or a vertex is in two clusters; or
            `recluster` is given and igraph is not installed.
        ValueError: An option is none of the above, or does not go with another.
        OSError: A file cannot be read.
    """
    goal = parse_goal(
        threshold,
        min_size,
        stats_only,
        recluster=recluster,
        resolution=resolution,
        cluster_seed=cluster_seed,
        prune=prune,
        drop_trees=drop_trees,
        history=history,
    )
    layout = parse_cluster_layout(cluster_columns, cluster_format)
    with CallerRun(threads, memory, progress) as run:
        source, labels = graph_input(run, graph, weights, n, False, **reading)
        found = read_whole(source, run, "clustering")
        names = names_array(found.info.names, labels)
        with callers_method(goal.method, recluster, names, run) as method:
            goal = goal._replace(method=method)
            if clusters is None and method:
                first = first_clusters(found, goal, run)
                given = Given(first, names_array(first.labels), names_array(first.absent))
            else:
                given = to_given(clusters, found.info.names, labels, source.options, run, layout)
            native = find_clusters(found, given.native, goal, run)
        native.measure(run.context, found.graph)
    return Clustering(native, names, given, found.info)
