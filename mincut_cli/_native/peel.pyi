from typing import IO

from mincut_cli._native.core import Cactus, Context, Graph

def peel(context: Context, graph: Graph, cactus: Cactus) -> Graph:
    """One round, given the graph's own cactus. A single vertex may be all that is left."""

def write_metis(context: Context, stream: IO[bytes], graph: Graph) -> None: ...
