"""Step 8: averaging the estimates costs little."""

from verify.bounds import facts, potential
from verify.bounds.potential import STATED, c, q, z_bar
from verify.checks import Derivation, at_most, cite
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.anti_windup.comparator import PATH
from verify.claims.anti_windup.consensus import MEAN_MOVE
from verify.claims.anti_windup.estimates import AVERAGED
from verify.claims.section_iii.lemma_4 import NONEXPANSIVE
from verify.runs.anti_windup import trials
from verify.symbols import a, a_bar, average, dot, g_bar, later, length, total, x, y

MOMENTUM = at_most(total(dot(g_bar - a_bar, q - c)), STATED.momentum)


@Claim(
    id="anti-windup/momentum",
    title="Momentum costs little",
    statement=f"With {potential.odds_are().statement}, {MOMENTUM}.",
    concludes=[MOMENTUM],
    where="docs/findings/repair-proof.md, step 8",
    order=8,
    published="proved",
    finding=r"The bound gains nothing from momentum, so the preset takes $\rho = 1$.",
    rests_on=["anti-windup/estimates", "anti-windup/consensus", "anti-windup/comparator", "lemma-III.4"],
    group="repair",
)
def momentum(seed: int) -> Checks:
    proof, B = Derivation("By parts, on every path", trials(seed)), STATED
    small = proof.step(
        "The mean of $a$", at_most(length(a_bar), B.beta), facts.jensen(average, a) + average(cite(AVERAGED))
    )
    aim_moves = cite(NONEXPANSIVE).at({x: later(z_bar), y: z_bar}) + cite(MEAN_MOVE)
    travel = proof.step(
        "The path of $q - c$",
        at_most(total(length(q - c - later(q - c))), B.P + B.m * B.T),
        total(facts.triangle(q - later(q), later(c) - c) + aim_moves) + cite(PATH),
    )
    by_parts = shared_steps.momentum_bound(proof, q, c, small, travel)
    proof.conclude("The sum", MOMENTUM, by_parts, [potential.odds_are()], near=0.99)
    yield from proof
