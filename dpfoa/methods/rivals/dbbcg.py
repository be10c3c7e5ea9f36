"""D-BBCG: distributed block bandit conditional gradient, which talks only once a block.

After Y. Wan, W.-W. Tu and L. Zhang, "Projection-free Distributed Online Convex Optimization with O(sqrt T)
Communication Complexity", ICML 2020. It is designed for static regret.

Here F is built after the block's estimates are added to d, so it uses the newest data. The authors may build it one
block earlier: we could not check that against their text.
"""

import math
from typing import NamedTuple

import numpy as np

from dpfoa.algorithm import add_scaled, direction
from dpfoa.compiled import compiled_methods, kernel
from dpfoa.methods.controller import Work
from dpfoa.methods.line_search import step_exactly
from dpfoa.methods.options import Gain, Radius
from dpfoa.methods.rivals.base import Rival
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation.arguments import Floats


class BlockSteps(NamedTuple):
    eta: Gain
    delta: Radius
    block: int  # rounds in a block, and conditional gradient steps at its end


@compiled_methods
class BlockState(NamedTuple):
    steps: BlockSteps
    p: int
    w: Floats
    d: Floats  # starts at -2 w_1/eta, which makes F's regulariser |w - w_1|^2
    scratch: Floats
    gathered: Floats  # the sum of this block's estimates
    mixed: Floats
    grad_F: Floats
    s: Floats

    def explore(self, v: Floats, u: Floats) -> None:
        add_scaled(self.w, self.steps.delta, v, u)

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        eta, delta, block = self.steps
        _gather(self.p / delta, v, cost, (t - 1) % block == 0, self.gathered)
        if t % block == 0:
            links.mix(self.d, self.mixed)
            add_scaled(self.mixed, 1.0, self.gathered, self.d)
            for _ in range(block):
                direction(eta, self.d, self.w, self.grad_F)
                domain.lmo(self.grad_F, self.s)
                step_exactly(self.w, self.grad_F, self.s, self.scratch)


@kernel
def _gather(gain: float, v: Floats, cost: Floats, afresh: bool, total: Floats) -> None:
    """Add the classical one-point estimate, gain cost v."""
    for k in range(v.shape[0]):
        for i in range(v.shape[1]):
            total[k, i] = (0.0 if afresh else total[k, i]) + gain * cost[i] * v[k, i]


class DBBCG(Rival):
    """Holds w for a block, then mixes once and minimises F by conditional gradient steps.

    Its arguments are those of ``Rival``, with the steps ``eta``, ``delta`` and ``block`` (sqrt(T) rounds).
    """

    step_type = BlockSteps

    def default_steps(self, horizon: int) -> BlockSteps:
        return BlockSteps(self.domain.diameter * horizon**-0.75, self.usual_delta(horizon), math.isqrt(horizon))

    def first_state(self, w: Floats) -> BlockState:
        d, scratch = -2 * w / self.steps.eta, np.zeros((2, self.lanes))
        return BlockState(self.steps, self.domain.free_dim, w, d, scratch, *np.zeros((4, *w.shape)))

    def work(self, rounds: int) -> Work:
        blocks = rounds // self.steps.block
        return Work(oracle_calls=blocks * self.steps.block, projections=0, numbers_sent=blocks * self.domain.dim)

    def exchanges(self, rounds: int) -> int:
        return rounds // self.steps.block
