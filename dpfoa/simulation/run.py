"""Run algorithms on a scenario and measure their regret."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from dpfoa.errors import InputError
from dpfoa.methods import Method, as_method
from dpfoa.methods.controller import Controller
from dpfoa.problem.scenario import Scenario
from dpfoa.problem.settling import warn_if_slow
from dpfoa.simulation.loop import ClosedLoop
from dpfoa.simulation.result import Result
from dpfoa.simulation.scoring import Scoring
from dpfoa.validation import limits
from dpfoa.validation.arguments import whole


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
) -> Result:
    """Close the loop and measure the regret. Warns, with ``WorseThanIdleWarning``, if holding the start was better.

    Args:
        scenario: the problem.
        algorithm: a name, a ``Controller`` class, or a ``Method`` with options.
        horizon: in place of the scenario's.
        seeds: how many exploration seeds, counted up from ``seed``; or the seeds themselves.
        seed: the first of them.
        optimum: ``cvxpy``; ``certified``, the compiled solver that cvxpy audits; or ``auto``, cvxpy for short runs.
        record: keep every ``record``-th round in ``Result.trajectory``; 0 keeps none.
        progress: called with the number of rounds just finished.

    >>> import dpfoa
    >>> round(run(dpfoa.builtin_scenario("switch"), horizon=1000).gradient_variation, 9)
    4.0
    """
    results, scoring = _simulate(scenario, {"": algorithm}, horizon, seed_list(seeds, seed), optimum, record, progress)
    scoring.warn_if_worse_than_idle(results)
    return results[""]


def compare(
    scenario: Scenario,
    algorithms: Mapping[str, str | type[Controller] | Method],
    *,
    horizon: int | None = None,
    seeds: int | Sequence[int] = 1,
    seed: int = 0,
    optimum: str = "auto",
    record: int = 0,
    progress: Callable[[int], object] | None = None,
) -> dict[str, Result]:
    """``run`` for several algorithms, which share u_t*. Each gets the numbers that it would get alone.

    Losers are expected here, so none is warned of: each result has its ``regret_if_idle``.

    Args:
        scenario: the problem.
        algorithms: from a label to a name, a ``Controller`` class, or a ``Method`` with options.
        horizon: in place of the scenario's.
        seeds: how many exploration seeds, counted up from ``seed``; or the seeds themselves.
        seed: the first of them.
        optimum: ``cvxpy``, ``certified`` or ``auto``, as in ``run``.
        record: keep every ``record``-th round in ``Result.trajectory``; 0 keeps none.
        progress: called with the number of rounds just finished.
    """
    return _simulate(scenario, algorithms, horizon, seed_list(seeds, seed), optimum, record, progress)[0]


def _simulate(
    scenario: Scenario,
    algorithms: Mapping[str, str | type[Controller] | Method],
    horizon: int | None,
    seeds: list[int],
    optimum: str,
    record: int,
    progress: Callable[[int], object] | None,
) -> tuple[dict[str, Result], Scoring]:
    if not isinstance(scenario, Scenario):
        raise InputError(f"scenario must be a dpfoa.Scenario (see load_scenario), not {type(scenario).__name__}")
    if not isinstance(algorithms, Mapping):
        raise InputError(f"algorithms must be a dict from labels to algorithms, not {type(algorithms).__name__}")
    if len(scenario.network.local_agents) < scenario.network.size:
        raise InputError("regret needs every agent, and this network is one rank's share: use dpfoa.mpi.run")
    scenario, record = scenario.over(horizon), record_period(record)
    methods = {label: as_method(algorithm) for label, algorithm in algorithms.items()}
    loops = {label: ClosedLoop(scenario, method, seeds) for label, method in methods.items()}
    scoring = Scoring(scenario, methods, seeds, optimum, record)
    warn_if_slow(scenario, min((loop.controller.rounds_held for loop in loops.values()), default=1))
    costs = scenario.cost.blocks(scenario, scenario.network.local_agents)
    for span, terms in zip(scenario.spans(), costs, strict=True):
        if scoring.comparator is not None:
            scoring.comparator.solve(terms, span)
        for label, loop in loops.items():
            for chunk in loop.run_block(terms, span):
                scoring.recorders[label].add(chunk, loop.controller.delta)
        if progress is not None:
            progress(len(span))
    return scoring.close({label: loop.controller for label, loop in loops.items()}), scoring


def record_period(record: int) -> int:
    """What ``run`` understands by its argument ``record``: True keeps every round, and False none."""
    return whole("record", int(record) if isinstance(record, bool) else record, least=0)


def seed_list(seeds: int | Sequence[int], seed: int = 0) -> list[int]:
    """The seeds that ``run`` understands by its arguments ``seeds`` and ``seed``."""
    if np.ndim(seeds) == 0:
        first = whole("seed", seed, least=0)
        return list(range(first, first + whole("seeds", seeds, most=limits.SEEDS)))
    listed = [whole("seed", each, least=0) for each in seeds]  # type: ignore[union-attr]
    if whole("the number of seeds", len(listed), most=limits.SEEDS) > len(set(listed)):
        raise InputError("seeds must all differ, or one run would count as several")
    return listed
