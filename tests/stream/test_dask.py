"""--scheduler, on clusters of worker processes that the tests start on loopback."""

import errno
import os
import random
import signal
import sys
import threading
import time

import graphs
import numpy as np
import pytest
from cli_support import cycle_text, run, start
from stream_support import (
    NAMES,
    WEIGHTS,
    assert_same,
    blown_up,
    in_memory,
    lines_of,
    saved,
    settings_for,
    several_components,
    social_rows,
    solved,
    table,
)

from mincut_cli import all_min_cuts
from mincut_cli._errors import InputError
from mincut_cli._io.read.options import ReadOptions
from mincut_cli._native.core import Partition
from mincut_cli._native.names import Names
from mincut_cli._native.stream import Reduced

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")  # Dask needs it too
on_dask = pytest.importorskip("mincut_cli._stream.on_dask")
dask_cluster = pytest.importorskip("mincut_cli._stream.dask_cluster")


@pytest.fixture(scope="module")
def cluster():
    with dask_cluster.local_cluster(2) as running:
        yield running


def dealt(folder, rows, count, spell=table):
    """The path of the whole, and those of its shards."""
    parts = [saved(folder, spell(rows[i::count]), f"part-{i}.tsv", i % 2) for i in range(count)]
    return saved(folder, spell(rows)), tuple(map(str, parts))


def on_cluster(cluster, paths, settings, **options):
    address = cluster.scheduler_address
    with on_dask.stream_on_cluster(address, paths, ReadOptions(**options), settings) as stream:
        return solved(stream, settings)


def test_nothing_listens_beyond_loopback(cluster):
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    sockets = [s for p in processes for s in p.net_connections() if s.status == "LISTEN"]
    assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}


@pytest.mark.parametrize("seed", range(12))
def test_pairs_repeated_across_shards(cluster, tmp_path, seed):
    rule, largest = ("sum", "max")[seed % 2], seed % 3 == 0
    _, edges = several_components(seed) if largest else blown_up(seed)
    name, weight = [*NAMES.values()][seed // 2], [*WEIGHTS.values()][seed % 4]
    rows = lines_of(edges, random.Random(seed), rule)
    whole, parts = dealt(tmp_path, rows, 1 + seed // 2, lambda some: table(some, name, weight))
    options = {"duplicates": rule, "header": False}
    settings = settings_for(seed, largest_component=largest)
    found = on_cluster(cluster, parts, settings, **options)
    assert_same(found, in_memory(whole, largest, **options))


def test_weights_that_cannot_be_compared_are_refused(cluster, tmp_path):
    _, parts = dealt(tmp_path, [(1, 2, 1), (2, 1, 5), (2, 3, 1), (3, 1, 1)], 2)
    with pytest.raises(InputError, match="choose duplicates='sum' or max"):
        on_cluster(cluster, parts, settings_for())


def test_a_bad_line_reaches_the_user(cluster, tmp_path):
    saved(tmp_path, cycle_text(9), "good.tsv")
    saved(tmp_path, cycle_text(2000) + "7\n", "bad.tsv", True)
    words = ["--shards", "good.tsv", "bad.tsv.gz", "--scheduler", cluster.scheduler_address]
    error = run(*words, cwd=tmp_path, status=1).stderr
    assert error.startswith("bad.tsv.gz:2001: the line has 1 field") and error.count("\n") == 1


def open_when_read(fifo, process):
    """The writing end, as soon as a task has opened the other."""
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        try:
            return os.open(fifo, os.O_WRONLY | os.O_NONBLOCK)
        except OSError as error:
            assert error.errno == errno.ENXIO
            time.sleep(0.02)
    pytest.fail("no task opened the shard")


def test_a_worker_killed_in_mid_run(tmp_path):
    rows = social_rows(500, 6, 2)
    whole, parts = dealt(tmp_path, rows + rows[:99], 5, lambda some: table(some, weight=None))
    # One shard is a pipe at first, which holds its task for as long as the test likes.
    os.rename(parts[0], tmp_path / "real")
    os.mkfifo(parts[0])
    with dask_cluster.local_cluster(2) as cluster:
        words = ["--shards", *parts, "--scheduler", cluster.scheduler_address, "-o", "-", "-q"]
        with start(*words) as process:
            pipe = open_when_read(parts[0], process)
            os.replace(tmp_path / "real", parts[0])
            for nanny in cluster.workers.values():
                os.kill(nanny.pid, signal.SIGKILL)
            output, errors = process.communicate(timeout=100)
            os.close(pipe)
    assert (output.decode(), errors) == (run(whole, "-o", "-").stdout, b"")


def test_a_scheduler_that_has_stopped(tmp_path):
    with dask_cluster.local_cluster(0) as cluster:
        address = cluster.scheduler_address
    path = saved(tmp_path, cycle_text(4))
    error = run("--shards", path, "--scheduler", address, status=1).stderr
    assert error.startswith(f"{address}: cannot reach a Dask scheduler") and error.count("\n") == 1


def test_a_scheduler_that_stops_in_mid_run(tmp_path):
    with dask_cluster.local_cluster(0) as cluster:
        address = cluster.scheduler_address
        process = start("--shards", saved(tmp_path, cycle_text(4)), "--scheduler", address)
        assert b"waiting for workers" in process.stderr.readline()
    with process:
        error = process.communicate(timeout=60)[1].decode()
    assert (process.returncode, error) == (
        1,
        f"{address}: lost the connection to the Dask scheduler\n",
    )


def test_a_local_cluster(tmp_path):
    rows = social_rows(500, 6, 3)
    whole, parts = dealt(tmp_path, rows + rows[:99], 3, lambda some: table(some, weight=None))
    found = run("--shards", *parts, "--scheduler", "local", "-t", 2, "-o", "-", "-q")
    assert (found.stdout, found.stderr) == (run(whole, "-o", "-").stdout, "")


@pytest.fixture
def client(cluster):
    with distributed.Client(cluster.scheduler_address, set_as_default=False) as connected:
        yield connected


def refusal(scheduler, folder):
    """The one line that a run on this scheduler ends with."""
    with pytest.raises(InputError) as caught:
        paths, settings = (str(saved(folder, cycle_text(4))),), settings_for()
        with on_dask.stream_on_cluster(scheduler, paths, ReadOptions(), settings):
            pass
    assert "\n" not in str(caught.value)
    return str(caught.value)


def test_a_client_is_used_and_left_open(client, tmp_path):
    # Many shards, so that tasks take several each. A header lies before the text that is reread.
    rows = social_rows(300, 6, 1)
    whole, parts = dealt(
        tmp_path, rows + rows[:9], 70, lambda some: "# a\nu\tv\n" + table(some, weight=None)
    )
    settings = settings_for()
    with on_dask.stream_on_cluster(client, parts, ReadOptions(), settings) as stream:
        assert_same(solved(stream, settings), in_memory(whole, False))
    assert client.submit(sum, [1, 2]).result() == 3


def test_a_failed_run_leaves_no_task_behind(client, tmp_path):
    paths = (str(saved(tmp_path, cycle_text(4))), str(tmp_path / "missing"))
    with pytest.raises(InputError) as caught:
        all_min_cuts(paths, shards=True, scheduler=client)
    assert f"{paths[1]}: No such file or directory (on a worker)" in str(caught.value)
    deadline = time.monotonic() + 30
    while client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks)):
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize(
    ("stand_in", "message"),
    [
        ("None", "cannot import allmincuts"),
        ("type('Old', (), {'__version__': '0.0.1'})", "has allmincuts 0.0.1; install"),
    ],
)
def test_a_worker_without_this_version(client, tmp_path, stand_in, message):
    worker = max(client.nthreads())
    hide = "import sys, mincut_cli; sys.real = mincut_cli; sys.modules['mincut_cli'] = " + stand_in
    client.run(lambda: exec(hide, {}), workers=[worker])
    try:
        assert f"the worker {worker} {message}" in refusal(client, tmp_path)
    finally:
        restore = "import sys; sys.modules['mincut_cli'] = sys.real"
        client.run(lambda: exec(restore, {}), workers=[worker])


