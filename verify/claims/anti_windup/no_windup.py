"""Step 2: back-calculation keeps z within reach of the set."""

from collections.abc import Callable

import sympy as sp

from verify.bounds import facts, potential, setting
from verify.bounds import worst_anti_windup as adversary
from verify.bounds.anti_windup import ANY
from verify.bounds.potential import z
from verify.checks import Derivation, Premise, Statement, at_most, cite, worst_case
from verify.claim import Checks, Claim
from verify.claims.anti_windup.estimates import AVERAGED, EXPECTED
from verify.runs.anti_windup import trials
from verify.symbols import length, mean, mix, w, x_in

REACH = at_most(length(z - x_in), ANY.leash(ANY.beta))
MEAN_REACH = at_most(length(mean(z) - x_in), ANY.leash(ANY.M))


def _induction(proof: Derivation, reach: Statement, push: Premise, of: Callable[[sp.Expr], sp.Expr]) -> Premise:
    """The update is linear, so z and its mean obey the same induction."""
    kappa, gamma, keep = ANY.kappa, ANY.gamma, potential.at_most_1(ANY.kappa)
    inside = setting.diameter(w, x_in)
    inside = inside if of is not mean else facts.jensen(mean, w - x_in) + mean(inside)
    sent = (1 - kappa) * (of(z) - x_in) + kappa * (of(w) - x_in)
    own = facts.triangle((keep, of(z) - x_in), (kappa, of(w) - x_in)) + kappa * (inside + potential.wide())
    mixed = facts.triangle(mix(sent), (gamma, -push.left.args[0])) + facts.jensen(mix, sent) + gamma * push
    return proof.induction(
        "The distance of the mean" if of is mean else "The distance",
        reach,
        potential.radius(x_in) + gamma * push.right / kappa,
        lambda so_far: mixed + mix(own + keep * so_far),
        by=[potential.z_starts(), potential.z_moves()],
    )


@Claim(
    id="anti-windup/no-windup",
    title="The dual variable cannot wind up",
    statement=f"Let $L$ bound both the diameter and the length of every point of the set. For every $x$ in the shrunk "
    f"set, {REACH} and {MEAN_REACH}.",
    concludes=[REACH, MEAN_REACH],
    where="docs/findings/repair-proof.md, step 2",
    order=2,
    published="proved",
    finding=r"This is what the paper's algorithm lacks. As $z$ starts at $0$, the diameter cannot replace $L$.",
    rests_on=["anti-windup/estimates"],
    group="repair",
)
def no_windup(seed: int) -> Checks:
    proof = Derivation("By induction on the round", trials(seed))
    proof.conclude("On every path", REACH, _induction(proof, REACH, cite(AVERAGED), sp.S), near=0.99)
    proof.conclude("In the mean", MEAN_REACH, _induction(proof, MEAN_REACH, cite(EXPECTED), mean), near=0.99)
    yield from proof
    yield worst_case(
        rf"The largest $\|z - w_1\|^2$ after {adversary.ROUNDS} rounds, over all sets and estimates",
        {name: (adversary.worst(b, "distance"), b.value(REACH.right) ** 2) for name, b in adversary.settings().items()},
    )
