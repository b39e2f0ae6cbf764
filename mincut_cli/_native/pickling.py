"""Importing this lets the native objects be pickled, as the arguments that make them again."""

import copyreg
from collections.abc import Callable
from operator import attrgetter
from typing import Any

import numpy as np

from mincut_cli._native.augment import Links, VertexSets
from mincut_cli._native.core import Cactus, Graph, Partition, Vertices, Weights
from mincut_cli._native.names import Names
from mincut_cli._native.stream import Reduced


def _plain(*values: Any) -> tuple[Any, ...]:
    return tuple(np.asarray(x) if isinstance(x, memoryview) else x for x in values)


def _make_names(constructor: str, *arguments: Any) -> Any:
    return getattr(Names, constructor)(*arguments)


def _reduce_names(names: Names) -> tuple[Callable[..., Any], tuple[Any, ...]]:
    if names.is_text:
        return _make_names, _plain("of_utf8", *names.to_utf8())
    if names.base is None:
        return _make_names, _plain("of_ids", names.to_ids())
    return _make_names, ("range", len(names), names.base)


def _register(kind: type, *attributes: str) -> None:
    getters = [attrgetter(name) for name in attributes]
    copyreg.pickle(kind, lambda value: (kind, _plain(*(get(value) for get in getters))))


copyreg.pickle(Names, _reduce_names)
copyreg.pickle(Links, lambda links: (Links, (links.records(),)))
_register(VertexSets, "start", "members")
_register(Vertices, "values")
_register(Weights, "values")
_register(Partition, "class_of", "count")
_register(Graph, "offsets", "targets", "weights")
_register(Cactus, "lambda_", "nodes", "node_of", "tree_edges", "cycle_start", "cycle_nodes")
_register(Reduced, "classes", "edges", "bound")
