"""Writes a solution's answers to outputs."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from mincut_cli._core.run import Run
from mincut_cli._core.solution import Solution
from mincut_cli._io import write
from mincut_cli._io.compression import split_compression
from mincut_cli._io.output import Output
from mincut_cli._native.answers import Cut
from mincut_cli._native.layouts import Document
from mincut_cli._native.names import Names

CUT_FORMATS = ("sides", "partition", "vertices", "edges")


@contextmanager
def writing(run: Run, name: str, output: Output) -> Iterator[IO[bytes]]:
    """A phase that fills an output. A progress bar would get in the way of a stream's lines."""
    if run.budget:
        run.budget.check_output(output.path, split_compression(output.path)[1])
    with run.phase(name, show_progress=output.target is not None) as phase, output.open() as stream:
        phase.remarks.append(output.path)
        yield stream
    run.lap("write")


def write_cactus(
    run: Run,
    solution: Solution,
    output: Output,
    format: str,
    cut: Cut | None = None,
    names: Names | None = None,
) -> None:
    """A drawing marks the cut: by default the most balanced one."""
    info, side = solution.info, None
    if format in write.DRAWINGS:
        side = (cut or solution.most_balanced_cut(run, info.vertex_weights)).side_of_node
    with writing(run, "write cactus", output) as stream:
        document = Document(solution.cactus, names or info.names, info.decimals, side)
        write.write_cactus(run.context, stream, format, document)


def write_cut(run: Run, solution: Solution, output: Output, format: str | None, cut: Cut) -> None:
    context, info = run.context, solution.info
    with writing(run, "write cut", output) as stream:
        match format:
            case "sides" | None:
                cut.write_sides(context, stream, info.names, output.is_csv)
            case "vertices":
                cut.write_vertices(context, stream, info.names, output.is_csv)
            case "partition":
                cut.write_partition(context, stream, *(info.kept or (None, len(info.names))))
            case "edges":
                edges = cut.edges(context, solution.need_edges("listing edges"))
                edges.write(context, stream, info.names, info.decimals, output.is_csv)


def write_critical_edges(run: Run, solution: Solution, output: Output) -> None:
    context, info = run.context, solution.info
    with writing(run, "write critical edges", output) as stream:
        edges = solution.critical_edges(context)
        edges.write(context, stream, info.names, info.decimals, output.is_csv)
