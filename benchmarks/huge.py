"""Streams generated graphs with known answers, and prints the table of docs/large-graphs.md.

Each graph is written, counted by `wc -l`, solved, counted again, and deleted.
"""

import json
import subprocess
import sys
from pathlib import Path

import click

from benchmarks.bench import summary
from benchmarks.measure import Limits, print_table, run_once, succeeded

_HEADER = ("λ", "order", "edges", "file", "cuts", "time", "peak memory", "`wc -l`", "ratio")


def measure(path: Path, answer: dict[str, int], memory: str, threads: int) -> list[object]:
    """The cells from "edges" on. The ratio is to the fastest `wc -l`."""
    counts = [succeeded(run_once(["wc", "-l", path])) for _ in range(2)]
    options = ["--memory", memory, "--threads", threads, "--balanced", "--json"]
    cactus = path.with_suffix(".json")
    command = [sys.executable, "-m", "mincut_cli", path, "-o", cactus, *options]
    run = run_once(command, Limits(seconds=86400))
    counts.append(succeeded(run_once(["wc", "-l", path])))
    found = summary(run)
    cactus.unlink()
    found |= {"m": int(counts[0].stdout.split()[0]), "smaller_side": min(found["cut"]["sizes"])}
    if wrong := {key: found[key] for key, value in answer.items() if found[key] != value}:
        sys.exit(f"expected {answer}, but found {wrong}")
    counting = min(count.seconds for count in counts)
    return [
        f"{answer['m']:,}",
        f"{path.stat().st_size / 1e9:.3g} GB",
        f"{answer['num_cuts']:,}",
        f"{run.seconds:.3g} s",
        f"{run.peak / 1e9:.2f} GB",
        f"{counting:.3g} s",
        f"{run.seconds / counting:.1f}",
    ]


@click.command(help=__doc__, context_settings={"show_default": True})
@click.argument("generator", type=click.Path(exists=True, dir_okay=False, resolve_path=True))
@click.option("--work", default="build/bench", type=Path, help="It needs 18 bytes an edge.")
@click.option("--vertices", default=30_000_000)
@click.option("--edges", default=1_000_000_000)
@click.option("--lambda", "lambdas", multiple=True, default=(1, 5))
@click.option("--order", "orders", multiple=True, default=("sorted", "random"))
@click.option("--memory", default="4G")
@click.option("--threads", default=2)
def main(
    generator: str,
    work: Path,
    vertices: int,
    edges: int,
    lambdas: tuple[int, ...],
    orders: tuple[str, ...],
    memory: str,
    threads: int,
) -> None:
    work.mkdir(parents=True, exist_ok=True)
    path = work / "huge.txt"

    def row(lambda_: int, order: str) -> list[object]:
        try:
            words = [generator, *map(str, (path, vertices, edges, lambda_, order))]
            answer = json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)
            return [lambda_, order, *measure(path, answer, memory, threads)]
        finally:
            path.unlink(missing_ok=True)

    rows = (row(lambda_, order) for lambda_ in lambdas for order in orders)
    print_table(f"{vertices:,} vertices, --memory {memory}", _HEADER, rows)


if __name__ == "__main__":
    main()
