"""Feasible inputs at which to try a user's plant or cost."""

import numpy as np

from dpfoa.problem.domains.base import Domain
from dpfoa.validation.arguments import Floats

_VERTICES = 8


def sample_points(domain: Domain, count: int) -> Floats:
    """Rows of points scattered over the set, the same on every call, and free of any symmetry that it has."""
    random = np.random.default_rng(0)
    vertices = [domain.lmo(random.standard_normal(domain.dim)) for _ in range(_VERTICES)]
    return random.dirichlet(np.full(_VERTICES, 0.5), count) @ vertices
