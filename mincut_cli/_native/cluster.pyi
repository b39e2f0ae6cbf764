"""The structures of the same names in csrc/cluster give the details."""

from collections.abc import Callable
from typing import IO, Any, Final

from mincut_cli._native.core import Cactus, Context, Graph, Vertices
from mincut_cli._native.names import Names

class Clustering:
    given_vertices: Final[int]
    cluster_of: Final[memoryview]
    origin: Final[memoryview]
    size: Final[memoryview]
    lambda_: Final[memoryview]
    well_connected: Final[memoryview]
    edges: Final[memoryview]
    conductance: Final[memoryview]
    def __len__(self) -> int: ...
    def fates(self) -> list[str]:
        """Of each given cluster."""
    def history(self) -> list[tuple[int | None, int, int, int, str, int | None, int]]:
        """Each piece's parent, vertices, edges, λ, action, cluster and given cluster."""
    def measure(self, context: Context, graph: Graph) -> None:
        """Call it once, before `edges`, `conductance` or `write_statistics`."""
    def write_members(
        self,
        context: Context,
        stream: IO[bytes],
        names: Names,
        absent: Names,
        header: bool,
        separator: str,
    ) -> None: ...
    def write_statistics(
        self, context: Context, stream: IO[bytes], decimals: int, fates: bool, separator: str
    ) -> None: ...
    def write_history(
        self, context: Context, stream: IO[bytes], decimals: int, separator: str
    ) -> None: ...

class Task:
    """A graph, its given clusters, and what is asked of each: for a Splitter or a Modifier."""

    def __init__(
        self,
        context: Context,
        graph: Graph,
        given: Vertices,
        absent: Vertices,
        labels: Names,
        estimate: list[tuple[float, bool, float]],
        exact: Callable[[int], int],
        min_size: int,
        drop_trees: bool,
    ) -> None: ...

class Splitter:
    done: Final[float]
    def __init__(
        self, task: Task, cut: bool, incremental: bool, large_arcs: int, search_budget: int
    ) -> None: ...
    def next(self) -> Graph | None:
        """A large piece, lent until `settle` is called with its cactus."""
    def settle(self, cactus: Cactus) -> None: ...
    def collect(self) -> Clustering: ...

class Subgraph:
    """Vertex i is ids[i] of the input. The edges are SortedEdges."""

    ids: Final[memoryview]
    sources: Final[memoryview]
    targets: Final[memoryview]
    weights: Final[memoryview | None]
    @staticmethod
    def whole(context: Context, graph: Graph) -> Subgraph: ...

class Modifier:
    done: Final[float]
    def __init__(
        self, task: Task, recluster: bool, prune: bool, history: bool, whole_stars: bool
    ) -> None: ...
    def advance(self) -> int:
        """How many sides are now to be clustered; 0 when all is done."""
    def side(self, i: int) -> Subgraph: ...
    def assign(self, i: int, labels: Any) -> None:
        """The caller answers for a buffer with a valid uint32 for each vertex of the side."""
    def collect(self) -> Clustering: ...
