"""Stable linear plants, and the matrices of one round under each timing."""

import copy
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.plants.base import Measurement, Plant
from dpfoa.problem.plants.delays import delay_steps, with_delays
from dpfoa.problem.plants.sampling import settling_matrix, zero_order_hold
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, array, choice, number
from dpfoa.validation.labels import Axis, along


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

    Output i sees input j after ``input_delay[j] + output_delay[i] + io_delay[i][j]`` steps; inputs before the first
    round are zero. Delays become further states, so a delayed plant's matrices are larger than those given.

    Args:
        A: The state matrix, which must be stable.
        B: A row for each state and a column for each input.
        C: A row for each output and a column for each state.
        D: A row for each output and a column for each input; zero if left out.
        dx: A constant push on the state, or ``"normal"`` for a standard normal one drawn once for each agent.
        dy: The same for the output. Neither is delayed.
        input_delay: Whole steps: one number, or one for each input.
        output_delay: Whole steps: one number, or one for each output.
        io_delay: Whole steps: one number, or a matrix shaped like D.

    >>> LinearPlant(A=0.8, B=1, C=1).gain.round(9)
    array([[5.]])
    """

    inputs: int
    determined_by = ("A", "B", "C", "D", "dx", "dy", "dx_matrix")
    _longest_delay = 0.0

    def __init__(
        self,
        A: ArrayLike,
        B: ArrayLike,
        C: ArrayLike,
        D: ArrayLike | None = None,
        dx: ArrayLike | str | None = None,
        dy: ArrayLike | str | None = None,
        *,
        input_delay: ArrayLike | None = None,
        output_delay: ArrayLike | None = None,
        io_delay: ArrayLike | None = None,
    ) -> None:
        self.input_labels, self.output_labels = Axis(), Axis()
        A, B, C, D, dx, dy = _matched(A, B, C, D, dx, dy, self.input_labels, self.output_labels)
        self.A = _state_matrix(A)
        states = len(self.A)
        self.B, self.C = array("B", B, (states, None)), array("C", C, (None, states))
        self.inputs, self.outputs = self.B.shape[1], len(self.C)
        shape = (self.outputs, self.inputs)
        self.D = np.zeros(shape) if D is None or (np.isscalar(D) and D == 0) else array("D", D, shape)
        self.dx, self.dy = _disturbance("dx", dx, states), _disturbance("dy", dy, self.outputs)
        self.decay = float(np.abs(np.linalg.eigvals(self.A)).max(initial=0))
        self._settle = _require_steady_state(self.A, self.decay)
        self.dx_matrix = np.eye(states)  # how a drawn dx enters a step
        self.gain = self.C @ self._settle @ self.B + self.D
        """The steady-state gain, C (I - A)^-1 B + D."""
        self._delay(None, lambda _: self.B, input_delay=input_delay, output_delay=output_delay, io_delay=io_delay)

    def _delay(self, sample_time: float | None, late: Callable[[float], Floats], **delays: ArrayLike | None) -> None:
        if all(delay is None for delay in delays.values()):
            return
        u, y = self.input_labels, self.output_labels
        sides = {"input_delay": [u], "output_delay": [y], "io_delay": [y, u]}
        delays = {name: along(delay, *sides[name]) for name, delay in delays.items()}
        steps = delay_steps((self.outputs, self.inputs), sample_time, **delays)
        if steps.any():
            self.A, self.B, self.C, self.D, spread = with_delays(self.A, self.B, self.C, self.D, steps, late)
            self.dx = self.dx if isinstance(self.dx, str) else spread @ self.dx
            self.dx_matrix, self._settle = spread @ self.dx_matrix, settling_matrix(self.A)
            self._longest_delay = float(steps[self.gain != 0].max(initial=0))

    @staticmethod
    def static(gain: ArrayLike, offset: ArrayLike | str | None = None, **delays: ArrayLike | None) -> "LinearPlant":
        """A plant with no dynamics: y = gain u + offset.

        Args:
            gain: A row for each output and a column for each input.
            offset: A vector, or ``"normal"`` for a standard normal one drawn once for each agent.
            **delays: ``input_delay``, ``output_delay`` and ``io_delay``, in whole steps.
        """
        D = array("gain", gain, (None, None))
        A, B, C = np.empty((0, 0)), np.empty((0, D.shape[1])), np.empty((len(D), 0))
        return LinearPlant(A, B, C, gain, None, offset, **delays)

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
        input_delay: ArrayLike | None = None,
        output_delay: ArrayLike | None = None,
        io_delay: ArrayLike | None = None,
    ) -> "LinearPlant":
        """The continuous-time plant x' = A x + B u + dx, y = C x + D u + dy, sampled exactly under a zero-order hold.

        Args:
            A: The state matrix, which must be stable.
            B: A row for each state and a column for each input.
            C: A row for each output and a column for each state.
            D: A row for each output and a column for each input; zero if left out.
            dx: A constant push on the state, or ``"normal"`` for a standard normal one drawn once for each agent.
            dy: The same for the output.
            sample_time: The length of a plant step. Delays are in its unit, and need not be multiples of it.
            input_delay: One time, or one for each input.
            output_delay: One time, or one for each output.
            io_delay: One time, or a matrix shaped like D.
        """
        u, y = Axis(), Axis()
        A, B, C, D, dx, dy = _matched(A, B, C, D, dx, dy, u, y)
        A, step = _state_matrix(A), number("sample_time", sample_time)
        B, rightmost = array("B", B, (len(A), None)), np.linalg.eigvals(A).real.max(initial=-np.inf)
        if rightmost >= 0:
            raise _unstable(f"the continuous-time A has a pole with real part {rightmost:.6g}, which must be below 0")
        flow, integral = zero_order_hold(A, step)
        plant = LinearPlant(flow, integral @ B, C, D, dx, dy)
        plant.dx_matrix, plant.input_labels, plant.output_labels = integral, u, y
        if not isinstance(plant.dx, str):
            plant.dx = plant.dx_matrix @ plant.dx
        delays = {"input_delay": input_delay, "output_delay": output_delay, "io_delay": io_delay}
        plant._delay(step, lambda gone: zero_order_hold(A, (1 - gone) * step)[1] @ B, **delays)
        return plant

    def __repr__(self) -> str:
        return f"<LinearPlant of {len(self.A)} states, {self.inputs} inputs and {self.outputs} outputs>"

    def count_outputs(self, u: Floats) -> int:
        return self.outputs

    def drawn(self, generator: np.random.Generator) -> "LinearPlant":
        plant = copy.copy(self)
        dx = self.dx_matrix @ generator.standard_normal(self.dx_matrix.shape[1])
        dy = generator.standard_normal(self.outputs)
        plant.dx = dx if isinstance(self.dx, str) else self.dx
        plant.dy = dy if isinstance(self.dy, str) else self.dy
        return plant

    def steady_state(self) -> tuple[Floats, Floats]:
        if isinstance(self.dx, str) or isinstance(self.dy, str):
            raise InputError("this plant's disturbance is not drawn yet: take the plant from Scenario.plant_of(agent)")
        return self.gain, self.C @ self._settle @ self.dx + self.dy

    def unsettled(self, hold: int, domain: Domain) -> float:
        if hold < self._longest_delay:
            return 1.0
        slowest = self.decay ** (hold - self._longest_delay) if self.decay else 0.0
        unseen = np.linalg.norm(self.C @ np.linalg.matrix_power(self.A, hold) @ self._settle @ self.B)
        gain, terms = np.linalg.norm(self.gain), np.linalg.norm(abs(self.C) @ abs(self._settle) @ abs(self.B))
        # A gain that is zero but for rounding is no yardstick. A delay written into A shows only in what is unseen.
        return min(1.0, max(slowest, float(unseen / gain) if gain > 1e-12 * terms else 0.0))

    def round_map(self, measurement: Measurement) -> RoundMap:
        """The matrices of one round.

        Args:
            measurement: Its timing and hold.
        """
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


def _matched(A: Any, B: Any, C: Any, D: Any, dx: Any, dy: Any, u: Axis, y: Axis) -> tuple[Any, ...]:
    """The parts with their pandas labels, if any, in one order."""
    x = Axis()
    return along(A, x, x), along(B, x, u), along(C, y, x), along(D, y, u), along(dx, x), along(dy, y)


def _require_steady_state(A: Floats, decay: float) -> Floats:
    """(I - A)^-1, unless A is unstable, or rounding its entries could change that inverse by a thousandth."""
    try:
        settle = settling_matrix(A)
        # This product's spectral radius is the inverse's condition, whatever the states' units.
        blur = np.finfo(float).eps * np.abs(settle) @ np.abs(A)
        lost = blur.sum(axis=1).max(initial=0) > 1e-3 and np.abs(np.linalg.eigvals(blur)).max() > 1e-3
    except np.linalg.LinAlgError:
        lost = True
    if lost:
        raise InputError(
            f"the plant is unstable, or its steady state is lost in rounding: A has spectral radius {decay:.6g}, and "
            "a pole that cannot be told from 1. An integrator has no steady state. Give a finely sampled plant in "
            "continuous time, with its sample_time. Close a loop with feedback: L / (1 + L) keeps the poles of L, "
            "which minreal may fail to cancel"
        )
    if decay >= 1 - 1e-12:
        raise _unstable(f"A has spectral radius {decay:.6g}, which must be below 1")
    return settle


def _unstable(cause: str) -> InputError:
    return InputError(
        f"the plant is unstable, so it has no steady state: {cause} (a pole that no input moves or no output sees "
        "can be removed with minreal)"
    )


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
