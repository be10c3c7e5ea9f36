"""Eleven problems from process control and power systems. Seven are quadratic. All were used in development."""

import itertools
from typing import Any

import numpy as np
from scipy.interpolate import RectBivariateSpline
from scipy.optimize import brentq
from scipy.special import wrightomega

from benchmarks.plants.problem import Problem
from dpfoa.validation.arguments import Floats


class Column(Problem):
    """2x2 first-order lags with delays, sampled exactly once a hold. Cost |y - r|^2, with noise on y."""

    channels, optimum = 2, 0.0

    def __init__(self, gain: Any, lag: Any, delay: Any, hold: float, bound: float, noise: float, switches: Any) -> None:
        self.K, lag, delay = (np.array(each, float) for each in (gain, lag, delay))
        self.a, self.b = np.exp(-hold / lag), np.exp(-(hold - delay) / lag)
        self.noise, self.switches = noise, np.array(switches)
        super().__init__(-bound, bound, [0, 0])

    def target(self, t: Any) -> Floats:
        return np.eye(2)[self.switches.searchsorted(t, "right") % 2]

    def parts(self, t: Any, u: Floats) -> Floats:
        return (u @ self.K.T - self.target(t)) ** 2

    def measure(self, t: int, u: Floats, normal: Floats, memory: dict[str, Any]) -> Floats:
        x = self.a * memory.get("x", 0) + self.K * ((1 - self.b) * u + (self.b - self.a) * memory.get("u", 0))
        memory["x"], memory["u"] = x, u.copy()
        return ((x.sum(-1) + self.noise * normal - self.target(t)) ** 2).sum(-1, keepdims=True)


class WilliamsOtto(Problem):
    """Feed of B in kg/s and temperature in C; minus the profit in $/s. Published optimum: 190.98 at (4.79, 89.7)."""

    noise = 0.5

    def __init__(self) -> None:
        super().__init__([4, 70], [7, 100], [6.9, 83])
        feeds, heats = np.linspace(4, 7, 25), np.linspace(70, 100, 25)
        FB, T = np.meshgrid(feeds, heats + 273.15, indexing="ij")
        FA = 1.8275
        F = FA + FB
        k1, k2, k3 = (
            2105.2 * k * np.exp(-e / T) for k, e in ((1.6599e6, 6666.7), (7.2117e8, 8333.3), (2.6745e12, 11111))
        )
        B, C, P = np.full((3, *F.shape), 0.1)
        for _ in range(400):  # damped fixed point of the mass balances
            A = FA / (F + k1 * B)
            C = (C + 2 * k1 * A * B / (F + 2 * k2 * B + k3 * P)) / 2
            P = (P + k2 * B * C / (F + 0.5 * k3 * C)) / 2
            B = (B + FB / (F + k1 * A + k2 * C)) / 2
        profit = 1143.38 * P * F + 25.92 * 2 * k2 * B * C - 76.23 * FA - 114.34 * FB
        self.spline = RectBivariateSpline(feeds, heats, -profit)
        self.solve(np.array([4.8, 89.0]))

    def parts(self, t: Any, u: Floats) -> Floats:
        return self.spline.ev(u[..., 0], u[..., 1])[..., None]


class Photovoltaic(Problem):
    """Single-diode KC200GT module; minus the power in W at a voltage. Irradiance 300-1000 W/m2 warms the cells."""

    noise = 0.2

    def __init__(self) -> None:
        super().__init__(12, 32, [18])

    def parts(self, t: Any, u: Floats) -> Floats:
        slow = 650 + 250 * np.sin(2 * np.pi * t / 2000)
        sun, warm = slow + 100 * np.sin(2 * np.pi * t / 170), 0.03 * slow - 5
        V, Rs, Rp, a = u[..., 0], 0.221, 415.4, 1.3 * 54 * 8.617e-5 * (298.15 + warm)
        short = 8.21 + 0.0032 * warm
        light, dark, k = short * sun / 1000, short / np.expm1((32.9 - 0.123 * warm) / a), 1 + Rs / Rp
        w = wrightomega(np.log(Rs * dark / (a * k)) + (V + Rs * (light + dark)) / (a * k))
        return -(V * np.maximum((light + dark - V / Rp) / k - a * w / Rs, 0))[..., None]

    def best(self, t: Any) -> Floats:
        low, high = np.full((*t.shape, 1), 18.0), np.full((*t.shape, 1), 28.0)
        for _ in range(16):
            mid = (low + high) / 2
            rising = (self.total(t, mid + 1e-5) > self.total(t, mid))[..., None]
            low, high = np.where(rising, low, mid), np.where(rising, mid, high)
        return self.total(t, mid)


WAKE = """
1643.64 850.83 981.72 0 0 -131.3 0 0 -64.59 0 0 3.89 0 0 1.27 0 -115.5 186.98 0 0 -8.54 0 0 -10.81 0 0 -4.79 0 -53.31
-43.24 0 0 5.3 0 0 6.92 0 2.24 -26.19 0 0 -1.77 0 0.32 16.06 -215.64 334.97 145.24 0 0 -8.82 0 0 -6.75 0 0 -1.48 0
-46.19 16.12 0 0 3.87 0 0 6.67 0 -16.05 -17.76 0 0 -5.27 0 -0.75 11.59 -98.15 33.31 -36.34 0 0 2.54 0 0 2.86 0 4.03
0.96 0 0 -5.55 0 -1.65 12.2 8.6 -76.38 -27.87 0 0 1.09 0 19.39 -1.16 1.42 12.83 12.95
"""


