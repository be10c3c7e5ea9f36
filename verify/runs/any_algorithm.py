"""Record any algorithm on the ledger's sets, networks and costs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Self

import numpy as np
import sympy as sp
from tqdm import tqdm

import dpfoa
from dpfoa.methods import as_method
from dpfoa.validation.arguments import whole
from verify import symbols as s
from verify.bounds import powers
from verify.checks import Instance
from verify.runs.hard import PROBLEMS, Build, hard_runs
from verify.runs.known_costs import FAMILIES, KnownCosts
from verify.runs.paper import DOMAINS, HORIZON, problems
from verify.runs.recording import Run, recording, seeds_for_every_path

LEAST_LONG = 1000
"""The shortest horizon at which the hard problems are run, and from which a ratio's climb is judged."""

Job = Callable[[], list[Run]]


class Runs(tuple[Instance, ...]):
    """The recorded runs of one `algorithm`. `refused` holds its reason for each problem that it would not take."""

    algorithm: str
    refused: Sequence[str]

    def __new__(cls, runs: Sequence[Instance], algorithm: str = "", refused: Sequence[str] = ()) -> Self:
        self = super().__new__(cls, runs)
        self.algorithm, self.refused = algorithm, refused
        return self

    def __repr__(self) -> str:
        longest = max(run.horizon or run.rounds for run in self)
        refusals = f"; it refused {len(self.refused)} more, the first as: {self.refused[0]}" if self.refused else ""
        return f"{len(self)} runs of {self.algorithm}, of up to {longest:,} rounds{refusals}"


def record(
    algorithm: "str | type[dpfoa.Controller] | dpfoa.Method" = "dpfoa", *, horizon: float = 100_000, seed: int = 0
) -> Runs:
    """Run an algorithm on many short problems, on a few over all its draws, and on hard ones of growing length.

    Args:
        algorithm: A built-in algorithm's name, a `dpfoa.Controller` class or a `dpfoa.Method`; by default the paper's.
        horizon: The longest. The hard problems are also run at each tenth of it, down to 1,000 rounds.
        seed: Of the costs and the exploration.
    """
    method, seed = as_method(algorithm), whole("seed", seed, least=0)
    horizon = whole("horizon", horizon, least=LEAST_LONG, most=10**6)

    def build(domain: dpfoa.Domain, network: dpfoa.Network, horizon: int, seeds: list[int]) -> dpfoa.Controller:
        flat = dpfoa.LinearCost(np.zeros(domain.dim))
        return method.build(dpfoa.Scenario(network, domain, None, flat, dpfoa.Measurement("steady"), horizon), seeds)

    horizons = [horizon // 10**k for k in range(4) if horizon // 10**k >= LEAST_LONG][::-1]
    hard = [partial(hard_runs, build, group, each, seed) for each in horizons for group in PROBLEMS]
    runs: list[Instance] = []
    refused = []
    for job in tqdm([*_short(build, seed), *hard], unit="problem", leave=False, disable=None, delay=2):
        try:
            runs += map(_at_its_horizon, job())
        except dpfoa.CostError as error:
            raise dpfoa.RunError(f"{method.name} diverged: {error}") from None
        except dpfoa.InputError as error:
            refused.append(str(error))
    if not any(run.horizon == horizon for run in runs):
        raise dpfoa.InputError(f"{method.name} took none of the longest problems: {refused[-1]}")
    return Runs(runs, method.name, refused)


def _at_its_horizon(run: Run) -> Instance:
    """Each run goes a round past its horizon, so that a formula may speak of round T + 1."""
    exponents = {powers.b: -sp.log(s.delta, s.T), powers.c: -sp.log(s.rho, s.T)}
    return replace(run.instance.reading(exponents), horizon=run.instance.rounds - 1)


def _short(build: Build, seed: int) -> Iterator[Job]:
    rng = np.random.default_rng(seed)

    def job(label: str, domain: dpfoa.Domain, network: dpfoa.Network, family: str, T: int, every: bool) -> list[Run]:
        costs = KnownCosts.draw(family, (T + 1, network.size, domain.dim), rng)
        seeds = seeds_for_every_path(costs) if every else [int(rng.integers(2**32))]
        controller = build(domain, network, T, seeds)
        return [recording(controller, costs, every=every, label=f"{label}, {family} cost, T = {T}")]

    for graph, network, name, domain, family in problems(seed):
        yield partial(job, f"{graph}, {name}", domain, network, family, HORIZON, False)
    alone, pair = dpfoa.Network([[1.0]]), dpfoa.Network([[0.7, 0.3], [0.3, 0.7]])
    for family in FAMILIES:
        yield partial(job, "all draws, one agent", DOMAINS["interval"], alone, family, 8, True)
        yield partial(job, "all draws, two agents", DOMAINS["interval"], pair, family, 4, True)
