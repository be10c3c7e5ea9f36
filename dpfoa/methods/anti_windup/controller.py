"""The anti-windup variant as a controller: which steps it runs with. It is this project's, not the paper's."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields, replace
from functools import partial
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.methods.anti_windup.fixed_steps import (
    AntiWindupSteps,
    BackCalculationState,
    back_calculation_state,
    guaranteed_steps,
    pace,
    proved_steps,
)
from dpfoa.methods.anti_windup.gaps import Gaps, State
from dpfoa.methods.anti_windup.guaranteed import GuaranteedState, Schedule, Timing, guaranteed_state
from dpfoa.methods.anti_windup.keeping import Keeping
from dpfoa.methods.anti_windup.self_scaling import SelfScalingState, Settings, self_scaling_state
from dpfoa.methods.controller import Controller, Work
from dpfoa.methods.intake import Mask
from dpfoa.methods.options import given_steps
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.network.weights import Network
from dpfoa.problem.scenario import Scenario
from dpfoa.problem.settling import hold_for_plants
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, choice, flag, number, whole

MEMORY = 1_000_000
"""Without a horizon, the self-scaling preset's steps stop shrinking after this many rounds, so it keeps tracking."""


class AntiWindupDPFOA(Controller):
    """DPFOA whose dual variable cannot wind up, so that it follows an optimum that moves.

    Args:
        domain: the set that inputs must stay in.
        network: who talks to whom.
        horizon: the number of rounds that the steps are set for; rounds may go on past it. The ``proved`` preset needs
            it. Without it the ``guaranteed`` preset runs in epochs of 1, 2, 4, ... rounds.
        seed: of the exploration; or several seeds, to run side by side.
        preset: "default" is the self-scaling preset: it sets its own steps as it runs, whatever the units, and no
            regret bound covers it. "guaranteed" has the fixed steps of the O(T^(3/4) (1 + P)^(1/4)) bound, and
            "proved" those of the O(T^(4/5) (1 + P)^(1/5)) bound.
        path_length: the P of those bounds: how far the optimum travels in all. If not given it is taken as 0, and the
            bound is then linear in the true P.
        start: w_1, one point or one for each agent; by default the domain's centre.
        shrink: keep w in the shrunk set of Remark II.4, so that every input is feasible.
        delay: what is told in round t was measured at the inputs of round t - delay. What is told in the first
            ``delay`` rounds, of the run or of an epoch, is ignored.
        delta: a fixed distance between w and the inputs, in the inputs' units.
        kappa: the back-calculation gain, from 0 to 1.
        eta: the weight of the dual variable in (9). Giving it fixes all steps, so it needs delta and kappa too,
            unless a preset supplies them. With kappa = 0 this is the paper's algorithm.
        rho: the weight of the newest estimate in (7), with fixed steps only; 1 if not given.
        sigma: the step of (11), with fixed steps only. If neither given nor preset, the paper's 1/sqrt(t).
        messages: "every-round", or "few" for at most sqrt(T (1 + P)) exchanges, or 3.5 times that in epochs.
            This and all the arguments below belong to the ``guaranteed`` preset.
        rounding: send whole numbers on a grid: "changes" since the last message, a few bits each, or the "values"
            themselves, which links that fail need.
        epochs: run in epochs even though there is a horizon.
        hold: keep each input for this many rounds, and learn from the last of them. It may be a function of the
            horizon, or "auto" for ``run`` to choose it from the scenario's plants.
        decay: choose the hold for a plant whose transients shrink by this factor a round.
        limit_mode: how constraints are kept: "exact" or "noisy" for such measurements, or "safe" for an agent never to
            break its own, which needs exact measurements, ``margin`` and ``constraint_slope``.
        penalty: the cost of a unit of excess; by default 2 n cost_slope diameter / margin, with n + 2 for n if safe.
        cost_slope: a Lipschitz constant of the costs in the input; 1 if not given.
        margin: how far below 0 some input keeps every constraint; 1 if not given. If safe, ``start`` must do so.
        constraint_slope: a Lipschitz constant of the constraints in the input, for the safe mode.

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

    takes_missing = True
    state_version = 1

    _schedule = Schedule(hold=1, block=1, grid=0.0)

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
        delay: int = 0,
        delta: float | None = None,
        kappa: float | None = None,
        eta: float | None = None,
        rho: float | None = None,
        sigma: float | None = None,
        messages: str = "every-round",
        rounding: str | None = None,
        epochs: bool = False,
        hold: int | Callable[[int], int] | None = None,
        decay: float | None = None,
        limit_mode: str = "exact",
        penalty: float | None = None,
        cost_slope: float | None = None,
        margin: float | None = None,
        constraint_slope: float | None = None,
    ) -> None:
        self.preset = choice("preset", preset, ("default", "guaranteed", "proved"))
        self.shrink = flag("shrink", shrink)
        self.reading_delay = whole("delay", delay, least=0)
        self._given = given_steps(AntiWindupSteps, delta=delta, kappa=kappa, eta=eta, rho=rho, sigma=sigma)
        self.path_length = 0.0 if path_length is None else number("path_length", path_length, zero=True)
        self._timing = Timing(messages, rounding, epochs, hold, decay)
        self._keeping = Keeping(limit_mode, penalty, cost_slope, margin, constraint_slope)
        self._check_options(horizon, path_length)
        self.takes_constraints, self.needs_constraints = preset == "guaranteed", self._keeping != Keeping()
        self._in_epochs = preset == "guaranteed" and (horizon is None or epochs)
        super().__init__(domain, network, horizon, seed, start=start)

    @classmethod
    def for_scenario(cls, scenario: Scenario, seeds: Sequence[int], /, **options: Any) -> Self:
        if options.get("delay"):
            raise InputError("a scenario's readings are never late: delay is for a loop of your own, with ask and tell")
        if isinstance(options.get("hold"), str) and options["hold"] == "auto":
            options["hold"] = partial(hold_for_plants, scenario)
        controller = super().for_scenario(scenario, seeds, **options)
        if controller._timing.rounding == "changes" and scenario.link_loss:
            raise InputError("a lost change would never be made up for: with link_loss, use rounding='values'")
        controller._keeping.check(scenario, controller.w)
        return controller

    @classmethod
    def steps_to_tune(cls, scenario: Scenario) -> AntiWindupSteps:
        """Where ``tune`` starts: the steps of the ``proved`` preset.

        Args:
            scenario: the problem, with its horizon.
        """
        return proved_steps(scenario.horizon, 0.0, scenario.domain.inradius)

    def begin(self, w: Floats) -> State:
        if "delta" not in self._given and not self.domain.inradius:
            raise InputError("the domain's inradius is 0, so no exploration fits in it: give delta and shrink=False")
        limits.require_at_most("delay x agents x inputs", self.reading_delay * w.size, limits.ARRAY_NUMBERS)
        self.side_state = Gaps(np.zeros((self.reading_delay, *w.shape)), np.zeros(self.lanes, bool))
        if self.preset == "guaranteed":
            return self._begin_guaranteed(w)
        if self.preset == "proved" or "eta" in self._given:
            return self._begin_fixed_steps(w)
        return self._begin_self_scaling(w)

    def take_readings(self, cost: Floats, missing: Mask, applied: Floats | None) -> None:
        v = self.side_state.swap_direction(self.epoch_round, self.pending, self.state)
        t = self.epoch_round - self.reading_delay
        if t >= 1:  # or else the reading belongs to an earlier epoch, which had other steps
            self.side_state.fill(t <= self.rounds_held, cost, missing, self.state)
            self.state.update(t, v, cost, self.links, self.oracle)

    def work(self, rounds: int) -> Work:
        updates = sum(steps for steps, _ in self._steps_taken(rounds))
        return Work(updates, projections=0, numbers_sent=self.exchanges(rounds) * self._message_length)

    def exchanges(self, rounds: int) -> int:
        return sum(steps // schedule.block for steps, schedule in self._steps_taken(rounds))

    def silent_rounds(self, first: int) -> int:
        return -first % (self._schedule.hold * self._schedule.block)

    def saved_settings(self) -> dict[str, Any]:
        options = {"preset": self.preset, **vars(self._keeping)}
        if self._keeping.limit_mode == "safe":
            options["safe start"] = self.state.keeper.refuge
        return options | super().saved_settings()

    def upgrade_saved(self, version: int, arrays: dict[str, Any], settings: dict[str, Any]) -> None:
        arrays |= {f"side.{name}": fresh for name, fresh in self.side_state._asdict().items()}
        if "stride" in arrays:
            arrays |= {"step_length": arrays["stride"], "fluctuation": arrays["wander"]}
        if "keeper.refuge" in arrays:
            settings["safe start"] = arrays["keeper.refuge"]

    @property
    def bits_sent(self) -> Floats:
        """(n,): the bits that each agent has sent to each neighbour: 64 a number, or a rounded number's code length."""
        if self._timing.rounding:
            return self.state.post.bits.copy()
        return np.full(self.lanes, 64.0 * self.work(self.round - 1).numbers_sent)

    @property
    def _message_length(self) -> int:
        return self.domain.dim + (self.steps is None)

    def _check_options(self, horizon: int | None, path_length: float | None) -> None:
        given = self._given
        if self.preset != "guaranteed":
            for options in (self._timing, self._keeping):
                for field in fields(options):
                    if getattr(options, field.name) != field.default:
                        raise InputError(f"{field.name} belongs to preset='guaranteed'")
        safe, holds = self._keeping.limit_mode == "safe", (self._timing.hold, self._timing.decay) != (None, None)
        if safe and holds:
            raise InputError("the safe mode needs settled measurements, so it takes neither hold nor decay")
        if self.reading_delay and safe:
            raise InputError("the safe mode must answer each reading before its next input, so it takes no delay")
        if self.reading_delay and holds:
            raise InputError("give delay or a hold, not both: a hold that is longer by the delay covers it")
        if self.preset == "proved" and horizon is None:
            raise InputError("the proved preset needs a horizon; the other presets need none")
        if self.preset != "default":
            return
        if path_length is not None:
            raise InputError("path_length belongs to preset='proved' or preset='guaranteed'")
        if "eta" not in given and given.keys() & {"rho", "sigma"}:
            raise InputError("rho and sigma belong to fixed steps: give eta too, or use preset='proved'")
        if "eta" in given and not given.keys() >= {"delta", "kappa"}:
            raise InputError("eta fixes the steps, so give delta and kappa too, or use preset='proved'")

    def _epochs(self, rounds: int) -> Iterator[tuple[int, Schedule]]:
        """The epochs of a run of this many rounds: how much of each is run, and its schedule."""
        if not self._in_epochs:
            yield rounds, self._schedule
            return
        for epoch in range(int(rounds).bit_length()):
            yield min(2**epoch, rounds + 1 - 2**epoch), self._timing.schedule(2**epoch, self.path_length)

    def _steps_taken(self, rounds: int) -> Iterator[tuple[int, Schedule]]:
        for length, schedule in self._epochs(rounds):
            yield max(length - self.reading_delay, 0) // schedule.hold, schedule

    def _begin_fixed_steps(self, w: Floats) -> BackCalculationState:
        if self.horizon is not None and self.preset == "proved":
            self.steps = proved_steps(self.horizon, self.path_length, self.domain.inradius)._replace(**self._given)
        else:
            self.steps = AntiWindupSteps(**{"rho": 1.0, "sigma": 0.0, **self._given})
        self.confine(self.steps.delta, self.shrink)
        return back_calculation_state(self.steps, self.domain.free_dim, w)

    def _begin_guaranteed(self, w: Floats) -> BackCalculationState | GuaranteedState:
        length = 2**self.epoch if self._in_epochs or self.horizon is None else self.horizon
        self.epoch_length = length if self._in_epochs else None
        self._schedule = self._timing.schedule(length, self.path_length)
        self.rounds_held = self._schedule.hold
        steps = guaranteed_steps(math.ceil(length / self.rounds_held), self.path_length, self.domain.inradius)
        # If a hold grows fast enough to widen delta, the w of the last epoch could explore outside the set.
        before = self._epochs(2**self.epoch - 1) if self.epoch else ()
        paces = (pace(math.ceil(rounds / schedule.hold), self.path_length) for rounds, schedule in before)
        delta = min(steps.delta, self._keeping.widest_delta, *paces)
        self.steps = steps._replace(delta=delta)._replace(**self._given)
        self.confine(self.steps.delta, self.shrink)
        earlier = getattr(self, "state", None)
        if earlier is not None and self._keeping.limit_mode == "safe":
            w = earlier.keeper.refuge.copy()
        descent = back_calculation_state(self.steps, self.domain.free_dim, w)
        if not (self.needs_constraints or self.constraint_count or replace(self._timing, epochs=False) != Timing()):
            return descent
        keeper = self._keeping.keeper(descent, self.constraint_count, self.network.size, self.domain.diameter)
        bits = earlier.post.bits.copy() if isinstance(earlier, GuaranteedState) else np.zeros(self.lanes)
        return guaranteed_state(descent, self._schedule, self._timing.rounding, keeper, bits)

    def _begin_self_scaling(self, w: Floats) -> SelfScalingState:
        self.steps, inradius = None, self.domain.inradius
        if "delta" in self._given:
            self.confine(self._given["delta"], self.shrink)
            least, most, pull = self.delta, self.delta, 0.0
        else:
            least, most, pull = 0.0, inradius / 2, self.shrink / inradius
        diameter = self.domain.diameter or most  # a single point, explored from outside
        settings = Settings(diameter, self.horizon or MEMORY, least, most, pull, self._given.get("kappa", -1.0))
        return self_scaling_state(settings, self.domain.centre, w)
