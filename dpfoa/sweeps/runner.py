"""Run a sweep: take what the store has, and share out the rest."""

import os
import pickle
from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from os import PathLike

import numpy as np

from dpfoa.errors import InputError
from dpfoa.methods import Method, as_method
from dpfoa.methods.controller import Controller
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.selection import SOLVERS, comparator_for
from dpfoa.simulation.run import seed_list
from dpfoa.storage.descriptions import describe
from dpfoa.sweeps import workers
from dpfoa.sweeps.batches import Batch
from dpfoa.sweeps.store import Cell, Store
from dpfoa.sweeps.table import Sweep
from dpfoa.validation import limits
from dpfoa.validation.arguments import choice, whole

_MOST_JOBS = 1024


def sweep(
    scenario: Scenario,
    horizons: Sequence[float],
    algorithm: str | type[Controller] | Method = "dpfoa",
    *,
    seeds: int | Sequence[int] = 8,
    seed: int = 0,
    optimum: str = "auto",
    jobs: int | None = None,
    executor: Executor | None = None,
    out: str | PathLike[str] | None = None,
    progress: Callable[[int], object] | None = None,
) -> Sweep:
    """Run every seed afresh at every horizon, and fit how regret grows. The numbers do not depend on who runs them.

    Args:
        scenario, algorithm, seeds, seed, optimum: as for ``run``.
        horizons: in any order.
        jobs: how many workers; by default one a core. With 1, all runs in this process.
        executor: in place of local processes. Give its number of workers as ``jobs``, to balance the batches.
        out: a folder in which each finished cell is kept, and from which a repeated or killed sweep resumes.
        progress: called with the number of rounds just finished; there are seeds x sum(horizons) in all.

    >>> import dpfoa
    >>> sweep(dpfoa.builtin_scenario("switch"), [1e3, 1e4, 1e5], seeds=4, jobs=1).rate.conclusion
    'exceeds it'
    """
    if not isinstance(scenario, Scenario):
        raise InputError(f"a sweep needs a dpfoa.Scenario, not {type(scenario).__name__}")
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}")
    lengths, seeds, method = _horizon_list(horizons), seed_list(seeds, seed), as_method(algorithm)
    work = Batch(scenario, method, choice("optimum", optimum, SOLVERS))
    _require_runnable(work, lengths, len(seeds))
    jobs = _job_count(work, jobs, executor)
    store = None if out is None else Store(out, scenario, method, optimum)
    cells = {} if store is None else _trusted_cells(store, work, lengths, seeds)
    reused, advance = len(cells), progress or (lambda rounds: None)
    advance(sum(horizon for horizon, _ in cells))

    def keep(finished: list[Cell]) -> None:
        for cell in finished:
            cells[cell.horizon, cell.seed] = cell
            if store is not None:
                store.write(cell)

    missing = [work.of(horizon, [s for s in seeds if (horizon, s) not in cells]) for horizon in lengths]
    batches = sorted((part for batch in missing for part in batch.split(jobs)), key=lambda batch: -batch.rounds)
    if executor is not None:
        workers.on_executor(batches, keep, advance, executor)
    elif min(jobs, len(batches)) > 1:
        workers.in_local_pool(batches, keep, advance, min(jobs, len(batches)))
    else:
        workers.in_process(batches, keep, advance)
    ordered = [cells[horizon, s] for horizon in lengths for s in seeds]
    return Sweep(scenario.name, method.name, describe(method.options, strict=False), lengths, seeds, ordered, reused)


def _horizon_list(horizons: Sequence[float]) -> list[int]:
    if not isinstance(horizons, Sequence | np.ndarray) or isinstance(horizons, str) or not np.size(horizons):
        raise InputError(f"horizons must be a list of at least one whole number, not {horizons!r}")
    lengths = sorted(whole("horizon", horizon, most=limits.HORIZON) for horizon in horizons)
    if len(set(lengths)) < len(lengths):
        raise InputError("horizons must all differ")
    return lengths


def _require_runnable(work: Batch, horizons: list[int], seeds: int) -> None:
    """Refuse now what would otherwise fail hours into the sweep."""
    scenario = work.scenario
    limits.require_at_most(
        "horizons x seeds x agents", len(horizons) * seeds * scenario.network.size, limits.ARRAY_NUMBERS
    )
    if comparator_for(scenario.over(horizons[0]), work.optimum) is None:
        raise InputError(
            "a sweep fits regret, which is unknown here: it needs linear plants and a cost with an optimum"
        )
    for horizon in horizons:
        at = scenario.over(horizon)
        try:
            work.method.build(at, [0])
            next(iter(at.cost.blocks(at, [0])))
        except InputError as error:
            raise InputError(f"at horizon {horizon:,}: {error}") from None


def _job_count(work: Batch, jobs: int | None, executor: Executor | None) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    usual = getattr(executor, "num_workers", cores)  # mpi4py's executors say how many they have
    count = usual if jobs is None else whole("jobs", jobs, most=None if executor else _MOST_JOBS)
    if count > 1 and executor is None:
        try:
            pickle.dumps(work)
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            if jobs is None:
                return 1
            raise InputError(f"this scenario or algorithm cannot be sent to workers ({error}); use one job") from None
    return count


def _trusted_cells(store: Store, work: Batch, horizons: list[int], seeds: list[int]) -> dict[tuple[int, int], Cell]:
    """The stored cells. Those made by other source code count only if the shortest of them runs the same today."""
    by_code = defaultdict(list)
    for found in filter(None, (store.read(horizon, seed) for horizon in horizons for seed in seeds)):
        by_code[found[1]].append(found[0])
    trusted: dict[tuple[int, int], Cell] = {}
    for code, cells in by_code.items():
        if code != store.code:
            cells = [cell for cell in cells if not cell.failure]  # the change may have mended these
            if not cells or not cells[0].agrees_with(work.of(cells[0].horizon, [cells[0].seed]).run()[0]):
                continue
        trusted |= {(cell.horizon, cell.seed): cell for cell in cells}
    return trusted
