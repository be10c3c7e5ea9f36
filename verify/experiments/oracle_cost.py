"""The time of a linear oracle beside that of a projection on the same set.

Both sides get the same vectors, one thread and the same clock. A nuclear-norm projection is also tried by routes that
the library does not take, and the quickest counts: a slow projection would flatter the oracle.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import svds
from threadpoolctl import threadpool_limits

from dpfoa import Box, Domain, L1Ball, L2Ball, NuclearBall, Polytope, Simplex
from dpfoa.problem.domains.base import PointwiseDomain
from dpfoa.validation.arguments import Floats

Case = tuple[Domain, Floats]
"""A set, and vectors of shape (dim, lanes) that lie outside it."""

_SIGNAL_RANK = 3


@dataclass(frozen=True)
class Cost:
    """CPU seconds for one point. ``disagreement`` is between the routes to the projection, in diameters."""

    oracle: float
    projection: float
    best_projection: float
    disagreement: float

    @property
    def ratio(self) -> float:
        """How many oracle calls the quickest projection costs."""
        return self.best_projection / self.oracle


def _with_noise(domain: Domain, rng: np.random.Generator) -> Case:
    """Points one diameter from the centre, in random directions; enough of them to hide the cost of a call."""
    lanes = min(10, 1 + 1000 // domain.dim) if isinstance(domain, PointwiseDomain) else max(10, 30_000 // domain.dim)
    noise = rng.standard_normal((domain.dim, lanes))
    return domain, domain.centre[:, None] + domain.diameter * noise / np.linalg.norm(noise, axis=0)


def _polytope(dim: int, rng: np.random.Generator) -> Case:
    """A cube, cut by twice as many random faces as it has dimensions."""
    A = np.vstack([np.eye(dim), -np.eye(dim), rng.standard_normal((2 * dim, dim))])
    return _with_noise(Polytope(A, np.linalg.norm(A, axis=1)), rng)


def _low_rank(side: int, rng: np.random.Generator) -> Case:
    """A matrix of rank 3, with noise of the same length: the easy case for both sides."""
    domain, noise = _with_noise(NuclearBall((side, side)), rng)
    signal = (rng.standard_normal((side, _SIGNAL_RANK)) @ rng.standard_normal((_SIGNAL_RANK, side))).reshape(-1, 1)
    return domain, noise + domain.diameter * signal / np.linalg.norm(signal)


FAMILIES: dict[str, Callable[[int, np.random.Generator], Case]] = {
    "l1 ball": lambda dim, rng: _with_noise(L1Ball(dim), rng),
    "l2 ball": lambda dim, rng: _with_noise(L2Ball(dim), rng),
    "box": lambda dim, rng: _with_noise(Box(-np.ones(dim), np.ones(dim)), rng),
    "simplex": lambda dim, rng: _with_noise(Simplex(dim), rng),
    "polytope": _polytope,
    "nuclear ball, noise": lambda side, rng: _with_noise(NuclearBall((side, side)), rng),
    "nuclear ball, low rank": _low_rank,
}


def measure(family: str, size: int, seed: int = 0, seconds: float = 0.02) -> Cost:
    """Time one set of a family, repeating each operation for at least ``seconds``. A matrix's size is its side."""
    domain, points = FAMILIES[family](size, np.random.default_rng(seed))
    lanes = points.shape[1]
    oracle, vertices, nearest = domain.oracle(lanes), np.empty_like(points), np.empty_like(points)
    with threadpool_limits(1):
        lmo = _cpu_time(partial(oracle.lmo, points - domain.centre[:, None], vertices), seconds)
        projections = [_cpu_time(partial(oracle.project, points, nearest), seconds)]
        disagreement = 0.0
        if isinstance(domain, NuclearBall):
            ranks = np.linalg.matrix_rank(_sketch(nearest.T.reshape(lanes, *domain.shape)), tol=1e-9)
            for route in _routes(int(ranks.max()), size):
                other = np.empty_like(points)
                projections.append(_cpu_time(partial(_project_by, route, domain, points, ranks, other), seconds))
                disagreement = max(disagreement, float(np.linalg.norm(other - nearest, axis=0).max()) / domain.diameter)
    return Cost(lmo / lanes, projections[0] / lanes, min(projections) / lanes, disagreement)


def _cpu_time(call: Callable[[], object], seconds: float) -> float:
    """The median CPU time of three calls or more. Not the least: a virtual machine's CPU clock can stand still."""
    times: list[float] = []
    while len(times) < 3 or sum(times[1:]) < seconds:  # the first call may compile
        started = time.thread_time()
        call()
        times.append(time.thread_time() - started)
    return float(np.median(times))


def _sketch(matrices: Floats) -> Floats:
    """The first 200 columns, which show the rank of these generic, low-rank projections more quickly."""
    return matrices[:, :, :200]


Route = Callable[[Floats, int], tuple[Floats, Floats]]
"""From a matrix and its projection's rank, that many top singular values and left vectors."""


def _by_gram(matrix: Floats, rank: int) -> tuple[Floats, Floats]:
    squares, left = linalg.eigh(matrix @ matrix.T, subset_by_index=(len(matrix) - rank, len(matrix) - 1))
    return np.sqrt(squares), left


def _by_lanczos(matrix: Floats, rank: int) -> tuple[Floats, Floats]:
    left, values, _ = svds(matrix, k=rank, tol=1e-5, rng=0)  # which solves for the squares to 1e-10, as the oracle does
    return values, left


def _routes(rank: int, side: int) -> list[Route]:
    return [_by_gram, _by_lanczos] if 10 * rank <= side else [_by_gram]


def _project_by(route: Route, ball: NuclearBall, points: Floats, ranks: Floats, out: Floats) -> None:
    """A projection that is told its own rank in advance, which no real one is."""
    for lane, rank in enumerate(ranks):
        matrix = points[:, lane].copy().reshape(ball.shape)
        values, left = route(matrix, int(rank))
        level = (values.sum() - ball.radius) / rank
        out[:, lane] = ((left * (1 - level / values)) @ (left.T @ matrix)).ravel()
