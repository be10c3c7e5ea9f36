"""The contract for measuring the dynamic regret (16), the static regret and D_T, apart from the control loop."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dpfoa.protocols import Chunk, Lanes
from dpfoa.validation.arguments import Floats

_CHECKPOINTS_A_DECADE = 20
_IDLE_NUMBERS = 60_000


def checkpoints(horizon: int) -> NDArray[np.int64]:
    """The rounds at which running sums are kept: 20 a decade, and the last.

    >>> checkpoints(20).tolist()
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20]
    """
    exponents = np.arange(_CHECKPOINTS_A_DECADE * len(str(horizon))) / _CHECKPOINTS_A_DECADE
    return np.unique(np.minimum(np.rint(10.0**exponents).astype(np.int64), horizon).tolist() + [horizon])  # noqa: RUF005


def path_length(points: Floats) -> float:
    """The length of the path through the columns.

    >>> path_length(np.array([[0.0, 3.0, 3.0], [0.0, 4.0, 5.0]]))
    6.0
    """
    steps = np.diff(points)
    return float(np.sqrt(np.einsum("kt,kt->t", steps, steps)).sum())


@dataclass(frozen=True)
class Certificate:
    """How the optima of a run were found, and how far they can be trusted.

    Gap and disagreement are relative to the variation of the round's cost over the set.

    Args:
        solver: "cvxpy" or "certified", or the name that a cost's own comparator gives.
        largest_gap: the Frank-Wolfe gap, which bounds the error in value. For a ``ConvexCost`` it is the gap that
            cutting planes leave at the audited answers.
        largest_disagreement: in value, between the compiled solver and cvxpy.
        audited: how many answers were found again by another method.
    """

    solver: str
    largest_gap: float | None
    largest_disagreement: float | None = None
    audited: int = 0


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

    allowed_error: float | None = None
    """How far the optimal values so far may be off in all. With None, a run allows a millionth of the summed costs."""

    @abstractmethod
    def solve(self, terms: Any, span: range) -> None:
        """Take up the next block: the costs of all agents in the rounds ``span``, counted from 1."""

    @abstractmethod
    def charge(self, chunk: Chunk, lanes: Lanes, delta: float, totals: Totals) -> None:
        """Add each lane's f_t(u) - f_t(u_t*), with f_t the whole network's steady-state cost, and its term of D_T."""

    @abstractmethod
    def finish(self) -> tuple[Floats, Certificate]:
        """Dynamic less static regret at each of ``checkpoints(horizon)``, and the certificate."""

    def idle_regret(self, starts: Floats, lanes: Lanes) -> Floats:
        """Each lane's regret over the current block if it held its column of ``starts``. Nothing is measured."""
        (p, count), rounds = starts.shape, self.points.shape[1]
        totals = Totals(np.zeros(count), np.zeros(count), np.full((p, count), np.nan), np.empty((p, count)))
        length = max(1, min(rounds, _IDLE_NUMBERS // starts.size))
        u, y = np.tile(starts, (length, 1, 1)), np.full((length, len(lanes.scratch) - 2, count), np.nan)
        for offset in range(0, rounds, length):
            held = (part[: rounds - offset] for part in (u, u, y, y[:, 0].copy()))
            self.charge(Chunk(offset, *held), lanes, 0.0, totals)
        return totals.regret
