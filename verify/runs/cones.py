"""The costs M |u| and -M |u| at their tip, where smoothing changes a cost the most."""

from functools import cache

import numpy as np
from scipy import integrate

from verify.bounds import paper
from verify.checks import Instance
from verify.symbols import cost, smoothed, x

M, DELTA = 3.0, 0.2


@cache
def cones(p: int) -> tuple[Instance, ...]:
    """Return both costs in p dimensions. The mean over the ball is taken numerically, shell by shell."""
    moment, volume = (integrate.quad(lambda r, k=k: r**k, 0, 1, epsabs=0)[0] for k in (p, p - 1))
    tip = np.zeros((1, 1, 1, 1))
    shared = {paper.M: M, paper.delta: DELTA, paper.p: p, x: np.zeros((1, 1, 1, 1, p)), cost(x): lambda *_: tip}
    heights = {"a cone": M * DELTA * moment / volume, "an upturned cone": -M * DELTA * moment / volume}
    return tuple(
        Instance(f"{name} in {p} dimensions", 1, shared | {smoothed(x): lambda *_, height=height: tip + height})
        for name, height in heights.items()
    )
