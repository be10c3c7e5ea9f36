"""Exact sampling under a zero-order hold, in whatever units the states have."""

import numpy as np
from scipy.linalg import expm
from scipy.linalg.lapack import dgebal

from dpfoa.validation.arguments import Floats


def zero_order_hold(A: Floats, time: float) -> tuple[Floats, Floats]:
    """exp(A time), and its integral from 0 to ``time``."""
    n, ratios = len(A), _balancing(A)

    def flow(matrix: Floats) -> Floats:
        return expm(time * np.block([[matrix, np.eye(n)], [np.zeros((n, 2 * n))]]))[:n]

    with np.errstate(all="ignore"):
        both = flow(A)
    if np.any(ratios != 1):
        balanced, ratios = flow(A / ratios), np.tile(ratios, 2)
        # Stored results know a plant by the bits of its matrices, so the plain answer stays wherever it is right.
        pairs = zip(np.hsplit(both / ratios, 2), np.hsplit(balanced, 2), (1.0, 0.0), strict=True)
        if not all(np.abs(plain - right).max() <= 1e-10 * max(np.abs(right).max(), one) for plain, right, one in pairs):
            both = balanced * ratios
    return both[:, :n], both[:, n:]


def settling_matrix(A: Floats) -> Floats:
    """(I - A)^-1, which takes a constant push on the state to where the state comes to rest."""
    ratios = _balancing(A)
    return np.linalg.inv(np.eye(len(A)) - A / ratios) * ratios


def _balancing(A: Floats) -> Floats:
    """Powers of two that divide A, entry by entry, into a similar matrix whose rows and columns are of like size.

    The entries of a transfer function's companion matrix can span dozens of orders of magnitude.
    """
    scales = dgebal(A, scale=1, permute=0)[3] if len(A) else np.ones(0)
    return np.divide.outer(scales, scales) if len(A) and scales.max() > 256 * scales.min() else np.ones_like(A)
