"""The paper's algorithm as a controller: its step sizes, its shrunk set and its doubling trick."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from numpy.typing import ArrayLike

from dpfoa.algorithm import State, initial_state
from dpfoa.errors import InputError
from dpfoa.methods.controller import Controller
from dpfoa.methods.options import Fraction, Gain, Radius, given_steps
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.network.weights import Network
from dpfoa.step_sizes import Steps, theorem_steps
from dpfoa.validation.arguments import Floats, flag

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario


class AllowedSteps(NamedTuple):
    """The range of each step."""

    rho: Fraction
    eta: Gain
    delta: Radius


class DPFOA(Controller):
    """Algorithm 1, as printed.

    Args:
        domain: the set that inputs must stay in.
        network: who talks to whom.
        horizon: the T in Theorem III.1's step sizes; rounds may go on past it. With None, the doubling trick of Remark
            III.2 restarts the algorithm after 1, 2, 4, ... rounds, and its delta is at most half the inradius.
        seed: of the exploration.
        start: w_1, one point or one for each agent; by default the domain's centre.
        shrink: keep w in the shrunk set of Remark II.4, so that every input is feasible.
        rho: the momentum weight of (7), in place of Theorem III.1's.
        eta: the weight of the dual variable in (9), likewise. ``remark_eta`` gives Remark III.1's.
        delta: the exploration radius of (12), likewise.

    >>> import dpfoa
    >>> controller = DPFOA(dpfoa.Box(-1, 1), dpfoa.Network([[1.0]]), horizon=5000, delta=0.1, eta=0.02)
    >>> for _ in range(5000):
    ...     inputs = controller.ask()
    ...     controller.tell((inputs[:, 0] - 0.5) ** 2)
    >>> controller.w.round(1)
    array([[0.5]])
    """

    state: State

    def __init__(
        self,
        domain: Domain,
        network: Network,
        horizon: int | None = None,
        seed: int | Sequence[int] = 0,
        *,
        start: ArrayLike | None = None,
        shrink: bool = True,
        rho: float | None = None,
        eta: float | None = None,
        delta: float | None = None,
    ) -> None:
        self.shrink = flag("shrink", shrink)
        self._given = given_steps(AllowedSteps, eta=eta, delta=delta, rho=rho)
        super().__init__(domain, network, horizon, seed, start=start)

    @classmethod
    def steps_to_tune(cls, scenario: "Scenario") -> AllowedSteps:
        """Where ``tune`` starts: Theorem III.1's steps, even if its delta does not fit the set.

        Args:
            scenario: the problem, with its horizon.
        """
        return AllowedSteps(*cls.usual_steps(scenario.horizon))

    @classmethod
    def usual_steps(cls, horizon: int) -> Steps:
        """The steps to use where none are given: Theorem III.1's.

        Args:
            horizon: the number of rounds, of the run or of the epoch.
        """
        return theorem_steps(horizon)

    def begin(self, w: Floats) -> State:
        steps = self.usual_steps(self.horizon or 2**self.epoch)
        if self.horizon is None:
            self.epoch_length = 2**self.epoch
            if self.shrink and self.domain.inradius:  # a short epoch's delta is near 1, whatever the domain's size
                steps = steps._replace(delta=min(steps.delta, self.domain.inradius / 2))
        self.steps = steps._replace(**self._given)
        try:
            self.confine(self.steps.delta, self.shrink)
        except InputError as error:
            if "delta" in self._given or steps.delta != theorem_steps(self.horizon or 1).delta:
                raise
            raise InputError(f"{error}. That delta is Theorem III.1's T^(-1/10); set a smaller one") from None
        return initial_state(self.steps, self.domain.free_dim, w)
