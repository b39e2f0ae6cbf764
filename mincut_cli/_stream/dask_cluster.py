"""The connection to a Dask cluster: its checks, its tasks, and one line for each way to fail."""

import contextlib
import logging
import os
import pkgutil
import re
import resource
import ssl
import time
import weakref
from collections.abc import Callable, Iterator
from typing import Any

from mincut_cli._errors import InputError, Message, TooLittleMemory
from mincut_cli._system.budget import MIB
from mincut_cli._system.memory import free_memory, resident
from mincut_cli._system.monitor import Monitor

try:
    import dask
    import distributed
except ImportError:
    raise InputError(Message("{scheduler} needs Dask; pip install distributed")) from None

_OLDEST_DASK = (2024, 12, 1)  # before it, a local cluster listens beyond loopback
_CONNECT_SECONDS = 5  # a scheduler that is up answers at once
_POLL_SECONDS = 1  # between looks for workers that have come or gone
_FILES, _FILES_PER_WORKER = 32, 12  # open ones; a local cluster at rest has 21, and 10 a worker
_RETRIES = 1  # after an error, such as a network file system's; Dask retries a lost worker's itself
# Other processes are asked through the standard library, since they may lack this package.
_VERSION, _TASKS = "mincut_cli:__version__", "mincut_cli._stream.on_dask:__name__"


class Cluster:
    """A worker that cannot import a task dies without a word to the client, so each is checked."""

    def __init__(self, client: Any, name: str, monitor: Monitor) -> None:
        self._client, self._name, self._monitor = client, name, monitor
        self._checked: set[str] = set()
        self._is_waiting = False
        self._futures: weakref.WeakSet[Any] = weakref.WeakSet()

    def check_scheduler(self) -> None:
        def ask(name: str) -> object:
            try:
                return self._client.run_on_scheduler(pkgutil.resolve_name, name)
            except (ImportError, AttributeError) as error:
                return error

        self._judge("the scheduler", ask(_VERSION), ask(_TASKS))

    def wait_for_threads(self) -> int:
        """Those of all workers, once there is one."""
        while not (threads := self._check_workers()):
            time.sleep(_POLL_SECONDS)
        return threads

    def _check_workers(self) -> int:
        """Checks those that are new, and says so if there are none. Returns their threads."""
        threads = self._client.nthreads()
        if new := sorted(threads.keys() - self._checked):
            versions, tasks = (
                self._client.run(pkgutil.resolve_name, name, workers=new, on_error="return")
                for name in (_VERSION, _TASKS)
            )
            for worker in new:
                answers = versions[worker], tasks[worker]
                if not any(isinstance(answer, OSError) for answer in answers):  # else it has left
                    self._judge(f"the worker {worker}", *answers)
                    self._checked.add(worker)
        if not threads and not self._is_waiting:
            self._monitor.notes(self._name, ["waiting for workers"])
        self._is_waiting = not threads
        return sum(threads.values())

    def start(self, task: Callable[..., Any], *futures: Any) -> Any:
        """The task gets the results of the futures."""
        future = self._client.submit(task, *futures, pure=False, retries=_RETRIES)
        self._futures.add(future)
        return future

    def release(self) -> None:
        """A traceback would keep the tasks of a failed run alive on the caller's cluster."""
        for future in list(self._futures):
            future.release()

    def result(self, future: Any) -> Any:
        while True:
            try:
                return future.result(timeout=_POLL_SECONDS)
            except distributed.TimeoutError:
                self._check_workers()
            except MemoryError:
                cause = "a worker has too little memory for its part; raise its memory limit"
                raise TooLittleMemory(cause) from None

    def _judge(self, who: str, version: object, tasks: object) -> None:
        own = pkgutil.resolve_name(_VERSION)
        if isinstance(version, str) and version != own:
            cause = f"{who} has allmincuts {version}; install {own} there"
        elif error := next((x for x in (version, tasks) if isinstance(x, Exception)), None):
            cause = f"{who} cannot import allmincuts ({error}); install {own} there"
        else:
            return
        raise InputError(cause, self._name)


