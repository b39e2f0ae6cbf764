from collections.abc import Iterable
from typing import Final

from mincut_cli._native.core import Context, Vertices, _Buffer

class Names:
    """What the input calls each vertex: integers, or text."""

    is_text: Final[bool]
    base: Final[int | None]  # the first name, if the names are held as a range
    @staticmethod
    def range(size: int, base: int) -> Names: ...
    @staticmethod
    def of_ids(ids: _Buffer) -> Names:
        """From uint64 values."""
    @staticmethod
    def of_utf8(text: _Buffer, starts: _Buffer) -> Names:
        """From n + 1 uint64 offsets into `text`. The caller answers for them, and for UTF-8."""
    @staticmethod
    def of_strings(strings: Iterable[str]) -> Names: ...
    def __len__(self) -> int: ...
    def __getitem__(self, v: int) -> int | str: ...
    def to_list(self) -> list[int] | list[str]: ...
    def to_ids(self) -> memoryview:
        """The uint64 values of names that are not text."""
    def to_utf8(self) -> tuple[bytes, memoryview]:
        """The arguments of `of_utf8`."""
    def select(self, context: Context, vertices: Vertices) -> Names: ...
    def find(self, context: Context, strings: Iterable[str]) -> list[int | None]:
        """The vertex of each name. A call takes time linear in the vertices."""
