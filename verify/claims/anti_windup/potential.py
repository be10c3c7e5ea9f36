"""Step 4: the potential that measures both the oracle's lag and the distance to a comparator."""

import cvxpy as cp
import sympy as sp

from verify.bounds import facts, setting
from verify.bounds.anti_windup import ANY
from verify.bounds.potential import any_z, other_z, phi, potential, radius
from verify.checks import Derivation, Gram, at_most, equal, worst_case
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.runs.anti_windup import trials
from verify.symbols import dot, length, nearest, norm2, x_in, y_in

here, aim, move = phi(any_z, x_in), nearest(any_z), other_z - any_z
SQUARES = equal(here, (norm2(any_z - x_in) - norm2(any_z - aim)) / 2)
GROWS = at_most(norm2(aim - x_in) / 2, here)
SMOOTH = at_most(phi(other_z, x_in), here + dot(aim - x_in, move) + norm2(move) / 2)
SHIFTS = equal(phi(any_z, y_in) - here, dot((x_in + y_in) / 2 - any_z, y_in - x_in))
START, START_SQUARED = at_most(phi(0, x_in), ANY.L * ANY.D), at_most(2 * phi(0, x_in), ANY.L**2)


def _largest_remainder() -> cp.Problem:
    """Maximise the first-order remainder of Phi for a move of length 1. Phi is unchanged by a shift, so y = 0."""
    gram = Gram(4)
    z, z_next, y_next, u = gram.basis
    y = 0 * z
    rise = potential(z_next, y_next, u, gram.dot) - potential(z, y, u, gram.dot) - gram.dot(y - u, z_next - z)
    constraints = [gram.dot(z - y, y_next - y) <= 0, gram.dot(z_next - y_next, y - y_next) <= 0]
    return cp.Problem(cp.Maximize(rise), [*constraints, gram.norm2(z_next - z) <= 1, cp.trace(gram.matrix) <= 100])


@Claim(
    id="anti-windup/potential",
    title="The potential is non-negative and smooth",
    statement=f"Let $x$ and $y$ be in the shrunk set, and {SQUARES}. Then (a) {GROWS}, (b) {SMOOTH}, (c) {SHIFTS}, and "
    f"(d) {START} and {START_SQUARED}.",
    concludes=[GROWS, SMOOTH, SHIFTS, START, START_SQUARED, SQUARES],
    where="docs/findings/repair-proof.md, step 4",
    order=4,
    published="proved",
    finding="It holds for every convex set, wherever the origin lies.",
    group="repair",
)
def potential_properties(seed: int) -> Checks:
    proof, home = Derivation("From the obtuse angle at a projection", trials(seed)), nearest(sp.S.Zero)
    proof.conclude("The definition", SQUARES)
    proof.conclude("(a)", GROWS, facts.projection(any_z, x_in), near=0.99)
    bent = facts.projection(any_z, nearest(other_z)) + norm2(move - nearest(other_z) + aim) / 2
    proof.conclude("(b)", SMOOTH, bent, near=0.99)
    proof.conclude("(c)", SHIFTS)
    both = facts.triangle(x_in, home) + radius(x_in) + radius(home)
    short = proof.step("The sum of two points", at_most(length(x_in + home), 2 * ANY.L), both)
    proof.conclude("(d), first", START, shared_steps.product(short, setting.diameter(x_in, home)) / 2, near=0.99)
    proof.conclude("(d), second", START_SQUARED, radius(x_in).squared + norm2(home), near=0.99)
    yield from proof
    curvature = float(SMOOTH.right.coeff(norm2(move)))
    yield worst_case("The constant in (b) is the best", {"a move of 1": (_largest_remainder(), curvature)}, tight=True)
