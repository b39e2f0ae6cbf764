"""Output files that appear whole or not at all.

A regular file is written under a temporary name beside its target and renamed once every output
of the run is complete. Standard output, devices and FIFOs are written directly.
"""

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import IO, cast

from mincut_cli._errors import UsageError
from mincut_cli._io.compression import extension_of, split_compression
from mincut_cli._system import unfinished


def _failure(code: int, path: str) -> OSError:
    return OSError(code, os.strerror(code), path)


def _identity(file: str | int) -> tuple[int, int] | None:
    """What two names of one regular file have in common."""
    with suppress(OSError):
        status = os.stat(file)
        if stat.S_ISREG(status.st_mode):
            return status.st_dev, status.st_ino
    return None


def _descriptor(path: str) -> int | None:
    """The open file that a name stands for, which must be neither reopened nor replaced."""
    folder, name = os.path.split(path)
    if folder in ("/dev/fd", "/proc/self/fd") and name.isdecimal() and len(name) < 10:
        return int(name)
    return {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}.get(path)


def _missing_folders(target: str) -> list[str]:
    """The folders above an absolute path that do not exist, outermost first."""
    missing: list[str] = []
    while not os.path.exists(target := os.path.dirname(target)):
        missing.insert(0, target)
    return missing


def _compressing(file: IO[bytes], path: str) -> AbstractContextManager[IO[bytes]]:
    if not (compression := split_compression(path)[1]):
        return nullcontext(file)
    from xopen import xopen

    return cast("IO[bytes]", xopen(file, "wb", format=compression, threads=0))


class Output:
    """One checked path. `Outputs.add` makes it."""

    def __init__(self, owner: "Outputs", path: str, make_folders: bool) -> None:
        self.path = path
        self.target: str | None = None  # the regular file to replace, behind any symbolic links
        self._owner = owner
        self._descriptor = _descriptor(path)
        self._make_folders = make_folders
        with self._named_in_errors():
            self._check()

    @property
    def is_stdout(self) -> bool:
        return self._descriptor == 1

    @property
    def is_csv(self) -> bool:
        return extension_of(self.path) == "csv"

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """A stream that compresses if the name says so. A reader that leaves ends the block."""
        with (
            suppress(BrokenPipeError),
            self._named_in_errors(),
            open(self._open(), "wb") as file,
            _compressing(file, self.path) as stream,
        ):
            yield stream

    @contextmanager
    def _named_in_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            error.filename = "standard output" if self.path == "-" else self.path
            raise

    def _check(self) -> None:
        if self._descriptor is not None:
            if self.is_stdout and sys.__stdout__ is None:
                raise _failure(errno.EBADF, self.path)
            os.fstat(self._descriptor)
            return
        try:
            mode = os.stat(self.path).st_mode
        except FileNotFoundError:
            if not os.path.basename(self.path):
                raise
            mode = stat.S_IFREG
        else:
            if stat.S_ISDIR(mode):
                raise _failure(errno.EISDIR, self.path)
            if not os.access(self.path, os.W_OK):
                raise _failure(errno.EACCES, self.path)
        if stat.S_ISREG(mode):
            # A trial file is the only sure test. It does not stay, lest a kill leave it behind.
            self.target = os.path.realpath(self.path)
            missing = _missing_folders(self.target) if self._make_folders else []
            trial = _temporary_beside(missing[0] if missing else self.target)
            unfinished.note(trial)
            try:
                os.close(os.open(trial, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600))
            finally:
                unfinished.remove([trial])

    def _open(self) -> int:
        if self._descriptor is not None:
            return os.dup(self._descriptor)
        if self.target is None:
            return os.open(self.path, os.O_WRONLY)
        for folder in _missing_folders(self.target):
            self._owner.track(folder)
            os.makedirs(folder, exist_ok=True)
        temporary = _temporary_beside(self.target)
        self._owner.track(temporary, self)
        old = os.stat(self.target) if os.path.exists(self.target) else None
        flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL
        descriptor = os.open(temporary, flags, 0o600 if old else 0o666)
        if old:
            # Only root may give a file away, and some file systems have no modes at all.
            for user, group in ((-1, old.st_gid), (old.st_uid, -1)):
                with suppress(OSError):
                    os.fchown(descriptor, user, group)
            with suppress(OSError):
                os.fchmod(descriptor, stat.S_IMODE(old.st_mode))
        return descriptor

    def replace_with(self, temporary: str) -> None:
        assert self.target is not None
        with self._named_in_errors():
            try:
                os.replace(temporary, self.target)
            except OSError as error:
                if error.errno != errno.EBUSY:
                    raise
                # A file that is mounted into a container can only be filled, not replaced.
                import shutil

                shutil.copyfile(temporary, self.target)
                os.unlink(temporary)


def _temporary_beside(target: str) -> str:
    return os.path.join(os.path.dirname(target), f".allmincuts-{os.urandom(6).hex()}.tmp")


class Outputs:
    """The outputs of a run. `add` checks a path at once, so call it before the long work.

    The files opened within a `with` block are committed when it ends, or dropped if it fails.
    One object may serve many blocks in turn.
    """

    def __init__(self, inputs: Iterable[str] = ()) -> None:
        self.uses_stdout = False
        self._taken: dict[object, str] = {_identity(1): "is also standard output"}
        for path in inputs:
            self._taken[_identity(0 if path == "-" else path)] = "is also an input"
        self._taken.pop(None, None)
        self._made: dict[str, Output | None] = {}

    def add(self, path: str, make_folders: bool = False) -> Output:
        output = Output(self, path, make_folders)
        if output.is_stdout:
            if self.uses_stdout:
                raise UsageError("only one output can go to standard output")
            self.uses_stdout = True
        elif output.target is not None:
            key = _identity(output.target) or output.target
            if key in self._taken:
                raise UsageError(f"the output {path} {self._taken[key]}; choose another name")
            self._taken[key] = "would be written twice"
        return output

    def track(self, path: str, output: Output | None = None) -> None:
        """Note a temporary for `output`, or a new folder, before it is made."""
        unfinished.note(path)
        self._made[path] = output

    def __enter__(self) -> "Outputs":
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None:
                self._commit()
        finally:
            unfinished.remove(self._made)  # a new folder stays if an output is now in it
            self._made.clear()

    def _commit(self) -> None:
        try:
            for path, output in self._made.items():
                if output:
                    output.replace_with(path)
        except KeyboardInterrupt:
            # All or none, and it is too late for none.
            for path, output in self._made.items():
                if output and os.path.exists(path):
                    output.replace_with(path)
            raise
