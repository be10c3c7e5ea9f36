"""A problem for each way in which a fitted quadratic can mislead. None is quadratic. All were used in development."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, stdtrit

from benchmarks.plants.problem import Problem
from dpfoa.validation.arguments import Floats

Shape = Callable[[Floats], Floats]
Sensor = Callable[[int, Floats, Floats], Floats]


class Bowl(Problem):
    """``shape`` of a rotated and stretched distance from a target, which is 1 at the start. The least cost is 0.

    ``sensor`` makes a reading from the round, the true cost and two normal numbers. ``path`` moves the target.
    """

    channels, optimum = 2, 0.0

    def __init__(
        self,
        inputs: int,
        shape: Shape,
        noise: float,
        *,
        stretch: float = 3.0,
        away: float = 0.3,
        sensor: Sensor | None = None,
        path: Callable[[Any], Floats] | None = None,
    ) -> None:
        random = np.random.default_rng([inputs, round(1000 * noise)])
        self.target = random.uniform(0.35, 0.65, inputs)
        super().__init__(0, 1, self.target + away * random.uniform(0.4, 1, inputs) * random.choice([-1, 1], inputs))
        self.axes = np.linalg.qr(random.normal(size=(inputs, inputs)))[0] * np.geomspace(1, stretch, inputs)
        self.axes /= np.linalg.norm((self.start - self.target) @ self.axes)
        self.shape, self.noise, self.sensor, self.path = shape, noise, sensor, path

    def parts(self, t: Any, u: Floats) -> Floats:
        moved = self.path(np.asarray(t)[..., None]) if self.path else 0
        return self.shape((u - self.target - moved) @ self.axes)[..., None]

    def measure(self, t: int, u: Floats, normal: Floats, memory: dict[str, Any]) -> Floats:
        cost = self.total(t, u)
        return self.sensor(t, cost, normal) if self.sensor else cost + self.noise * normal[:, :1]


def rounded_cone(x: Floats) -> Floats:
    return np.sqrt(0.1 + (x * x).sum(-1)) - 0.1**0.5


def lopsided(x: Floats) -> Floats:
    return (np.expm1(2 * x) - 2 * x).sum(-1) / 2


def peak(x: Floats) -> Floats:
    return -np.expm1(-2 * (x * x).sum(-1))


def wall(x: Floats) -> Floats:
    return rounded_cone(x) + np.maximum(-8 * x[..., 0] - 0.4, 0) ** 2 / 4


class Rosenbrock(Problem):
    """A curved valley, with inputs in units that differ by a factor of 100 from one to the next."""

    optimum = 0.0

    def __init__(self, inputs: int, noise: float) -> None:
        self.noise, self.units = noise, 100.0 ** np.arange(inputs)
        super().__init__(-2 * self.units, 2 * self.units, np.resize([-1.2, 1], inputs) * self.units)

    def parts(self, t: Any, u: Floats) -> Floats:
        x = u / self.units
        return (100 * (x[..., 1:] - x[..., :-1] ** 2) ** 2 + (1 - x[..., :-1]) ** 2).sum(-1, keepdims=True)


class Corner(Problem):
    """Twelve inputs that start on their lower bounds. At the optimum three stay there and three are on the upper."""

    noise = 0.01

    def __init__(self) -> None:
        super().__init__(0, 1, np.zeros(12))
        self.target = np.linspace(-0.4, 1.4, 12)
        self.solve(np.full(12, 0.5))

    def parts(self, t: Any, u: Floats) -> Floats:
        x = u - self.target
        return (np.log(np.cosh(2 * x)).sum(-1) + x.sum(-1) ** 2 / 10)[..., None]


class Queues(Problem):
    """Shares of traffic among five queues; the mean number waiting, read with an error of 2%."""

    simplex, noise = True, 0.02
    rates = np.array([1.1, 1.3, 1.8, 2.4, 3.0])

    def __init__(self) -> None:
        super().__init__(0, 1, np.full(5, 0.2))
        price = brentq(lambda price: self.shares(price).sum() - 1, 0.1, 10)
        self.optimum = self.total(0, self.shares(price))

    def shares(self, price: float) -> Floats:
        return np.maximum(self.rates - np.sqrt(self.rates / price), 0)

    def parts(self, t: Any, u: Floats) -> Floats:
        return (u / (self.rates - u)).sum(-1, keepdims=True)

    def measure(self, t: int, u: Floats, normal: Floats, memory: dict[str, Any]) -> Floats:
        return self.total(t, u) * (1 + self.noise * normal)


class Meeting(Problem):
    """Five agents, each of whom pays its distance from a place of its own."""

    agents, channels, noise = 5, 5, 0.005

    def __init__(self) -> None:
        super().__init__(0, 1, [0.1, 0.9, 0.2])
        self.places = np.random.default_rng(3).uniform(0.2, 0.9, (5, 3))
        self.solve(np.full(3, 0.5))

    def parts(self, t: Any, u: Floats) -> Floats:
        return np.sqrt(0.01 + ((u[..., None, :] - self.places) ** 2).sum(-1)) * [1, 2, 1, 3, 1]


PROBLEMS = {
    "quantised": Bowl(3, lopsided, 0.0, sensor=lambda t, y, z: np.round(y / 0.05 + 0.3) * 0.05),
    "quantised-noisy": Bowl(5, rounded_cone, 0.004, sensor=lambda t, y, z: np.round(y / 0.02 + z[:, :1] / 5) * 0.02),
    "heavy-tails": Bowl(4, lopsided, 0.02, sensor=lambda t, y, z: y + 0.02 * stdtrit(1.5, ndtr(z[:, :1]))),
    "spikes": Bowl(3, rounded_cone, 0.01, sensor=lambda t, y, z: y + 0.01 * z[:, :1] - 10 * (z[:, 1:] > 1.7)),
    "loud": Bowl(3, rounded_cone, 0.7),
    "proportional-noise": Bowl(6, lopsided, 0.1, sensor=lambda t, y, z: (y + 0.05) * (1 + 0.1 * z[:, :1])),
    "kinks": Bowl(5, lambda x: abs(x).sum(-1), 0.01),
    "kinks-exact": Bowl(3, lambda x: np.maximum(x, -2 * x).max(-1), 0.0),
    "flat-tails": Bowl(4, peak, 0.01, away=0.2),
    "flat-tails-20": Bowl(20, peak, 0.005, stretch=2, away=0.15),
    "wall": Bowl(3, wall, 0.005),
    "near-start": Bowl(4, lopsided, 0.05, away=0.04),
    "drift": Bowl(
        3,
        rounded_cone,
        0.01,
        sensor=lambda t, y, z: y + 0.01 * z[:, :1] + np.sin(t / 80),
        path=lambda t: 0.15 * np.sin(t / np.array([200, 310, 450])),
    ),
    "jumps": Bowl(4, lopsided, 0.01, path=lambda t: 0.15 * np.sin((t + 250) // 400 * np.array([1, 2, 4, 5]))),
    "rosenbrock-exact": Rosenbrock(4, 0.0),
    "rosenbrock-noisy": Rosenbrock(2, 0.1),
    "corner": Corner(),
    "queues": Queues(),
    "meeting-5": Meeting(),
}
