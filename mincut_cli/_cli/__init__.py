"""The ``allmincuts`` command. Each subcommand is a module here that defines `command`."""

import gc
import os
import sys

from mincut_cli._cli import signals
from mincut_cli._output import remove_unfinished


def main() -> None:
    # Looking for garbage among the imports, and again at exit, would only slow a small run.
    gc.disable()
    # NumPy only moves arrays here; each thread of its BLAS would claim memory for nothing.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    try:
        signals.install()
        from mincut_cli._cli.dispatch import run

        gc.freeze()
        gc.enable()
        status = run(sys.argv[1:])
        signals.ignore()
    except signals.Stopped as stop:
        remove_unfinished()  # the signal may have struck in the midst of a clean-up
        status = stop.status
    except (MemoryError, ImportError) as error:
        if isinstance(error, ImportError) and "failed to map segment" not in str(error):
            raise
        sys.exit("allmincuts: out of memory while loading; allow the job more")
    gc.freeze()
    sys.exit(status)
