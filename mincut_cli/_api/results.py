"""What `all_min_cuts` returns. Each question gets a context of its own, so threads can share it."""

import os
from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mincut_cli._api.graphs import Array, vertex_weights_from
from mincut_cli._api.names import names_array, written_names
from mincut_cli._core import files
from mincut_cli._core.run import Run, new_context
from mincut_cli._core.solution import Solution, conductance
from mincut_cli._errors import InputError
from mincut_cli._io.numbers import unscaled
from mincut_cli._io.output import Outputs
from mincut_cli._io.write import FORMATS, format_of
from mincut_cli._native import answers, pickling  # noqa: F401 (registers the native types)
from mincut_cli._native.bonds import Bond
from mincut_cli._native.core import Context, Vertices, Weights

_EDGE = np.dtype([("ends", np.uint32, 2), ("weight", np.int64)])


class Cactus(NamedTuple):
    """The cactus as read-only arrays. A minimum cut is a tree edge, or two edges of one cycle."""

    num_nodes: int
    node_of: NDArray[np.uint32]
    """The node of each vertex, in the order of `MinCuts.names`."""
    tree_edges: NDArray[np.uint32]
    """A row of two nodes for each tree edge."""
    cycle_start: NDArray[np.int64]
    cycle_nodes: NDArray[np.uint32]
    """Cycle c is ``cycle_nodes[cycle_start[c]:cycle_start[c + 1]]``, in ring order."""


class _StoredCut(NamedTuple):
    """Stands in for a native cut, which points into the structure that listed it."""

    sizes: tuple[int, int]
    side: Vertices
    crossing: bytes

    def smaller_side(self, _context: object) -> Vertices:
        return self.side

    def edges(self, _context: object, _graph: object) -> "_StoredCut":
        return self

    def records(self) -> bytes:
        return self.crossing


class Cut:
    """One cut. Side 1 is the smaller; each attribute is worked out when first read."""

    def __init__(
        self,
        owner: "MinCuts",
        native: answers.Cut | answers.ListedCut | Bond,
        weight: int | None = None,
    ) -> None:
        self._owner = owner
        self._native = native
        self._weight = weight or owner._solution.cactus.lambda_

    def __repr__(self) -> str:
        return f"Cut(sizes={self.sizes})"

    def __getstate__(self) -> dict[str, Any]:
        context, graph = self._owner._context(), self._owner._solution.edges
        edges = self._native.edges(context, graph).records() if graph else b""
        stored = _StoredCut(self.sizes, self._native.smaller_side(context), edges)
        return vars(self) | {"_native": stored}

    @property
    def weight(self) -> float:
        """The sum of the weights of the crossing edges; an int if all weights are whole numbers."""
        return self._owner._unscaled(self._weight)

    @property
    def sizes(self) -> tuple[int, int]:
        """The number of vertices on side 0 and on side 1."""
        return self._native.sizes

    @cached_property
    def vertices(self) -> Array:
        """The names of the vertices on side 1."""
        return self._owner.names[self._places]

    @cached_property
    def sides(self) -> NDArray[np.bool_]:
        """Whether each vertex is on side 1, in the order of `MinCuts.names`."""
        sides = np.zeros(self._owner.n, bool)
        sides[self._places] = True
        return sides

    @cached_property
    def edges(self) -> Array:
        """A row of two names for each crossing edge."""
        graph = self._owner._solution.need_edges("listing edges")
        return self._owner._named(self._native.edges(self._owner._context(), graph))

    @property
    def volumes(self) -> tuple[float, float]:
        """The sum of the weighted degrees on side 0 and on side 1."""
        return self._owner._unscaled(self._volumes[0]), self._owner._unscaled(self._volumes[1])

    @property
    def conductance(self) -> float | None:
        """The weight over the smaller volume, or None if that is 0."""
        return conductance(self._weight, self._volumes)

    @cached_property
    def _places(self) -> Array:
        return np.asarray(self._native.smaller_side(self._owner._context()).values)

    @cached_property
    def _volumes(self) -> tuple[int, int]:
        degrees, total = self._owner._degrees
        volume = int(degrees[self._places].sum())
        return total - volume, volume


