"""Keep what was learnt when the set, the limits or max_move change in mid-run."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import block_diag

from dpfoa.methods.model_descent.filter import SLOPE, TURN
from dpfoa.methods.model_descent.quadratic import hessian_start, recentre
from dpfoa.methods.model_descent.round import ModelState
from dpfoa.methods.model_descent.state import LEARNING, NOISE_ROUNDS, NOTHING, Filter, Frame, Pairs
from dpfoa.methods.snapshots import state_arrays
from dpfoa.problem.domains.base import Domain
from dpfoa.validation.arguments import Floats


def carry_over(
    old: ModelState, begin: Callable[[Floats], ModelState], domain: Domain | None, constraints: list[int | None]
) -> ModelState:
    """A new state from ``begin``, with the old one's knowledge. ``domain`` is None if the set stays as it is."""
    new = begin(old.w if domain is None else np.transpose([_nearest(domain, w) for w in old.w.T]))
    kept = [(now, then) for now, then in enumerate(constraints) if then is not None]
    for now, then in kept:
        new.limits[:, now] = old.limits[:, then]
    filters = [(0, 0), *((1 + now, 1 + then) for now, then in kept)]
    if domain is not None:
        _change_frame(old, new, filters)
        return new
    for name, array in state_arrays(new).items():
        if not name.startswith(("filters.", "limits", "max_move")):
            array[...] = state_arrays(old)[name]
    for now, then in filters:
        for target, source in zip(new.filters[:-1], old.filters[:-1], strict=True):
            target[:, now] = source[:, then]
    if None in constraints:
        new.regions["hold"] = NOISE_ROUNDS
    return new


def _nearest(domain: Domain, u: Floats) -> Floats:
    """The nearest point of the set; or a near one, by Frank-Wolfe steps, if it has only its oracle."""
    if "project" in domain.offers:
        return domain.project(u)
    point = domain.centre
    for _ in range(200):
        toward = domain.lmo(point - u) - point
        point = point + toward * np.clip((u - point) @ toward / (toward @ toward or 1.0), 0, 1)
    return point


def _change_frame(old: ModelState, new: ModelState, filters: list[tuple[int, int]]) -> None:
    """Express the filters in the new set's coordinates. The network's sum starts again, so the agents wait for it."""
    new.u[:], new.context[:] = old.u, old.context
    new.regions["strayed"], new.regions["hold"] = new.delay + 1, new.period if new.agents > 1 else NOISE_ROUNDS
    q, old_q, context = len(new.frame.inward), len(old.frame.inward), old.context.shape[1]
    new.centre[:, q:] = old.centre[:, old_q:]
    of_inputs = old.frame.inward @ new.frame.outward.T  # a step in the old coordinates, for each in the new
    if np.linalg.matrix_rank(of_inputs) < q:  # an input is freed, of which the models know nothing
        return
    stretch = np.sqrt((of_inputs**2).sum() / q)
    change = _change_of_coordinates(block_diag(of_inputs, np.eye(context)), old.filters.pairs, new.filters.pairs)
    for i, shift in enumerate(_points(new.centre, new.frame, old.frame) - old.centre):
        matrix = change @ _recentring(old.filters.pairs, shift)
        for now, then in filters:
            _copy_filter(old.filters, (i, then), matrix, new.filters, (i, now))
            new.filters.previous[i, now] = _points(old.centre[i] + old.filters.previous[i, then], old.frame, new.frame)
            new.filters.previous[i, now] -= new.centre[i]
    new.filters.sources["variance"][..., [SLOPE, TURN]] *= stretch**2
    new.limits["multiplier"] *= stretch
    new.regions["radius"] = np.minimum(old.regions["radius"] / stretch, new.tuning["most_radius"])
    new.trials["cost"] = new.trials["former_cost"] = new.filters.mean[:, 0, 0]
    if q == old_q:  # or the readings on their way were measured where the new coordinates do not reach
        new.queue[:] = _points(old.queue, old.frame, new.frame)
        new.purposes[:] = np.where(old.purposes == LEARNING, LEARNING, NOTHING)


def _copy_filter(old: Filter, then: tuple[int, int], matrix: Floats, new: Filter, now: tuple[int, int]) -> None:
    new.mean[now], new.derivatives[now] = matrix @ old.mean[then], old.derivatives[then] @ matrix.T
    new.parts[now] = matrix @ old.parts[then] @ matrix.T
    new.sources[now], new.status[now] = old.sources[then], old.status[then]


def _points(points: Floats, source: Frame, target: Frame) -> Floats:
    """From one frame's coordinates to another's. The context's stay as they are."""
    q = len(source.inward)
    inputs = source.origin - target.origin + points[..., :q] @ source.outward
    return np.concatenate([inputs @ target.inward.T, points[..., q:]], axis=-1)


def _recentring(pairs: Pairs, step: Floats) -> Floats:
    """``recentre`` as a matrix."""
    images = np.eye(hessian_start(len(step)) + len(pairs))
    for model in images:
        recentre(pairs, step, model)
    return images.T


def _change_of_coordinates(jacobian: Floats, old_pairs: Pairs, new_pairs: Pairs) -> Floats:
    """The matrix that takes a model in x to one in y, where x = jacobian @ y."""
    (i, j), (a, b) = old_pairs.T, new_pairs.T[..., None]
    hessian = (jacobian[i, a] * jacobian[j, b] + jacobian[j, a] * jacobian[i, b]) * np.where(i == j, 0.5, 1.0)
    return block_diag(np.eye(2), jacobian.T, jacobian.T, hessian)
