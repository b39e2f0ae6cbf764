"""What this process has made and not yet committed: files, and folders for them."""

import os
from collections.abc import Iterable
from contextlib import suppress

_paths: list[str] = []  # oldest first


def note(path: str) -> None:
    _paths.append(path)


def remove(paths: Iterable[str] | None = None) -> None:
    """Remove the given ones, or all; a folder only if it is empty. Any thread may call this."""
    for path in reversed(list(_paths if paths is None else paths)):
        with suppress(OSError):
            (os.rmdir if os.path.isdir(path) else os.unlink)(path)
        with suppress(ValueError):  # another thread was first
            _paths.remove(path)
