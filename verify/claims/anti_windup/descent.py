"""Step 6: a round's loss on the linear cost a-bar is paid for by the potential."""

import cvxpy as cp

from verify.bounds import facts, potential, setting
from verify.bounds.potential import STATED, any_z, lag, other_z, phi, q, z_bar
from verify.checks import Derivation, Gram, at_most, cite, equal, worst_case
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.anti_windup.consensus import MEAN_MOVE
from verify.claims.anti_windup.potential import SMOOTH
from verify.runs.anti_windup import trials
from verify.symbols import a_bar, average, dot, later, w, x_in

kappa, gamma, D, m = STATED.kappa, STATED.gamma, STATED.D, STATED.m
fall = phi(z_bar, x_in) - phi(later(z_bar), x_in)
DESCENT = at_most(gamma * dot(a_bar, q - x_in), fall + kappa * D * average(lag) + m**2 / 2)


def _largest_loss(pull: float, diameter: float, behind: float, move: float) -> tuple[cp.Problem, float]:
    """Return a program for the largest loss less the fall in the potential, with q = 0, and the bound on it."""
    gram = Gram(5)
    z, z_next, q_next, w, u = gram.basis
    q, push = 0 * z, z + pull * (w - z) - z_next
    fell = potential.potential(z, q, u, gram.dot) - potential.potential(z_next, q_next, u, gram.dot)
    constraints = [gram.dot(z, x) <= 0 for x in (q_next, u)] + [gram.norm2(x) <= 100 for x in (z, q_next)]
    constraints += [gram.norm2(x) <= size**2 for x, size in ((u, diameter), (w, behind), (z_next - z, move))]
    allowed = (DESCENT.right - fall).xreplace({kappa: pull, D: diameter, average(lag): behind, m: move})
    return cp.Problem(cp.Maximize(gram.dot(push, q - u) - fell), constraints), float(allowed)


@Claim(
    id="anti-windup/descent",
    title="A round's loss is paid for by the potential",
    statement=f"For every $x$ in the shrunk set, {DESCENT}.",
    concludes=[DESCENT],
    where="docs/findings/repair-proof.md, step 6",
    order=6,
    published="proved",
    finding=r"Back-calculation costs only $\kappa D$ times the lag, however far $z$ is from the set. This is tight.",
    rests_on=["anti-windup/consensus", "anti-windup/potential"],
    group="repair",
)
def descent(seed: int) -> Checks:
    proof = Derivation("For the agents' means", trials(seed))
    moves = proof.step(
        "Mixing keeps the mean",
        equal(later(z_bar) - z_bar, kappa * (average(w) - z_bar) - gamma * a_bar),
        average(potential.z_moves()),
    )
    behind = shared_steps.product(setting.diameter(q, x_in), facts.jensen(average, w - q))
    certificate = (
        cite(SMOOTH).at({any_z: z_bar, other_z: later(z_bar)})
        + dot(q - x_in, moves)
        + kappa * (facts.projection(z_bar, x_in) + behind)
        + cite(MEAN_MOVE).squared / 2
    )
    proof.conclude("One round", DESCENT, certificate, near=0.99)
    yield from proof
    cases = {
        r"$\kappa = {}$, $D = {}$, a lag of {}, $m = {}$".format(*case): _largest_loss(*case)
        for case in ((0.1, 2.0, 0.3, 0.5), (1.0, 1.0, 1.0, 0.2))
    }
    yield worst_case("The loss less the fall in the potential", cases, tight=True)
