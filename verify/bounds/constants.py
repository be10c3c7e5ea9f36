"""The paper's constants, for numbers and for sympy expressions alike. `root_n` is the square root of n."""

from typing import Any

import numpy as np

from dpfoa import Domain


def alpha(root_n: Any, s: Any) -> Any:
    """Return the constant of Lemma III.2."""
    return (1 + s) / (1 - s) * root_n + 1


def alpha_prime(root_n: Any, s: Any) -> Any:
    """Return the constant of Lemma III.3."""
    return root_n / (1 - s)


def estimate_bound(p: Any, delta: Any, lipschitz: Any, diameter: Any, drift: Any) -> Any:
    """Return a beta that bounds the estimates (6) at steady state, on the shrunk set or not."""
    return p / delta * (lipschitz * (diameter + 2 * delta) + drift)


def consensus_sum(diameter: Any, move: Any, spread: Any, fourth_root: Any) -> Any:
    """Return the bound on the sum of ``|w - w_bar|`` that holds for any eta.

    `move` is ``eta alpha beta``, `spread` is ``eta alpha' beta``, and `fourth_root` is that of the horizon.
    """
    return 8 * diameter * fourth_root**3 / 3 + move * fourth_root**6 + spread * fourth_root**4 / 2


def reach(domain: Domain, delta: float) -> float:
    """Return a bound on the norm of any point within delta of a set that is symmetric about its centre."""
    return float(np.linalg.norm(domain.centre)) + domain.diameter / 2 + delta
