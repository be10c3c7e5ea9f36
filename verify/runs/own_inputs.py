"""Runs of `dpfoa.OwnInputs` with the guaranteed preset, beside the recursion that its bound is about."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import networkx as nx
import numpy as np

from dpfoa import Box, Network, OwnInputs
from verify.runs.known_costs import KnownCosts


class Played(NamedTuple):
    """A row a round."""

    u: np.ndarray  # the joint input, of which each agent gave its own entry
    v: np.ndarray  # the direction that the first agent drew
    readings: np.ndarray  # each agent's own


@dataclass(frozen=True)
class TeamRun:
    """Agents on a path, each with an input in [-1, 1] and a copy of the controller. The costs see the joint input.

    `horizon` sets the steps, and may be longer than the run. All agents start at the upper end of the shrunk set.
    """

    label: str
    costs: KnownCosts
    horizon: int
    noise: float
    seed: int

    @property
    def agents(self) -> int:
        """The number of agents, and so of inputs."""
        return self.costs.slope.shape[1]

    @property
    def delay(self) -> int:
        """The d of the relay: twice the depth of the path as a tree about its middle, less one."""
        return 2 * (self.agents // 2) - 1

    @property
    def k(self) -> float:
        """The preset's pace, which is also its delta at these horizons."""
        return self.horizon**-0.25

    @cached_property
    def played(self) -> Played:
        """What the library did."""
        n, generator, rows = self.agents, np.random.default_rng(self.seed), []
        arguments = [Box(-1, 1)] * n, Network.from_graph(nx.path_graph(n)), "anti-windup", self.horizon, self.seed
        team = OwnInputs(*arguments, start=[1 - self.k] * n, separate=True, preset="guaranteed")
        for t in range(len(self.costs.slope)):
            u = np.concatenate(team.ask())
            readings = self.costs[t].value(u) + self.noise * generator.normal(size=n)
            rows.append((u, np.array(team.controllers[0].pending).ravel(), readings))
            team.tell(readings)
        return Played(*map(np.array, zip(*rows, strict=True)))

    @cached_property
    def undelayed(self) -> np.ndarray:
        """The w'_t of one agent that is told each mean reading at once. This shares no code with the library."""
        delta, sigma, kappa, gamma = self.k, self.k**2, self.k**3, self.k**3 / 2
        means, iterates = self.played.readings.mean(axis=1), []
        w, z = np.full(self.agents, 1 - delta), np.zeros(self.agents)
        for change, v in zip(np.diff(means, prepend=means[0]), self.played.v, strict=True):
            iterates.append(w)
            g, s = self.agents / delta * change * v, np.where(w < z, 1 - delta, delta - 1)
            w, z = w + sigma * (s - w), z + kappa * (w - z) - gamma * g
        return np.array(iterates)

    @property
    def delayed(self) -> np.ndarray:
        """The w'_(t-d), which is the start in the first d rounds."""
        return self.undelayed[np.maximum(np.arange(len(self.undelayed)) - self.delay, 0)]

    @property
    def comparator(self) -> np.ndarray:
        """Each round's best joint input, if the costs are linear, and otherwise just some comparator."""
        return -np.sign(self.costs.slope.sum(axis=1))

    @property
    def regret(self) -> float:
        """The sum over the rounds of the agents' mean cost, less that of the comparator."""
        ours, theirs = (self.costs.value(u[:, None]).mean(axis=1).sum() for u in (self.played.u, self.comparator))
        return float(ours - theirs)


def team_runs(seed: int) -> list[TeamRun]:
    """Return two whole runs, and the beginning of a long one, in which w moves as far as a step can take it."""
    generator = np.random.default_rng(seed)
    return [
        TeamRun(label, KnownCosts.draw(family, (rounds, n, n), generator), horizon, noise, seed)
        for label, family, n, rounds, horizon, noise in (
            ("three agents, costs that switch", "switching", 3, 400, 400, 0.0),
            ("six agents, kinked and noisy costs", "nonsmooth", 6, 300, 300, 0.1),
            ("four agents, short steps", "linear", 4, 20, 10**8, 0.0),
        )
    ]
