"""Reading and solving, with their reports, for any command that needs a cactus."""

from mincut_cli import _solution
from mincut_cli._cli.reporter import Reporter
from mincut_cli._pipeline import Strategy
from mincut_cli._read import ReadOptions
from mincut_cli._solution import Problem, Solution


def _size(problem: Problem) -> list[str]:
    return [f"n {len(problem.names)}"] + [f"m {problem.m}"] * (problem.m is not None)


def read(path: str, options: ReadOptions, largest_component: bool, reporter: Reporter) -> Problem:
    reporter.detail(f"{path}: threads {reporter.context.threads}")
    with reporter.phase("read") as remarks:
        problem = _solution.read_problem(path, reporter.context, options)
        remarks += _size(problem)
    if largest_component:
        with reporter.phase("largest component") as remarks:
            problem = _solution.largest_component(problem, reporter.context)
            remarks += _size(problem)
    reporter.notes(problem.file, problem.notes)
    return problem


def solve(problem: Problem, strategy: Strategy, reporter: Reporter) -> Solution:
    reporter.decimals = problem.decimals
    try:
        return _solution.solve(problem, reporter.context, strategy, reporter)
    finally:
        reporter.clear()
