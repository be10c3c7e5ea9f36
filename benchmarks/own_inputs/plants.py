"""Plants that take one joint input, (..., n), and give each of n agents a cost of its own."""

from abc import ABC, abstractmethod
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize

import dpfoa
from dpfoa.validation.arguments import Floats


class Coupled(ABC):
    """Every input starts at 0. Agents talk to their physical neighbours."""

    noise: float
    """The standard deviation of each reading."""

    def __init__(self, lower: ArrayLike, upper: ArrayLike, neighbours: np.ndarray) -> None:
        self.agents, self.network = len(neighbours), dpfoa.Network.from_adjacency(neighbours.astype(float))
        self.lower, self.upper, self.start = (np.full(self.agents, each, float) for each in (lower, upper, 0))

    @abstractmethod
    def costs(self, u: Floats) -> Floats:
        """Each agent's cost, without noise."""

    def from_unit_cube(self, x: Floats) -> Floats:
        return self.lower + x * (self.upper - self.lower)

    @cached_property
    def unit_start(self) -> Floats:
        return (self.start - self.lower) / (self.upper - self.lower)

    @cached_property
    def optimum(self) -> float:
        """The least total cost that six local searches find."""

        def total(x: Floats) -> Floats:
            return self.costs(self.from_unit_cube(x)).sum(axis=-1)

        def gradient(x: Floats) -> Floats:
            return (total(x + nudges) - total(x - nudges)) / 2e-6

        nudges, bounds = 1e-6 * np.eye(self.agents), [(0, 1)] * self.agents
        starts = [self.unit_start, np.full(self.agents, 0.7), *np.random.default_rng(0).random((4, self.agents))]
        return min(minimize(total, x, jac=gradient, bounds=bounds, options={"ftol": 1e-14}).fun for x in starts)

    @cached_property
    def idle_excess(self) -> float:
        """What holding the start costs above the optimum, in a round."""
        return self.costs(self.start).sum() - self.optimum


class VoltVar(Coupled):
    """A feeder at full load, by AC power flow, with an inverter's kvar at each of the most loaded buses.

    An agent's zone is the buses nearest to its inverter, which is sized to their load. Its cost is the zone's losses
    in kW, plus 20 for each squared percent by which the zone's lowest voltage is below 0.95.
    """

    noise = 0.02

    def __init__(self, agents: int) -> None:
        _, parent, r, x, kilowatts, kvar = np.loadtxt(Path(__file__).with_name("feeder.csv"), delimiter=",").T
        buses, above = len(parent), parent.astype(int) - 2
        path = np.eye(buses)  # which lines lie between each bus and the substation
        for bus in range(1, buses):
            path[bus] += path[above[bus]]
        impedance, self.load = (r + 1j * x) * 1e-9, kilowatts + 1j * kvar  # on a base of 1 kVA
        self.path, self.drop = path.astype(complex), (path * impedance) @ path.T
        sites = np.sort(np.argsort(-kilowatts, kind="stable")[:agents])
        owner = np.abs(path[:, None] - path[sites]).sum(axis=-1).argmin(axis=1)
        self.zones, self.injection = np.eye(agents)[owner], 1j * np.eye(buses)[sites]
        self.resistance = impedance.real[:, None] * self.zones
        neighbours = np.zeros((agents, agents), bool)
        neighbours[owner[1:], owner[above[1:]]] = True
        size = 50 + np.abs(self.load) @ self.zones
        super().__init__(-size, size, neighbours | neighbours.T)

    def costs(self, u: Floats) -> Floats:
        power = self.load - u @ self.injection
        current = power.conj()
        for _ in range(6):  # backward and forward sweeps
            voltage = 1 - current @ self.drop
            current = (power / voltage).conj()
        losses = np.abs(current @ self.path) ** 2 @ self.resistance
        shortfall = (np.maximum(0.95 - np.abs(voltage), 0)[..., None] * self.zones).max(axis=-2)
        return losses + 20 * (100 * shortfall) ** 2


class Yaw(Coupled):
    """Rows of five turbines, 6 diameters apart and 4 across, with the wind at 2 degrees to the rows.

    An input is a yaw in degrees, and a cost minus the turbine's power in kW. Gaussian wakes, which yaw deflects, add
    in squares. The constants are plausible ones, not those of a validated model. The total is not convex.
    """

    noise = 5.0
    THRUST, WAKE_GROWTH, POWER = 0.76, 0.03, 1760

    def __init__(self, agents: int) -> None:
        row, place = np.divmod(np.arange(agents), 5)
        jitter = 0.1 * np.random.default_rng(5).normal(size=agents)
        sites = (6 * place + 1j * (4 * row + jitter)) * np.exp(1j * np.radians(2))
        gaps = sites[:, None] - sites
        waked, self.waking = np.nonzero((gaps.real > 1) & (np.abs(gaps.imag) < 5))
        self.downwind, self.across = gaps.real[waked, self.waking], gaps.imag[waked, self.waking]
        self.by_turbine = np.eye(agents)[waked]
        root = np.sqrt(1 - self.THRUST)
        self.variance = (self.WAKE_GROWTH * self.downwind + 0.2 * np.sqrt((1 + root) / (2 * root))) ** 2
        super().__init__(-10, 35, np.abs(row[:, None] - row) + np.abs(place[:, None] - place) == 1)

    def costs(self, u: Floats) -> Floats:
        yaw = np.radians(u)
        cos, sin = np.cos(yaw)[..., self.waking], np.sin(yaw)[..., self.waking]
        aside = self.across + self.THRUST / 2 * cos**2 * sin * self.downwind / (1 + 0.1 * self.downwind)
        deficit = (1 - np.sqrt(1 - self.THRUST * cos / (8 * self.variance))) * np.exp(-(aside**2) / (2 * self.variance))
        return -self.POWER * np.cos(yaw) ** 1.88 * (1 - np.sqrt(deficit**2 @ self.by_turbine)) ** 3


PLANTS = {"voltvar-10": VoltVar(10), "voltvar-50": VoltVar(50), "yaw-10": Yaw(10), "yaw-50": Yaw(50)}
