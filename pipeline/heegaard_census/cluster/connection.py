"""Start a scheduler and its workers, or attach to a running one."""

from __future__ import annotations

import asyncio
import logging
import math
import resource
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib.util import find_spec

from dask.system import CPU_COUNT

from heegaard_genus.runtime.supervision.supervisor import close_idle

from ..console.terminal import say
from ..dask_import import (
    Client,
    LocalCluster,
    Security,
    dask_config,
    get_ip,
    get_worker,
    open_comm,
    worker_client,
)
from ..errors import CensusError
from . import background, batch, local
from .config import Batch, Config, Existing, Local
from .fleet import Fleet

_KNOCK_SECONDS = 10.0  # allowed for a first sign of life, from a scheduler or a caller's client
_ATTACH_SECONDS = 60.0  # allowed for the whole of attaching to a scheduler
_SECONDS_BETWEEN_COUNTS = 0.5  # of the workers' threads
# How long a count is awaited, before the run goes on with the last one. A scheduler of our own
# is in this process, so it can be busy but cannot be frozen alone.
_COUNT_SECONDS = 0.2
_OWN_COUNT_SECONDS = 5.0
_PARTING_SECONDS = 3.0  # for each of the two steps of leaving a scheduler that is not ours
_FIRST_NOTICE_SECONDS = 20.0  # without a worker or an answer, before the user is told
_NOTICE_SECONDS = 300.0  # between later notices
_OPEN_FILES = 10_000  # enough for about 2,000 workers


class Cluster:
    """A Dask client, and the fleet of its workers if it was we who started them."""

    def __init__(self, client: Client, fleet: Fleet | None = None) -> None:
        self.client = client
        self._fleet = fleet
        self._threads = 0  # at the last count
        self._count: Future[dict[str, int]] | None = None  # asked for, and not yet read
        self._asked_at = -math.inf
        self._no_worker_notice_due = time.monotonic() + _FIRST_NOTICE_SECONDS
        self._silence_notice_due = math.inf

    def threads(self) -> int:
        """Return how many manifolds can run at once, as the scheduler last said.

        Call it often: it also replaces lost workers.
        """
        now = time.monotonic()
        if self._count is None:
            if self._threads and now - self._asked_at < _SECONDS_BETWEEN_COUNTS:
                return self._threads
            self._count = background.begin(self.client.nthreads)
            self._asked_at = now
            self._silence_notice_due = now + _FIRST_NOTICE_SECONDS
        patience = _COUNT_SECONDS if self._fleet is None else _OWN_COUNT_SECONDS
        if not background.has_ended(self._count, patience):
            self._mention_silence(now)
            return self._threads
        count = self._count
        self._count = None
        try:
            self._threads = sum(count.result().values())
        except Exception as error:
            raise CensusError(f"lost the connection to the Dask scheduler: {error}") from error
        if self._fleet is not None:
            self._fleet.tend()  # after the count, so that it has seen each worker that we feed
        if self._threads:
            self._no_worker_notice_due = now + _FIRST_NOTICE_SECONDS
        elif now > self._no_worker_notice_due:
            self._no_worker_notice_due = now + _NOTICE_SECONDS
            say(self._waiting_for())
        return self._threads

    def _mention_silence(self, now: float) -> None:
        """Tell the user, now and then, that the scheduler has not answered."""
        if now > self._silence_notice_due:
            self._silence_notice_due = now + _NOTICE_SECONDS
            say(
                f"The Dask scheduler has not answered for {now - self._asked_at:.0f} s. "
                "Still waiting; Ctrl-C ends the run."
            )

    def _waiting_for(self) -> str:
        """Return words on why there may be no worker yet."""
        address = self.client.scheduler.address
        if self._fleet is not None:
            return f"No worker has reached {address}. {self._fleet.waiting_for()}"
        return (
            f"Waiting for a worker to join {address}. "
            f"Start one with: python -m heegaard_census.launch worker {address}"
        )


@contextmanager
def connect(where: Config | Client) -> Iterator[Cluster]:
    """Yield a cluster for the length of a run. Afterwards, stop only what this has started."""
    with ExitStack() as stack:
        if isinstance(where, Local | Batch):
            yield _start(where, stack)
        else:
            attached = _attached(where) if isinstance(where, Existing) else _borrowed(where)
            client = stack.enter_context(attached)
            stack.callback(_dismiss_children, client)
            yield Cluster(client)


