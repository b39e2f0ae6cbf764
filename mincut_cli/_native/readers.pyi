"""Errors are InputErrors without a file name. A policy for duplicates is None or in DUPLICATES."""

from collections.abc import Callable
from typing import Final, TypeAlias

from mincut_cli._native.core import Context, Vertices, Weights, _Buffer
from mincut_cli._native.layouts import Dialect, EdgeBatch, Loaded, MetisHeader, Syntax
from mincut_cli._native.names import Names

_Place: TypeAlias = tuple[int, int]  # the offset and number of a line

class Text:
    """`prefix` and then what `file` gives (-1: nothing), or a `span` of a regular file."""

    def __init__(
        self,
        prefix: _Buffer,
        file: int,
        span: tuple[int, int] | None,
        first_line: int,
        block_size: int,
        vectorize: bool,
    ) -> None: ...

def run_tasks(context: Context, tasks: int, work: Callable[[int], object]) -> None:
    """Calls work(0), work(1), ... on the context's threads, and raises the earliest failure.
    Each call should be short, and spend most of its time without the GIL."""

def split_rows(text: bytes, syntax: Syntax, limit: int) -> list[tuple[list[str], _Place, _Place]]:
    """The fields, start and end of the first rows, up to a quote that is not closed."""

def read_metis(
    context: Context, text: Text, header: MetisHeader, duplicates: str | None
) -> Loaded: ...

class EdgeSink:
    id_bounds: Final[tuple[int, int] | None]
    """The least and greatest end, if there are any and all are integers below 2^32."""
    def parse(self, context: Context, text: Text, dialect: Dialect) -> tuple[int, int, int, int]:
        """Returns the number of edges, and then the first fields of Oddities."""
    def feed(self, context: Context, batch: EdgeBatch, first: int | None = None) -> None:
        """The line of an InputError is the row of the batch, from 1. Threads may feed side by side
        if each names the place of its `first` edge, and together they leave no gap."""
    def __len__(self) -> int: ...

class EdgeList(EdgeSink):
    """Filled by one call of `parse` or by calls of `feed`, and used up by `build`."""

    def count_repeated_arcs(self, context: Context, n: int) -> int:
        """The edges that repeat one in the same direction. All ends must be from 1 to n."""
    def build(
        self,
        context: Context,
        duplicates: str | None,
        n: int = 0,
        base: int = 0,
        bipartite: bool = False,
    ) -> Loaded:
        """With `n`, the caller answers for all ends being in range(base, base + n)."""

def irregular_names(context: Context, names: Names) -> Vertices:
    """Those with a comment mark, or with more than ASCII words and single spaces."""

def read_vertex_weights(
    context: Context, text: Text, dialect: Dialect, names: Names
) -> tuple[Weights, int, int, int]:
    """The weights, their decimals, how many were rounded, and how many names are no vertex."""

def read_clusters(
    context: Context, text: Text, dialect: Dialect, layout: str, names: Names
) -> tuple[Vertices, Names, Names, Vertices, int, int]:
    """The fields of Clusters; how many vertices the text names; how many of them have no label."""