class MinCuts:
    """All minimum cuts of a graph. Made by `all_min_cuts`."""

    def __init__(self, solution: Solution, labels: Array | None, threads: int | None) -> None:
        self._solution = solution
        self._labels = labels
        self._threads = threads

    def __repr__(self) -> str:
        return f"MinCuts(lambda_={self.lambda_}, num_cuts={self.num_cuts}, n={self.n}, m={self.m})"

    def __reduce__(self) -> tuple[Any, ...]:
        return MinCuts, (self._solution, self._labels, self._threads)

    @property
    def lambda_(self) -> float:
        """The weight of a minimum cut; an int if all weights are whole numbers."""
        return self._unscaled(self._solution.cactus.lambda_)

    @cached_property
    def num_cuts(self) -> int | None:
        """The number of distinct minimum cuts; None for a disconnected graph."""
        return self._solution.cactus.count_cuts()

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._solution.cactus.n

    @property
    def m(self) -> int | None:
        """The number of edges; None for a saved cactus, and where a stream cannot tell."""
        return self._solution.info.m

    @property
    def components(self) -> int:
        """The number of connected components."""
        return self._solution.components

    @property
    def notes(self) -> tuple[str, ...]:
        """What was merged, dropped, rounded or assumed in reading the graph."""
        return self._solution.info.notes

    @cached_property
    def names(self) -> Array:
        """What the input calls each vertex. Every per-vertex array is in this order."""
        return names_array(self._solution.info.names, self._labels)

    @cached_property
    def cactus(self) -> Cactus:
        """The cactus in normal form; of a disconnected graph, a node for each component."""
        cactus = self._solution.cactus
        return Cactus(
            cactus.nodes,
            np.asarray(cactus.node_of),
            np.asarray(cactus.tree_edges).reshape(-1, 2),
            np.asarray(cactus.cycle_start).view(np.int64),
            np.asarray(cactus.cycle_nodes),
        )

    def most_balanced_cut(
        self, vertex_weights: ArrayLike | Mapping[Any, float] | None = None
    ) -> Cut:
        """The cut whose smaller side has most vertices, or whose lighter side weighs most.

        `vertex_weights` maps each name to a weight, or lists them in the order of `names`.
        """
        weights = self._vertex_weights(vertex_weights)
        return Cut(self, self._solution.most_balanced_cut(self._run(), weights))

    def lowest_conductance_cut(self) -> Cut:
        """The minimum cut whose smaller volume is greatest."""
        return Cut(self, self._solution.lowest_conductance_cut(self._run()))

    def cuts(
        self, *, min_size: int = 1, separating: tuple[Hashable, Hashable] | None = None
    ) -> Iterator[Cut]:
        """Each distinct cut of a connected graph once, made as it is asked for.

        Only cuts with `min_size` or more vertices on each side, and with the two vertices
        `separating` on different sides.
        """
        cuts = self._cut_list(min_size, separating)
        return (Cut(self, cut) for cut in iter(lambda: cuts.next(Context()), None))

    def count_cuts(
        self, *, min_size: int = 1, separating: tuple[Hashable, Hashable] | None = None
    ) -> int:
        """How many cuts `cuts` would give, without making them."""
        return self._cut_list(min_size, separating).count(self._context())

    def critical_edges(self) -> Array:
        """A row of two names for each edge that lies in some minimum cut."""
        return self._named(self._solution.critical_edges(self._context()))

    def save(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write the cactus as ``allmincuts -o`` does: json, graphml, dot, npz or svg."""
        path, info = os.fsdecode(path), self._solution.info
        format = format or format_of(path)
        if format is None or format not in FORMATS:
            raise ValueError(f"the format or the extension must be one of {', '.join(FORMATS)}")
        names = written_names(info.names, self._labels)
        with Outputs([info.file] if info.file else []) as outputs:
            files.write_cactus(self._run(), self._solution, outputs.add(path), format, names=names)

    def _context(self) -> Context:
        return new_context(self._threads)

    def _run(self) -> Run:
        return Run(self._context())

    def _unscaled(self, weight: int) -> float:
        return unscaled(weight, self._solution.info.decimals)

    def _named(self, edges: answers.Edges) -> Array:
        named: Array = self.names[np.frombuffer(edges.records(), _EDGE)["ends"]]
        return named

    @cached_property
    def _degrees(self) -> tuple[Array, int]:
        degrees = np.asarray(self._solution.degrees(self._context()).values)
        return degrees, int(degrees.sum())

    def _place(self, name: Hashable) -> int:
        wanted = np.empty((), object)
        wanted[()] = name  # a tuple must be compared whole
        found = np.flatnonzero(self.names == wanted)
        if len(found) != 1:
            raise InputError(f"{len(found) or 'no'} vertices are called {name!r}")
        return int(found[0])

    def _vertex_weights(self, given: ArrayLike | Mapping[Any, float] | None) -> Weights | None:
        if hasattr(given, "items"):  # a pandas Series has names too, but is no Mapping
            by_name = dict(given.items())  # type: ignore[union-attr]
            try:
                given = [by_name[name] for name in self.names.tolist()]
            except KeyError as error:
                raise InputError(f"the vertex {error} has no weight") from None
        return None if given is None else vertex_weights_from(given, self.n)

    def _places(self, pair: tuple[Hashable, Hashable] | None) -> tuple[int, int] | None:
        if pair is None:
            return None
        u, v = map(self._place, pair)
        if u == v:
            raise ValueError("separating needs two different vertices")
        return u, v

    def _cut_list(self, min_size: int, pair: tuple[Hashable, Hashable] | None) -> answers.CutList:
        return self._solution.cuts(self._context(), min_size, self._places(pair))
