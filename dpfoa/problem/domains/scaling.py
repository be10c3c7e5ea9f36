"""Bring a vector of any magnitude to one that solvers handle."""

import numpy as np

from dpfoa.validation.arguments import Floats

UNMOVED = 2.0**-200
"""The unit of an input that cannot move: so small that no size measured in it counts."""


def unit_scaled(vector: Floats) -> tuple[Floats, float]:
    """The vector over its largest absolute entry, and that entry. Zero stays zero.

    >>> unit_scaled(np.array([1e-300, -2e-300]))
    (array([ 0.5, -1. ]), 2e-300)
    """
    largest = float(np.abs(vector).max())
    return vector / (largest or 1.0), largest


def power_of_two(sizes: Floats) -> Floats:
    """The least power of two that is at least each size, so that scaling by it rounds nothing.

    >>> power_of_two(np.array([0.1, 1.0, 3.0])).tolist()
    [0.125, 1.0, 4.0]
    """
    return np.exp2(np.ceil(np.log2(np.where(sizes > 0, sizes, UNMOVED))))


def evened(sizes: Floats) -> Floats:
    """One unit for all inputs where their sizes are alike, as that keeps angles and projections; else the sizes."""
    return np.full_like(sizes, sizes.max()) if sizes.max() <= 100 * sizes.min() else sizes
