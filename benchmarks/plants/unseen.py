"""Ten steady-state plants, written by a model that had not seen the controller.

The formulas are simplified physics with plausible constants, not fits to real plants.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev
from scipy.optimize import brentq, minimize

from benchmarks.plants.problem import Problem
from dpfoa.validation.arguments import Floats


def _columns(u: Floats) -> list[Any]:
    return [u[..., i][()] for i in range(u.shape[-1])]


def _single(t: Any, cost: Any) -> Floats:
    """The cost as the only part, broadcast against the round."""
    return np.asarray(cost + np.zeros(np.shape(t)))[..., None]


def _softplus(x: Any, width: float) -> Any:
    return width * np.logaddexp(0, x / width)


class Boiler(Problem):
    """A coal boiler's losses and NOx charge (% of fuel cost) by oxygen, overfire air, burner tilt and mill speed."""

    noise = 0.04

    def __init__(self) -> None:
        super().__init__([1.5, 0, -25, 60], [7, 35, 25, 140], [5.4, 8, 10, 80])  # %, %, degrees, rpm
        self.solve(np.array([3.0, 20, 0, 105]))

    def parts(self, t: Any, u: Floats) -> Floats:
        oxygen, overfire, tilt, classifier = _columns(u)
        air = 20.9 / (20.9 - oxygen)
        burner_air = air * (1 - overfire / 100)
        stack = 0.036 * air * (112 + 0.25 * tilt + 2.2 * oxygen)
        carbon = 1.1 * (90 / classifier) ** 1.6 * np.exp(0.012 * tilt - 2.2 * (burner_air - 1) - 0.12 * (oxygen - 3))
        monoxide = 0.5 * np.exp(-1.7 * (oxygen - 1.6 - 0.025 * overfire))
        nox = 0.5 + 2.4 / (1 + np.exp(-7 * (burner_air - 1.05)))
        steam = 538 + 0.7 * tilt + 3.5 * (oxygen - 3.5)
        reheat = 0.035 * _softplus(540 - steam, 2) + 0.05 * _softplus(steam - 540, 2)
        auxiliaries = 0.45 * air**3 + 0.35 * (classifier / 100) ** 3
        return _single(t, stack + carbon + monoxide + nox + reheat + auxiliaries)


class Reactor(Problem):
    """A van de Vusse stirred tank's negative profit ($/h) by temperature, feed rate and feed concentration."""

    noise = 6.0

    def __init__(self) -> None:
        super().__init__([85, 0.3, 2], [140, 4, 6], [98, 1, 3.5])  # deg C, m3/h, kmol/m3
        self.solve(np.array([120.0, 2, 5]))

    def parts(self, t: Any, u: Floats) -> Floats:
        celsius, flow, feed = _columns(u)
        dilution, kelvin = flow / 0.06, celsius + 273.15
        series, side = 1.287e12 * np.exp(-9758.3 / kelvin), 9.043e9 * np.exp(-8560 / kelvin)
        linear = dilution + series
        a = 2 * dilution * feed / (linear + np.sqrt(linear**2 + 4 * side * dilution * feed))
        b = series * a / linear
        return _single(t, flow * (55 * feed - 25 * a - 330 * b + 0.25 * (celsius - 25)) + 22 * flow**2)


class WindRow(Problem):
    """Six wind turbines in a row steer their wakes by yaw (degrees); each is an agent reading its negative MW."""

    agents = channels = 6
    noise = 0.025

    def __init__(self) -> None:
        super().__init__(-10, 30, np.zeros(6))
        along = np.array([0, 5.5, 10.5, 17, 22.5, 29])  # rotor diameters
        across = np.array([0, 0.12, 0.3, 0.35, 0.6, 0.7])
        gap = np.maximum(along[:, None] - along, 0)
        self.offset, self.width = across[:, None] - across, 0.36 + 0.028 * gap
        self.depth, self.reach = (gap > 0) * 0.075 / self.width**2, 0.32 * gap / (1 + 0.07 * gap)
        self.solve(np.array([20.0, 20, 20, 20, 20, 0]))

    def parts(self, t: Any, u: Floats) -> Floats:
        yaw = np.radians(u)
        cosine = np.cos(yaw)
        miss = self.offset + self.reach * (np.sin(yaw) * cosine**2)[..., None, :]
        deficit = self.depth * cosine[..., None, :] * np.exp(-0.5 * (miss / self.width) ** 2)
        wind = 1 - np.sqrt((deficit**2).sum(-1))
        return -2.6 * wind**3 * cosine**1.88 + np.zeros(np.shape(t))[..., None]


