"""What the agents hold.

Points are in the frame's q coordinates, in which each input has a range of 1, followed by the context's. In ``State``
an array's first axis is the lane, one agent of one seed, unless its shape is given. Each step of the round takes the
state and a lane, and hands that lane's views to the rules.
"""

import functools
import inspect
from typing import Any, NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from dpfoa.validation.arguments import Floats

Pairs = NDArray[np.int64]
"""(entries, 2): the row and column of each entry of the Hessian that is modelled. Those of two inputs come first."""

Record = Any
"""An element of a structured array, or such an array. The classes below list the fields."""

NOTHING, LEARNING, COMPARING = range(3)
"""What a reading is for: nothing, the filters, or to compare the incumbent with the centre."""

NOISE_ROUNDS = 2
"""A model begins with so many readings at rest: the fewest that show the noise."""

HEADER = 5
RISE, DEVIATION, GAIN, SCALE, ALARM = range(HEADER)
"""A message begins with the cost's rise since the incumbent, a reading's deviation, what a visit gained, the cost's
scale, and a call to start the sum again. Then come the gradient at the frame's origin, so that the centres need not
agree, and the Hessian. So far it is a running sum of the agents' parts. It ends with the centre and the incumbent."""


class Source:
    """One cause of a filter's uncertainty."""

    variance: float
    information: float  # a running mean of what a reading tells about the variance's logarithm
    share: float  # a running mean of its share of a reading's variance


class Status:
    """What a filter remembers of its readings."""

    age: float  # readings since its first scale, or since the plant changed; 0 while it has no scale
    at_rest: float  # readings before that
    scale: float  # the size of its gradient and Hessian: how much the inputs can move the quantity
    first_slope: float  # the variance of the gradient that it began with
    last: float  # the last reading that it took in
    largest: float  # the size of the largest one that fitted
    verdict: int  # of screening, on this round's
    surprise: float  # the last standardised innovation if that was an outlier, else 0
    streak: float  # outliers in a row to one side, with their sign
    silence: float  # rounds since it took a reading in
    faults: float  # different readings in a row that were set aside as faults
    code: float  # the last of those
    ties: float  # recent readings that equalled the one before, though the input had moved
    has_tied: bool
    resolution: float  # the least change between two readings


class Region:
    """The trust region but for its centre, and an agent's other numbers."""

    radius: float
    damping: float  # added to each curvature, so that a step is about as long as the radius
    held_back: bool  # whether the radius shortened the last step
    hold: int  # rounds for which the agent stays at the centre
    asked: bool  # whether this round's inputs are chosen
    strayed: int  # rounds for which a measured point may be outside the set, after an override
    peak: float  # the largest size of the agent's part of a message


class Limit:
    """One constraint. Its distances are its values over its steepness, so they are in the inputs' ranges."""

    reading: float
    steepness: float
    multiplier: float  # in cost for each unit of distance
    stiffness: float  # the curvature of its penalty
    usual: float  # a running mean of the distance at the planned input
    margin: float  # and of the swing about that


class Trial:
    """How the incumbent compares with the centre."""

    cost: float  # at the incumbent, when it was the centre
    former_cost: float
    deviation: float  # of a reading then
    stage: int  # of a visit
    gain: float  # by how much the last visit read better than the centre
    evidence: float  # the sum (10)


class Filter(NamedTuple):
    """A Kalman filter of one measured quantity. In ``State``: each lane's cost, then its constraints."""

    mean: Floats  # a model, laid out as ``quadratic`` says
    parts: Floats  # (sources, states, states): the covariance that is due to each source
    derivatives: Floats  # (sources, states): of the mean, by the logarithm of each source's variance
    sources: Record  # Source
    status: Record  # Status
    previous: Floats  # where the last reading was measured, from the centre
    pairs: Pairs  # the same for all


class Frame(NamedTuple):
    """Coordinates x in which the set has an interior and each input a range of 1: u = origin + x @ outward."""

    origin: Floats
    inward: Floats  # (q, p): x = inward @ (u - origin)
    outward: Floats  # (q, p)
    lowest: Floats  # of each input
    highest: Floats


class Hull(NamedTuple):
    """The oracle's answers that one lane remembers."""

    atoms: Floats
    idle: Floats  # rounds since each was needed


class State(NamedTuple):
    """All the lanes of one controller."""

    agents: int
    period: int  # rounds in which a reading arrives and the network all but agrees on an average
    delay: int
    inputs: int  # q: the inputs that are free to move
    entries: int  # of the Hessian in those alone
    tuning: Record  # Tuning, (1,)
    frame: Frame
    max_move: Floats  # (p,)
    # What is learnt.
    filters: Filter
    limits: Record  # Limit, (lanes, constraints)
    centre: Floats
    regions: Record  # Region
    incumbent: Floats  # the best centre so far, to fall back on
    former: Floats  # an older one
    trials: Record  # Trial
    atoms: Floats  # see Hull
    idle: Floats
    # The model that the next step minimises.
    drawn: Floats  # its gradient at the centre
    axes: Floats  # the eigenvectors of the network's Hessian, as rows
    curvatures: Floats  # along them
    shape: Floats  # that Hessian, scaled to a size of 1: drifts are taken to be in proportion to it
    planned: Floats  # the last step, before the limits shortened it
    # The plant.
    w: Floats  # (p, lanes): the centres, as inputs
    u: Floats  # (p, lanes): the inputs last asked for, or applied instead
    context: Floats
    missing: NDArray[np.bool_]  # whether this round's readings are
    applied: Floats  # the last round's point
    queue: Floats  # (lanes, delay + 1, coordinates): round t's point is at t % (delay + 1) until its reading comes
    purposes: NDArray[np.int64]  # what each of those readings is for
    # The network and the oracle.
    sent: Floats  # each agent's own part of its last message
    message: Floats  # (numbers, lanes)
    shared: Floats  # (numbers, lanes): the mixed messages
    direction: Floats  # (p, lanes): the oracle's question
    vertex: Floats  # (p, lanes): its answer


def records(fields: type, *shape: int) -> Record:
    """Zeros with the fields of one of the classes above, which Python and numba both read as attributes."""
    return np.zeros(shape, _record_type(fields))


@functools.cache  # numba knows a record's type by its address
def _record_type(fields: type) -> np.dtype:
    return np.dtype((np.record, list(inspect.get_annotations(fields).items())))


@numba.njit(inline="always")  # numba cannot return a tuple that holds a record
def filter_of(filters: Filter, i: int, j: int) -> Filter:
    """Lane i's filter of its cost if j is 0, and else of its constraint j - 1."""
    mean, parts, derivatives, sources, status, previous, pairs = filters
    return Filter(mean[i, j], parts[i, j], derivatives[i, j], sources[i, j], status[i, j], previous[i, j], pairs)
