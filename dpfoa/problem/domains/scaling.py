"""Bring a vector of any magnitude to one that solvers handle."""

import numpy as np

from dpfoa.validation.arguments import Floats


def unit_scaled(vector: Floats) -> tuple[Floats, float]:
    """The vector over its largest absolute entry, and that entry. Zero stays zero.

    >>> unit_scaled(np.array([1e-300, -2e-300]))
    (array([ 0.5, -1. ]), 2e-300)
    """
    largest = float(np.abs(vector).max())
    return vector / (largest or 1.0), largest
