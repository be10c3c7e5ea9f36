"""Convex costs whose smoothed form (13) and its gradient are known in closed form."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

FAMILIES = ("linear", "switching", "quadratic", "nonsmooth")


@dataclass(frozen=True)
class KnownCosts:
    """``curvature |u|^2 / 2 + <slope, u> + kink |<normal, u> - offset| + level`` for each round and agent.

    `slope` and `normal` are ``(T, n, p)``, the others ``(T, n)``; normals have length 1. Points are ``(T, n, p)``, or
    broadcast to it: ``u[:, [i]]`` evaluates every agent's cost at agent i's input.
    """

    curvature: np.ndarray
    slope: np.ndarray
    kink: np.ndarray
    normal: np.ndarray
    offset: np.ndarray
    level: np.ndarray

    @classmethod
    def linear(cls, slope: np.ndarray) -> "KnownCosts":
        """Return the costs ``<slope, u>``."""
        zero = np.zeros(slope.shape[:-1])
        return cls(zero, slope, zero, np.broadcast_to(np.eye(slope.shape[-1])[0], slope.shape), zero, zero)

    @classmethod
    def draw(cls, family: str, shape: tuple[int, int, int], rng: np.random.Generator) -> "KnownCosts":
        """Draw costs of one of `FAMILIES` for ``(T, n, p)``: constant, switching sign halfway, or drifting."""
        horizon, n, p = shape
        time = np.arange(1, horizon + 1)[:, None] / horizon
        wave = np.sin(2 * np.pi * (time + rng.random(n)))
        ones = np.ones((horizon, n))
        curvature, scale, kink = {
            "linear": (0, ones, 0),
            "switching": (0, ones * np.where(time <= 0.5, 1, -1), 0),
            "quadratic": (1, wave, 0),
            "nonsmooth": (0, 0.1 * ones, 1),
        }[family]
        return cls(
            curvature=curvature * ones * rng.uniform(0.5, 2, n),
            slope=scale[..., None] * (rng.normal(size=p) + rng.normal(size=(n, p))),
            kink=kink * ones * rng.uniform(0.5, 2, n),
            normal=np.broadcast_to(sphere(rng, n, p), shape),
            offset=0.3 * wave,
            level=0 * ones,
        )

    def __getitem__(self, rounds: Any) -> "KnownCosts":
        """Return the costs of some rounds, counted from 0; or of some rounds and agents."""
        return KnownCosts(*(array[rounds] for array in vars(self).values()))

    def value(self, u: np.ndarray) -> np.ndarray:
        """Return the costs at `u`."""
        return self._smooth_part(u) + self.kink * np.abs(self._height(u))

    def smoothed(self, w: np.ndarray, delta: float) -> np.ndarray:
        """Return the mean of the costs over the ball of radius `delta` about `w`."""
        p, height = w.shape[-1], self._height(w)
        cap = np.maximum(0, 1 - (height / delta) ** 2) ** ((p + 1) / 2)
        absolute = height * self._mean_sign(w, delta) + 2 * delta * cap / ((p + 1) * special.beta(0.5, (p + 1) / 2))
        return self._smooth_part(w) + self.curvature * delta**2 * p / (2 * (p + 2)) + self.kink * absolute

    def gradient(self, w: np.ndarray, delta: float) -> np.ndarray:
        """Return the gradient of `smoothed`."""
        return (
            self.curvature[..., None] * w
            + self.slope
            + (self.kink * self._mean_sign(w, delta))[..., None] * self.normal
        )

    def lipschitz(self, radius: float) -> float:
        """Return a Lipschitz constant M on the ball of this radius about 0."""
        return float(np.max(self.curvature * radius + np.linalg.norm(self.slope, axis=-1) + self.kink))

    def drift(self, radius: float) -> float:
        """Return a bound V of Assumption II.5 on that ball."""
        curvature, slope, kink, normal, offset, level = (np.diff(array, axis=0) for array in vars(self).values())
        turn = np.linalg.norm(normal, axis=-1) * radius + np.abs(offset)
        smooth = np.abs(curvature) * radius**2 / 2 + np.linalg.norm(slope, axis=-1) * radius + np.abs(level)
        return float(np.max(smooth + self.kink[1:] * turn + np.abs(kink) * (radius + np.abs(self.offset[:-1]))))

    def _smooth_part(self, u: np.ndarray) -> np.ndarray:
        return self.curvature * np.vecdot(u, u) / 2 + np.vecdot(self.slope, u) + self.level

    def _height(self, u: np.ndarray) -> np.ndarray:
        return np.vecdot(self.normal, u) - self.offset

    def _mean_sign(self, w: np.ndarray, delta: float) -> np.ndarray:
        # One coordinate of a uniform point of the unit ball follows a symmetric beta law on [-1, 1].
        shape = (w.shape[-1] + 1) / 2
        return 2 * special.betainc(shape, shape, np.clip((1 + self._height(w) / delta) / 2, 0, 1)) - 1


def sphere(rng: np.random.Generator, *shape: int) -> np.ndarray:
    """Draw points uniformly from the unit sphere of the last axis."""
    points = rng.normal(size=shape)
    return points / np.linalg.norm(points, axis=-1, keepdims=True)
