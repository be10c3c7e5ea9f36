"""Step 5: one conditional gradient step a round keeps w near the projection of z."""

import sympy as sp

from verify.bounds import facts, potential, setting
from verify.bounds import worst_anti_windup as adversary
from verify.bounds.potential import STATED, any_z, decay, lag, other_z, phi, q, z, z_bar
from verify.checks import Derivation, Premise, at_most, cite, defined, worst_case
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.anti_windup.consensus import AGREE, OWN_MOVE
from verify.claims.anti_windup.potential import GROWS, SMOOTH, START_SQUARED
from verify.claims.section_iii.lemma_4 import NONEXPANSIVE
from verify.runs.anti_windup import trials
from verify.symbols import first, last, later, length, nearest, norm2, total, vertex, w, x, x_in, y

sigma, D, L, mu = STATED.sigma, STATED.D, STATED.L, STATED.mu
root, root_after = (sp.sqrt(2 * phi(z, point)) for point in (w, later(w)))
ONE_STEP = at_most(root_after**2, (1 - sigma) * root**2 + sigma**2 * D**2)
GAP = at_most(root, STATED.gap(decay))
LAG, TOTAL_LAG = at_most(lag, GAP.right + STATED.spread), at_most(total(lag), STATED.S)


def _within_the_root(proof: Derivation, point: sp.Expr) -> Premise:
    statement = at_most(length(nearest(z) - point), sp.sqrt(2 * phi(z, point)))
    return proof.step("By 4(a)", statement, 2 * cite(GROWS).at({any_z: z, x_in: point}), squared=True)


def _gap(proof: Derivation, one_step: Premise) -> Premise:
    keep, floor, excess = potential.at_most_1(sigma), D * sp.sqrt(sigma), 2 * mu / sigma + decay * L
    moved = proof.step(
        r"Moving $z$ adds at most $\mu$ to the root",
        at_most(later(root), root_after + mu),
        2 * cite(SMOOTH).at({any_z: z, other_z: later(z), x_in: later(w)})
        + 2 * shared_steps.product(_within_the_root(proof, later(w)), cite(OWN_MOVE))
        + cite(OWN_MOVE).squared,
        squared=True,
    )
    at_first = cite(START_SQUARED).at({x_in: first(w)})
    start = proof.step("By 4(d)", at_most(first(root), L), at_first, [potential.z_starts()], squared=True)

    def onward(so_far: Premise) -> sp.Expr:
        return moved + proof.step(
            r"The excess over $D\sqrt\sigma$ contracts",
            at_most(root_after, floor + (1 + keep) / 2 * excess),
            one_step + keep * so_far.squared + sigma * floor * excess + (sigma * excess / 2) ** 2,
            squared=True,
        )

    definition = [potential.decay_starts(), potential.decays()]
    return proof.induction("The root", GAP, start + floor + 2 * mu / sigma, onward, definition)


@Claim(
    id="anti-windup/tracking",
    title="One oracle call a round keeps up",
    statement=rf"With $\theta_t = (1 - \sigma/2)^{{t-1}}$ and {defined(q)}: {ONE_STEP}, {GAP} and {LAG}. So "
    f"{TOTAL_LAG}, where {defined(STATED.S)}.",
    concludes=[TOTAL_LAG, LAG, GAP, ONE_STEP],
    where="docs/findings/repair-proof.md, step 5",
    order=5,
    published="proved",
    finding=r"Unlike Lemma III.5 of the paper, it puts no condition on $\eta$ and holds from the first round.",
    rests_on=["anti-windup/consensus", "anti-windup/potential", "lemma-III.4"],
    group="repair",
)
def tracking(seed: int) -> Checks:
    proof, aim = Derivation("For every convex set and every start", trials(seed)), nearest(z)
    one_step = proof.conclude(
        "The conditional gradient step",
        ONE_STEP,
        2 * sigma * potential.oracle(aim) + sigma * norm2(w - aim) + sigma**2 * setting.diameter(vertex, w).squared,
        [potential.w_moves()],
        near=0.99,
    )
    gap = proof.conclude("The gap", GAP, _gap(proof, one_step), near=0.98)
    apart = cite(NONEXPANSIVE).at({x: z, y: z_bar}) + cite(AGREE)
    each = facts.triangle(w - aim, aim - q) + _within_the_root(proof, w) + gap + apart
    each = proof.conclude("The distance from $q$", LAG, each, near=0.98)
    geometric = total(potential.decays()) - facts.telescope(decay) + last(later(decay)) + potential.decay_starts()
    proof.conclude("Its sum", TOTAL_LAG, total(each) + 2 * L / sigma * geometric, near=0.45)
    yield from proof
    yield worst_case(
        rf"The largest $2\Phi(z, w)$ after {adversary.ROUNDS} rounds, over all sets and estimates",
        {
            name: (adversary.worst(b, "potential"), b.value(GAP.right, {decay: (1 - b.sigma / 2) ** b.T}) ** 2)
            for name, b in adversary.settings().items()
        },
    )
