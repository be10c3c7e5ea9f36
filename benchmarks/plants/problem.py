"""What a problem is, and how a run on it is scored.

A run's score is its applied inputs' true cost above each round's optimum, summed over rounds and divided by the same
sum for holding the start. So 1 is no better than doing nothing. No problem depends on the length of the run.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize

from dpfoa.validation.arguments import Floats

HORIZONS = (300, 3000)


class Problem:
    """A cost to minimise over a box, or over shares that sum to 1. A subclass writes ``parts`` and sets ``optimum``.

    A method is told the set, the start and its own measurements. With several agents, who sit on a ring, agent i
    measures part i at its own input, and every agent's input is scored on the sum of the parts.
    """

    simplex = False
    agents = 1
    noise: Any = 0.0
    """The deviation of the normal noise that ``measure`` adds to each part. Not 0 if a subclass adds its own."""
    channels = 1
    """How many standard normal numbers ``measure`` gets for each seed and round: one a part, unless it is replaced."""
    optimum: float

    def __init__(self, lower: ArrayLike, upper: ArrayLike, start: ArrayLike) -> None:
        self.start = np.array(start, float)
        self.inputs = len(self.start)
        self.lower, self.upper = np.full(self.inputs, lower, float), np.full(self.inputs, upper, float)

    def parts(self, t: Any, u: Floats) -> Floats:
        """The true costs (..., parts) at u (..., inputs). The round t, from 0, broadcasts against ``u[..., 0]``."""
        raise NotImplementedError

    def total(self, t: Any, u: Floats) -> Floats:
        return self.parts(t, u).sum(-1)

    def best(self, t: Any) -> Any:
        """The least total in the rounds t, an array. Replace it if that changes."""
        return self.optimum

    def measure(self, t: int, u: Floats, normal: Floats, memory: dict[str, Any]) -> Floats:
        """The readings (seeds, agents) at u (seeds, agents, inputs), given ``normal`` (seeds, channels).

        ``memory`` starts empty and lasts for the run. Outside optimisers run as one agent, who reads the sum: tell
        the two cases apart by ``u.shape[1]``.
        """
        parts = self.parts(t, u)
        if u.shape[1] > 1:
            return parts.diagonal(0, 1, 2) + self.noise * normal
        return (parts[:, 0] + self.noise * normal).sum(-1, keepdims=True)

    def solve(self, guess: ArrayLike) -> None:
        """Set ``optimum`` for a smooth, constant cost on a box, from a guess near it."""
        width = self.upper - self.lower
        self.optimum = minimize(
            lambda x: float(self.total(0, self.lower + width * x)),
            (guess - self.lower) / width,
            bounds=[(0, 1)] * self.inputs,
            method="L-BFGS-B",
            options={"ftol": 1e-15},
        ).fun


def normals(problem: Problem, seeds: Sequence[int], rounds: int) -> Floats:
    """(rounds, seeds, channels): the same for every method."""
    return np.stack([np.random.default_rng([77, s]).standard_normal((rounds, problem.channels)) for s in seeds], 1)


def excess(problem: Problem, u: Floats) -> Floats:
    """From inputs (rounds, seeds, agents, inputs) to their cost above the optimum (rounds, seeds)."""
    slack = 1e-8 * (problem.upper - problem.lower)
    inside = ((u >= problem.lower - slack) & (u <= problem.upper + slack)).all()
    if not inside or (problem.simplex and abs(u.sum(-1) - 1).max() > 1e-8):
        raise ValueError("an applied input is outside the set")
    t = np.arange(len(u))[:, None, None]
    return (problem.total(t, u) - problem.best(t)).mean(-1)


def scores(problem: Problem, u: Floats) -> Floats:
    """Each seed's score after each round, (rounds, seeds)."""
    idle = excess(problem, np.broadcast_to(problem.start, (len(u), 1, 1, problem.inputs)))
    return excess(problem, u).cumsum(0) / idle.cumsum(0)


def play(problem: Problem, controller: Any, seeds: Sequence[int], rounds: int, agents: int) -> Floats:
    """The inputs that an ``ask`` and ``tell`` controller applies. Its rows are the first seed's agents, and so on."""
    u, memory = np.empty((rounds, len(seeds), agents, problem.inputs)), {}
    for t, normal in enumerate(normals(problem, seeds, rounds)):
        u[t] = np.reshape(controller.ask(), u.shape[1:])
        controller.tell(problem.measure(t, u[t], normal, memory).ravel())
    return u
