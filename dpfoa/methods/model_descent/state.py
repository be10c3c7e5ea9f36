"""What the agents hold, and the order of a round."""

from typing import Any, NamedTuple

import numpy as np

from dpfoa.methods.model_descent.hull import Frame, survey, workspace
from dpfoa.methods.model_descent.message import HEADER, ROWS, compose
from dpfoa.methods.model_descent.model import Models, new_models
from dpfoa.methods.model_descent.steering import choose, plan, settle, take_in
from dpfoa.problem.domains.base import Domain
from dpfoa.protocols import Exchange, Oracle
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats

FULL_MODEL_INPUTS = 24
"""With more free inputs than this, the Hessian is taken to be diagonal."""

_LANE = [
    "t",
    "rest",
    "radius",
    "caution",
    "damping",
    "reach",
    "record",
    "former",
    "calm",
    "gain",
    "evidence",
    "visit",
    "scale",
]
_LIMIT = ["reading", "price", "stiffness", "margin", "usual"]


class ModelState(NamedTuple):
    """The arrays with a lane first are in the frame's coordinates, which the context's follow."""

    agents: int
    period: int  # rounds in which the network all but agrees on an average
    entries: int  # of the Hessian in the inputs alone
    frame: Frame
    models: Models  # for each lane its cost's, then its constraints'
    max_move: Floats
    w: Floats  # (p, lanes): the anchors
    u: Floats  # (p, lanes): the last inputs applied
    proposal: Floats  # (p, lanes): the next
    lanes: Any  # records
    limits: Any  # (lanes, constraints) records
    points: Floats  # (lanes, ROWS, coordinates): the rows are named in ``message``
    axes: Floats  # (lanes, q, q): the eigenvectors of the network's Hessian
    shape: Floats  # (lanes, coordinates, coordinates)
    atoms: Floats
    used: Floats  # the round in which each atom was last needed
    sent: Floats  # each agent's own part of its last message
    message: Floats  # (numbers, lanes)
    shared: Floats  # the mixed messages: each agent's view of the network's mean model
    direction: Floats  # (p, lanes): the oracle's question
    vertex: Floats  # and its answer
    corral: Floats
    room: Floats

    def explore(self, v: Floats, u: Floats) -> None:
        choose(self, u)

    def observe(self, constraints: Floats) -> None:
        self.limits["reading"] = constraints.T

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        take_in(self, cost)
        compose(self)
        links.mix(self.message, self.shared)
        settle(self, t)
        plan(self, v)
        domain.lmo(self.direction, self.vertex)


def model_state(
    domain: Domain, agents: int, period: int, w: Floats, max_move: Floats, constraints: int, context: int
) -> ModelState:
    """The state before round 1, in which the start itself is applied."""
    p, lanes = w.shape
    limits.require_at_most("the size of the models", 54 * lanes * (1 + constraints) * p * p, limits.ARRAY_NUMBERS)
    frame, atoms = survey(domain)
    q = len(frame.inward)
    count = q + context
    pairs = np.array([(a, b) for b in range(count) for a in range(b + 1) if q <= FULL_MODEL_INPUTS or a == b or b >= q])
    states = 2 + 2 * count + len(pairs)
    limits.require_at_most("the size of the models", 6 * lanes * (1 + constraints) * states**2, limits.ARRAY_NUMBERS)
    points = np.zeros((lanes, ROWS, count))
    points[:, :3, :q] = np.array([frame.inward @ (start - frame.origin) for start in w.T])[:, None]
    entries = int((pairs[:, 1] < q).sum())
    sent, message, shared = np.zeros((3, HEADER + 3 * q + entries, lanes))
    return ModelState(
        agents=agents,
        period=period,
        entries=entries,
        frame=frame,
        models=new_models(lanes * (1 + constraints), count, pairs),
        max_move=max_move,
        w=w.copy(),
        u=w.copy(),
        proposal=w.copy(),
        lanes=np.zeros(lanes, [(name, float) for name in _LANE]),
        limits=np.zeros((lanes, constraints), [(name, float) for name in _LIMIT]),
        points=points,
        axes=np.tile(np.eye(q), (lanes, 1, 1)),
        shape=np.tile(np.eye(count), (lanes, 1, 1)),
        atoms=np.tile(atoms, (lanes, 1, 1)),
        used=np.zeros((lanes, len(atoms))),
        sent=sent,
        message=message,
        shared=shared,
        direction=np.zeros((p, lanes)),
        vertex=np.zeros((p, lanes)),
        corral=workspace(q),
        room=np.zeros((3, max(states, 6), states + HEADER)),
    )
