"""The repaired algorithm as a controller: which steps it runs with. It is this project's, not the paper's."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.methods.anti_windup.fixed_steps import (
    AntiWindupSteps,
    BackCalculationState,
    back_calculation_state,
    proved_steps,
)
from dpfoa.methods.anti_windup.self_scaling import SelfScalingState, Settings, self_scaling_state
from dpfoa.methods.controller import Controller, Work
from dpfoa.methods.options import given_steps
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.network.weights import Network
from dpfoa.validation.arguments import Floats, choice, flag, number

MEMORY = 1_000_000
"""Without a horizon, the default's steps stop shrinking after this many rounds, so that it never goes deaf."""


class AntiWindupDPFOA(Controller):
    """DPFOA whose dual variable cannot wind up, so that it follows an optimum that moves.

    Args:
        domain, network, seed, start, shrink: as for ``DPFOA``.
        horizon: the default's steps stop shrinking there; the proved preset needs it. Rounds may go on past it.
        preset: "default" sets its own steps as it runs, whatever the units, and no regret bound covers it. "proved"
            has the fixed steps of the O(T^(4/5) (1 + P)^(1/5)) bound.
        path_length: the proved preset's P: how far the optimum travels in all. 0 if not given.
        delta: a fixed distance between w and the inputs, in the inputs' units.
        kappa: the back-calculation gain, from 0 to 1.
        eta: the weight of the dual variable in (9). Giving it fixes all steps, so it needs delta and kappa too,
            unless the proved preset supplies them. With kappa = 0 this is the paper's algorithm.
        rho, sigma: with fixed steps only. Outside the proved preset, 1 and the paper's 1/sqrt(t) if not given.

    >>> import dpfoa
    >>> controller = AntiWindupDPFOA(dpfoa.Box(0, 100), dpfoa.Network([[1.0]]))
    >>> for target in [20] * 2000 + [70] * 2000:
    ...     inputs = controller.ask()
    ...     controller.tell((inputs[:, 0] - target) ** 2)
    >>> controller.w.round(-1)
    array([[70.]])
    """

    steps: AntiWindupSteps | None
    """None while the steps set themselves."""

    def __init__(
        self,
        domain: Domain,
        network: Network,
        horizon: int | None = None,
        seed: int | Sequence[int] = 0,
        *,
        preset: str = "default",
        path_length: float | None = None,
        start: ArrayLike | None = None,
        shrink: bool = True,
        delta: float | None = None,
        kappa: float | None = None,
        eta: float | None = None,
        rho: float | None = None,
        sigma: float | None = None,
    ) -> None:
        self.preset = choice("preset", preset, ("default", "proved"))
        self.shrink = flag("shrink", shrink)
        self._given = given_steps(delta=delta, kappa=kappa, eta=eta, rho=rho, sigma=sigma)
        self.path_length = 0.0 if path_length is None else number("path_length", path_length, zero=True)
        if preset == "proved":
            if horizon is None:
                raise InputError("the proved preset needs a horizon; the default preset needs none")
        elif path_length is not None:
            raise InputError("path_length belongs to preset='proved'")
        elif eta is None and (rho is not None or sigma is not None):
            raise InputError("rho and sigma belong to fixed steps: give eta too, or use preset='proved'")
        elif eta is not None and (delta is None or kappa is None):
            raise InputError("eta fixes the steps, so give delta and kappa too, or use preset='proved'")
        super().__init__(domain, network, horizon, seed, start=start)

    def begin(self, w: Floats) -> BackCalculationState | SelfScalingState:
        if "delta" not in self._given and not self.domain.inradius:
            raise InputError("the domain's inradius is 0, so no exploration fits in it: give delta and shrink=False")
        if self.horizon is not None and self.preset == "proved":
            self.steps = proved_steps(self.horizon, self.path_length, self.domain.inradius)._replace(**self._given)
        elif "eta" in self._given:
            self.steps = AntiWindupSteps(**{"rho": 1.0, "sigma": 0.0, **self._given})
        else:
            self.steps = None
            return self._begin_self_scaling(w)
        self.confine(self.steps.delta, self.shrink)
        return back_calculation_state(self.steps, self.domain.free_dim, w)

    def work(self, rounds: int) -> Work:
        return Work(rounds, projections=0, numbers_sent=rounds * len(self.state.message))

    def _begin_self_scaling(self, w: Floats) -> SelfScalingState:
        inradius = self.domain.inradius
        if "delta" in self._given:
            self.confine(self._given["delta"], self.shrink)
            least, most, pull = self.delta, self.delta, 0.0
        else:
            least, most, pull = 0.0, inradius / 2, self.shrink / inradius
        diameter = self.domain.diameter or most  # a single point, explored from outside
        settings = Settings(diameter, self.horizon or MEMORY, least, most, pull, self._given.get("kappa", -1.0))
        return self_scaling_state(settings, self.domain.centre, w)
