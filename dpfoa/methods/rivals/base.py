"""What the rival algorithms share: fixed steps whose defaults follow from the horizon and the set."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.methods.controller import Controller
from dpfoa.methods.options import given_steps
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.network.weights import Network
from dpfoa.validation.arguments import Floats, choice, flag

USUAL_HORIZON = 10_000
"""What the default steps assume when no horizon is given."""


class Rival(Controller):
    """A controller with fixed steps: the base of the built-in rivals, and the shortest way to write your own.

    A subclass sets ``step_type``, and implements ``default_steps`` and ``first_state``. A step named ``delta`` is the
    farthest that an input lies from w. The default steps suit costs and gradients of size 1; ``dpfoa.tune`` finds
    better ones.

    Args:
        domain: the set that inputs must stay in.
        network: who talks to whom.
        horizon: the number of rounds that the default steps are made for; 10,000 if None.
        seed: of the exploration.
        start: w_1, one point or one for each agent; by default the domain's centre.
        shrink: keep w at least delta from the boundary, so that every input is feasible.
        **steps: any of the fields of ``step_type``, in place of their defaults.
    """

    step_type: type | None = None
    """A ``NamedTuple`` class with a field for each step, which may declare a ``StepRange``."""
    step_names: tuple[str, ...] = ()
    needs_projection = False
    """Whether the state calls ``domain.project``, so that a set without a projection must be refused."""

    def __init_subclass__(cls, **settings: Any) -> None:
        super().__init_subclass__(**settings)
        cls.step_names = getattr(vars(cls).get("step_type"), "_fields", cls.step_names)

    def __init__(
        self,
        domain: Domain,
        network: Network,
        horizon: int | None = None,
        seed: int | Sequence[int] = 0,
        *,
        start: ArrayLike | None = None,
        shrink: bool = True,
        **steps: float | None,
    ) -> None:
        self.shrink = flag("shrink", shrink)
        for name in steps:
            choice(f"option of {type(self).__name__}", name, ("start", "shrink", *self.step_names))
        self._given = given_steps(self.step_type, **steps)
        super().__init__(domain, network, horizon, seed, start=start)

    @abstractmethod
    def default_steps(self, horizon: int) -> Any:
        """An instance of ``step_type``, with the steps to use where none are given.

        Args:
            horizon: the number of rounds.
        """

    @abstractmethod
    def first_state(self, w: Floats) -> Any:
        """The state that starts at w with ``self.steps``.

        Args:
            w: the starting points, of shape (inputs, lanes).
        """

    def begin(self, w: Floats) -> Any:
        if self.needs_projection and "project" not in self.domain.offers:
            raise InputError(f"{type(self).__name__} needs a projection, which this domain does not offer")
        usual = self.default_steps(self.horizon or USUAL_HORIZON)
        self.steps = usual._replace(**given_steps(type(usual), **self._given))
        if "delta" in self.step_names:
            if not self.steps.delta:
                raise InputError(
                    "the domain's inradius is 0, so no exploration fits in it: give delta and shrink=False"
                )
            self.confine(self.steps.delta, self.shrink)
        return self.first_state(w)

    def usual_delta(self, horizon: int) -> float:
        """The given delta, or else the inradius times T^(-1/4), as in the analyses of one-point methods.

        Args:
            horizon: the number of rounds, T.
        """
        return self._given.get("delta", self.domain.inradius * min(0.5, horizon**-0.25))


def centred_dual(domain: Domain, eta: float, lanes: int) -> Floats:
    """The d at which the gradient of eta <d, w> + |w|^2 is that of |w - centre|^2. Mixing leaves it as it is."""
    return np.zeros(lanes) - 2 * domain.centre[:, None] / eta
