"""Which reduction is worth running when. Nothing here can change a result.

The flows take near-linear time, but much of it on one thread. So a reduction has to earn its cost:
about that of the flows on a fifth of the graph, shared among the threads.
"""

from typing import NamedTuple

from mincut_cli._native.solver import Solver

# In the order of EdgeSelection in csrc/flow/selection.hpp.
EDGE_SELECTIONS = ("sweep", "heavy", "weighted-heavy", "central", "random")

# One round of kernelization, cheapest first.
ROUND = (
    "degree-one",
    "degree-two",
    "tight-pair",
    "heavy-edge",
    "imbalanced-vertex",
    "dense-core",
    "cycle-space",
    "connectivity",
    "heavy-neighborhood",
    "imbalanced-triangle",
)
# Each runs when those before it have stalled. The later rules cannot share a round with any other.
ROUNDS = (ROUND, ("heavy-layer",), ("core-flow",))
RULES = ("viecut", *(rule for rules in ROUNDS for rule in rules), "bridges")

_SMALL = 4096  # edges; below this, the flows are quicker than a round
_PAPERS_LEAST_GAIN = 0.01
_COST_OF_A_ROUND = 0.2  # as a share of the flows' cost; see above
_LEAST_GAIN_FOR_BRIDGES = 0.5  # otherwise contracting costs more than the one pass that is left
_FRUITLESS = 1 / 4  # of a round's least gain; such a rule rests until the kernel has halved
# Edges a vertex, from which a rule that reads only some of them beats one that reads all.
_DENSE, _DENSE_FOR_BRIDGES = 8, 10
_CLUSTERED = 4  # edges a vertex; with fewer, λ is seldom far below the least degree
_THREADS_FOR_VIECUT = 8  # estimated from its cost on 2 cores
# The mean degree, in units of the bound plus one, below which a rule finds next to nothing.
_LEAST_DENSITY = {
    "dense-core": 4.0,
    "connectivity": 1.5,
    "heavy-neighborhood": 1.5,
    "imbalanced-triangle": 1.5,
}


class Strategy(NamedTuple):
    """Choices that change the work done, never the result."""

    edge_selection: str = "sweep"
    without: frozenset[str] = frozenset()
    every_rule: bool = False  # the paper's schedule: no rule is skipped for its cost
    cache_vertices: int = 0  # if not 0, replaces usual_cache_vertices of csrc/flow/recursion.hpp


class Schedule:
    def __init__(self, solver: Solver, strategy: Strategy, threads: int) -> None:
        self._solver, self._strategy, self._threads = solver, strategy, threads
        self._input_n = solver.n
        self._fruitless: dict[str, int] = {}  # a rule, and the kernel's size when it gained little

    @property
    def least_gain(self) -> float:
        """The share of the vertices that a round must remove."""
        if self._strategy.every_rule:
            return _PAPERS_LEAST_GAIN
        if self.wants("bridges"):
            return _LEAST_GAIN_FOR_BRIDGES
        return max(_PAPERS_LEAST_GAIN, _COST_OF_A_ROUND / self._threads)

    def wants_round(self) -> bool:
        solver = self._solver
        return solver.bound > 0 and solver.m >= (1 if self._strategy.every_rule else _SMALL)

    def wants(self, rule: str) -> bool:
        if rule in self._strategy.without:
            return False
        if rule == "bridges":
            return self._solver.bound == 1
        if rule == "cycle-space" and self._solver.bound > 2:
            return False
        return self.wants_round() and (self._strategy.every_rule or self._pays(rule))

    def wants_contraction_now(self) -> bool:
        """Whether so much is marked that the next rule had better see the contracted graph."""
        return self._solver.remaining <= self._solver.n / 2

    def variant(self, rule: str) -> str:
        """Threads share one certificate at first; later, different starts find more (3.4)."""
        if rule != "connectivity":
            return rule
        shared = self._solver.n == self._input_n
        return "shared-certificate" if shared else "independent-certificates"

    def note_gain(self, rule: str, gain: float) -> None:
        if gain < self.least_gain * _FRUITLESS:
            self._fruitless[rule] = self._solver.n

    def _pays(self, rule: str) -> bool:
        solver = self._solver
        density = solver.volume / solver.n / (solver.bound + 1)
        if solver.n > self._fruitless.get(rule, 2 * solver.n) / 2:
            return False
        blocked = density < _LEAST_DENSITY["connectivity"]
        if rule == "viecut":
            # A lower bound would let the other rules in. But the flows find one too, and only
            # many threads make up for label propagation costing more than they do.
            return (
                blocked and solver.m >= _DENSE * solver.n and self._threads >= _THREADS_FOR_VIECUT
            )
        if self.wants("bridges"):
            # One pass will finish the job. Only a dense graph has more to gain than that costs.
            dense = solver.m >= _DENSE_FOR_BRIDGES * solver.n
            return dense and rule in ("degree-one", "dense-core")
        if rule == "dense-core" and blocked and solver.m >= _CLUSTERED * solver.n:
            return True  # its short scan may find the cut around a cluster, and so a lower bound
        if rule in ("heavy-edge", "imbalanced-vertex") and solver.m >= _DENSE * solver.n:
            # The certificate finds these edges and many more, if it runs.
            return rule == "imbalanced-vertex" and density < _LEAST_DENSITY["connectivity"]
        return density >= _LEAST_DENSITY.get(rule, 0)
