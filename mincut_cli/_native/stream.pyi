"""The classes of the same names in csrc/stream. Sizes are in bytes."""

from collections.abc import Callable, Sequence
from typing import Any, Final, TypeAlias

from mincut_cli._native.core import Cactus, Context, Graph, Partition, Vertices, Weights
from mincut_cli._native.layouts import MetisHeader
from mincut_cli._native.names import Names
from mincut_cli._native.readers import EdgeSink, Text

_Statistics: TypeAlias = dict[str, int]  # the fields of StreamStatistics
_Spool: TypeAlias = dict[str, Any]  # and those of SpoolOptions

def choose_decimals(
    least_exponent: int, magnitude: int, count: int, copies: int, total_at: Callable[[int], int]
) -> int:
    """See csrc/io/text/decimal.hpp."""

class Degrees:
    def __init__(self, n: int) -> None: ...
    def weighted(self, context: Context, vertices: Vertices | None) -> Weights: ...
    def edges_among(self, context: Context, component: Vertices) -> int: ...

class Reduced:
    """No cut of at most `bound` divides one of the `classes`; `edges` are those between them."""

    classes: Partition
    edges: Graph
    bound: int
    def __init__(self, classes: Partition, edges: Graph, bound: int) -> None: ...
    def keep_largest_component(self, context: Context) -> tuple[Vertices | None, int]:
        """Its vertices, unless it is the only one; and the number of components."""

    def kernel(self, context: Context) -> Graph: ...
    def lift(self, context: Context, cactus: Cactus) -> None:
        """Make the kernel's cactus the graph's. The order of the classes keeps it canonical."""

class EdgeConsumer: ...

class Reducer(EdgeConsumer):
    least_degree: Final[int]
    def __init__(
        self,
        context: Context,
        n: int,
        repeats: str | None,  # "sum", "max", or None if there are none
        bounds: tuple[int, int, int],
        budget_bytes: int,
        first_batch: int,
    ) -> None: ...
    def observe_degree(self, degree: int) -> None: ...
    def merge(self, pieces: Sequence[Reduced]) -> None:
        """Start from the union of results on the same vertices."""

    def finish(self, to_solve: bool) -> Reduced:
        """Raises MemoryError if the budget was too small at any time."""

class Distinct(EdgeConsumer):
    def __init__(self, context: Context, edges: int, budget_bytes: int, spool: _Spool) -> None: ...
    def replay(
        self, duplicates: str | None, consumer: EdgeConsumer, degrees: Degrees | None, names: Names
    ) -> _Statistics: ...

class WholeGraph(EdgeConsumer):
    def __init__(self, context: Context, edges: int, weighted: bool) -> None: ...
    def build(self, duplicates: str | None, names: Names) -> tuple[Graph, int]:
        """Also gives the number of repeats that were merged."""

class EdgeStream(EdgeSink):
    name_length: Final[float | None]  # the mean bytes of text in a name, if names need a table
    statistics: Final[_Statistics]
    sample: Final[tuple[int, dict[int, float]]]
    def __init__(self, context: Context, budget_bytes: int, spool: _Spool) -> None: ...
    def set_spooling(self, spooling: bool) -> None: ...
    def add_names(self, names: Names) -> None: ...
    def number(self, n: int = 0, base: int = 1, bipartite: bool = False) -> tuple[Names, int]:
        """Ends the first pass. Also gives the number of integers among text names."""
    def later_pass(
        self, decimals: int, consumer: EdgeConsumer | None, read_files: Callable[[], None]
    ) -> _Statistics:
        """`read_files` must parse or feed again all that was not spooled."""

class MetisStream:
    vertex_weights: Final[Weights | None]
    def __init__(
        self, context: Context, header: MetisHeader, duplicates: str | None, spool: _Spool
    ) -> None: ...
    def keep_vertex_weights(self, n: int) -> None: ...
    def run(
        self,
        text: Text | None,
        spooling: bool,
        decimals: int,
        reducer: Reducer | None,
        degrees: Degrees | None,
    ) -> _Statistics: ...
    def check(self, text: Text | None) -> None: ...
