"""Run a sweep: take what the store has, and share out the rest."""

import os
import pickle
import sys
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
from dpfoa.sweeps.claims import RateClaim
from dpfoa.sweeps.store import Cell, Store
from dpfoa.sweeps.table import Sweep
from dpfoa.validation import limits
from dpfoa.validation.arguments import choice, whole

_MOST_JOBS = 1024
_MOST_ON_WINDOWS = 61
"""The limit of a process pool there."""


def sweep(
    scenario: Scenario,
    horizons: Sequence[float],
    algorithm: str | type[Controller] | Method = "dpfoa",
    *,
    claim: str | None = None,
    regret: str = "dynamic",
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
        scenario: a problem whose regret is known.
        horizons: in any order.
        algorithm: a name, a ``Controller`` class, or a ``Method`` with options.
        claim: the bound to judge, up to a constant, such as ``"T**0.75 * (1 + P)"``; by default Theorem III.1's.
        regret: ``dynamic`` or ``static``: the kind that is fitted and judged.
        seeds: how many exploration seeds, counted up from ``seed``; or the seeds themselves.
        seed: the first seed.
        optimum: what finds each round's optimum, as for ``run``.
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
    judged, work = RateClaim(claim, regret), Batch(scenario, method, choice("optimum", optimum, SOLVERS))
    _require_runnable(work, lengths, len(seeds))
    jobs = _job_count(work, jobs, executor)
    store = None if out is None else Store(out, scenario, method, optimum)
    stored = () if store is None else (store.read(horizon, s) for horizon in lengths for s in seeds)
    cells = {(cell.horizon, cell.seed): cell for cell, _ in filter(None, stored)}
    reused, advance = len(cells), progress or (lambda rounds: None)
    advance(sum(horizon for horizon, _ in cells))

    def keep(finished: list[Cell]) -> None:
        cells.update({(cell.horizon, cell.seed): cell for cell in finished})
        if store is not None:
            store.write(*finished)

    missing = [work.of(horizon, [s for s in seeds if (horizon, s) not in cells]) for horizon in lengths]
    batches = sorted((part for batch in missing for part in batch.split(jobs)), key=lambda batch: -batch.rounds)
    if executor is not None:
        workers.on_executor(batches, keep, advance, executor)
    elif min(jobs, len(batches)) > 1:
        workers.in_local_pool(batches, keep, advance, min(jobs, len(batches)))
    else:
        workers.in_process(batches, keep, advance)
    ordered = [cells[horizon, s] for horizon in lengths for s in seeds]
    options = describe(method.options, strict=False)
    return Sweep(scenario.name, method.name, options, lengths, seeds, ordered, reused, judged, scenario.domain.dim)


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
        except Exception as error:  # an object may refuse to be pickled with any error
            if jobs is None:
                return 1
            raise InputError(f"this scenario or algorithm cannot be sent to workers ({error}); use one job") from None
        return min(count, _MOST_ON_WINDOWS) if sys.platform == "win32" else count
    return count