class Wake(Problem):
    """Yaw angles of three turbines; minus each one's power in kW.

    A least-squares quartic fit to FLORIS 4.7 at its defaults, on a grid of nine angles a turbine: NREL 5 MW turbines
    seven diameters apart, in a wind of 8 m/s with a turbulence intensity of 6%.
    """

    noise, channels = 10.0, 3
    powers = np.array([e for e in itertools.product(range(5), repeat=3) if sum(e) <= 4]).T
    weights = np.array(WAKE.split(), float).reshape(-1, 3)

    def __init__(self, agents: int) -> None:
        self.agents = agents
        super().__init__(0, 30, [0, 0, 0])
        self.solve(np.array([22.0, 22, 2]))

    def parts(self, t: Any, u: Floats) -> Floats:
        x = u / 15 - 1
        x, (i, j, k) = np.stack([np.ones_like(x), x, x * x, x * x * x, (x * x) ** 2], -1), self.powers
        return -(x[..., 0, i] * x[..., 1, j] * x[..., 2, k]) @ self.weights


class Dispatch(Problem):
    """Shares of 1500 MW among Kazarlis's ten units, without unit limits; $/h. Six shares are 0 at the optimum."""

    simplex, noise, channels = True, 3.0, 10
    a = np.array([1000, 970, 700, 680, 450, 370, 480, 660, 665, 670])
    b = np.array([16.19, 17.26, 16.6, 16.5, 19.7, 22.26, 27.74, 25.92, 27.27, 27.79]) * 1500
    c = np.array([48, 31, 200, 211, 398, 712, 79, 413, 222, 173]) * 1e-5 * 1500**2

    def __init__(self, agents: int) -> None:
        self.agents = agents
        super().__init__(0, 1, [0.1] * 10)

        def shares(price: float) -> Floats:
            return np.maximum(price - self.b, 0) / (2 * self.c)

        self.argmin = shares(brentq(lambda price: shares(price).sum() - 1, 0, 1e6))
        self.optimum = self.total(0, self.argmin)

    def parts(self, t: Any, u: Floats) -> Floats:
        return self.a + u * (self.b + self.c * u)


class Ellipsoid(Problem):
    """Rotated, condition 1e3, ten inputs; the start costs 1."""

    optimum = 0.0

    def __init__(self, noise: float, condition: float = 1e3) -> None:
        rng = np.random.default_rng(1)
        self.noise, self.argmin = noise, rng.uniform(-3, 3, 10)
        self.root = np.linalg.qr(rng.normal(size=(10, 10)))[0] * np.geomspace(1, condition, 10) ** 0.5
        self.root /= np.linalg.norm(self.argmin @ self.root)
        super().__init__(-5, 5, [0] * 10)

    def parts(self, t: Any, u: Floats) -> Floats:
        return (((u - self.argmin) @ self.root) ** 2).sum(-1, keepdims=True)


class Ring(Problem):
    """Ten agents, four inputs, weights 1 to 30, targets that disagree and circle every 2000 rounds; one bound binds."""

    agents, channels = 10, 10

    def __init__(self) -> None:
        rng = np.random.default_rng(2)
        size = rng.permutation(np.geomspace(1, 30, 10))
        self.h, self.noise = size[:, None] * rng.uniform(0.5, 2, (10, 4)), 0.01 * size
        self.m = np.array([0.5, 0.5, 0.7, 1.1]) + 0.2 * rng.normal(size=(10, 4))
        super().__init__(0, 1, [0.3] * 4)

    def shift(self, t: Any) -> Floats:
        return np.sin(2 * np.pi * np.asarray(t)[..., None] / 2000 + [0, np.pi / 2, 0, 0]) * [0.25, 0.25, 0, 0]

    def parts(self, t: Any, u: Floats) -> Floats:
        x = u - self.shift(t)
        return (x * x) @ self.h.T - 2 * x @ (self.h * self.m).T + (self.h * self.m**2).sum(1)

    def best(self, t: Any) -> Floats:
        return self.total(t, np.clip((self.h * self.m).sum(0) / self.h.sum(0) + self.shift(t), 0, 1))


def wood_berry(hold: float = 60, noise: float = 0.02) -> Column:
    """The set-point swaps between (1, 0) and (0, 1) halfway through each horizon. Hold in minutes."""
    return Column(
        [[12.8, -18.9], [6.6, -19.4]],
        [[16.7, 21], [10.9, 14.4]],
        [[1, 3], [7, 3]],
        hold,
        0.5,
        noise,
        [150, 1500, 15000],
    )


def skogestad(hold: float = 225, noise: float = 0.01) -> Column:
    return Column([[87.8, -86.4], [108.2, -109.6]], np.full((2, 2), 75), np.zeros((2, 2)), hold, 1.0, noise, [])


PROBLEMS = {
    "wood-berry": wood_berry(),
    "williams-otto": WilliamsOtto(),
    "ellipsoid": Ellipsoid(0.0),
    "ellipsoid-noisy": Ellipsoid(0.01),
    "ring-10": Ring(),
    "skogestad": skogestad(),
    "pv": Photovoltaic(),
    "wake": Wake(1),
    "wake-3": Wake(3),
    "dispatch": Dispatch(1),
    "dispatch-10": Dispatch(10),
}
