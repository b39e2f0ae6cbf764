"""The errors that have a message for the user."""


class InputError(ValueError):
    """Input that cannot be used. It prints as ``FILE:LINE: cause``, without what is unknown."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        if self.file is None:
            return f"line {self.line}: {self.cause}" if self.line else self.cause
        return (
            f"{self.file}:{self.line}: {self.cause}" if self.line else f"{self.file}: {self.cause}"
        )


class TooLittleMemory(MemoryError):
    """A budget was too small. The message says what would do."""