class Chiller(Problem):
    """A chilled-water plant's power (kW) by tower fan, condenser flow and supply temperature, as the weather drifts."""

    noise = 2.5

    def __init__(self) -> None:
        super().__init__([20, 60, 4], [60, 220, 11], [57, 195, 5])  # Hz, kg/s, deg C

    def _power(self, weather: Any, u: Floats) -> Any:
        fan, flow, supply = _columns(u)
        load, wet_bulb = 2300 + 450 * weather, 20 + 4 * weather
        heat, water = 1.17 * load, 4.19 * flow
        transfer = 1.15 * (fan / 60) ** 0.8 * (150 / flow) ** 0.7
        returned = wet_bulb + heat / water / np.expm1(transfer)
        condensing = returned + heat / water / -np.expm1(-1.6 * (150 / flow) ** 0.3)
        evaporating = supply - load / 1100
        compressor = load * (condensing - evaporating + 4) / (0.62 * (evaporating + 273.15))
        distribution = 42 * (load / 2300 * 9 / (16 - supply)) ** 2.6
        return compressor + distribution + 95 * (fan / 60) ** 3 + 38 * (flow / 150) ** 2.8

    @staticmethod
    def _weather(t: Any) -> Any:
        return np.sin(2 * np.pi * np.asarray(t) / 2200 - 0.6)

    def _least(self, weather: float) -> float:
        width = self.upper - self.lower
        return minimize(
            lambda x: self._power(weather, self.lower + width * x),
            np.full(3, 0.4),
            jac="3-point",
            bounds=[(0, 1)] * 3,
            method="L-BFGS-B",
            options={"ftol": 1e-15, "gtol": 1e-7},
        ).fun

    @cached_property
    def _floor(self) -> Chebyshev:
        """The least power is analytic in the weather, so this matches it to rounding."""
        return Chebyshev.interpolate(lambda nodes: np.array([self._least(w) for w in nodes]), 15)

    def parts(self, t: Any, u: Floats) -> Floats:
        return _single(t, self._power(self._weather(t), u))

    def best(self, t: Any) -> Any:
        return self._floor(self._weather(t)) - 1e-10


class GasLift(Problem):
    """Seven oil wells share a fixed supply of lift gas; the cost is their negative production (barrels a day)."""

    simplex = True
    noise = 12.0

    def __init__(self) -> None:
        super().__init__(0, 1, np.full(7, 1 / 7))
        self.gain = np.array([2300.0, 650, 1500, 260, 3100, 520, 900])
        self.scale = np.array([0.16, 0.05, 0.11, 0.3, 0.27, 0.04, 0.2])
        self.friction = np.array([420.0, 700, 500, 350, 300, 900, 450])

        def shares(price: float) -> Floats:  # Concave wells: every one with gas has the same marginal yield.
            return np.maximum(self.scale * np.log(self.gain / self.scale / (price + self.friction)), 0)

        self.optimum = float(self.total(0, shares(brentq(lambda price: shares(price).sum() - 1, 0, 2e4))))

    def parts(self, t: Any, u: Floats) -> Floats:
        return _single(t, (self.gain * np.expm1(-u / self.scale) + self.friction * u).sum(-1) - 1800)


class Lathe(Problem):
    """The cost of a turned steel part ($) by cutting speed and feed, with Taylor tool wear and rework for roughness."""

    noise = 0.12

    def __init__(self) -> None:
        super().__init__([80, 0.08], [340, 0.45], [125, 0.13])  # m/min, mm/rev
        self.solve(np.array([210.0, 0.25]))

    def parts(self, t: Any, u: Floats) -> Floats:
        speed, feed = _columns(u)
        minutes = 150 / (speed * feed)
        life = 22 * (200 / speed) ** 4 * (0.25 / feed) ** 1.5
        roughness = 40 * feed**2 + 1.6 * np.exp(-((speed / 110) ** 2))
        rework = 7 / (1 + np.exp(-(roughness - 4) / 0.45))
        return _single(t, 1.5 + minutes * (1.2 + 9 / life) + rework)


class Compressors(Problem):
    """A five-stage hydrogen compressor's computed power (kW) by its four interstage pressures (bar), without noise."""

    def __init__(self) -> None:
        super().__init__([24, 55, 125, 290], [52, 120, 280, 620], [48, 70, 250, 380])
        self.inlet = np.array([298.0, 318, 308, 323, 311])
        self.peak = np.array([0.84, 0.82, 0.83, 0.78, 0.75])
        self.design = np.array([1.9, 2.2, 2.3, 2.1, 2.0])
        self.solve(np.array([40.0, 85, 190, 420]))

    def parts(self, t: Any, u: Floats) -> Floats:
        ones = np.ones_like(u[..., :1])
        suction = np.concatenate([18 * ones, u - 45 / u], -1)
        ratio = np.concatenate([u, 850 * ones], -1) / suction
        efficiency = self.peak / (1 + 0.35 * np.log(ratio / self.design) ** 2)
        work = 14.3 * self.inlet * (1 + 6e-4 * suction) * (ratio**0.286 - 1) / efficiency
        return _single(t, 0.08 * work.sum(-1))


