"""What the rival algorithms share: fixed steps whose defaults follow from the horizon and the set."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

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
    """Takes ``start`` and ``shrink`` as ``DPFOA`` does, and any of the fields of its ``steps`` by name.

    The default steps suit costs and gradients of size 1; ``dpfoa.tune`` finds better ones.
    """

    step_names: tuple[str, ...]
    needs_projection = False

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
        self._given = given_steps(**steps)
        super().__init__(domain, network, horizon, seed, start=start)

    @abstractmethod
    def default_steps(self, horizon: int) -> Any:
        """A ``NamedTuple`` with the fields ``step_names``."""

    @abstractmethod
    def first_state(self, w: Floats) -> Any:
        """The state that starts at w with ``self.steps``."""

    def begin(self, w: Floats) -> Any:
        if self.needs_projection and "project" not in self.domain.offers:
            raise InputError(f"{type(self).__name__} needs a projection, which this domain does not offer")
        self.steps = self.default_steps(self.horizon or USUAL_HORIZON)._replace(**self._given)
        if "delta" in self.step_names:
            if not self.steps.delta:
                raise InputError(
                    "the domain's inradius is 0, so no exploration fits in it: give delta and shrink=False"
                )
            self.confine(self.steps.delta, self.shrink)
        return self.first_state(w)

    def usual_delta(self, horizon: int) -> float:
        """The given delta, or else the inradius times T^(-1/4), as in the analyses of one-point methods."""
        return self._given.get("delta", self.domain.inradius * min(0.5, horizon**-0.25))
