"""What every job is given: its threads, its memory and its strategy."""

from time import perf_counter

from mincut_cli._core.schedule import Strategy
from mincut_cli._native.core import Context, has_openmp
from mincut_cli._system.budget import Budget, parse_size
from mincut_cli._system.monitor import Monitor
from mincut_cli._system.threads import thread_count

__all__ = ["Context", "Run", "has_openmp", "new_context"]


def new_context(threads: int | None, seed: int = 0) -> Context:
    return Context(thread_count(threads), seed % 2**64)


class Run(Monitor):
    """Serves the thread that made its context. A `with` block times a job and keeps its budget."""

    seconds: dict[str, float]  # of each stage
    _last_lap: float

    def __init__(
        self, context: Context, strategy: Strategy = Strategy(), memory: str | int | None = None
    ) -> None:
        super().__init__(context)
        self.strategy = strategy
        self.budget = None if memory is None else Budget(context.threads, parse_size(memory))
        self._start_clock()

    def __enter__(self) -> "Run":
        self._start_clock()
        if self.budget:
            self.budget.__enter__()
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if self.budget:
            self.budget.__exit__(kind, error, trace)

    def lap(self, stage: str) -> None:
        """Count the time since the last lap as that of a stage."""
        now = perf_counter()
        self.seconds[stage] += now - self._last_lap
        self._last_lap = now

    def _start_clock(self) -> None:
        self.seconds = {"read": 0.0, "solve": 0.0, "write": 0.0}
        self._last_lap = perf_counter()
