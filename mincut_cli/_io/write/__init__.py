"""The files that hold a cactus. docs/cactus.md describes each format."""

from typing import IO

from mincut_cli._io.compression import extension_of
from mincut_cli._native.core import Context
from mincut_cli._native.layouts import Document
from mincut_cli._native.writers import write_text

FORMATS = ("json", "graphml", "dot", "npz", "svg")
DRAWINGS = ("dot", "svg")  # these mark the chosen cut

_EXTENSIONS = {name: name for name in FORMATS} | {"gv": "dot", "xml": "graphml"}


def format_of(path: str) -> str | None:
    """The format that a file's name announces, as in ``c.json`` or ``c.json.gz``."""
    return _EXTENSIONS.get(extension_of(path))


def write_cactus(context: Context, stream: IO[bytes], format: str, document: Document) -> None:
    """The stream need not seek, and is left open."""
    if format == "npz":
        from mincut_cli._io.write.npz import write_npz

        write_npz(stream, document)
    elif format == "svg":
        from mincut_cli._io.write.svg import write_svg

        write_svg(context, stream, document)
    else:
        write_text(context, stream, format, document)
