"""The contract that every plant meets, and when its output is measured."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from dpfoa.problem.domains.base import Domain
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, choice, number, whole

TIMINGS = ("after", "before", "steady")


@dataclass(frozen=True)
class Measurement:
    """How a round meets the plant.

    Args:
        timing: ``after`` (apply u_t, step the plant, measure), ``before`` (measure, then apply and step, as the paper
            prints it) or ``steady`` (y = h(u), as its proofs need).
        hold: The plant's steps in a round.
        output_noise: The standard deviation of an independent normal error on each measured output.
        cost_noise: The same for the measured cost.
    """

    timing: str = "after"
    hold: int = 1
    output_noise: float = 0.0
    cost_noise: float = 0.0

    def __post_init__(self) -> None:
        choice("timing", self.timing, TIMINGS)
        object.__setattr__(self, "hold", whole("hold", self.hold, most=limits.HOLD))
        for name in ("output_noise", "cost_noise"):
            object.__setattr__(self, name, number(name, getattr(self, name), zero=True))


class Plant(ABC):
    """A description of one agent's plant. It holds no state; ``start`` makes a running copy."""

    inputs: int | None = None
    """None if the plant takes whatever dimension the domain has."""

    decay: float | None = None
    """The share of a transient that outlives one plant step, where that is known."""

    @abstractmethod
    def count_outputs(self, u: Floats) -> int:
        """The length of y.

        Args:
            u: A feasible input, for a plant that has to try one.
        """

    @abstractmethod
    def start(self, measurement: Measurement) -> Callable[[Floats], Floats]:
        """A fresh copy of the plant: each call applies an input for one round and returns the measured output.

        Args:
            measurement: The timing and the hold. The caller adds the noise.
        """

    def drawn(self, generator: np.random.Generator) -> "Plant":
        """The plant of one agent, with whatever is random about it drawn.

        Args:
            generator: That agent's source of random numbers.
        """
        return self

    def steady_state(self) -> tuple[Floats, Floats] | None:
        """(H, e) if the steady state is known to be y = H u + e. Regret needs it."""
        return None

    def unsettled(self, hold: int, domain: Domain) -> float:
        """The share of the response to a step that is still to come; 0 if unknown.

        Args:
            hold: The plant steps since the step.
            domain: The set within which the input steps.
        """
        return (self.decay or 0.0) ** hold
