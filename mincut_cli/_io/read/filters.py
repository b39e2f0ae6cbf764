"""Filters on streams of bytes: decompression, archives and encodings. A plain run needs none."""

import codecs
import contextlib
import io
import os
import resource
import signal
import threading
from collections.abc import Iterator
from functools import partial
from typing import Any

from mincut_cli._errors import InputError, Message, TooLittleMemory
from mincut_cli._system.memory import left_under_ulimit

Chunks = Iterator[bytes]
_CHUNK = 1 << 18
_LARGEST_ZSTD_WINDOW = 2 << 30


class _Reader(io.RawIOBase):
    def __init__(self, chunks: Chunks) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        rest = self._rest or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(rest))
        buffer[:size], self._rest = rest[:size], rest[size:]
        return size


def unpack(chunks: Chunks, compression: str | None) -> Chunks:
    """Undoes a compression, or opens a tar archive if there is none."""
    header = b""
    try:
        if compression is None:
            yield from _graph_in_tar(chunks)
        elif compression in ("bzip2", "xz"):
            yield from _each_stream(chunks, compression)
        else:
            from xopen import xopen

            stream = io.BufferedReader(_Reader(chunks), _CHUNK)
            header = stream.peek()
            kind: Any = "gz" if compression == "gzip" else "zst"
            with xopen(stream, "rb", format=kind, threads=0) as file:
                yield from iter(partial(file.read, _CHUNK), b"")
    except (InputError, MemoryError, ImportError):
        raise
    except Exception as error:  # each library has kinds of its own
        if getattr(error, "errno", None):
            raise
        if compression == "zstd" and not isinstance(error, EOFError):
            _check_zstd_memory(header, error)
        fault = "cut short" if isinstance(error, EOFError) else f"damaged ({error})"
        raise InputError(
            f"the {compression or 'tar'} data is {fault}; get a whole copy of the file"
        ) from None


def _check_zstd_memory(header: bytes, error: Exception) -> None:
    """zstd has one kind of error for damage and for a window that it cannot allocate."""
    limits = map(left_under_ulimit, (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    left = min((size for size in limits if size is not None), default=_LARGEST_ZSTD_WINDOW)
    if left < _zstd_window(header) <= _LARGEST_ZSTD_WINDOW:
        cause = "there is too little memory to unpack it; allow more, or unpack it first"
        raise TooLittleMemory(cause) from None
    if left < _LARGEST_ZSTD_WINDOW:  # a later frame may have a larger window than the first
        cause = "the zstd data is damaged, or needs more memory than ulimit allows"
        raise InputError(f"{cause} ({error})") from None


def _zstd_window(header: bytes) -> int:
    """The window of the frame that starts here (RFC 8878, 3.1.1.1), or 0 if none does."""
    if len(header) < 6 or not header.startswith(b"\x28\xb5\x2f\xfd"):
        return 0
    flags, window = header[4:6]
    if not flags & 0x20:
        return (8 + (window & 7)) << (7 + (window >> 3))
    # A single segment: the window is the content size, which follows the dictionary's number.
    start, width = 5 + (0, 1, 2, 4)[flags & 3], 1 << (flags >> 6)
    return int.from_bytes(header[start : start + width], "little") + (256 if width == 2 else 0)


def _each_stream(chunks: Chunks, compression: str) -> Chunks:
    # The file classes of bz2 and lzma take a damaged second stream for the end of the file.
    import bz2
    import lzma

    make = bz2.BZ2Decompressor if compression == "bzip2" else lzma.LZMADecompressor
    stream: Any = None
    for data in chunks:
        while stream or (data := data.lstrip(b"\0")):  # zeros may pad a stream
            stream = stream or make()
            yield stream.decompress(data, _CHUNK)
            data = b""
            if stream.eof:
                stream, data = None, stream.unused_data
            elif stream.needs_input:
                break
    if stream:
        raise EOFError


def _graph_in_tar(chunks: Chunks) -> Chunks:
    """The member that KONECT or SuiteSparse would have put the graph in."""
    import tarfile

    found = False
    with tarfile.open(fileobj=_Reader(chunks), mode="r|", bufsize=_CHUNK) as archive:
        for member in archive:
            folder, name = ("/" + member.name).split("/")[-2:]
            wanted = name.startswith("out.") or name == f"{folder}.mtx"
            if wanted and member.isfile() and (file := archive.extractfile(member)):
                if found:
                    raise InputError("this tar archive holds several graphs; unpack it first")
                found = True
                yield from iter(partial(file.read, _CHUNK), b"")
    for _ in chunks:  # the checksum comes last
        pass
    if not found:
        raise InputError("this is a tar archive, but not of KONECT or SuiteSparse; unpack it first")


def transcode(chunks: Chunks, encoding: str) -> Chunks:
    try:
        "".encode(encoding)
        decoder = codecs.getincrementaldecoder(encoding)()
    except (LookupError, ValueError):
        raise InputError(f"there is no encoding {encoding!r}; try utf-8 or cp1252") from None
    line = 1
    try:
        for chunk in chunks:
            data = decoder.decode(chunk).encode()
            line += data.count(b"\n")
            yield data
        yield decoder.decode(b"", True).encode()
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            line += error.object[: error.start].count(b"\n")
        cause = Message("the text is not valid {}; name its encoding with {encoding}", encoding)
        raise InputError(cause, None, line) from None


@contextlib.contextmanager
def piped(chunks: Chunks) -> Iterator[int | None]:
    """A descriptor from which to read the chunks while a thread makes them, or None if the system
    refuses that thread.

    A failure of the thread closes the pipe and is raised on leaving, in place of whatever the
    reader made of the shortened text.
    """
    reading, writing = os.pipe()
    with contextlib.suppress(AttributeError, OSError):  # Linux only
        import fcntl

        fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, 1 << 20)
    failures: list[BaseException] = []

    def pump() -> None:
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
        try:
            for chunk in chunks:
                rest = memoryview(chunk)
                while rest:
                    rest = rest[os.write(writing, rest) :]
        except BrokenPipeError:
            pass
        except BaseException as failure:
            failures.append(failure)
        finally:
            os.close(writing)

    # It is not joined: after an error it may be waiting for input that never comes.
    has_thread = True
    try:
        threading.Thread(target=pump, daemon=True).start()
    except RuntimeError:
        has_thread = False
        os.close(writing)
    try:
        yield reading if has_thread else None
    except InputError:
        if not failures:
            raise
    finally:
        os.close(reading)
    if failures:
        raise failures[0] from None
