"""Thin Cython wrappers over csrc. Private."""

import os

# By default an idle thread of GNU OpenMP spins for milliseconds. Where cores are shared, it keeps
# a thread that has work off its core for that long, in every parallel loop. The library reads this
# setting once, as it loads.
if "OMP_WAIT_POLICY" not in os.environ and "GOMP_SPINCOUNT" not in os.environ:
    os.environ["GOMP_SPINCOUNT"] = "2000"
    try:
        __import__("mincut_cli._native.core")
    finally:
        del os.environ["GOMP_SPINCOUNT"]
