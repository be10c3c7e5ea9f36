"""Step 4: the potential that measures both the oracle's lag and the distance to a comparator."""

from collections.abc import Iterator

import cvxpy as cp
import numpy as np

from verify.bounds.anti_windup import ANY
from verify.bounds.potential import PROJECTION, potential, projects, smoothness
from verify.checks import Gram, cauchy, dot, identity, inequality, monitor, norm2, proof, vectors, within, worst_case
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import Trial, trials
from verify.runs.paper import norm


def _largest_remainder() -> cp.Problem:
    """Maximise the first-order remainder of Phi for a move of length 1. Phi is unchanged by a shift, so y = 0."""
    gram = Gram(4)
    z, z_next, y_next, u = gram.basis
    y = 0 * z
    rise = potential(z_next, y_next, u, gram.norm2) - potential(z, y, u, gram.norm2) - gram.dot(y - u, z_next - z)
    constraints = [gram.dot(z - y, y_next - y) <= 0, gram.dot(z_next - y_next, y - y_next) <= 0]
    return cp.Problem(cp.Maximize(rise), [*constraints, gram.norm2(z_next - z) <= 1, cp.trace(gram.matrix) <= 100])


def _smoothness_on(x: Trial) -> tuple[str, np.ndarray, np.ndarray]:
    z, move = x.z_bar[:, :-1], np.diff(x.z_bar, axis=1)
    bound = x.potential(z, x.c) + np.vecdot(x.q[:, :-1] - x.c, move) + norm(move) ** 2 / 2
    scale = x.bounds.leash(x.bounds.beta) ** 2  # Phi is a difference of squares of this size, and rounds like them
    return x.label, x.potential(z + move, x.c) / scale, bound / scale


@Claim(
    id="anti-windup/potential",
    title="The potential is non-negative and smooth",
    statement=r"For $u \in K$, $\Phi(z, u) = (\|z - u\|^2 - \|z - \Pi z\|^2)/2$ is at least $\|\Pi z - u\|^2/2$, is "
    r"1-smooth in $z$ with gradient $\Pi z - u$, changes with $u$ by a term linear in $z$, and at $z = 0$ is at most "
    r"$LD$ and $L^2/2$.",
    where="docs/findings/repair-proof.md, step 4",
    order=4,
    published="proved",
    finding="It holds for every convex set, wherever the origin lies.",
    facts=[PROJECTION],
    group="repair",
)
def potential_properties(seed: int) -> Iterator[Evidence]:
    L, D = ANY.L, ANY.D
    z, y, u, z_next, y_next, u_next = vectors("z y u z' y' u'")
    here, small_u = potential(z, y, u), within("the definition of L", u, L)
    small_sum = 2 * small_u + 2 * within("the definition of L", y, L) + norm2(u - y)
    yield proof(
        r"With $y = \Pi z$ and $y' = \Pi z'$",
        inequality("(a)", norm2(y - u) / 2, here, projects(z, y, u)),
        inequality(
            "(b)",
            potential(z_next, y_next, u),
            here + dot(y - u, z_next - z) + norm2(z_next - z) / 2,
            smoothness(z, y, z_next, y_next),
        ),
        identity("(c)", potential(z, y, u_next) - here, dot((u + u_next) / 2 - z, u_next - u)),
        inequality(
            "(d), first",
            potential(0, y, u),
            L * D,
            cauchy(u + y, 2 * L, small_sum, u - y, D, within("the diameter", u - y, D)) / 2,
        ),
        inequality("(d), second", 2 * potential(0, y, u), L**2, small_u + norm2(y)),
    )
    yield worst_case("The constant 1/2 in (b) is the best", {"a move of 1": (_largest_remainder(), 0.5)}, tight=True)
    runs = trials(seed)
    yield monitor("(b) along the mean of z", map(_smoothness_on, runs), tolerance=1e-13)
    yield monitor(
        "(d) at the comparator",
        ((x.label, x.potential(0 * x.c, x.c), x.bounds.L * min(x.bounds.D, x.bounds.L / 2)) for x in runs),
    )
