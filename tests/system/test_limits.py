"""Limits on threads and memory, forks and pinning, as batch jobs meet them."""

import ctypes.util
import gzip
import json
import os
import resource
import sys

import numpy as np
import pyarrow.feather
import pyarrow.parquet
import pytest
from cli_support import COMMAND, EXAMPLES, cycle_text, files_in, run, start, summary

from mincut_cli._system import threads

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these limits are Linux's")
N = 40_000  # enough for several threads
CUTS = N * (N - 1) // 2
NO_THREAD = "-v 1500000 -s 2000000"  # a stack exceeds the address space
SOLVE = f"""
import numpy, mincut_cli
def solve():
    ends = numpy.arange({N})
    return mincut_cli.all_min_cuts(numpy.c_[ends, numpy.roll(ends, 1)], threads=2).num_cuts
"""


def limited(limits):
    return ("bash", "-c", f'ulimit {limits}; exec "$@"', "bash", *COMMAND)


def python(code, **settings):
    return run("-c", code, command=(sys.executable,), **settings).stdout


@pytest.mark.parametrize(
    ("limits", "stack"),
    [
        ("-d 200000", None),
        ("-v 1500000", "1G"),
        ("-v 1500000", " 500000 "),
        ("-v unlimited", "100000g"),
        (NO_THREAD, None),  # not even one to decompress
    ],
)
def test_threads_that_do_not_fit_are_not_started(limits, stack):
    env = {"OMP_STACKSIZE": stack} if stack else {}
    data = gzip.compress(cycle_text(N).encode(), 1)
    assert summary("-", "-t", 32, input=data, command=limited(limits), env=env)["num_cuts"] == CUTS


def test_highs_needs_no_thread(tmp_path):
    (tmp_path / "g.txt").write_text("".join(f"hub v{v}\n" for v in range(13)))
    # Too many links for the native search, so only HiGHS can prove more than 13.
    links = "".join(f"v{u} v{v} 2\n" for v in range(13) for u in range(v))
    words = "augment", tmp_path / "g.txt", "--links", "-"
    assert summary(*words, input=links, command=limited(NO_THREAD))["lower_bound"] == 14


def test_a_local_cluster_that_cannot_start():
    words = "--shards", EXAMPLES / "cables.txt", "--scheduler", "local"
    error = run(*words, command=limited(NO_THREAD), status=1).stderr
    assert error.startswith("local: Dask cannot start") and error.count("\n") == 1


def test_a_local_cluster_with_too_few_open_files():
    words = "--shards", EXAMPLES / "cables.txt", "--scheduler", "local", "-t", 2
    error = run(*words, command=limited("-n 20"), status=1).stderr
    assert error == "local: Dask needs 44 open files; raise ulimit -n, or use fewer --threads\n"


def test_a_sound_table_is_not_called_damaged_for_want_of_a_thread(tmp_path):
    table = pyarrow.table({"source": [*range(N)], "target": [*range(1, N), 0]})
    pyarrow.parquet.write_table(table, path := tmp_path / "g")
    assert summary(path, "-t", 32, command=limited(NO_THREAD))["num_cuts"] == CUTS
    pyarrow.feather.write_feather(table, path)
    assert "refuses pyarrow a thread" in run(path, command=limited(NO_THREAD), status=1).stderr


