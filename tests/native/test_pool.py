"""Arrays that share the allocator's pool of pages, and those that overflow it."""

import ctypes
import os
import random
import sys

import graphs
import numpy as np
import pytest
from cli_support import run
from solver_support import find_cactus

from mincut_cli._native.core import Context, Vertices


def test_arrays_of_all_sizes_keep_their_values():
    rng, held = random.Random(1), {}
    for mark in range(1000):
        # Just below, at and above powers of two, and past the most that the pool serves.
        size = rng.choice([1, 3]) << rng.choice([*range(12, 21)] * 9 + [22, 23])
        size += rng.choice([-1, 0, 1])
        held[mark] = Vertices(np.full(size, mark, np.uint32))
        if len(held) > 60:
            old = rng.choice(list(held))
            assert (np.asarray(held.pop(old).values) == old).all()


def test_a_solve_on_used_pages():
    for n in 9_000, 40_000, 150_000:
        dirt = [Vertices(np.full(size, 2**32 - 1, np.uint32)) for size in [15_000, 500_000] * 64]
        del dirt[2:]  # an empty pool would give its pages back
        for closed, cuts in (False, n - 1), (True, n * (n - 1) // 2):
            cactus = find_cactus(graphs.row(n, closed), Context(2))
            assert (cactus.count_cuts(), cactus.node_of.tolist()) == (cuts, list(range(n)))


@pytest.mark.skipif(sys.platform != "linux", reason="there is no pool elsewhere")
def test_the_pages_go_back_although_a_small_array_stays():
    code = (
        "from mincut_cli._native.core import Vertices;"
        "from mincut_cli._system.memory import resident;"
        "values = memoryview(b'1234' * 2_000_000).cast('I'); before = resident();"
        "small = Vertices(values[:10_000]);"
        "held = [Vertices(values) for _ in range(12)]; print(resident() - before >> 20);"
        "del held; print(resident() - before >> 20)"
    )
    full, empty = map(int, run("-c", code, command=(sys.executable,)).stdout.split())
    has_shadow = "libasan" in os.environ.get("LD_PRELOAD", "")  # which keeps an eighth
    assert full > 80 and empty < (full / 5 if has_shadow else 8)


@pytest.mark.parametrize("size", [10_001, 1 << 14, 300_000, 1 << 20, 9_000_001])
def test_address_sanitizer_knows_the_bounds(size):
    first_poisoned = getattr(ctypes.CDLL(None), "__asan_region_is_poisoned", None)
    if first_poisoned is None:
        pytest.skip("needs make sanitize")
    first_poisoned.argtypes = [ctypes.c_size_t] * 2
    first_poisoned.restype = ctypes.c_size_t
    array = Vertices(np.zeros(size, np.uint32))
    start = np.asarray(array.values).ctypes.data
    assert first_poisoned(start, 4 * size + 1) == start + 4 * size
    del array
    if 4 * size < 32 << 20:  # a larger one is unmapped
        assert first_poisoned(start, 1) == start
