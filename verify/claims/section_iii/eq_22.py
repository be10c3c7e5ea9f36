"""(22): what one conditional-gradient step does to the optimality gap h."""

from itertools import product

import cvxpy as cp
import sympy as sp

from verify.bounds import setting
from verify.checks import Derivation, at_most, cite, solve, worst_case
from verify.checks.performance_estimation import ConvexSetSearch
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.section_iii.eq_20 import GROWTH, OWN_DISTANCE
from verify.runs.paper import instances
from verify.symbols import D, d, eta, h, later, length, norm2, sigma, vertex, w, w_hat, x_in

pull = length(later(d) - d)
RECURSION = at_most(later(h), (1 - sigma) * h + sigma**2 * D**2 + eta * pull * sp.sqrt(later(h)))


def one_step(size: float, move: float) -> tuple[ConvexSetSearch, cp.Expression, cp.Expression]:
    """Return a search over sets of diameter 1 with ``eta |d' - d| <= move``, and its gaps before and after a step.

    F is the squared distance from ``z = -eta d / 2`` up to a constant, so w can be put at the origin.
    """
    search = ConvexSetSearch(unknowns=5 if move else 3, diameter=1)
    start, z = search.include(search.origin), search.vector(norm=2)
    best, moved = search.project(z), size * search.lmo(start - z)
    next_z = z + move / 2 * search.vector(norm=1) if move else z
    next_best = search.project(next_z) if move else best
    before = search.norm2(start - z) - search.norm2(best - z)
    return search, before, search.norm2(moved - next_z) - search.norm2(next_best - next_z)


def still_target(size: float) -> cp.Problem:
    """Maximise ``h' - (1 - sigma) h`` when d does not move."""
    search, before, after = one_step(size, 0)
    return search.maximise(after - (1 - size) * before)


def allowed(size: float, move: float, gap: float, following: float) -> float:
    """Return the right side of (22) for D = 1."""
    numbers = {sigma: size, pull: move, eta: 1, D: 1, h: gap, later(h): following}
    return float(RECURSION.right.xreplace({part: sp.Float(number) for part, number in numbers.items()}))


def moving_target(size: float, move: float, gap: float) -> tuple[float, float]:
    """Return the largest next gap from a gap of at most `gap`, and what (22) allows for it."""
    search, before, after = one_step(size, move)
    program = search.maximise(after)
    largest = solve(cp.Problem(program.objective, [*program.constraints, before <= gap]))
    return largest, allowed(size, move, gap, largest)


@Claim(
    id="eq-22",
    title="The recursion for the optimality gap",
    statement=f"{RECURSION}.",
    concludes=[RECURSION],
    where="Proof of Lemma III.5, (22)",
    order=22,
    published="proved",
    finding=r"True for every step size, set and dimension. The term $\sigma_t^2 D^2$ cannot be lowered.",
    rests_on=["eq-20/repaired"],
)
def eq_22(seed: int) -> Checks:
    proof = Derivation("From the oracle's optimality and strong convexity", instances(seed))
    certificate = (
        cite(GROWTH).at({x_in: later(w_hat)})
        + norm2(later(w_hat) - w_hat)
        + sigma * (setting.line_10(w_hat) + norm2(w - w_hat))
        + sigma**2 * setting.diameter(vertex, w).squared
        + eta * shared_steps.within(later(d) - d, later(cite(OWN_DISTANCE)))
    )
    proof.conclude("The next gap", RECURSION, certificate, [setting.line_11()], near=0.9)
    yield from proof
    yield worst_case(
        r"With $d$ still and $D = 1$, the largest $h_{t+1} - (1 - \sigma) h_t$ is the bound's",
        {rf"$\sigma = {size}$": (still_target(size), allowed(size, 0, 0, 0)) for size in (0.1, 0.5, 1.0)},
        tight=True,
    )
    yield worst_case(
        r"The largest $h_{t+1}$ over all sets of diameter 1, for $\eta\|d_t\| \le 4$ and $w_t = 0$",
        {
            rf"$\sigma = {size}$, a move of {move}, $h_t \le {gap}$": moving_target(size, move, gap)
            for size, move, gap in product((0.1, 0.7), (0.02, 0.5), (0.01, 1.0))
        },
    )
