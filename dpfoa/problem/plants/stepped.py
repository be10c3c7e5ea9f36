"""Plants known only by running them: the three timings, and how slowly they settle."""

from abc import abstractmethod
from collections.abc import Callable
from typing import Protocol

import numpy as np

from dpfoa.errors import RunError
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.sample_points import sample_points
from dpfoa.problem.plants.base import Measurement, Plant
from dpfoa.validation.arguments import Floats, number

_LONGEST_DELAY = 64
"""An output that stands still for this many steps is taken to have settled."""
_RESPONSE_STEPS = 4096
_SETTLING_STEPS = 2**17


class Running(Protocol):
    """One agent's copy of a plant."""

    def advance(self, u: Floats, steps: int) -> None:
        """Hold the input for this many steps."""

    def output(self, u: Floats) -> Floats:
        """The output now."""


class SteppedPlant(Plant):
    """A plant that can only be stepped. Unless ``decay`` is given, a step response shows how slow it is."""

    def __init__(self, decay: float | None = None) -> None:
        self.decay = None if decay is None else number("decay", decay, zero=True, most=1 - 1e-12)
        self._remaining: dict[bytes, Floats] = {}

    @abstractmethod
    def fresh(self) -> Running:
        """A copy in its initial state."""

    def count_outputs(self, u: Floats) -> int:
        return len(self.start(Measurement())(u))

    def start(self, measurement: Measurement) -> Callable[[Floats], Floats]:
        running, hold = self.fresh(), measurement.hold

        def after(u: Floats) -> Floats:
            running.advance(u, hold)
            return running.output(u)

        def before(u: Floats) -> Floats:
            y = running.output(u)
            running.advance(u, hold)
            return y

        return {"after": after, "before": before, "steady": lambda u: _settle(running, u)}[measurement.timing]

    def unsettled(self, hold: int, domain: Domain) -> float:
        if self.decay is not None:
            return self.decay**hold
        stepped = sample_points(domain, 1)[0]
        key = domain.centre.tobytes() + stepped.tobytes()
        if key not in self._remaining:
            self._remaining[key] = self._step_response(domain.centre, stepped)
        remaining = self._remaining[key]
        return float(remaining[hold - 1]) if hold <= len(remaining) else 0.0

    def _step_response(self, base: Floats, stepped: Floats) -> Floats:
        """The largest share of the response still to come after each step; empty if noise or instability hides it.

        The response is the difference between two copies, in which their common initial transient cancels.
        """
        low, high = self.start(Measurement()), self.start(Measurement())
        response: list[Floats] = []
        with np.errstate(all="ignore"):
            while len(response) < _RESPONSE_STEPS:
                count = len(response) or _LONGEST_DELAY
                response += [high(stepped.copy()) - low(base.copy()) for _ in range(count)]
                left = np.linalg.norm(response - response[-1], axis=1) / np.linalg.norm(response[-1])
                if not np.isfinite(left).all():
                    return np.empty(0)
                if left[len(left) // 2 :].max() < 1e-3:
                    break
        return np.maximum.accumulate(left[::-1])[::-1] if left[-4:].max() < 1e-3 else np.empty(0)


def _settle(running: Running, u: Floats) -> Floats:
    """The output once it has stopped moving under a constant input."""
    running.advance(u, 1)
    first = y = running.output(u)
    steps = _LONGEST_DELAY + 1  # odd, so that an output which alternates is not taken for a constant one
    while steps < _SETTLING_STEPS and np.isfinite(y).all():
        running.advance(u, steps)
        earlier, y = y, running.output(u)
        if np.abs(y - earlier).max() <= 1e-9 * np.abs([first, y]).max() < np.inf:
            return y
        steps = 2 * steps + 1
    raise RunError(
        f"the plant does not settle under the input {u}: it is unstable, noisy or very slow, "
        'so the timing "steady" cannot be used'
    )
