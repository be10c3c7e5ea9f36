"""The contract for measuring the dynamic regret (16), the static regret and D_T, apart from the control loop."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dpfoa.protocols import Chunk, Lanes
from dpfoa.validation.arguments import Floats

_CHECKPOINTS_A_DECADE = 20


def checkpoints(horizon: int) -> NDArray[np.int64]:
    """The rounds at which running sums are kept: 20 a decade, and the last.

    >>> checkpoints(20).tolist()
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20]
    """
    exponents = np.arange(_CHECKPOINTS_A_DECADE * len(str(horizon))) / _CHECKPOINTS_A_DECADE
    return np.unique(np.minimum(np.rint(10.0**exponents).astype(np.int64), horizon).tolist() + [horizon])  # noqa: RUF005


@dataclass(frozen=True)
class Certificate:
    """How the optima of a run were found, and how far they can be trusted.

    Gap and disagreement are relative to the size of the round's cost over the domain.
    """

    solver: str  # "cvxpy" or "certified"
    largest_gap: float | None  # Frank-Wolfe gap, which bounds the error in value; None without a gradient
    largest_disagreement: float | None = None  # in value, between the compiled solver and cvxpy
    audited: int = 0  # how many of the compiled solver's answers cvxpy solved again


class Totals(NamedTuple):
    """One algorithm's running sums, a number a lane."""

    regret: Floats
    variation: Floats
    last_gradient: Floats  # (p, lanes); NaN before round 1
    scratch: Floats  # (p, lanes)


class Comparator(ABC):
    """Finds u_t* block by block, once for all the seeds and algorithms that it then charges."""

    points: Floats
    """(p, rounds): u_t* in the current block."""

    @abstractmethod
    def solve(self, terms: Any, span: range) -> None:
        """Take up the next block: the costs of all agents in the rounds ``span``, counted from 1."""

    @abstractmethod
    def charge(self, chunk: Chunk, lanes: Lanes, delta: float, totals: Totals) -> None:
        """Add each lane's f_t(u) - f_t(u_t*), with f_t the whole network's steady-state cost, and its term of D_T."""

    @abstractmethod
    def finish(self) -> tuple[Floats, Certificate]:
        """Dynamic less static regret at each of ``checkpoints(horizon)``, and the certificate."""
