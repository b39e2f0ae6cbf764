from typing import IO

from mincut_cli._native.core import Context
from mincut_cli._native.layouts import Document

def write_text(context: Context, stream: IO[bytes], format: str, document: Document) -> None: ...
def sketch(
    context: Context, document: Document, budget: int
) -> tuple[list[tuple[int, int, bool, list[int]]], list[list[int]], memoryview]:
    """The items, the blocks and each node's item; see csrc/query/sketch.hpp."""
