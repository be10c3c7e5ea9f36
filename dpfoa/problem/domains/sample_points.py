"""Feasible inputs at which to try a plant or a cost."""

import functools

import numpy as np

from dpfoa.problem.domains.base import Domain
from dpfoa.validation.arguments import Floats

_VERTICES = 8


def sample_points(domain: Domain, count: int) -> Floats:
    """Rows of points scattered over the set, the same on every call, and free of any symmetry that it has."""
    random = np.random.default_rng(0)
    vertices = [domain.lmo(random.standard_normal(domain.dim)) for _ in range(_VERTICES)]
    return random.dirichlet(np.full(_VERTICES, 0.5), count) @ vertices


@functools.lru_cache(maxsize=4)
def spanning_points(domain: Domain) -> Floats:
    """Rows of extreme points, and last their mean. A convex cost that is level on these is level on the whole set.

    Each pair is the set's two ends along a direction at right angles to the pairs before, so a thin set is crossed too.
    """
    points, left = [], np.eye(domain.dim)  # left projects on the directions not yet crossed
    for _ in range(domain.dim):
        direction = left[left.diagonal().argmax()].copy()
        points += [domain.lmo(direction), domain.lmo(-direction)]
        across = left @ (points[-1] - points[-2])
        crossed = across if np.linalg.norm(across) > 1e-12 * domain.diameter else direction
        left -= np.outer(crossed, crossed) / (crossed @ crossed)
    return np.array([*points, np.mean(points, axis=0)])
