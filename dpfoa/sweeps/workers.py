"""Do batches in this process, in a pool of local processes, or on the caller's executor."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from types import ModuleType
from typing import Any

from threadpoolctl import threadpool_limits

from dpfoa.errors import RunError
from dpfoa.sweeps.batches import Batch
from dpfoa.sweeps.store import Cell

Keep = Callable[[list[Cell]], None]
Advance = Callable[[int], object]

_shared: dict[str, Any] = {}
"""In a worker of the local pool: what it shares with the parent."""


def in_process(batches: list[Batch], keep: Keep, advance: Advance) -> None:
    """Shortest first: with nothing to balance, that saves the most cells soonest."""
    for batch in reversed(batches):
        keep(batch.run(advance))


def on_executor(batches: list[Batch], keep: Keep, advance: Advance, executor: Executor) -> None:
    """The workers need no access to the store; progress is known only batch by batch."""
    with threadpool_limits(1):  # the limit is the process's, and an executor's threads would restore it out of turn
        for cells in _finished([executor.submit(batch.run) for batch in batches]):
            keep(cells)
            advance(sum(cell.horizon for cell in cells))


def in_local_pool(batches: list[Batch], keep: Keep, advance: Advance, jobs: int) -> None:
    """Workers report their rounds as they go, and end with the parent however that ends."""
    rounds = multiprocessing.Value("q", 0)
    stop = multiprocessing.RawValue("b", 0)
    reported = 0
    with ProcessPoolExecutor(jobs, initializer=_start_worker, initargs=(rounds, stop)) as pool:
        try:
            with _main_hidden():
                futures = [pool.submit(batch.run, _count_rounds) for batch in batches]
            for cells in _finished(futures):
                keep(cells)
                done = rounds.get_obj().value  # past the lock, which a killed worker may hold
                advance(done - reported)
                reported = done
        finally:
            stop.value = 1


@contextlib.contextmanager
def _main_hidden() -> Iterator[None]:
    """A spawned worker would first run the caller's script again. It need not, as a batch brings its own code."""
    main = sys.modules["__main__"]
    if multiprocessing.get_start_method() != "fork":
        sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _finished(futures: list[Future[list[Cell]]]) -> Iterator[list[Cell]]:
    """The cells of each batch as it ends, and an empty list now and then so that progress can be shown."""
    pending = set(futures)
    try:
        while pending:
            done, pending = wait(pending, timeout=0.25, return_when=FIRST_COMPLETED)
            yield [cell for future in done if future.exception() is None for cell in future.result()]
            for future in done:
                future.result()
    except BrokenExecutor as error:
        raise RunError("a worker of the sweep died, perhaps for lack of memory; stored cells are kept") from error
    finally:
        for future in pending:
            future.cancel()


def _start_worker(rounds: Any, stop: Any) -> None:
    _shared.update(rounds=rounds, stop=stop)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C, through ``stop``
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _count_rounds(count: int) -> None:
    if _shared["stop"].value:
        raise CancelledError
    with _shared["rounds"].get_lock():
        _shared["rounds"].value += count
