"""What holds in every run whose optima are right. A breach is an error, never a number."""

import numpy as np

from dpfoa.compiled import is_compiled, kernel
from dpfoa.errors import RunError
from dpfoa.problem.domains.scaling import UNMOVED
from dpfoa.regret.region import Region
from dpfoa.regret.violation import Rows
from dpfoa.validation.arguments import Floats

ALLOWED_ERROR = 2e-6
"""In an optimal value, relative to the cost's variation over the set: twice what a solver's answer is accepted with."""

_ASKED_IN_PYTHON = 32


def require_unbeaten(region: Region, u: Floats, excess: Floats, allowed: Floats, first_round: int) -> None:
    """No input that keeps the set and the limits may cost less than its round's optimum.

    u is (rounds, p, lanes), its excess over the optimum (rounds, lanes), and the allowed error (rounds,).
    """
    if "contains" not in region.unit.offers:
        return
    points, places = np.empty((u.shape[1], excess.size)), np.empty(excess.size, np.intp)
    count = _gather_rivals(u, excess, allowed, region.centre, region.scale, region.rows, points, places)
    if not count:
        return
    oracle, tolerance = region.unit.membership(count)
    if is_compiled(oracle) and oracle.count_outside(points[:, :count].copy(), tolerance) == count:
        return
    for k in range(0, count, 1 if is_compiled(oracle) else 1 + count // _ASKED_IN_PYTHON):
        if region.unit.contains(points[:, k]):
            t, lane = divmod(int(places[k]), u.shape[2])
            raise RunError(
                f"the optimum of round {first_round + t} is wrong, so no regret is given: "
                f"the feasible input {u[t, :, lane]} costs {-excess[t, lane]:.3g} less"
            )


def require_consistent(checkpoints: np.ndarray, regret: Floats | None, beyond_static: Floats, allowed: float) -> None:
    """Dynamic regret is at least static regret; and it never falls, if ``regret`` is of feasible inputs alone."""
    for k in np.flatnonzero(beyond_static < -allowed):
        raise RunError(
            f"the optima up to round {checkpoints[k]} are wrong, so no regret is given: "
            f"one fixed input costs {-beyond_static[k]:.3g} less than they do"
        )
    if regret is not None:
        gains = -np.diff(regret, axis=0, prepend=0).reshape(len(regret), -1).min(axis=1)
        for k in np.flatnonzero(gains > allowed):
            raise RunError(
                f"the optima up to round {checkpoints[k]} are wrong, so no regret is given: "
                f"feasible inputs cost {gains[k]:.3g} less than they do"
            )


@kernel
def _gather_rivals(
    u: Floats, excess: Floats, allowed: Floats, centre: Floats, scale: Floats, rows: Rows, out: Floats, at: np.ndarray
) -> int:
    """The x of each input that beats its optimum and keeps the limits, and its place in ``excess``."""
    rounds, p, lanes = u.shape
    count = 0
    for t in range(rounds):
        for i in range(lanes):
            if excess[t, i] < -allowed[t]:
                for j in range(p):
                    apart = u[t, j, i] - centre[j]
                    pinned = scale[j] == UNMOVED and abs(apart) <= 1e-12 * abs(centre[j])  # but for rounding
                    out[j, count] = 0.0 if pinned else apart / scale[j]
                keeps = True
                for row in range(len(rows.h)):
                    value = 0.0
                    for j in range(p):
                        value += rows.G[row, j] * out[j, count]
                    keeps &= value <= rows.h[row]
                at[count] = t * lanes + i
                count += keeps
    return count
