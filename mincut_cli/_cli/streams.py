"""Lines for standard output and standard error, unbuffered and in any locale."""

import os
import sys
from contextlib import suppress


def _write(descriptor: int, text: str) -> None:
    line = f"{text}\n"
    try:
        data = os.fsencode(line)  # gives a file's name back as it was typed
    except UnicodeEncodeError:
        data = line.encode(sys.getfilesystemencoding(), "backslashreplace")
    while data:
        data = data[os.write(descriptor, data) :]


def say(text: str) -> None:
    """A result."""
    try:
        _write(1, text)
    except OSError as error:
        error.filename = "standard output"
        raise


def tell(text: str) -> None:
    """A note or an error. A log that cannot be written does not stop the run."""
    with suppress(OSError):
        _write(2, text)
