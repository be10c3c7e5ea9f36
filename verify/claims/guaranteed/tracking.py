"""Step 5: two bounds on how far w lags, one for agents that mix often and one for agents that seldom do."""

import sympy as sp

from verify.bounds import facts, potential, setting
from verify.bounds import guaranteed_setting as given
from verify.bounds.guaranteed_setting import BEHIND, DRIFTS, STATED, B, mixes, phase
from verify.bounds.potential import any_z, lag, other_z, phi, q, z, z_bar
from verify.bounds.quantities import nearest, vertex, w, x, x_in, y
from verify.checks import Derivation, Premise, at_most, cite, equal
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.anti_windup.potential import GROWS, SMOOTH, START_SQUARED
from verify.claims.guaranteed.agreement import AGREE, DRIFTING, FOLLOWED, MOVES
from verify.claims.guaranteed.mean_squares import Sizes, Small
from verify.claims.section_iii.lemma_4 import NONEXPANSIVE
from verify.runs.guaranteed import every_path
from verify.symbols import D, T, as_j, dot, first, given_past, last, later, length, mean, norm2, total

sigma, m1, L = STATED.sigma, STATED.m1, STATED.problem.L
LAGS = {
    "mean": at_most(total(mean(lag)), STATED.following_the_mean),
    "own": at_most(total(mean(lag)), STATED.following_its_own),
}
SELDOM = at_most(total(mixes), T / B)


def _in_the_mean(proof: Derivation, small: Small) -> Premise:
    size = length(small.x)
    certificate = facts.mean_square(mean, size) + small.slack.squared
    return proof.step("The mean length", at_most(mean(size), small.bound), certificate, squared=True)


def _follow(proof: Derivation, way: str, inexact: sp.Expr, missed: sp.Expr) -> Premise:
    """Bound the mean distance from w to the projection of a z, for which the oracle misses by `missed` in the mean."""
    sizes, at, behind, drift = Sizes(proof), FOLLOWED[way], BEHIND[way], DRIFTS[way]
    aim, keep = nearest(at), potential.at_most_1(sigma)
    root, root_after = (sp.sqrt(mean(2 * phi(at, point))) for point in (w, later(w)))

    def within(point: sp.Expr, bound: Premise) -> Small:
        certificate = 2 * mean(cite(GROWS).at({any_z: at, x_in: point})) + bound.squared
        return sizes.squared("By 4(a)", aim - point, bound.right, certificate)

    on_each_path = potential.oracle(aim) + norm2(w - aim) / 2 + sigma * setting.diameter(vertex, w).squared / 2
    one_step = proof.step(
        "The conditional gradient step",
        at_most(root_after**2, (1 - sigma) * root**2 + sigma**2 * D**2 + 2 * sigma * missed),
        2 * sigma * (mean(on_each_path) + inexact),
        [potential.w_moves()],
    )
    ahead = aim - later(w)
    uncorrelated = proof.step(
        "The next $w$ is decided before the draw",
        equal(mean(dot(ahead, later(at))), mean(dot(ahead, given_past(later(at))))),
        facts.tower(dot(ahead, later(at))),
        [potential.w_moves()],
    )
    floor = sp.sqrt(sigma * D**2 + 2 * missed + m1**2 / sigma)
    statement, shrunk = at_most(root, floor + behind), floor + (1 + keep) / 2 * behind

    def onward(so_far: Premise) -> Premise:
        contracts = one_step + keep * so_far.squared + sigma * floor * behind + (sigma * behind / 2) ** 2
        contracts = proof.step("The excess contracts", at_most(root_after**2 + m1**2, shrunk**2), contracts)
        near = within(later(w), proof.step("The root", at_most(root_after, shrunk), contracts + m1**2, squared=True))
        cross = near.against(Small(at - given_past(later(at)), cite(DRIFTING[way]))) + uncorrelated
        moved = 2 * mean(cite(SMOOTH).at({any_z: at, other_z: later(at), x_in: later(w)})) + cite(MOVES[way])
        moves = at_most(later(root), shrunk + drift)
        return proof.step("Move $z$ by 4(b)", moves, moved + 2 * cross + contracts, squared=True)

    zero = potential.z_starts() if way == "own" else as_j(potential.z_starts())
    at_first = mean(cite(START_SQUARED).at({x_in: first(w)}))
    start = proof.step("By 4(d)", at_most(first(root), L), at_first, [zero], squared=True)
    gap = proof.induction(
        "The root", statement, start + floor, onward, [given.behind_starts(way), given.behind_moves(way)]
    )
    return _in_the_mean(proof, within(w, gap))


def _geometric(way: str) -> sp.Expr:
    """Return a certificate that e_t sums to at most 2/sigma times the sum of L and the drifts."""
    behind = BEHIND[way]
    lost = total(given.behind_moves(way)) - facts.telescope(behind) + last(later(behind)) + given.behind_starts(way)
    return 2 / sigma * lost


@Claim(
    id="guaranteed/tracking",
    title="One oracle call a round keeps up, in mean square",
    statement=f"With {given.names(*(each.right for each in LAGS.values()))}: {LAGS['mean']} and {LAGS['own']}. The "
    f"exchanges number {SELDOM}.",
    concludes=[*LAGS.values(), SELDOM],
    where="docs/findings/guaranteed.md, step 5",
    order=23,
    published="proved",
    finding="The first bound follows the agents' mean of $z$, and the second each agent's own.",
    rests_on=["guaranteed/agreement", "anti-windup/potential", "lemma-III.4"],
    group="repair",
)
def tracking(seed: int) -> Checks:
    proof = Derivation("For every convex set and every start", every_path(seed))
    apart = _in_the_mean(proof, Small(z - z_bar, cite(AGREE)))
    inexact = mean(shared_steps.within(z_bar - z, setting.diameter(q, vertex))) + D * apart
    each = _follow(proof, "mean", inexact, D * STATED.spread)
    proof.conclude("Follow the mean", LAGS["mean"], total(each) + _geometric("mean"))
    counted = total(given.phase_moves() - given.ends_a_block()) - facts.telescope(phase) + last(later(phase))
    seldom = proof.conclude("The exchanges", SELDOM, (counted + given.phase_starts()) / B, near=1)
    aim = nearest(z)
    across = mean(facts.triangle(w - aim, aim - q) + cite(NONEXPANSIVE).at({x: z, y: z_bar})) + apart
    each = _follow(proof, "own", sp.S.Zero, sp.S.Zero) + across
    jumps = 4 * STATED.spread / sigma * seldom
    proof.conclude("Follow the agent's own", LAGS["own"], total(each) + _geometric("own") + jumps)
    yield from proof
