"""An input as a stream of bytes that can be looked at before it is read.

A plain regular file is left to the native workers, which read it side by side. Anything that
needs decoding passes through Python filters, which a thread runs while the workers parse.
"""

import codecs
import os
import re
import stat
from collections.abc import Callable, Iterator
from itertools import chain
from typing import BinaryIO, TypeVar

from mincut_cli._errors import InputError, warning
from mincut_cli._io.compression import extension_of
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._native.layouts import Syntax
from mincut_cli._native.readers import Text, split_rows

Chunks = Iterator[bytes]
Place = tuple[int, int]  # the offset and number of a line
Path = str | os.PathLike[str]
_T = TypeVar("_T")

_CHUNK = 1 << 18  # bytes for each call of a filter: enough to hide Python's cost
SAMPLE = 1 << 16  # holds the few hundred rows that a layout is judged by
LARGE_SAMPLE = 1 << 19  # for a few thousand rows, where those leave doubt
LONGEST_HEAD = 1 << 26  # the search for the first rows ends here, so that it stays cheap
_COMPRESSIONS = {
    "gzip": (b"\x1f\x8b",),
    "bzip2": tuple(b"BZh%d%s" % (i, s) for i in range(1, 10) for s in (b"1AY&SY", b"\x17rE8P")),
    "xz": (b"\xfd7zXZ\0",),
    # Any of sixteen kinds of skippable frame may come first.
    "zstd": (b"\x28\xb5\x2f\xfd", *(b"%c\x2a\x4d\x18" % kind for kind in range(0x50, 0x60))),
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def legacy_note(line: int | str) -> str:
    note = (
        "line {} is not UTF-8, so such names were read as Windows-1252; "
        "if they come out wrong, use {encoding}"
    )
    return warning(note, line)


class Row:
    def __init__(self, fields: list[str], start: Place, end: Place) -> None:
        self.fields, self.start, self.end = fields, start, end
        self.line = start[1]


class Source:
    """An open input, decompressed; "-" is standard input.

    As a context manager it also puts its name on the InputErrors that pass through it.
    """

    def __init__(self, path: Path) -> None:
        self.name = os.fspath(path)
        self.content_name = self.name  # or that of the graph within a zip archive
        self.notes: list[str] = []
        self.is_transcoded = False
        stdin = self.name == "-"
        self._file: BinaryIO = open(0 if stdin else self.name, "rb", 0, closefd=not stdin)  # noqa: SIM115
        self._head = b""  # read, but not yet consumed
        self._filtered: Chunks | None = None  # what follows it, unless the file itself does
        self._ended = False
        try:
            self._unpack()
        except BaseException as error:
            self.__exit__(None, error, None)
            raise

    def __enter__(self) -> "Source":
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _trace: object) -> None:
        self._file.close()
        if isinstance(error, InputError) and error.file is None:
            error.file = self.name
            error.args = (error.cause, error.file, error.line)

    @property
    def extension(self) -> str:
        return extension_of(self.content_name)

    @property
    def size(self) -> int | None:
        """The bytes that have not been consumed. It is known just if they can be read again."""
        if span := self._span():
            return span[1] - span[0]
        return len(self._head) if self._ended else None

    def peek(self, size: int) -> bytes:
        """The next `size` bytes, or all that are left."""
        parts, have = [self._head], len(self._head)
        while have < size and not self._ended:
            if self._filtered is None:
                parts.append(self._read_file(min(max(size - have, SAMPLE), 1 << 24)))
            else:
                parts.append(next(self._filtered, b""))
            have += len(parts[-1])
            self._ended = not parts[-1]
        self._head = b"".join(parts)
        return self._head[:size]

    def read(self, size: int = -1) -> bytes:
        data = self.peek(size if size >= 0 else 1 << 62)
        self._head = self._head[len(data) :]
        return data

    def head(self) -> bytes:
        """Enough of the first bytes to tell a format by, without the blanks before them."""
        return self.peek(4096).lstrip()

    def decode(self, encoding: str | None) -> None:
        """From here on, give UTF-8 without a byte-order mark."""
        head = self.peek(64)
        if head.startswith(codecs.BOM_UTF8):
            self.read(len(codecs.BOM_UTF8))
            return
        marked = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
        even, odd = head[::2].count(0), head[1::2].count(0)
        if not encoding and min(even, odd) == 0 and 4 * max(even, odd) > len(head) >= 4:
            encoding = "utf-16-le" if odd else "utf-16-be"
        if chosen := marked or encoding:
            from mincut_cli._io.read.filters import transcode

            self.replace_content(transcode(self.chunks(), chosen))
            self.is_transcoded = True

    def text(self) -> str:
        """All that is left, with LF for each line end."""
        data = self.read().replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        try:
            return data.decode()
        except UnicodeDecodeError as error:
            self.notes.append(legacy_note(data.count(b"\n", 0, error.start) + 1))
            return data.decode("cp1252", "replace")

    def sample(self, size: int = SAMPLE) -> tuple[bytes, bool]:
        """The whole lines among the first bytes, and whether they are all there is."""
        head = self.peek(size)
        if len(head) < size:
            return head, True
        return head[: (head.rfind(b"\n") + 1 or head.rfind(b"\r", 0, -1) + 1)], False

    def rows(
        self, syntax: Syntax, least: int, most: int, size: int = SAMPLE
    ) -> tuple[list[Row], bool]:
        """The first rows, `least` or more if there are that many, and whether they are all."""
        while True:
            text, whole = self.sample(size)
            found = split_rows(text, syntax, most)
            if len(found) >= least or whole or size >= LONGEST_HEAD:
                rows = [Row(f, start, (min(end[0], len(text)), end[1])) for f, start, end in found]
                return rows, whole and len(rows) < most
            size *= 4

    def make_repeatable(self) -> None:
        """Let `parse` and `chunks` be called again, by copying a stream to a temporary file."""
        if not self._ended and self._span() is None:
            self._copy_to_file()

    def seekable_path(self) -> str:
        """A file that holds just the bytes that are left, for as long as this source is open."""
        span = self._span()
        if span is None or span[0] > 0:
            self._copy_to_file()
        return self.name if self._file.name == self.name else f"/dev/fd/{self._file.fileno()}"

    def replace_content(self, chunks: Chunks) -> None:
        self._filtered, self._head, self._ended = filter(None, chunks), b"", False

    def chunks(self) -> Chunks:
        """All bytes that have not been consumed."""
        if self._ended:
            rest: Chunks = iter(())
        elif span := self._span():
            file = self._file.fileno()
            starts = range(span[0] + len(self._head), span[1], _CHUNK)
            rest = (os.pread(file, _CHUNK, start) for start in starts)
        else:
            rest = self._filtered or iter(lambda: self._read_file(_CHUNK), b"")
        return filter(None, chain([self._head], rest))

    def parse(self, start: Place, options: ReadOptions, parser: Callable[[Text], _T]) -> _T:
        """Run a native parser on the text from `start` on."""
        offset, line = start
        settings = (line, options.block_size, options.vectorize)
        if span := self._span():
            return parser(Text(b"", self._file.fileno(), (span[0] + offset, span[1]), *settings))
        self.peek(offset)
        prefix = memoryview(self._head)[offset:]
        if self._ended or self._filtered is None:
            return parser(Text(prefix, -1 if self._ended else self._file.fileno(), None, *settings))
        from mincut_cli._io.read.filters import piped

        with piped(self._filtered) as pipe:
            if pipe is not None:
                return parser(Text(prefix, pipe, None, *settings))
        self.make_repeatable()  # this needs no second thread
        return self.parse(start, options, parser)

    def _copy_to_file(self) -> None:
        import tempfile

        copy = tempfile.TemporaryFile()  # noqa: SIM115
        copy.writelines(self.chunks())
        copy.flush()
        self._file.close()
        self._file, self._filtered = copy.detach(), None  # type: ignore[assignment]
        self._file.seek(len(self._head))

    def _span(self) -> tuple[int, int] | None:
        """Where the bytes that have not been consumed lie, if in a regular file."""
        if self._filtered is not None:
            return None
        status = os.fstat(self._file.fileno())
        if not stat.S_ISREG(status.st_mode) or status.st_size < self._file.tell():
            return None
        return self._file.tell() - len(self._head), status.st_size

    def _read_file(self, size: int) -> bytes:
        while (data := self._file.read(size)) is None:  # a pipe that someone made non-blocking
            import select

            select.select([self._file], [], [])
        return data

    def _unzip(self) -> None:
        from mincut_cli._io.read.zipped import open_zip

        self.content_name, others, chunks = open_zip(self.seekable_path())
        self.replace_content(chunks)
        if others:
            self.notes.append(f"took {self.content_name!r} from the archive")

    def _unpack(self) -> None:
        for _ in range(3):  # downloads are at times compressed twice
            head = self.peek(512)
            # NumPy's archives, of which a saved cactus is one, are left as they are.
            if head.startswith(b"PK\3\4") and not re.match(rb"(?s).{30}[\w-]*\.npy", head):
                self._unzip()
                continue
            kind = next((k for k, magic in _COMPRESSIONS.items() if head.startswith(magic)), None)
            if kind is None and head[257:263] not in (b"ustar\0", b"ustar "):
                return
            if kind is None and b"\0" not in head:
                return
            from mincut_cli._io.read.filters import unpack

            self.replace_content(unpack(self.chunks(), kind))
