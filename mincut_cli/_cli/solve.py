"""``allmincuts GRAPH...``: the main job's options, and the checks that need no input."""

import os
from typing import TYPE_CHECKING

import click

from mincut_cli import __version__
from mincut_cli._cli import failures, options
from mincut_cli._cli.best_cut import BestCut, best_cut_options
from mincut_cli._cli.dispatch import SUBCOMMANDS
from mincut_cli._cli.job import Job
from mincut_cli._cli.options import INPUT, OUTPUT, RUN, Command, refuse
from mincut_cli._cli.reporter import Reporter
from mincut_cli._cli.streams import say
from mincut_cli._cli.summary import to_json, to_lines
from mincut_cli._core.inputs import GraphInput, shards_of
from mincut_cli._core.run import has_openmp
from mincut_cli._errors import UsageError
from mincut_cli._io.compression import split_compression
from mincut_cli._io.output import Output, Outputs
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._io.write import FORMATS, format_of

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem


class _MainCommand(Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Other commands (allmincuts COMMAND --help)"):
            formatter.write_dl(list(SUBCOMMANDS.items()))
        super().format_epilog(ctx, formatter)


def _complete_graph(context: click.Context, _: object, typed: str) -> "list[CompletionItem]":
    """Files; or commands, for a first word with which no file begins."""
    import glob

    from click.shell_completion import CompletionItem

    if not context.params.get("graphs") and not glob.glob(glob.escape(typed) + "*"):
        names = [name for name in SUBCOMMANDS if name.startswith(typed)]
        if names:
            return [CompletionItem(name, help=SUBCOMMANDS[name]) for name in names]
    return [CompletionItem(typed, type="file")]


def _show_version(context: click.Context, _: object, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        say(f"allmincuts {__version__} (OpenMP {'on' if has_openmp() else 'off'})")
        context.exit()


def name_of(graph: str) -> str:
    """What {name} stands for: the file's name without folder, compression and extension."""
    name = split_compression(os.path.basename(graph))[0]
    if name.startswith("out.") and not name.endswith((".metis", ".graph", ".csv", ".tsv", ".txt")):
        return name.removeprefix("out.")  # KONECT
    return "stdin" if graph == "-" else os.path.splitext(name)[0]


def _cactus_format(path: str, to: str | None) -> str:
    """A name without any extension, such as - or /dev/fd/3, gets JSON."""
    if format := to or format_of(path):
        return format
    if os.path.splitext(split_compression(path)[0])[1]:
        choices = ", ".join(FORMATS)
        raise click.UsageError(
            f"cannot tell a format from the name {path}; use --to with {choices}"
        )
    return "json"


def _run(jobs: list[Job], outputs: Outputs, as_json: bool, run: Reporter) -> int:
    """Goes on past a failed job, and past a reader that leaves while there are files to write."""
    status, gap = 0, ""
    for job in jobs:
        try:
            with outputs, run, run.phase("total", show_progress=False):
                summary = job.execute(run)
        except UsageError:
            raise
        except failures.RUN_FAILURES as error:
            status = failures.report(error, job.graph.name)
            continue
        try:
            run.summary(to_json(summary) if as_json else gap + to_lines(summary), outputs)
        except BrokenPipeError:
            if not job.writes_files:
                break
        gap = "\n"
    return status


@options.command(
    "allmincuts graph.metis --threads 16 -o cactus.json",
    "allmincuts edges.csv.gz --largest-component --balanced --cut sides.tsv",
    "allmincuts cactus.json --vertex-weights weights.tsv -o cactus.svg",
    "allmincuts *.metis --json -o 'out/{name}.json'",
    cls=_MainCommand,
)
@click.argument(
    "graphs", metavar="GRAPH...", nargs=-1, required=True, shell_complete=_complete_graph
)
@OUTPUT("-o, --output FILE", "Write the cactus; repeatable.", "cactus_paths", multiple=True)
@OUTPUT("--to FORMAT", f"{', '.join(FORMATS)}. Default: by name.", choices=FORMATS)
@best_cut_options
@OUTPUT("--critical-edges FILE", "Write every edge that lies in a minimum cut.", "critical_path")
@OUTPUT("--json", "Print the summary as one line of JSON.", "as_json")
@options.largest_component
@options.reading
@INPUT("--shards", "All files, or a folder's, are parts of one edge list.")
@INPUT("--scheduler ADDRESS", "Reduce the shards on a Dask cluster, or on: local.")
@options.solver
@options.running
@RUN(
    "--version",
    "Show the version, and whether OpenMP is on.",
    is_eager=True,
    expose_value=False,
    callback=_show_version,
)
def command(
    graphs: tuple[str, ...],
    best: BestCut,
    cactus_paths: tuple[str, ...],
    to: str | None,
    critical_path: str | None,
    as_json: bool,
    largest_component: bool,
    read_options: ReadOptions,
    shards: bool,
    scheduler: str | None,
    run: Reporter,
) -> int:
    """Find every minimum cut of an undirected graph: their weight lambda, their number, and the
    cactus that holds them all.

    GRAPH is an edge list or table, a file in any format of --from, compressed or not, or a saved
    cactus. A GRAPH or FILE of - is a standard stream. In a FILE, {name} is the graph's name.
    """
    files, graphs = graphs, graphs[:1] if shards else graphs
    needs, table = best.needs(), best.vertex_weights
    paths = [path for path in (*cactus_paths, best.cut, critical_path) if path is not None]
    weight_files = [table.replace("{name}", name_of(graph)) for graph in graphs if table]
    first = graphs[0]
    refuse(
        {
            f"the command {first} must come before any option": first in SUBCOMMANDS
            and not os.path.exists(first),
            "--to needs -o FILE; use -o - for standard output": to and not cactus_paths,
            "a file name is empty": "" in (*files, *paths),
            "standard input can be read only once": [*files, *weight_files].count("-") > 1,
            "with several graphs, each output's name needs {name}": len(graphs) > 1
            and not all("{name}" in path for path in paths),
            "shards are edge lists, which have no vertex weights": shards
            and best.file_vertex_weights,
        }
    )
    formats = [(path, _cactus_format(path, to)) for path in cactus_paths]
    read_options = read_options._replace(vertex_weights=best.file_vertex_weights)
    parts = shards_of(files, shards, scheduler)
    if scheduler:
        import logging

        logging.disable()  # a task's error is to reach the user once, and not as Dask's log of it
    outputs = Outputs([*(parts.paths if parts else files), *weight_files])

    def add(pattern: str, graph: str) -> Output:
        return outputs.add(pattern.replace("{name}", name_of(graph)), "{name}" in pattern)

    jobs = [
        Job(
            GraphInput(parts or graph, read_options, largest_component),
            needs._replace(vertex_weights=weight_files[i]) if table else needs,
            best,
            [(add(path, graph), format) for path, format in formats],
            add(best.cut, graph) if best.cut else None,
            add(critical_path, graph) if critical_path else None,
        )
        for i, graph in enumerate(graphs)
    ]
    return _run(jobs, outputs, as_json, run)
