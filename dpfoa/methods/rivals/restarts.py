"""The paper's algorithm, restarted at a fixed period: the usual way to make a static method follow change.

The device is that of O. Besbes, Y. Gur and A. Zeevi, "Non-stationary Stochastic Optimization", arXiv:1307.5449.
"""

from typing import NamedTuple

from dpfoa.algorithm import State, initial_state
from dpfoa.methods.options import Fraction, Gain, Radius
from dpfoa.methods.rivals.base import Rival, centred_dual
from dpfoa.step_sizes import Steps, theorem_steps
from dpfoa.validation.arguments import Floats


class RestartSteps(NamedTuple):
    rho: Fraction
    eta: Gain
    delta: Radius
    period: int


class RestartedDPFOA(Rival):
    """Every ``period`` rounds (T^(2/3)), Algorithm 1 begins again from its w, with a = 0 and t = 1.

    Its regulariser is centred on the set, so that the origin does not matter. Its arguments are those of ``Rival``.
    ``rho``, ``eta`` and ``delta`` default to Theorem III.1's for one period, with delta at most half the inradius.
    """

    step_type = RestartSteps

    def default_steps(self, horizon: int) -> RestartSteps:
        period = self._given.get("period", round(horizon ** (2 / 3)))
        rho, eta, delta = theorem_steps(period)
        return RestartSteps(rho, eta, min(delta, self.domain.inradius / 2), period)

    def first_state(self, w: Floats) -> State:
        self.epoch_length = self.steps.period
        state = initial_state(Steps(*self.steps[:3]), self.domain.free_dim, w)
        return state._replace(d=centred_dual(self.domain, self.steps.eta, self.lanes))
