"""What an agent tells its neighbours, and what it makes of their answers: (7).

Each agent adds the change in its own part to what it last heard. Mixing keeps the sum, even over links that fail, so
every agent's view tends to the network's mean (dynamic average consensus). It keeps the sum's rounding errors too. So
an agent whose part was once vastly larger raises an alarm, and all start the sum again in the same round.
"""

import numpy as np

from dpfoa.compiled import allocating_subroutine, subroutine
from dpfoa.methods.model_descent.algebra import dot, put
from dpfoa.methods.model_descent.quadratic import GRADIENT, hessian_start, recentre
from dpfoa.methods.model_descent.screening import PRECISION
from dpfoa.methods.model_descent.state import Pairs
from dpfoa.validation.arguments import Floats

HEADER = 4
RISE, DEVIATION, GAIN, SCALE = range(HEADER)
"""A part begins with the cost's rise since the incumbent, a reading's deviation, what a visit gained, and the cost's
scale. Then come the gradient at the frame's origin, so that the centres need not agree, and the Hessian. A message is
the running sum of the parts, then the centre, the incumbent and the alarm, which are mixed as they are."""

ALARM_PERIODS = 4
"""An alarm is given so many periods to reach every agent, also over links that fail."""


@allocating_subroutine
def part_of(model: Floats, pairs: Pairs, centre: Floats, inputs: int, size: int) -> Floats:
    """An agent's part, of this size, with its header left to fill. The model is used up."""
    back, part = np.zeros(len(centre)), np.zeros(size)
    put(back[:inputs], -1.0, centre)
    recentre(pairs, back, model)
    put(part[HEADER : HEADER + inputs], 1.0, model[GRADIENT:])
    put(part[HEADER + inputs :], 1.0, model[hessian_start(len(centre)) :])
    return part


@allocating_subroutine
def compose(heard: Floats, sent: Floats, part: Floats, centre: Floats, incumbent: Floats) -> None:
    """Turn the last mixed message into the next one to send."""
    for row in range(len(part)):
        heard[row] = heard[row] - sent[row] + part[row]
        sent[row] = part[row]
    put(centre_in(heard, len(incumbent)), 1.0, centre)
    put(incumbent_in(heard, len(incumbent)), 1.0, incumbent)


@subroutine
def check_rounding(heard: Floats, sent: Floats, part: Floats, peak: float, due: bool) -> tuple[float, bool]:
    """When it is due, obey the last alarm and raise the next. Gives the new peak, and whether the sum starts again."""
    size = 0.0
    for number in part:
        size = max(size, abs(number))
    if not due:
        return max(peak, size), False
    alarmed, lost_digits = heard[-1] > 0, size < PRECISION * peak
    if alarmed:
        put(sent, 1.0, heard)  # which cancels all that was heard
    heard[-1] = lost_digits
    return size if lost_digits else max(peak, size), alarmed


@allocating_subroutine
def centre_in(message: Floats, inputs: int) -> Floats:
    return message[-1 - 2 * inputs : -1 - inputs]


@allocating_subroutine
def incumbent_in(message: Floats, inputs: int) -> Floats:
    return message[-1 - inputs : -1]


@allocating_subroutine
def network_model(heard: Floats, pairs: Pairs, centre: Floats) -> tuple[Floats, Floats]:
    """The network's gradient at the centre, and its Hessian. ``pairs`` and ``centre`` are those of the inputs alone."""
    q = len(centre)
    gradient, hessian = np.empty(q), np.zeros((q, q))
    for e in range(len(pairs)):
        hessian[pairs[e, 0], pairs[e, 1]] = hessian[pairs[e, 1], pairs[e, 0]] = heard[HEADER + q + e]
    for a in range(q):
        gradient[a] = heard[HEADER + a] + dot(hessian[a], centre)
    return gradient, hessian
