"""D-OCG: distributed online conditional gradient, told true gradients. The reference for what feedback costs.

After W. Zhang, P. Zhao, W. Zhu, S. C. H. Hoi and T. Zhang, "Projection-free Distributed Online Learning in
Networks", ICML 2017. It is (8) to (11) with the gradient in place of a, so it winds up as DPFOA does. Its
regulariser is centred on the set, so that the origin does not matter.
"""

import math
from typing import NamedTuple

import numpy as np

from dpfoa.algorithm import add_scaled, direction, move_toward
from dpfoa.compiled import compiled_methods
from dpfoa.methods.options import Gain
from dpfoa.methods.rivals.base import Rival, centred_dual
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation.arguments import Floats


class GradientSteps(NamedTuple):
    eta: Gain


@compiled_methods
class GradientState(NamedTuple):
    steps: GradientSteps
    w: Floats
    gradients: Floats  # the controller's own array, which is filled before each update
    d: Floats
    mixed: Floats
    grad_F: Floats
    s: Floats

    def explore(self, v: Floats, u: Floats) -> None:
        add_scaled(self.w, 0.0, v, u)

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        direction(self.steps.eta, self.d, self.w, self.grad_F)
        domain.lmo(self.grad_F, self.s)
        move_toward(self.w, 1 / math.sqrt(t), self.s)
        links.mix(self.d, self.mixed)
        add_scaled(self.mixed, 1.0, self.gradients, self.d)


class DOCG(Rival):
    """Applies w itself, and is told ``tell(costs, gradients)``.

    Its arguments are those of ``Rival``, with the one step ``eta``.
    """

    step_type = GradientSteps
    needs_gradients = True

    def default_steps(self, horizon: int) -> GradientSteps:
        return GradientSteps(eta=self.domain.diameter * horizon**-0.75)

    def first_state(self, w: Floats) -> GradientState:
        d = centred_dual(self.domain, self.steps.eta, self.lanes)
        return GradientState(self.steps, w, self.gradients, d, *np.zeros((3, *w.shape)))
