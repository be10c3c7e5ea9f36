"""Model descent as a controller."""

import math
from collections.abc import Sequence
from os import PathLike
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.methods.controller import Controller, Work
from dpfoa.methods.intake import Mask
from dpfoa.methods.model_descent import diagnosis, fallback
from dpfoa.methods.model_descent.adjusting import carry_over
from dpfoa.methods.model_descent.round import ModelState
from dpfoa.methods.model_descent.screening import CONTEXT_RANGES, SET_ASIDE
from dpfoa.methods.model_descent.start import first_state
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.methods.model_descent.upgrade import from_version_0
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.box import Box
from dpfoa.problem.network.weights import Network
from dpfoa.problem.scenario import Scenario
from dpfoa.validation.arguments import Floats, array, real_array, whole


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
        delay: what is told in round t was measured at the inputs of round t - delay. What is told in the first
            ``delay`` rounds is ignored.

    >>> import dpfoa
    >>> controller = ModelDescent(dpfoa.Box(0, 100), dpfoa.Network([[1.0]]))
    >>> for target in [20] * 50 + [70] * 50:
    ...     inputs = controller.ask()
    ...     controller.tell((inputs[:, 0] - target) ** 2)
    >>> controller.best.round()
    array([[70.]])
    """

    takes_constraints = takes_missing = takes_applied = True
    state_version = 1

    tuning = Tuning()
    """The method's constants. To study one, replace this in a subclass: nothing is compiled again."""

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
        delay: int = 0,
    ) -> None:
        self.max_move = _positive_moves(math.inf if max_move is None else max_move)
        if context is not None and not (isinstance(context, Box) and (context.lower < context.upper).all()):
            raise InputError("context must be a dpfoa.Box with each lower bound below its upper bound")
        self.context = context
        self.reading_delay = whole("delay", delay, least=0)
        super().__init__(domain, network, horizon, seed, start=start)

    @classmethod
    def for_scenario(cls, scenario: Scenario, seeds: Sequence[int], /, **options: Any) -> Self:
        if options.get("context") is not None:
            raise InputError("a scenario measures no context: give one to ask, in a loop of your own")
        if options.get("delay"):
            raise InputError("a scenario's readings are never late: give delay in a loop of your own")
        return super().for_scenario(scenario, seeds, **options)

    def begin(self, w: Floats) -> ModelState:
        p, agents = self.domain.dim, self.network.size
        if self.max_move.shape not in ((), (1,), (p,)):
            raise InputError(f"max_move must be one number or {p}, one for each input, not {self.max_move.shape}")
        # Mixing for so long leaves e^-6 of a disagreement. At least 5, so that visits take at most a fifth of the time.
        mixing_rounds = 5 if agents == 1 else max(5, math.ceil(6 / (1 - self.network.sigma2)))
        state = first_state(
            self.domain,
            w,
            agents=agents,
            period=mixing_rounds + self.reading_delay,
            max_move=np.resize(self.max_move, p),
            constraints=self.constraint_count,
            context=0 if self.context is None else self.context.dim,
            delay=self.reading_delay,
            tuning=self.tuning,
        )
        if self.pending is not None:  # the constraints became known between the first ask and its tell
            state.context[:] = self.state.context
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
            self.state.context[:] = ((values - box.centre) / (box.upper - box.lower)).clip(
                -CONTEXT_RANGES, CONTEXT_RANGES
            )
        return super().ask()

    def take_readings(self, cost: Floats, missing: Mask, applied: Floats | None) -> None:
        if diagnosis.is_due(self.round) and not self.reading_delay:
            diagnosis.warn_if_late(self._history.arrays(), self.state.frame)
        state = self.state
        state.missing[:] = missing
        if applied is not None:
            state.regions["strayed"][(applied != state.u).any(axis=0)] = state.delay + 1
            far = np.linalg.norm(state.frame.inward @ (applied - state.u), axis=0) > self.tuning.least_radius
            stage = state.trials["stage"]
            stage[far & (stage == fallback.GOING)] = fallback.AWAY  # it would never arrive
            state.u[:] = applied
        super().take_readings(cost, missing, None)

    @property
    def readings_set_aside(self) -> Mask:
        return SET_ASIDE[self.state.filters.status["verdict"][:, 0]]

    @property
    def best_uncertainty(self) -> Floats:
        return diagnosis.uncertainty(self.state)

    def carry_over(self, before: Self, max_move: ArrayLike | None, constraints: list[int | None]) -> ModelState:
        if max_move is not None:
            self.max_move = _positive_moves(max_move)
        return carry_over(before.state, self.begin, None if self.domain is before.domain else self.domain, constraints)

    def saved_settings(self) -> dict[str, Any]:
        return super().saved_settings() | {"max_move": self.state.max_move}

    def restore(self, path: str | PathLike[str]) -> None:
        super().restore(path)
        self.state.tuning[0] = tuple(self.tuning)  # they belong to the code, not to what was learnt

    def upgrade_saved(self, version: int, arrays: dict[str, Any], settings: dict[str, Any]) -> None:
        from_version_0(self.state, arrays, settings)


def _positive_moves(max_move: ArrayLike) -> Floats:
    moves = real_array("max_move", max_move)
    if not (moves > 0).all():
        raise InputError("max_move must be above 0; to hold an input still, give it equal bounds")
    return moves