@pytest.mark.parametrize(
    ("membership", "files", "spare"),
    [
        ("0::/job", {"job/pids.max": "max", "job/pids.current": "5"}, 40),
        ("0::/job/step", {"job/pids.max": "12", "job/pids.current": "5"}, 7),
        ("7:pids:/job", {"pids/job/pids.max": "4", "pids/job/pids.current": "5"}, 0),
        ("", {"loadavg": "0 0 0 1/900 5", "5/status": "\nUid:\tME\t0\nThreads:\t70"}, 30),
        ("", {"loadavg": "0 0 0 1/900 5", "5/status": "\nUid:\t1ME\t0\nThreads:\t70"}, 40),
    ],
)
def test_limits_on_tasks(tmp_path, monkeypatch, membership, files, spare):
    monkeypatch.setattr(resource, "getrlimit", lambda _: (100, 100))
    for name, text in (files | {"self/cgroup": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text.replace("ME", str(os.getuid())) + "\n")
    assert threads.spare_tasks(40, str(tmp_path), str(tmp_path)) == spare


def test_ulimit_u_lowers_the_threads():
    error = run(EXAMPLES / "petersen.metis", "-t", 32, "-v", command=limited("-u 1")).stderr
    assert "threads 1\n" in error


@pytest.mark.skipif(not ctypes.util.find_library("gomp"), reason="needs GNU OpenMP")
@pytest.mark.parametrize("imported_first", [True, False])
def test_a_fork_after_another_library_used_openmp(imported_first):
    code = f"""
import ctypes, os, signal
{SOLVE + "import mincut_cli._native" if imported_first else ""}
gomp = ctypes.CDLL("libgomp.so.1")
gomp.GOMP_parallel(ctypes.CDLL(None).getpid, None, 2, 0)
if os.fork() == 0:
    signal.alarm(60)
    exec({SOLVE!r})
    print(solve(), flush=True)
    os._exit(0)
os.wait()
"""
    assert python(code) == f"{CUTS}\n"


def test_openmp_pins_neither_the_importer_nor_a_caller():
    code = f"""
import os, threading
{SOLVE}
def show():
    solve(), print(sorted(os.sched_getaffinity(0)))
show()
threading.Thread(target=show).start()
"""
    lines = python(code, env={"OMP_PROC_BIND": "true"}).splitlines()
    assert list(map(json.loads, lines)) == [sorted(os.sched_getaffinity(0))] * 2


def test_a_long_zstd_window_is_not_called_damaged(tmp_path):
    # A frame that announces a window of 2^31 bytes, as `zstd --long=31` writes from a pipe.
    text = cycle_text(4).encode()
    block = (len(text) << 3 | 1).to_bytes(3, "little") + text
    (path := tmp_path / "g.txt.zst").write_bytes(b"\x28\xb5\x2f\xfd\x00" + bytes([21 << 3]) + block)
    assert summary(path)["num_cuts"] == 6
    error = run(path, command=limited("-v 1000000"), status=1).stderr
    assert "too little memory to unpack" in error and "damaged" not in error
    # The same after a frame with a small window, and a single segment of 1.5 GB.
    frame = path.read_bytes()
    path.write_bytes(frame[:5] + b"\0" + block + frame)
    error = run(path, command=limited("-v 1000000"), status=1).stderr
    assert "needs more memory than ulimit allows" in error
    path.write_bytes(frame[:4] + b"\xa0" + (1_500_000_000).to_bytes(4, "little") + block)
    error = run(path, command=limited("-v 1000000"), status=1).stderr
    assert "too little memory to unpack" in error and "damaged" not in error
    path.write_bytes(frame[:5] + b"\0" + b"\xff" * 20)
    for command in (limited("-v 1000000"), limited("-n 256")):
        assert "zstd data is damaged" in run(path, command=command, status=1).stderr


@pytest.mark.parametrize("limit", ["-v 80000", "-v 130000", "-d 30000", "-d 50000"])
def test_npz_under_a_tight_limit_leaves_no_temporary_file(tmp_path, limit):
    words = [EXAMPLES / "petersen.metis", "-o", "c.json", "-o", "c.npz"]
    with start(*words, command=limited(limit), cwd=tmp_path) as process:
        process.communicate()
    assert files_in(tmp_path) == ([] if process.returncode else ["c.json", "c.npz"])


@pytest.mark.parametrize(
    "words", [["verify", "g.txt", "c.json"], ["peel", "g.txt"], ["cluster", "g.txt"]]
)
def test_commands_that_hold_the_graph_keep_to_a_budget(tmp_path, words):
    (tmp_path / "g.txt").write_text(cycle_text(400_000))
    (tmp_path / "out").write_text("mine")
    if words[0] == "verify":
        run("g.txt", "-o", "c.json", cwd=tmp_path)
    else:
        words = [*words, "-o", "out"]
    error = run(*words, "--memory", "40M", "-t", 2, cwd=tmp_path, status=1).stderr
    assert "--memory 40M is too little" in error and error.count("\n") == 1
    assert (tmp_path / "out").read_text() == "mine"


def test_clustering_from_python_keeps_to_a_budget():
    code = """
import numpy, mincut_cli
ends = numpy.arange(400_000)
try:
    mincut_cli.well_connected_clusters(numpy.c_[ends, numpy.roll(ends, 1)], memory="40M", threads=2)
except MemoryError as error:
    print(error)
"""
    assert python(code).startswith("memory='40M' is too little")


def test_a_budget_in_python_streams_a_file(tmp_path):
    """In a process of its own, since the limit counts all that a process holds."""
    rng = np.random.default_rng(0)
    ends = np.vstack([rng.integers(3000, size=(1_500_000, 2)), [[0, 3000], [1, 3001]]])
    (path := tmp_path / "g.txt").write_text("".join(map("{} {}\n".format, *ends.T.tolist())))
    script = (
        "import sys; from mincut_cli import *; phases = set()\n"
        "result = all_min_cuts(sys.argv[1], memory='100M', threads=2, conductance=True,\n"
        "    progress=lambda phase, _: phases.add(phase))\n"
        "print('stream' in phases, result.critical_edges().tolist(),\n"
        "    result.lowest_conductance_cut().conductance)\n"
        "try: all_min_cuts(sys.argv[1], memory=1 << 20)\n"
        "except MemoryError as error: print(error)"
    )
    lines = run(path, command=(sys.executable, "-c", script)).stdout.splitlines()
    assert lines[0] == "True [[0, 3000], [1, 3001]] 1.0"
    assert lines[1].startswith("memory='1M' is too little")
