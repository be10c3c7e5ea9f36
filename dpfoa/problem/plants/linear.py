"""Stable linear plants, and the matrices of one round under each timing."""

import copy
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm

from dpfoa.errors import InputError
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.plants.base import Measurement, Plant
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, array, choice, number


class RoundMap(NamedTuple):
    """One round, whatever the timing and hold: y = C x + D u + dy, then x <- A x + B u + dx."""

    A: Floats
    B: Floats
    dx: Floats
    C: Floats
    D: Floats  # what the estimate (6) takes for the plant's gain
    dy: Floats


class LinearPlant(Plant):
    """x+ = A x + B u + dx, y = C x + D u + dy, from x = 0.

    A disturbance is a vector, or ``"normal"`` for a standard normal one drawn once for each agent.

    >>> LinearPlant(A=0.8, B=1, C=1).gain.round(9)
    array([[5.]])
    """

    inputs: int
    determined_by = ("A", "B", "C", "D", "dx", "dy", "dx_matrix")

    def __init__(
        self,
        A: ArrayLike,
        B: ArrayLike,
        C: ArrayLike,
        D: ArrayLike | None = None,
        dx: ArrayLike | str | None = None,
        dy: ArrayLike | str | None = None,
    ) -> None:
        self.A = _state_matrix(A)
        states = len(self.A)
        self.B, self.C = array("B", B, (states, None)), array("C", C, (None, states))
        self.inputs, self.outputs = self.B.shape[1], len(self.C)
        shape = (self.outputs, self.inputs)
        self.D = np.zeros(shape) if D is None or (np.isscalar(D) and D == 0) else array("D", D, shape)
        self.dx, self.dy = _disturbance("dx", dx, states), _disturbance("dy", dy, self.outputs)
        self.decay = float(np.abs(np.linalg.eigvals(self.A)).max(initial=0))
        if self.decay >= 1 - 1e-12:
            raise InputError(
                f"the plant is unstable, so it has no steady state: A has spectral radius {self.decay:.6g}, "
                "which must be below 1"
            )
        self._settle = np.linalg.inv(np.eye(states) - self.A)
        self.dx_matrix = np.eye(states)  # how a drawn dx enters a step
        self.gain = self.C @ self._settle @ self.B + self.D
        """The steady-state gain, C (I - A)^-1 B + D."""

    @staticmethod
    def static(gain: ArrayLike, offset: ArrayLike | str | None = None) -> "LinearPlant":
        """A plant with no state: y = gain u + offset."""
        D = array("gain", gain, (None, None))
        return LinearPlant(np.empty((0, 0)), np.empty((0, D.shape[1])), np.empty((len(D), 0)), D, dy=offset)

    @staticmethod
    def sampled(
        A: ArrayLike,
        B: ArrayLike,
        C: ArrayLike,
        D: ArrayLike | None = None,
        dx: ArrayLike | str | None = None,
        dy: ArrayLike | str | None = None,
        *,
        sample_time: float,
    ) -> "LinearPlant":
        """The continuous-time plant x' = A x + B u + dx, under a zero-order hold."""
        A, step = _state_matrix(A), number("sample_time", sample_time)
        n, rightmost = len(A), np.linalg.eigvals(A).real.max(initial=-np.inf)
        if rightmost >= 0:
            raise InputError(
                f"the plant is unstable, so it has no steady state: the continuous-time A has a pole with real part "
                f"{rightmost:.6g}, which must be below 0"
            )
        flow = expm(step * np.block([[A, np.eye(n)], [np.zeros((n, 2 * n))]]))
        plant = LinearPlant(flow[:n, :n], flow[:n, n:] @ array("B", B, (n, None)), C, D, dx, dy)
        plant.dx_matrix = flow[:n, n:]
        if not isinstance(plant.dx, str):
            plant.dx = plant.dx_matrix @ plant.dx
        return plant

    def __repr__(self) -> str:
        return f"<LinearPlant of {len(self.A)} states, {self.inputs} inputs and {self.outputs} outputs>"

    def count_outputs(self, u: Floats) -> int:
        return self.outputs

    def drawn(self, generator: np.random.Generator) -> "LinearPlant":
        plant = copy.copy(self)
        dx, dy = self.dx_matrix @ generator.standard_normal(len(self.A)), generator.standard_normal(self.outputs)
        plant.dx = dx if isinstance(self.dx, str) else self.dx
        plant.dy = dy if isinstance(self.dy, str) else self.dy
        return plant

    def steady_state(self) -> tuple[Floats, Floats]:
        if isinstance(self.dx, str) or isinstance(self.dy, str):
            raise InputError("this plant's disturbance is not drawn yet: take the plant from Scenario.plant_of(agent)")
        return self.gain, self.C @ self._settle @ self.dx + self.dy

    def unsettled(self, hold: int, domain: Domain) -> float:
        unseen = np.linalg.norm(self.C @ np.linalg.matrix_power(self.A, hold) @ self._settle @ self.B)
        gain = np.linalg.norm(self.gain)
        return max(super().unsettled(hold, domain), float(unseen / gain) if gain else 0.0)  # a delay has decay 0

    def round_map(self, measurement: Measurement) -> RoundMap:
        """The matrices of one round."""
        gain, offset = self.steady_state()
        if measurement.timing == "steady":
            return RoundMap(self.A[:0, :0], self.B[:0], np.empty(0), self.C[:, :0], gain, offset)
        A = np.linalg.matrix_power(self.A, measurement.hold)
        held = self._settle @ (np.eye(len(A)) - A)  # I + A + ... + A^(hold - 1)
        B, dx = held @ self.B, held @ self.dx
        if measurement.timing == "before":
            return RoundMap(A, B, dx, self.C, self.D, self.dy)
        return RoundMap(A, B, dx, self.C @ A, self.C @ B + self.D, self.C @ dx + self.dy)

    def start(self, measurement: Measurement) -> Callable[[Floats], Floats]:
        A, B, dx, C, D, dy = self.round_map(measurement)
        x = np.zeros(len(A))

        def respond(u: Floats) -> Floats:
            y = C @ x + D @ u + dy
            x[:] = A @ x + B @ u + dx
            return y

        return respond


def _state_matrix(value: ArrayLike) -> Floats:
    A = array("A", value, (None, None))
    if A.shape[0] != A.shape[1]:
        raise InputError(f"A must be square, not of shape {A.shape}")
    limits.require_at_most("the number of states", len(A), limits.STATES)
    return A


def _disturbance(name: str, value: ArrayLike | str | None, length: int) -> Any:
    if isinstance(value, str):
        return choice(name, value, ["normal"])
    return np.zeros(length) if value is None else array(name, value, (length,))
