"""A way back for an agent that a faulty sensor has led astray: rule (10).

The incumbent is the best centre so far. If the cost has risen since, either the plant changed or the agent is lost. A
visit tells which, as it compares the two places at one time. After enough better readings there, the agent moves back.
"""

from dpfoa.compiled import subroutine
from dpfoa.methods.model_descent.algebra import clip, put
from dpfoa.methods.model_descent.state import Incumbent
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.validation.arguments import Floats

AWAY, GOING, WAITING, MEASURED = range(4)
"""The stages of a visit. It waits for its reading if that comes late."""

RECALL_PERIODS = 20
"""So often an older incumbent is tried, as a fault that read too low may have displaced a good one."""


@subroutine
def should_return(
    incumbent: Incumbent, centre: Floats, cost: float, rise: float, gain: float, deviation: float, tuning: Tuning
) -> bool:
    """Once a period: weigh the last visit, or call for one, or make the centre the incumbent.

    ``cost`` is the agent's own at the centre. ``rise``, ``gain`` and ``deviation`` are the network's means.
    """
    trial = incumbent.trial
    trial.deviation = trial.deviation or deviation
    if trial.stage == MEASURED:
        trial.evidence += clip(gain / deviation, tuning.outlier) - 0.5
        trial.stage, trial.gain = AWAY, 0.0
    elif rise > tuning.visit * deviation:
        trial.stage = GOING
    if trial.evidence > tuning.outlier:
        trial.evidence = 0.0
        return True
    if trial.evidence < -1 or rise < -deviation:
        put(incumbent.point, 1.0, centre)
        trial.evidence, trial.cost, trial.deviation = 0.0, cost, deviation
    elif not trial.evidence and rise < deviation < tuning.outlier * trial.deviation:  # as good, and no harder to tell
        put(incumbent.point, 1.0, centre)
    return False


@subroutine
def recall(incumbent: Incumbent, centre: Floats, cost: float) -> None:
    """The former incumbent gets another trial, and the centre will get the next."""
    put(incumbent.point, 1.0, incumbent.former)
    put(incumbent.former, 1.0, centre)
    trial = incumbent.trial
    trial.cost, trial.former_cost, trial.evidence = trial.former_cost, cost, 0.0
