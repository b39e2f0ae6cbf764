"""Wall time and peak memory of whole processes.

A child's peak memory starts at its parent's, so the process that measures must stay small: graphs
are generated in processes of their own, and nothing here imports NumPy.
"""

import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable, Sequence
from time import perf_counter
from typing import NamedTuple

Command = Sequence[object]


class Limits(NamedTuple):
    seconds: float = 600
    memory: int | None = None  # bytes of address space


class Run(NamedTuple):
    seconds: float
    peak: int  # bytes
    stdout: str
    stderr: str
    failure: str | None


def run_once(command: Command, limits: Limits = Limits()) -> Run:
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = perf_counter()
        child = subprocess.Popen([str(word) for word in command], stdout=out, stderr=err)
        if limits.memory and sys.platform == "linux":
            resource.prlimit(child.pid, resource.RLIMIT_AS, (limits.memory, limits.memory))
        timer = threading.Timer(limits.seconds, os.kill, (child.pid, signal.SIGKILL))
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
        finally:
            timer.cancel()
        seconds = perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        failure = None
        if child.returncode:
            failure = f"over {limits.seconds:g} s" if seconds >= limits.seconds else "failed"
        out.seek(0)
        err.seek(0)
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Run(seconds, peak, out.read(), err.read(), failure)


def repeat(jobs: Sequence[tuple[Command, Limits]], repeats: int) -> list[list[Run]]:
    """Runs the commands in turn, so that a slow spell of the machine hits them all.

    A command that fails is not run again, nor is one that has already taken 20 seconds in all.
    """
    runs: list[list[Run]] = [[] for _ in jobs]
    for _ in range(repeats):
        for (command, limits), done in zip(jobs, runs, strict=True):
            if not any(run.failure for run in done) and sum(run.seconds for run in done) < 20:
                done.append(run_once(command, limits))
    return runs


def median(runs: Sequence[Run]) -> Run:
    if runs[-1].failure:
        return runs[-1]
    seconds = statistics.median(run.seconds for run in runs)
    return runs[-1]._replace(seconds=seconds, peak=statistics.median_high(r.peak for r in runs))


def compare(jobs: Sequence[tuple[Command, Limits]], repeats: int) -> list[Run]:
    return [median(runs) for runs in repeat(jobs, repeats)]


def succeeded(run: Run) -> Run:
    if run.failure:
        sys.exit(f"a run that should succeed did not ({run.failure}):\n{run.stderr}")
    return run


def cell(run: Run) -> str:
    return run.failure or f"{run.seconds:.3g} s, {run.peak / 1e6:.0f} MB"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints Markdown, each row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
