"""Step 9: from the costs that the agents pay to inner products at one common point."""

from verify.bounds import setting
from verify.bounds.anti_windup import ANY
from verify.bounds.potential import c, lag, q, star
from verify.checks import Derivation, at_most, cite
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.anti_windup.comparator import SHORTFALL
from verify.claims.section_ii.eq_12 import EXPLORES
from verify.claims.section_ii.lemma_1 import ABOVE
from verify.runs.anti_windup import trials
from verify.symbols import as_j, cost, dot, gradient, j, u, x

LINEARISED = at_most(cost(u, j) - cost(star, j), dot(as_j(gradient), q - c) + ANY.M * (lag + 2 * as_j(lag)) + ANY.bias)


@Claim(
    id="anti-windup/linearisation",
    title="Costs are bounded by inner products",
    statement=rf"With $\nabla_{{j,t}}$ the gradient of agent $j$'s smoothed cost at $w_{{j,t}}$, {LINEARISED}.",
    concludes=[LINEARISED],
    where="docs/findings/repair-proof.md, step 9",
    order=9,
    published="proved",
    finding="It needs no smoothness of the costs, and the comparator ranges over the full set.",
    rests_on=["anti-windup/comparator", "lemma-II.1", "eq-12/repaired"],
    group="repair",
)
def linearisation(seed: int) -> Checks:
    proof = Derivation("For any convex Lipschitz cost", trials(seed))
    against_c = shared_steps.linearised(proof, q, c, cite(EXPLORES), as_j(cite(ABOVE)).at({x: c}))
    beyond = setting.lipschitz(c, star, j) + ANY.M * cite(SHORTFALL)
    proof.conclude("Each round and pair of agents", LINEARISED, against_c + beyond, near=0.99)
    yield from proof
