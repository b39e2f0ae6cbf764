"""What the native parsers and writers take and give: the structures of these names in csrc/io."""

from typing import Any, NamedTuple

from mincut_cli._native.core import Cactus, Graph, Weights
from mincut_cli._native.names import Names


class MetisHeader(NamedTuple):
    n: int
    m: int
    leading: int
    vertex_weight: int
    edge_weights: bool
    ignore_weights: bool
    ignore_count: bool = False


class Syntax(NamedTuple):
    delimiter: str = ""  # empty for any blanks
    multiline: bool = False
    hash_names: bool = False
    dimacs: bool = False


class Dialect(NamedTuple):
    syntax: Syntax = Syntax()
    ends: tuple[int, int] = (0, 1)
    weight: int | None = None
    weight_key: str = ""
    point: str | None = None  # the decimal mark, if it is known; otherwise only "." is taken
    fields: tuple[int, int] = (2, 2**31)  # the least and most in a row
    tag: str = ""
    last_id: int = 0
    bipartite: bool = False
    headings: tuple[str, str] = ("", "")
    lists: bool = False
    list_marks: str = ""


class TextColumn(NamedTuple):
    utf8: Any  # a buffer of bytes
    offsets: Any  # a buffer of 8-byte integers: where each text starts, and the last one ends


class EdgeBatch(NamedTuple):
    """Each column is a TextColumn, or a contiguous buffer of 4- or 8-byte numbers."""

    size: int
    source: Any
    target: Any = None  # unless `source` holds both ends in turn
    weight: Any = None
    negative_names: bool = True


class Loaded(NamedTuple):
    graph: Graph
    names: Names
    vertex_weights: Weights | None
    decimals: int
    integer_names: int  # among text names; they come first
    counts: tuple[int, int, int, int]  # as in Counts


class Document(NamedTuple):
    cactus: Cactus
    names: Names
    decimals: int = 0  # a weight w stands for w / 10**decimals
    side: bytes | None = None  # for each node: 1 on the smaller side of the cut to mark
