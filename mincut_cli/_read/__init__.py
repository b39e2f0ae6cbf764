"""Turns files into graphs."""

import os
import sys
from array import array
from itertools import accumulate

from mincut_cli._errors import InputError
from mincut_cli._native.core import Context, Graph
from mincut_cli._native.names import Names
from mincut_cli._read.types import DUPLICATES, FORMATS, Counts, Input, ReadOptions

__all__ = ["DUPLICATES", "FORMATS", "Counts", "Input", "ReadOptions", "Source", "read_graph"]


class Source:
    """An open input; "-" is standard input."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.name = os.fspath(path)
        self._data = sys.stdin.buffer.read() if path == "-" else open(path, "rb").read()  # noqa: SIM115

    def __enter__(self) -> "Source":
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def peek(self, size: int) -> bytes:
        return self._data[:size]

    def read(self, size: int = -1) -> bytes:
        data = self._data if size < 0 else self._data[:size]
        self._data = self._data[len(data) :]
        return data

    def holds_cactus(self) -> bool:
        return self._data.lstrip().startswith((b"{", b"PK"))


def read_graph(
    path: str | os.PathLike[str] | Source, context: Context, options: ReadOptions | None = None
) -> Input:
    """Read a METIS file or an edge list of integers."""
    source = path if isinstance(path, Source) else Source(path)
    lines = [x.split() for x in source.read().splitlines() if not x.startswith((b"%", b"#"))]
    try:
        table = [[int(x) for x in line] for line in lines]
    except ValueError as error:
        raise InputError(str(error), source.name) from None
    if metis := source.name.endswith((".metis", ".graph")):
        n, _, fmt = (*table[0], 0)[:3]
        rows = [
            dict(zip(r[::2], r[1::2], strict=True)) if fmt else dict.fromkeys(r, 1)
            for r in table[1 : n + 1]
        ]
        ids = list(range(1, n + 1))
    else:
        ids = sorted({v for r in table for v in r[:2]})
        by_id: dict[int, dict[int, int]] = {v: {} for v in ids}
        for u, v, w, *_ in ((*r, 1) for r in table if r and r[0] != r[1]):
            by_id[u][v] = by_id[v][u] = w
        rows = list(by_id.values())
    place = {v: i for i, v in enumerate(ids)}
    weights = array("q", [w for row in rows for w in row.values()])
    graph = Graph(
        array("Q", [0, *accumulate(map(len, rows))]),
        array("I", [place[v] for row in rows for v in row]),
        weights if set(weights) - {1} else None,
    )
    return Input(graph, Names.of_ids(array("Q", ids)), "metis" if metis else "edgelist")
