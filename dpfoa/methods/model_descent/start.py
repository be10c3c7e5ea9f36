"""The state before round 1."""

import numpy as np

from dpfoa.methods.model_descent.filter import SOURCES
from dpfoa.methods.model_descent.hull import survey
from dpfoa.methods.model_descent.quadratic import hessian_start
from dpfoa.methods.model_descent.round import ModelState
from dpfoa.methods.model_descent.state import (
    HEADER,
    NOISE_ROUNDS,
    Filter,
    Limit,
    Region,
    Source,
    Status,
    Trial,
    records,
)
from dpfoa.methods.model_descent.tuning import Tuning
from dpfoa.problem.domains.base import Domain
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats

FULL_MODEL_INPUTS = 24
"""With more free inputs than this, the Hessian is taken to be diagonal."""


def first_state(
    domain: Domain,
    w: Floats,
    *,
    agents: int,
    period: int,
    max_move: Floats,
    constraints: int,
    context: int,
    delay: int,
    tuning: Tuning,
) -> ModelState:
    """Nothing is known, and the inputs w, of shape (p, lanes), will be applied first."""
    p, lanes = w.shape
    filters = (lanes, 1 + constraints)
    _require_room(filters, 3 * p)  # before the survey, which takes memory too
    frame, atoms = survey(domain)
    q = len(frame.inward)
    coordinates = q + context
    entries = q * (q + 1) // 2 if q <= FULL_MODEL_INPUTS else q
    states = hessian_start(coordinates) + entries + q * context + context * (context + 1) // 2
    _require_room(filters, states)
    limits.require_at_most("delay x agents x inputs", (delay + 1) * lanes * coordinates, limits.ARRAY_NUMBERS)
    pairs = [(a, b) for b in range(coordinates) for a in range(b + 1) if q <= FULL_MODEL_INPUTS or a == b or b >= q]
    centre = np.zeros((lanes, coordinates))
    centre[:, :q] = [frame.inward @ (start - frame.origin) for start in w.T]
    regions = records(Region, lanes)
    regions["radius"], regions["hold"] = tuning.first_radius, NOISE_ROUNDS
    constants = records(Tuning, 1)
    constants[0] = tuple(tuning)
    part = HEADER + q + entries
    return ModelState(
        agents=agents,
        period=period,
        delay=delay,
        inputs=q,
        entries=entries,
        tuning=constants,
        frame=frame,
        max_move=max_move,
        filters=Filter(
            mean=np.zeros((*filters, states)),
            parts=np.zeros((*filters, SOURCES, states, states)),
            derivatives=np.zeros((*filters, SOURCES, states)),
            sources=records(Source, *filters, SOURCES),
            status=records(Status, *filters),
            previous=np.zeros((*filters, coordinates)),
            pairs=np.array(pairs),
        ),
        limits=records(Limit, lanes, constraints),
        centre=centre,
        regions=regions,
        incumbent=centre[:, :q].copy(),
        former=centre[:, :q].copy(),
        trials=records(Trial, lanes),
        atoms=np.tile(atoms, (lanes, 1, 1)),
        idle=np.zeros((lanes, len(atoms))),
        drawn=np.zeros((lanes, q)),
        axes=np.tile(np.eye(q), (lanes, 1, 1)),
        curvatures=np.zeros((lanes, q)),
        shape=np.tile(np.eye(coordinates), (lanes, 1, 1)),
        planned=np.zeros((lanes, coordinates)),
        w=w.copy(),
        u=w.copy(),
        context=np.zeros((lanes, context)),
        missing=np.zeros(lanes, bool),
        applied=centre.copy(),
        queue=np.zeros((lanes, delay + 1, coordinates)),
        purposes=np.zeros((lanes, delay + 1), np.int64),
        sent=np.zeros((lanes, part)),
        message=np.zeros((part + 2 * q, lanes)),
        shared=np.zeros((part + 2 * q, lanes)),
        direction=np.zeros((p, lanes)),
        vertex=np.zeros((p, lanes)),
    )


def _require_room(filters: tuple[int, int], states: int) -> None:
    limits.require_at_most("the size of the models", 6 * filters[0] * filters[1] * states**2, limits.ARRAY_NUMBERS)
