"""The step sizes that the paper prescribes."""

import math
from typing import NamedTuple

from dpfoa.validation.arguments import number, whole


class Steps(NamedTuple):
    """The momentum weight of (7), the weight of the dual variable in (9), and the exploration radius of (12)."""

    rho: float
    eta: float
    delta: float


def theorem_steps(horizon: int) -> Steps:
    """Theorem III.1's choice.

    Args:
        horizon: the number of rounds T.

    >>> [round(step, 4) for step in theorem_steps(10_000)]
    [0.0251, 0.001, 0.3981]
    """
    T = float(whole("horizon", horizon))
    return Steps(rho=T**-0.4, eta=T**-0.75, delta=T**-0.1)


def remark_eta(horizon: int, agents: int, sigma2: float, diameter: float, beta: float) -> float:
    """Remark III.1's eta, under which Lemma III.5's condition holds.

    Args:
        horizon: the number of rounds T.
        agents: their number n.
        sigma2: the second largest singular value of the network's weights.
        diameter: of the set.
        beta: a bound on the gradient estimates.

    >>> remark_eta(10_000, agents=4, sigma2=0.0, diameter=6.0, beta=1.0)
    0.001
    """
    root, s = math.sqrt(whole("agents", agents)), number("sigma2", sigma2, zero=True, most=1)
    spread = 2 * (root + 1 + (root - 1) * s) * number("beta", beta)
    return (1 - s) * number("diameter", diameter) / (spread * whole("horizon", horizon) ** 0.75)