def _allow_more_open_files() -> None:
    """Raise our limit, as `dask scheduler` does: each worker costs the scheduler five sockets."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard == resource.RLIM_INFINITY:
        wanted = _OPEN_FILES
    else:
        wanted = max(hard // 2, min(hard, _OPEN_FILES))
    if soft != resource.RLIM_INFINITY and soft < wanted:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def _start(config: Local | Batch, stack: ExitStack) -> Cluster:
    """Start a scheduler in this process, with a fleet for it. Closing the stack stops both."""
    _allow_more_open_files()
    try:
        # Loopback too gets TLS: whoever can reach a scheduler can run code as its owner.
        security = Security.temporary() if config.tls else Security(require_encryption=False)
        with dask_config.set(local.QUIET):
            dask_cluster = LocalCluster(
                n_workers=0,
                security=security,
                dashboard_address=f"127.0.0.1:{config.dashboard_port}",
                silence_logs=logging.CRITICAL,
                **_listen_on(config),
            )
    except (OSError, RuntimeError, ValueError) as error:
        raise CensusError(f"cannot start the Dask scheduler: {error}") from error
    stack.enter_context(dask_cluster)
    client = stack.enter_context(Client(dask_cluster, set_as_default=False))
    if find_spec("bokeh"):
        say(f"Dashboard: {dask_cluster.dashboard_link}")
    keys = security if config.tls else None
    if isinstance(config, Local):
        fleet = Fleet(
            dask_cluster.scheduler, config.workers or CPU_COUNT, local.launcher(client, keys)
        )
    else:
        launch = stack.enter_context(batch.launcher(config, client.scheduler.address, keys))
        fleet = Fleet(dask_cluster.scheduler, config.jobs, launch)
    stack.callback(fleet.stop)
    return Cluster(client, fleet)


def _listen_on(config: Local | Batch) -> dict[str, str]:
    """Dask's arguments for where the scheduler listens. Local workers need only loopback."""
    if isinstance(config, Local):
        return {"host": "127.0.0.1"}
    interface = config.scheduler_interface or config.interface
    return {"interface": interface} if interface else {"host": get_ip()}


class _AttachedClient(Client):
    """A client that is closed only when we say so."""

    def __del__(self) -> None:
        """Do nothing. Dask's closes the client, which makes any thread wait for the scheduler."""


@contextmanager
def _attached(config: Existing) -> Iterator[Client]:
    """Yield a new client of a scheduler that someone else runs, and then close the client."""
    attaching = background.begin(_attach, config)

    def detach() -> None:
        attaching.result().close()  # even one that connects after we have given up on it

    try:
        try:
            client = background.result_unless_interrupted(attaching, _ATTACH_SECONDS)
        except Exception as error:
            raise CensusError(
                f"cannot attach to a Dask scheduler at {config.address}: {error}. Check the "
                "address, and for tls:// the keys tls_ca_file, tls_cert and tls_key"
            ) from error
        yield client
    finally:
        detaching = background.begin(detach)
        if attaching.done():
            background.has_ended(detaching, _PARTING_SECONDS)


def _attach(config: Existing) -> Client:
    """Connect a new client. This can hang, so it is called in the background."""
    files = {
        "tls_ca_file": config.tls_ca_file,
        "tls_client_cert": config.tls_cert,
        "tls_client_key": config.tls_key,
    }
    given = {key: path for key, path in files.items() if path}
    security = Security(require_encryption=True, **given) if given else Security()
    # A Client that fails to connect takes longer over it, and leaves its thread running.
    asyncio.run(_knock(config.address, security))
    return _AttachedClient(config.address, security=security, set_as_default=False)


@contextmanager
def _borrowed(client: Client) -> Iterator[Client]:
    """Yield a caller's own client, once it is sure that waiting for it will not hang."""
    if client.status == "closed" or client.loop is None:
        raise CensusError("the client is closed")
    if client.asynchronous:
        raise CensusError("the client is asynchronous, and a census blocks; give a plain Client")
    answered = threading.Event()
    client.loop.add_callback(answered.set)
    if not answered.wait(_KNOCK_SECONDS):
        raise CensusError(
            "the client does not answer. One that was made before a fork cannot work after it: "
            "connect a new Client in this process"
        )
    with ExitStack() as stack:
        with suppress(ValueError):  # we are not in a task
            get_worker()
            stack.enter_context(worker_client())  # frees this thread's place for our own tasks
        yield client


async def _knock(address: str, security: Security) -> None:
    """Open a connection and close it again, to learn quickly whether the scheduler is there."""
    comm = await open_comm(address, _KNOCK_SECONDS, **security.get_connection_args("client"))
    await comm.close()


def _dismiss_children(client: Client) -> None:
    """End the idle supervised children on workers that outlive the run, to free their memory."""
    dismiss = partial(client.run, close_idle, on_error="ignore", callback_timeout=_KNOCK_SECONDS)
    background.has_ended(background.begin(dismiss), _PARTING_SECONDS)
