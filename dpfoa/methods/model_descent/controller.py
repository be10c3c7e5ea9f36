"""Model descent as a controller."""

import math
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.methods.controller import Controller, Work
from dpfoa.methods.model_descent.message import CONTEXT
from dpfoa.methods.model_descent.state import ModelState, model_state
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.box import Box
from dpfoa.problem.network.weights import Network
from dpfoa.problem.scenario import Scenario
from dpfoa.validation.arguments import Floats, array, real_array


class ModelDescent(Controller):
    """Each agent fits a quadratic to its own measurements, shares it, and explores only as much as it is unsure.

    There is nothing to tune, and neither the cost's units nor any input's matter. No regret bound covers it.

    Args:
        domain: the set that inputs must stay in.
        network: who talks to whom.
        horizon: not needed: it changes nothing.
        seed: of the exploration; or several seeds, to run side by side.
        start: the first input, one point or one for each agent; by default the domain's centre. It may be on the
            boundary.
        max_move: the most that each input may change in a round, in its own units. One number serves all inputs, and
            ``inf`` leaves one free.
        context: the usual range of the quantities that ``ask`` will be given, such as a load.

    >>> import dpfoa
    >>> controller = ModelDescent(dpfoa.Box(0, 100), dpfoa.Network([[1.0]]))
    >>> for target in [20] * 50 + [70] * 50:
    ...     inputs = controller.ask()
    ...     controller.tell((inputs[:, 0] - target) ** 2)
    >>> controller.best.round()
    array([[70.]])
    """

    takes_constraints = True

    def __init__(
        self,
        domain: Domain,
        network: Network,
        horizon: int | None = None,
        seed: int | Sequence[int] = 0,
        *,
        start: ArrayLike | None = None,
        max_move: ArrayLike | None = None,
        context: Box | None = None,
    ) -> None:
        self.max_move = real_array("max_move", math.inf if max_move is None else max_move)
        if not (self.max_move > 0).all():
            raise InputError("max_move must be above 0; to hold an input still, give it equal bounds")
        if context is not None and not (isinstance(context, Box) and (context.lower < context.upper).all()):
            raise InputError("context must be a dpfoa.Box with each lower bound below its upper bound")
        self.context = context
        super().__init__(domain, network, horizon, seed, start=start)

    @classmethod
    def for_scenario(cls, scenario: Scenario, seeds: Sequence[int], /, **options: Any) -> Self:
        if options.get("context") is not None:
            raise InputError("a scenario measures no context: give one to ask, in a loop of your own")
        return super().for_scenario(scenario, seeds, **options)

    def begin(self, w: Floats) -> ModelState:
        p, agents = self.domain.dim, self.network.size
        if self.max_move.shape not in ((), (1,), (p,)):
            raise InputError(f"max_move must be one number or {p}, one for each input, not {self.max_move.shape}")
        period = 5 if agents == 1 else max(5, math.ceil(6 / (1 - self.network.sigma2)))
        context = 0 if self.context is None else self.context.dim
        state = model_state(self.domain, agents, period, w, np.resize(self.max_move, p), self.constraint_count, context)
        if self.pending is not None:  # the constraints became known between the first ask and its tell
            state.points[:, CONTEXT] = self.state.points[:, CONTEXT]
        return state

    def directions(self, rounds: int) -> Floats:
        return self.streams.take(rounds)

    def work(self, rounds: int) -> Work:
        return Work(rounds, projections=0, numbers_sent=rounds * len(self.state.message))

    def ask(self, context: ArrayLike | None = None) -> Floats:
        """(n, p): the inputs u_t. Until ``tell`` ends the round, asking again gives the same ones.

        Args:
            context: (n, c): what each agent has just measured of the c quantities in the constructor's ``context``.
        """
        if self.context is None and context is not None:
            raise InputError("ask takes a context only if ModelDescent is built with its range: context=dpfoa.Box(...)")
        if self.context is not None and self.pending is None:
            if context is None:
                raise InputError("this controller was built with a context, so ask needs it in every round")
            box, values = self.context, array("context", context, (self.lanes, self.context.dim))
            self.state.points[:, CONTEXT, -box.dim :] = (values - box.centre) / (box.upper - box.lower)
        return super().ask()
