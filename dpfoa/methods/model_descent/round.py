"""A round of model descent. Read this first. The numbers are the equations of docs/guides/model-descent.md."""

from dpfoa.compiled import kernel
from dpfoa.methods.model_descent.consensus import write_message
from dpfoa.methods.model_descent.fallback import check_incumbent
from dpfoa.methods.model_descent.readings import enqueue, learn
from dpfoa.methods.model_descent.state import State
from dpfoa.methods.model_descent.steps import choose, plan
from dpfoa.methods.model_descent.trust_region import move_region
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation.arguments import Floats


class ModelState(State):
    """The state, with the two halves of its round: ``explore`` is the ask, and the other two are the tell."""

    def explore(self, v: Floats, u: Floats) -> None:
        _choose_inputs(self)
        u[:] = self.u

    def observe(self, constraints: Floats) -> None:
        self.limits["reading"] = constraints.T

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        _before_mixing(self, t, cost)
        links.mix(self.message, self.shared)
        _after_mixing(self, t, v)
        domain.lmo(self.direction, self.vertex)


# These are plain kernels, though their steps allocate: the state's arrays then need no reference counts.
@kernel
def _before_mixing(state: State, t: int, cost: Floats) -> None:
    for i in range(len(state.centre)):
        enqueue(state, i, t)  # the applied point waits for its reading
        learn(state, i, t, cost[i])  # (4) screen the reading, (5) adapt the variances, (2) correct the model
        write_message(state, i, t)  # (6) add the limits, (7) tell the neighbours


@kernel
def _after_mixing(state: State, t: int, normals: Floats) -> None:
    for i in range(len(state.centre)):
        move_region(state, i)  # (8) move the centre and the radius, (3) take the model along
        if t % state.period == 0:
            check_incumbent(state, i, t)  # (10) go back, if an earlier centre is better
        plan(state, i, normals)  # (9) draw a model, and find what to ask the oracle


@kernel
def _choose_inputs(state: State) -> None:
    for i in range(len(state.centre)):
        if not state.regions[i].asked:
            choose(state, i)  # (9) again, with the oracle's answer
