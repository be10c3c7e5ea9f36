"""A claim about how fast regret grows."""

from typing import Any

import numpy as np

from dpfoa.errors import InputError
from dpfoa.validation.arguments import choice
from dpfoa.validation.formulas import Formula

THEOREM = "T**0.9 * (1 + sqrt(D_T))"
"""The bound of Theorem III.1."""


class RateClaim:
    """That a kind of regret is at most some constant times a formula.

    Args:
        bound: in the horizon ``T``, the optimum's path length ``P``, the variation ``D_T``, and the numbers of agents
            and inputs, ``n`` and ``p``. None stands for Theorem III.1's.
        regret: ``dynamic`` or ``static``.
    """

    def __init__(self, bound: str | None = None, regret: str = "dynamic") -> None:
        self.bound = Formula("the claim", THEOREM if bound is None else bound, ("T", "P", "D_T", "n", "p"))
        self.regret = choice("regret", regret, ("dynamic", "static"))
        self.require_positive(T=10_000, P=2, D_T=2, n=2, p=2)

    def __str__(self) -> str:
        return self.bound.text

    def require_positive(self, **values: Any) -> float:
        """The bound at these values. No constant makes up for a bound of 0."""
        if not 0 < (bound := self.bound(**values)) < np.inf:
            place = ", ".join(f"{name} = {value:,}" for name, value in values.items() if name in self.bound.names)
            advice = ": write 1 + P for P, and so on" if bound == 0 and self.bound.names - {"T"} else ""
            raise InputError(f"the claim must be positive, but {self} is {bound:g}{place and ' at '}{place}{advice}")
        return float(bound)