def task_budget_bytes() -> int:
    """A task's share of what its worker has left before Dask pauses it, at 80%."""
    worker = distributed.get_worker()
    limit = worker.memory_manager.memory_limit
    spare = min(int(limit * 0.7) - resident() if limit else 1 << 60, free_memory() * 3 // 4)
    return max(spare // int(worker.state.nthreads), 16 * MIB)


@contextlib.contextmanager
def local_cluster(workers: int) -> Iterator[Any]:
    """Without a dashboard, the scheduler still serves a few pages; they too stay on loopback."""
    needed = _FILES + _FILES_PER_WORKER * workers
    if 0 <= resource.getrlimit(resource.RLIMIT_NOFILE)[0] < needed:  # Dask would retry for ever
        cause = "Dask needs {} open files; raise ulimit -n, or use fewer {threads}"
        raise InputError(Message(cause, needed), "local")
    # Dask sets its workers' variables in this process, where OMP_NUM_THREADS=1 would stay.
    before = os.environ.copy()
    names = dask.config.get("distributed.nanny.pre-spawn-environ")
    try:
        with distributed.LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as cluster:
            yield cluster
    finally:
        for name in (*names, "PYTHONHASHSEED", "__DASK_PARENT_PID"):
            os.environ.pop(name, None)
            if name in before:
                os.environ[name] = before[name]


def _check_dask_version() -> None:
    if tuple(map(int, re.findall(r"\d+", distributed.__version__)[:3])) < _OLDEST_DASK:
        cause = "{scheduler} needs distributed {} or later, and this is {}; upgrade it"
        raise InputError(Message(cause, ".".join(map(str, _OLDEST_DASK)), distributed.__version__))


def _is_tls_fault(error: Exception) -> bool:
    if isinstance(error, ssl.SSLError) or isinstance(error.__cause__, ssl.SSLError):
        return True
    return not all(dask.config.get(f"distributed.comm.tls.{x}") for x in ("ca-file", "client.cert"))


def _new_client(address: str) -> Any:
    # Dask leaves a client open if it fails to connect. The garbage collector would close it on
    # any thread, where that can deadlock with the start of another client.
    client = distributed.Client.__new__(distributed.Client)
    try:
        client.__init__(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        return client
    except Exception as error:  # Dask has no kind of its own for a wrong address
        with contextlib.suppress(Exception):  # it may be only half made
            client.close()
        if address.startswith(("tls://", "wss://")) and _is_tls_fault(error):
            why = "TLS is not set up; give Dask its settings in distributed.comm.tls"
        elif isinstance(error, OSError):
            why = Message("it does not answer; check {scheduler}")
        elif isinstance(error, ValueError):
            why = Message("that is no address; check {scheduler}")
        else:
            why = Message("something else answers there, such as a worker; check {scheduler}")
        raise InputError(Message("cannot reach a Dask scheduler: {}", why), address) from None


@contextlib.contextmanager
def connected(scheduler: Any, local_workers: int, monitor: Monitor) -> Iterator[Cluster]:
    """`scheduler` is an address, the word local, or a client, which is left open."""
    _check_dask_version()
    with contextlib.ExitStack() as stack:
        if scheduler == "local":
            try:
                address = stack.enter_context(local_cluster(local_workers)).scheduler_address
            except (RuntimeError, OSError) as error:
                cause = "Dask cannot start; allow more memory and threads, or leave out {scheduler}"
                raise InputError(Message(cause), scheduler) from error
            name, client = scheduler, stack.enter_context(_new_client(address))
        elif isinstance(scheduler, str):
            name, client = scheduler, stack.enter_context(_new_client(scheduler))
        elif not isinstance(scheduler, distributed.Client) or scheduler.asynchronous:
            raise TypeError("scheduler= takes an address, 'local' or a synchronous Dask Client")
        elif scheduler.status != "running":
            raise InputError("the Dask client is closed")
        else:
            name, client = scheduler.scheduler.address, scheduler
        lost = InputError("lost the connection to the Dask scheduler", name)
        try:
            cluster = Cluster(client, name, monitor)
            stack.callback(cluster.release)
            cluster.check_scheduler()
            yield cluster
        except distributed.KilledWorker:
            cause = "a task ended each worker that it ran on; give each more memory, and allmincuts"
            raise InputError(cause, name) from None
        except (distributed.CancelledError, OSError):
            raise lost from None
        except Exception:
            if client.status != "running":
                raise lost from None
            raise
