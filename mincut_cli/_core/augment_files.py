"""Writes an augmentation to outputs."""

from typing import IO

from mincut_cli._core.augment import Augmentation
from mincut_cli._core.files import writing
from mincut_cli._core.peel import write_metis
from mincut_cli._core.run import Run
from mincut_cli._errors import UsageError
from mincut_cli._io.compression import extension_of
from mincut_cli._io.forward import Forward
from mincut_cli._io.output import Output
from mincut_cli._io.read import metis
from mincut_cli._native.augment import Links
from mincut_cli._native.layouts import Document
from mincut_cli._native.names import Names

# Names that promise a format in which neither the links nor the graph can be written.
_OTHER_FORMATS = (
    *("json", "npz", "dot", "gv", "graphml", "xml", "gml", "gexf", "net", "mtx"),
    *("parquet", "xlsx", "png", "pdf"),
)


def check_links_name(path: str) -> None:
    if extension_of(path) in (*_OTHER_FORMATS, *metis.EXTENSIONS):
        raise UsageError(f"links are written as .tsv, .csv or .svg; rename {path}")


def check_graph_name(path: str) -> None:
    if extension_of(path) in (*_OTHER_FORMATS, "svg"):
        raise UsageError(f"the mended graph is written as .metis, .tsv or .csv; rename {path}")


def _write_header(stream: IO[bytes], output: Output, last: str) -> None:
    separator = "," if output.is_csv else "\t"
    Forward(stream).write(separator.join(["source", "target", f"{last}\n"]).encode())


def write_links(run: Run, result: Augmentation, output: Output, names: Names) -> None:
    """A table, or a picture if the name says so."""
    with writing(run, "write links", output) as stream:
        if extension_of(output.path) == "svg":
            from mincut_cli._io.write.svg import write_svg

            write_svg(run.context, stream, Document(result.cactus, names), result.links)
        else:
            _write_header(stream, output, "cost")
            result.links.write(run.context, stream, names, result.cost_decimals, output.is_csv)


def write_certificate(run: Run, result: Augmentation, output: Output, names: Names) -> None:
    assert result.certificate is not None
    with writing(run, "write certificate", output) as stream:
        result.certificate.write(run.context, stream, names)


def write_mended(run: Run, result: Augmentation, output: Output, names: Names) -> None:
    """METIS if the name says so, and otherwise a table of edges."""
    if extension_of(output.path) in metis.EXTENSIONS:
        if names.base != 1:
            note = "METIS numbers the vertices from 1; a .tsv file would keep their names"
            run.notes(output.path, [note])
        return write_metis(run, output, result.mended, 0)
    with writing(run, "write graph", output) as stream:
        _write_header(stream, output, "weight")
        edges = Links.edges_of(run.context, result.mended)
        edges.write(run.context, stream, names, 0, output.is_csv)
