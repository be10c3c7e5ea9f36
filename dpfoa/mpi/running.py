"""A run whose agents are dealt to the ranks. Rank 0 records the run, between chunks of the control loop."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from dpfoa.errors import InputError
from dpfoa.methods import Method, as_method
from dpfoa.methods.controller import Controller
from dpfoa.mpi.failures import together
from dpfoa.mpi.network import RankNetwork
from dpfoa.mpi.ranks import world
from dpfoa.problem.scenario import Scenario
from dpfoa.problem.settling import warn_if_slow
from dpfoa.protocols import Chunk
from dpfoa.simulation.loop import ClosedLoop
from dpfoa.simulation.result import Result
from dpfoa.simulation.run import record_period, seed_list
from dpfoa.simulation.scoring import Scoring
from dpfoa.validation.arguments import Floats


def run(
    scenario: Scenario,
    algorithm: str | type[Controller] | Method = "dpfoa",
    *,
    horizon: int | None = None,
    seeds: int | Sequence[int] = 1,
    seed: int = 0,
    optimum: str = "auto",
    record: int = 0,
    progress: Callable[[int], object] | None = None,
) -> Result | None:
    """``dpfoa.run``, called by every rank with the same arguments. Rank 0 gets the result, and the others None.

    An error that all ranks meet is raised on all of them. One that leaves a rank waiting aborts the job.

    Args:
        scenario: the problem, on the whole network.
        algorithm: a name, a ``Controller`` class, or a ``Method`` with options.
        horizon: in place of the scenario's.
        seeds: how many exploration seeds, counted up from ``seed``; or the seeds themselves.
        seed: the first of them.
        optimum: ``cvxpy``, ``certified`` or ``auto``, as in ``dpfoa.run``.
        record: keep every ``record``-th round in ``Result.trajectory``; 0 keeps none.
        progress: called on rank 0 with the number of rounds just finished.
    """
    leads = world().rank == 0
    with together():
        if not isinstance(scenario, Scenario) or isinstance(scenario.network, RankNetwork):
            raise InputError("scenario must be a dpfoa.Scenario on the whole network, which run deals to the ranks")
        scenario, method, seeds = scenario.over(horizon), as_method(algorithm), seed_list(seeds, seed)
        if len(set(world().allgather((scenario.horizon, scenario.instance, method.name, tuple(seeds))))) > 1:
            raise InputError("all ranks must be given the same horizon, instance, algorithm and seeds")
        network = RankNetwork(scenario.network)
        share = replace(scenario, network=network)
        loop = ClosedLoop(share, method, seeds)
        comparator = None
        if leads:
            scoring = Scoring(scenario, {"": method}, seeds, optimum, record_period(record))
            comparator = scoring.comparator
            warn_if_slow(scenario, loop.controller.rounds_held)
    with together():
        all_costs = scenario.cost.blocks(scenario, scenario.network.local_agents) if comparator else iter(())
        for span, own_costs in zip(share.spans(), share.cost.blocks(share, network.local_agents), strict=True):
            if comparator is not None:
                comparator.solve(next(all_costs), span)
            for chunk in loop.run_block(own_costs, span):
                shares = world().gather(chunk)
                if leads:
                    scoring.recorders[""].add(_joined(shares, len(seeds)), loop.controller.delta)
            if leads and progress is not None:
                progress(len(span))
        network.close()
        if not leads:
            return None
        results = scoring.close({"": loop.controller})
    scoring.warn_if_worse_than_idle(results)
    return results[""]


def _joined(shares: list[Chunk], copies: int) -> Chunk:
    """The ranks' chunks as one process would have written them: each seed's agents side by side."""

    def join(parts: Sequence[Floats]) -> Floats:
        leading = parts[0].shape[:-1]
        return np.concatenate([part.reshape(*leading, copies, -1) for part in parts], axis=-1).reshape(*leading, -1)

    return Chunk(shares[0].offset, *map(join, zip(*(share[1:] for share in shares), strict=True)))
