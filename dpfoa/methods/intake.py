"""What a controller is given, checked before anything changes: its start, its readings and new settings."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dpfoa.errors import CostError, InputError
from dpfoa.problem.domains.base import Domain
from dpfoa.problem.network.weights import Network
from dpfoa.validation.arguments import Floats, array, real_array, whole

Mask = NDArray[np.bool_]

LARGEST_COST = 1e140
"""Beyond this the square of a gradient estimate could overflow."""


def starting_points(start: ArrayLike | None, domain: Domain, network: Network, seeds: int) -> Floats:
    """(p, lanes), from one point, one for each agent of the whole network, or None for the domain's centre."""
    agents, p = network.local_agents, domain.dim
    points = domain.centre if start is None else domain.as_points("start", start)
    points = array("start", points, (network.size, p))[agents] if points.ndim > 1 else array("start", points, (p,))
    return np.tile(np.broadcast_to(points, (len(agents), p)).T, seeds).copy()


def require_feasible_start(points: Floats, domain: Domain, feasible: Domain, delta: float) -> None:
    """Each row of ``points`` must be in ``feasible``, which is the domain shrunk by ``delta`` or the domain itself."""
    for point in np.unique(points, axis=0):
        if not domain.contains(point):
            raise InputError(f"start {point} is outside the domain")
        if not feasible.contains(point, domain.tolerance):
            raise InputError(
                f"start {point} is nearer than delta = {delta:.6g} to the domain's boundary, so exploring "
                "around it could leave the domain: move it inward or lower delta"
            )


def read_measurements(
    agents: int, costs: ArrayLike, constraints: ArrayLike | None, missing: ArrayLike | None
) -> tuple[Floats, Floats, Mask]:
    """Copies of the costs (n,) and the constraints (n, m), and which agents' readings are marked missing or masked."""
    cost = np.atleast_1d(real_array("costs", costs))
    if cost.shape != (agents,):
        raise InputError(f"costs must have shape ({agents},), one for each agent, not {cost.shape}")
    values = np.empty((agents, 0)) if constraints is None else real_array("constraints", constraints)
    if values.ndim != 2 or len(values) != agents:
        raise InputError(f"constraints must have shape ({agents}, m), a row for each agent, not {values.shape}")
    absent = np.zeros(agents, bool)
    if missing is not None:
        marks = real_array("missing", missing)
        # Whole numbers are refused, as [0, 1] could as well list the agents.
        if np.asarray(missing).dtype != bool or np.atleast_1d(marks).shape != (agents,):
            raise InputError(f"missing must have shape ({agents},), with True or False for each agent")
        absent |= marks != 0
    for given in (costs, constraints):
        if isinstance(given, np.ma.MaskedArray):
            absent |= np.ma.getmaskarray(given).reshape(agents, -1).any(axis=1)
    return cost, values, absent


def require_usable(values: Floats, what: str, agents: Sequence[int], seeds: Sequence[int], t: int) -> None:
    """Raise ``CostError`` unless round t's measurements, one for each agent of each seed, are all usable numbers."""
    usable = np.abs(values) <= LARGEST_COST
    if np.count_nonzero(usable) < usable.size:
        lane = int(usable.argmin())
        copy, place = divmod(lane, len(agents))
        seed = f" (seed {seeds[copy]})" if len(seeds) > 1 else ""
        value = "NaN" if np.isnan(values[lane]) else f"{values[lane]:g}"
        raise CostError(
            f"{what} of agent {agents[place]} in round {t}{seed} is {value}; "
            f"it must be finite and within {LARGEST_COST:g} of zero"
        )


def continued_constraints(constraints: Sequence[int | None] | None, count: int) -> list[int | None]:
    """For each constraint from now on, which of the ``count`` present ones it continues, or None if it is new."""
    if constraints is None:
        return list(range(count))
    if not isinstance(constraints, Sequence):
        raise InputError("constraints must be a list: for each column, the present column that it continues, or None")
    columns = [None if each is None else whole("a constraint's column", each, least=0) for each in constraints]
    kept = [column for column in columns if column is not None]
    if len(set(kept)) < len(kept) or any(column >= count for column in kept):
        raise InputError(f"constraints may name each of the {count} present columns once, from 0, but names {kept}")
    return columns
