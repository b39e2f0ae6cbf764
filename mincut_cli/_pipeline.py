"""The paper's Algorithm 1: bound λ, shrink the graph, find the cuts by flows, and reinsert."""

from collections.abc import Callable
from time import perf_counter
from typing import NamedTuple, Protocol, TypeVar

from mincut_cli._native.core import Cactus, Context, Graph
from mincut_cli._native.solver import Kernel

T = TypeVar("T")

# In the order of EdgeSelection in csrc/flow/selection.hpp.
EDGE_SELECTIONS = ("sweep", "heavy", "weighted-heavy", "central", "random")

ROUND = (
    "degree-one",
    "degree-two",
    "tight-pair",
    "heavy-edge",
    "imbalanced-vertex",
    "dense-core",
    "connectivity",
    "heavy-neighborhood",
    "imbalanced-triangle",
)
RULES = ("viecut", *ROUND, "bridges")


class Strategy(NamedTuple):
    """Choices that change the work done, never the result."""

    edge_selection: str = "sweep"
    without: frozenset[str] = frozenset()
    thrifty: bool = True


DEFAULT_STRATEGY = Strategy()


class Phase(NamedTuple):
    """A finished step, with the size of the graph before and after it, and the bound on λ."""

    name: str
    seconds: float
    serial_seconds: float
    n_before: int
    m_before: int
    n: int
    m: int
    bound: int


class Observer(Protocol):
    def begin(self, name: str) -> None: ...
    def end(self, phase: Phase) -> None: ...


def find_cactus(
    graph: Graph,
    context: Context,
    strategy: Strategy = DEFAULT_STRATEGY,
    observer: Observer | None = None,
) -> Cactus:
    """The cactus of a graph with two or more vertices."""
    steps = _Steps(graph, context, strategy, observer)
    if disconnected := steps.run("components", _cactus_of_components, graph, context):
        return disconnected
    kernel = steps.start(None)
    steps.reduce("viecut")
    while True:
        _kernelize(kernel, steps)
        if kernel.bound <= 2 and steps.allows("bridges"):
            steps.run("bridges", kernel.find_bridges)
        if kernel.bound > 1 or not steps.allows("bridges"):
            steps.run("flows", kernel.find_cuts, EDGE_SELECTIONS.index(strategy.edge_selection))
        if kernel.kept_all_cuts:
            return steps.run("cactus", kernel.cactus)
        # A step took the bound for λ, and then a lighter cut turned up. Now the bound is exact.
        kernel = steps.start(kernel.bound)


def _cactus_of_components(graph: Graph, context: Context) -> Cactus | None:
    components = graph.components(context)
    return Cactus.of_components(components) if components.count > 1 else None


def _kernelize(kernel: Kernel, steps: "_Steps") -> None:
    while kernel.n > 1:
        n = kernel.n
        for rule in ROUND:
            steps.reduce(rule)
            if steps.remaining <= kernel.n / 2:
                steps.run("contraction", kernel.contract)
        if steps.remaining > 0.99 * n:
            return kernel.drop_marks()
        if steps.remaining < kernel.n:
            steps.run("contraction", kernel.contract)


class _Steps:
    def __init__(
        self, graph: Graph, context: Context, strategy: Strategy, observer: Observer | None
    ) -> None:
        self.graph, self.context, self.strategy, self.observer = graph, context, strategy, observer
        self.kernel: Kernel | None = None
        self.remaining = graph.n

    def start(self, bound: int | None) -> Kernel:
        self.kernel = Kernel(self.context, self.graph, bound)
        self.remaining = self.graph.n
        return self.kernel

    def allows(self, rule: str) -> bool:
        return rule not in self.strategy.without

    def reduce(self, rule: str) -> None:
        def mark() -> None:
            assert self.kernel
            name = rule
            if rule == "connectivity":
                name = (
                    "shared-certificate"
                    if self.kernel.n == self.graph.n
                    else "independent-certificates"
                )
            self.remaining = self.kernel.mark(name)

        if self.allows(rule):
            self.run(rule, mark)

    def run(self, name: str, step: Callable[..., T], *arguments: object) -> T:
        if self.observer is None:
            return step(*arguments)
        self.observer.begin(name)
        shape = self.kernel or self.graph
        n, m, start, parallel = (
            self.remaining,
            shape.m,
            perf_counter(),
            self.context.parallel_seconds,
        )
        result = step(*arguments)
        seconds = perf_counter() - start
        serial = seconds - (self.context.parallel_seconds - parallel)
        self.observer.end(
            Phase(
                name,
                seconds,
                serial,
                n,
                m,
                self.remaining,
                shape.m,
                self.kernel.bound if self.kernel else 0,
            )
        )
        return result
