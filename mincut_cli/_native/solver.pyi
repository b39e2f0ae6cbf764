from mincut_cli._native.core import Cactus, Context, Graph

class Kernel:
    """A graph while it shrinks: csrc/kernel/kernel.hpp. `bound` is a cut's weight."""

    def __init__(self, context: Context, graph: Graph, bound: int | None = None) -> None: ...
    @property
    def n(self) -> int: ...
    @property
    def m(self) -> int: ...
    @property
    def bound(self) -> int: ...
    @property
    def kept_all_cuts(self) -> bool: ...
    @property
    def volume(self) -> int: ...
    @property
    def remaining(self) -> int:
        """How many vertices `contract` would leave."""

    def mark(self, reduction: str) -> None: ...
    def contract(self) -> None: ...
    def drop_marks(self) -> None: ...
    def find_bridges(self) -> None:
        """The same as `find_cuts`, for a bound of 1."""

    def find_cuts(self, edge_selection: int) -> None:
        """Lower the bound to λ, and find the kernel's minimum cuts."""

    def cactus(self) -> Cactus:
        """The input's cactus, from the cuts last found. Call it once."""
