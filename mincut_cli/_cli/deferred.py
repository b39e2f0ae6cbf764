"""Puts off an import that a library makes for the sake of something a plain run never does."""

import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType


class _StandIn(ModuleType):
    def __getattr__(self, attribute: str) -> object:
        _withdraw(self)
        return getattr(importlib.import_module(self.__name__), attribute)


def _withdraw(stand_in: _StandIn) -> None:
    if sys.modules.get(stand_in.__name__) is stand_in:
        del sys.modules[stand_in.__name__]


@contextmanager
def deferring(name: str, **known: object) -> Iterator[None]:
    """Within the block, `import name` gives a stand-in that imports the module on first use
    of anything but the `known` attributes."""
    stand_in = _StandIn(name)
    vars(stand_in).update(known)
    sys.modules.setdefault(name, stand_in)
    try:
        yield
    finally:
        _withdraw(stand_in)