class FibreCoupler(Problem):
    """The share of a laser's light that misses a fibre, by four mirror tilts and a focus, under thermal drift."""

    noise = 0.004
    optimum = 0.13  # The drift moves the perfect alignment, which stays in range, but not its efficiency.

    def __init__(self) -> None:
        super().__init__([-300] * 4 + [-60], [300] * 4 + [60], np.zeros(5))  # microradians, micrometres
        self.aligned = np.array([105.0, -40, -85, 20, 17])
        self.creep = np.array([22.0, 9, -12, 16, 5])

    def parts(self, t: Any, u: Floats) -> Floats:
        warmth = np.sin(2 * np.pi * np.asarray(t) / 3700)[..., None]
        x1, x2, y1, y2, focus = _columns(u - self.aligned - warmth * self.creep)
        shift = ((x1 + x2) ** 2 + (y1 + y2) ** 2) / 190**2
        angle = ((x1 + 0.3 * x2) ** 2 + (y1 + 0.3 * y2) ** 2) / 210**2
        spread = 1 + (focus / 42) ** 2
        return _single(t, 1 - 0.87 / spread * np.exp(-shift / spread - angle))

    def best(self, t: Any) -> Any:
        return np.full(np.shape(t), self.optimum)


class Sludge(Problem):
    """A sewage works' running cost and levies (k$/day) by oxygen, recycle, sludge age, methanol and ferric doses."""

    noise = 0.015
    """Relative to the reading."""

    def __init__(self) -> None:
        super().__init__([0.4, 0.5, 6, 0, 0], [4, 6, 28, 60, 30], [3.1, 1.5, 21, 8, 22])  # mg/L, ratio, days, mg/L
        self.solve(np.array([1.5, 3.5, 14, 25, 10]))

    def parts(self, t: Any, u: Floats) -> Floats:
        oxygen, recycle, age, methanol, ferric = _columns(u)
        growth = 0.48 * oxygen / (0.6 + oxygen) - 0.04 - 1 / age
        ammonia = 1 / (1 / 38 + _softplus(growth, 0.015) / (0.04 + 1 / age))
        returned = (38 - ammonia) * (recycle + 0.8) / (recycle + 1.8)
        capacity = 21 + 0.3 * methanol - 0.35 * recycle * oxygen
        nitrate = 38 - ammonia - (returned**-5 + capacity**-5) ** -0.2
        phosphorus = 0.1 + 3.2 * np.exp(-ferric / 6) * (0.6 + nitrate / 25)
        aeration = 1.5 * (1 + 0.5 * age / (age + 10)) * 9 / (9 - oxygen)
        disposal = 2.2 / (1 + 0.05 * age) + 0.012 * ferric
        solids = 0.25 * np.exp((age + 0.15 * ferric - 18) / 6)
        supplies = 0.09 * recycle + 0.006 * recycle**3 + 0.016 * methanol + 0.035 * ferric
        return _single(t, aeration + disposal + solids + supplies + 0.5 * ammonia + 0.17 * nitrate + 0.9 * phosphorus)

    def measure(self, t: int, u: Floats, normal: Floats, memory: dict[str, Any]) -> Floats:
        return self.total(t, u) * (1 + self.noise * normal)


class OpticalLink(Problem):
    """A long fibre link's negative capacity (Tb/s) by twelve bands' launch powers (dBm), with Kerr and Raman terms."""

    noise = 0.02

    def __init__(self) -> None:
        super().__init__(-6, 4, np.full(12, -3.0))
        band = np.arange(12)
        self.position = (band - 5.5) / 5.5
        self.amplifier = 0.022 * 10 ** (0.25 * self.position + 0.1 * np.sin(1.3 * band) + 0.45 * (band == 11))
        self.kerr = 0.0035 / (1 + 2.5 * abs(band[:, None] - band))
        self.solve(np.full(12, 1.0))

    def parts(self, t: Any, u: Floats) -> Floats:
        power = 10 ** (u / 10)
        tilt = np.exp(0.022 * power.sum(-1, keepdims=True) * self.position)
        disturbance = self.amplifier * tilt / power + power**2 @ self.kerr + 0.006
        return _single(t, -0.4 * np.log2(1 + 1 / disturbance).sum(-1))


PROBLEMS: dict[str, Problem] = {
    "coal boiler": Boiler(),
    "stirred tank": Reactor(),
    "wind row": WindRow(),
    "chiller plant": Chiller(),
    "gas lift": GasLift(),
    "lathe": Lathe(),
    "compressor train": Compressors(),
    "fibre coupler": FibreCoupler(),
    "activated sludge": Sludge(),
    "optical link": OpticalLink(),
}
