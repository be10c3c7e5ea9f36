"""Late and missing readings, for every preset. They come only through ``tell``, so no compiled state knows of them."""

from typing import NamedTuple

import numpy as np

from dpfoa.methods.anti_windup.fixed_steps import BackCalculationState
from dpfoa.methods.anti_windup.guaranteed import GuaranteedState
from dpfoa.methods.anti_windup.self_scaling import SelfScalingState
from dpfoa.methods.intake import Mask
from dpfoa.validation.arguments import Floats

State = BackCalculationState | GuaranteedState | SelfScalingState


class Gaps(NamedTuple):
    """What an epoch is still waiting for."""

    directions: Floats  # (delay, p, lanes): the v of each round whose reading has not come yet
    unheard: Mask  # the lanes that have had no reading at all

    def swap_direction(self, t: int, v: Floats, state: State) -> Floats:
        """Keep round t's direction, and return the one that this round's reading belongs to."""
        if not len(self.directions):
            return v
        row = self.directions[t % len(self.directions)]
        earlier = row.copy()
        row[:] = v * (state.delta > 0) if isinstance(state, SelfScalingState) else v  # it starts without exploring
        return earlier

    def fill(self, first: bool, cost: Floats, missing: Mask, state: State) -> None:
        """Make the estimate (6) zero where a reading is missing, or where it has no earlier one to be compared with."""
        if not np.count_nonzero(missing | self.unheard):
            return
        told = cost.copy()
        if isinstance(state, GuaranteedState):
            state.keeper.penalise(cost, told)
            state = state.descent
        reference = state.baseline if isinstance(state, SelfScalingState) else state.last_cost
        np.copyto(reference, told, where=self.unheard & ~missing)
        np.copyto(cost, reference, where=missing)
        self.unheard[:] = missing & (self.unheard | first)
