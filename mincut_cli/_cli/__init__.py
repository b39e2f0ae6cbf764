"""The ``allmincuts`` command. Each subcommand is a module here that defines `command`."""

import gc
import os
import sys

from mincut_cli._cli import signals
from mincut_cli._cli.deferred import deferring
from mincut_cli._output import remove_unfinished

_NEED_EXIT_HANDLERS = ("atexit", "logging", "multiprocessing", "tempfile")


def main() -> None:
    # Looking for garbage among the imports, and again at exit, would only slow a small run.
    gc.disable()
    # NumPy only moves arrays here; each thread of its BLAS would claim memory for nothing.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    try:
        signals.install()
        with deferring("inspect"):  # a tenth of a middling run; Click needs it for help
            from mincut_cli._cli.dispatch import run

        gc.freeze()
        gc.enable()
        status = run(sys.argv[1:])
        signals.ignore()
    except BaseException as error:
        # A library may put an error of its own in the place of Stopped, as buffered files do.
        if signals.received:
            remove_unfinished()  # the signal may have struck in the midst of a clean-up
            status = 128 + signals.received
        elif isinstance(error, MemoryError) or "failed to map segment" in str(error):
            sys.exit("allmincuts: out of memory while loading; allow the job more")
        else:
            raise
    if not any(module in sys.modules for module in _NEED_EXIT_HANDLERS):
        os._exit(status)  # all is written; taking the interpreter apart would only cost time
    gc.freeze()
    sys.exit(status)
