"""How to read a graph, and what comes of it."""

from typing import NamedTuple

from mincut_cli._native.core import Graph, Weights
from mincut_cli._native.names import Names

FORMATS = ("metis", "edgelist", "mtx", "dimacs", "konect")
DUPLICATES = ("sum", "max", "min")


class ReadOptions(NamedTuple):
    """None leaves a matter to be worked out from the file."""

    format: str | None = None  # one of FORMATS
    unweighted: bool = False
    duplicates: str | None = None  # one of DUPLICATES
    # Source, target and perhaps weight, each a header's name or a position from 1.
    columns: tuple[str, ...] | None = None
    header: bool | None = None
    delimiter: str | None = None  # one character, or "tab" or "space"
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    vertex_weights: bool = False  # keep the first vertex weight of a METIS file
    # For tests: the bytes in a block, and the widest vector code (0 is the portable one).
    block_size: int = 1 << 18
    vector_level: int = 2


class Counts(NamedTuple):
    merged: int = 0  # repeats of a pair
    loops: int = 0
    zero_weights: int = 0
    rounded: int = 0  # weights that lost digits


class Input(NamedTuple):
    graph: Graph
    names: Names
    format: str
    decimals: int = 0  # a weight w of the graph stands for w / 10**decimals; never negative
    counts: Counts = Counts()
    third_column_as_weights: bool = False  # though no header or option named it
    notes: tuple[str, ...] = ()  # for standard error; they cover the two fields above
    vertex_weights: Weights | None = None  # if asked for; a file without any is an error