def test_a_scheduler_without_allmincuts(cluster, tmp_path, monkeypatch):
    path = saved(tmp_path, cycle_text(4))
    monkeypatch.setitem(sys.modules, "mincut_cli", None)  # the scheduler runs in this process
    error = run("--shards", path, "--scheduler", cluster.scheduler_address, status=1).stderr
    assert "the scheduler cannot import allmincuts" in error and error.count("\n") == 1


def test_wrong_addresses(cluster, client, tmp_path):
    assert "such as a worker" in refusal(min(client.nthreads()), tmp_path)
    assert "TLS is not set up" in refusal(cluster.scheduler_address.replace("tcp", "tls"), tmp_path)
    assert "no address" in refusal(cluster.scheduler_address.replace("tcp", "what"), tmp_path)


def test_a_wrong_address_leaves_no_client_open(client, tmp_path):
    def loops():
        return sum(thread.name == "IO loop" for thread in threading.enumerate())

    before = loops()
    for _ in range(10):
        refusal(min(client.nthreads()), tmp_path)
        assert loops() <= before


def test_dask_sees_the_size_of_what_tasks_give():
    n, sizeof = 10_000, pytest.importorskip("dask.sizeof").sizeof
    reduced = Reduced(Partition(np.arange(n, dtype=np.uint32), n), graphs.row(n, True), 2)
    assert sizeof(reduced) > 20 * n
    assert sizeof((Names.of_strings(f"{v:020}" for v in range(n)), 0)) > 28 * n


def test_an_old_dask_starts_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(distributed, "__version__", "2024.12.0")
    monkeypatch.delattr(distributed, "LocalCluster")
    assert "needs distributed 2024.12.1 or later" in refusal("local", tmp_path)


def test_a_local_cluster_leaves_the_environment_as_it_was(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "7")
    for name in ("MKL_NUM_THREADS", "__DASK_PARENT_PID"):  # an earlier cluster may have set them
        monkeypatch.delenv(name, raising=False)
    before = dict(os.environ)
    with dask_cluster.local_cluster(1):
        pass
    assert dict(os.environ) == before
