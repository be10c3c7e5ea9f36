"""The guaranteed preset's options, around the one recursion of ``fixed_steps``: holds, few messages and rounding."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dpfoa.algorithm import add_scaled
from dpfoa.compiled import compiled_methods, kernel
from dpfoa.errors import InputError
from dpfoa.methods.anti_windup.fixed_steps import BackCalculationState, pace
from dpfoa.methods.anti_windup.keeping import Keeper
from dpfoa.problem.plants.bank import assign
from dpfoa.problem.settling import hold_for_decay
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, choice, flag, whole


class Schedule(NamedTuple):
    """The recursion takes a step every ``hold`` rounds, and mixes in every ``block``-th step."""

    hold: int
    block: int
    grid: float  # what z is rounded to, or 0: about as far as it moves between exchanges


@dataclass(frozen=True)
class Timing:
    """The arguments of ``AntiWindupDPFOA`` that say when to measure and what to send."""

    messages: str = "every-round"
    rounding: str | None = None
    epochs: bool = False
    hold: int | Callable[[int], int] | None = None
    decay: float | None = None

    def __post_init__(self) -> None:
        choice("messages", self.messages, ("every-round", "few"))
        flag("epochs", self.epochs)
        if self.rounding is not None:
            choice("rounding", self.rounding, ("changes", "values"))
        if self.hold is not None and self.decay is not None:
            raise InputError("give hold or decay, not both: decay is there to choose the hold")
        if isinstance(self.hold, str) and self.hold == "auto":
            raise InputError("hold='auto' needs a scenario: give decay, or hold=dpfoa.hold_for_plants(scenario)")

    def schedule(self, horizon: int, path_length: float) -> Schedule:
        """For a run, or an epoch, of this many rounds."""
        hold = self.hold(horizon) if callable(self.hold) else self.hold
        if hold is None:
            hold = 1 if self.decay is None else hold_for_decay(self.decay, horizon)
        hold = whole("hold", hold, most=limits.HOLD)
        steps = math.ceil(horizon / hold)
        k = pace(steps, path_length)
        block = math.ceil(math.sqrt(steps / (1 + path_length))) if self.messages == "few" else 1  # 1/k^2, rounded up
        return Schedule(hold, block, (k if self.messages == "few" else k**2) if self.rounding else 0.0)


@compiled_methods
class Post(NamedTuple):
    """Messages of whole numbers. An agent adds to its exact value the mix of the rounded values, less its own
    rounded value, so rounding never moves the network's mean."""

    unit: float  # the grid, in the units of d
    changes: bool  # whether a message is the change since the last one
    known: Floats  # the value that neighbours already have, in units
    lead: Floats  # the mix of those values, less the agent's own
    sent: Floats
    bits: Floats  # sent so far to each neighbour, one number a lane

    def deliver(self, message: Floats, links: Exchange, mixed: Floats) -> None:
        """Fill ``mixed``, by one exchange of whole numbers."""
        _encode(self.unit, message, self.known, self.sent, self.bits)
        links.mix(self.sent, mixed)
        add_scaled(mixed, -1.0, self.sent, mixed)
        add_scaled(mixed, 1.0, self.lead, mixed)
        if self.changes:
            add_scaled(self.known, 1.0, self.sent, self.known)
            assign(mixed, self.lead)
        add_scaled(message, self.unit, mixed, mixed)


@kernel
def _encode(unit: float, message: Floats, known: Floats, sent: Floats, bits: Floats) -> None:
    """Round, and count the bits of the exponential Golomb code: 1 for 0, 3 for +-1, 5 up to +-3, 7 up to +-7."""
    for k in range(message.shape[0]):
        for i in range(message.shape[1]):
            sent[k, i] = np.rint(message[k, i] / unit) - known[k, i]
            bits[i] += 1 + 2 * math.frexp(sent[k, i])[1]


@compiled_methods
class GuaranteedState(NamedTuple):
    """The recursion's state, with what its options need."""

    descent: BackCalculationState
    schedule: Schedule
    post: Post
    keeper: Keeper
    w: Floats  # the array descent.w itself, unless the safe mode draws it back
    v: Floats  # the directions of this hold
    holding: Floats  # one number: 1 if this round goes on with a hold, 0 if it starts one

    def explore(self, v: Floats, u: Floats) -> None:
        add_scaled(self.w, self.descent.steps.delta, self.v if self.holding[0] else v, u)

    def observe(self, constraints: Floats) -> None:
        assign(constraints, self.keeper.values)

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        descent, (hold, block, grid) = self.descent, self.schedule
        if not self.holding[0]:
            assign(v, self.v)
        self.holding[0] = t % hold != 0
        if self.holding[0]:
            return
        step = t // hold
        self.keeper.penalise(cost, self.keeper.told)
        descent.write_message(step, self.v, self.keeper.told)
        if step % block:
            assign(descent.message, descent.mixed)
        elif grid:
            self.post.deliver(descent.message, links, descent.mixed)
        else:
            links.mix(descent.message, descent.mixed)
        descent.take_step(step, domain)
        if len(self.keeper.values):
            self.keeper.react(descent.w, self.w)
            self.keeper.penalise(cost, descent.last_cost)  # so that (6) takes the difference of one function


def guaranteed_state(
    descent: BackCalculationState, schedule: Schedule, rounding: str | None, keeper: Keeper, bits: Floats
) -> GuaranteedState:
    """The state at the start of an epoch, in which ``bits`` have been sent so far."""
    known, lead, sent, v = np.zeros((4, *descent.w.shape))
    post = Post(2 * schedule.grid / descent.steps.eta, rounding == "changes", known, lead, sent, bits)
    w = descent.w.copy() if keeper.refuge.size else descent.w
    return GuaranteedState(descent, schedule, post, keeper, w, v, np.zeros(1))
