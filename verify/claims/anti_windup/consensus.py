"""Step 3: the agents' z stay together and move slowly."""

import sympy as sp

from verify.bounds import facts, potential
from verify.bounds.anti_windup import network_factor
from verify.bounds.potential import STATED, z, z_bar
from verify.bounds.worst_consensus import deviation, row_norm_sum
from verify.checks import Derivation, at_most, cite, defined, worst_case
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.anti_windup.estimates import AVERAGED
from verify.claims.anti_windup.no_windup import REACH
from verify.runs.anti_windup import trials
from verify.runs.paper import networks
from verify.symbols import a, as_j, average, later, length, mix, n, w, x_in

AGREE = at_most(length(z - z_bar), STATED.spread)
MEAN_MOVE, OWN_MOVE = at_most(length(later(z_bar) - z_bar), STATED.m), at_most(length(later(z) - z), STATED.mu)


@Claim(
    id="anti-windup/consensus",
    title="The agents agree, and move slowly",
    statement=f"With {potential.factor_is().statement}, {defined(STATED.m, STATED.mu)}: {AGREE}, {MEAN_MOVE} and "
    f"{OWN_MOVE}.",
    concludes=[AGREE, MEAN_MOVE, OWN_MOVE],
    where="docs/findings/repair-proof.md, step 3",
    order=3,
    published="proved",
    finding="The network enters the regret through $N$ alone.",
    rests_on=["anti-windup/estimates", "anti-windup/no-windup"],
    group="repair",
)
def consensus(seed: int) -> Checks:
    proof, moves = Derivation("Each round mixes $z$ and gives it a bounded push", trials(seed)), potential.z_moves()
    kappa, gamma = STATED.kappa, STATED.gamma
    pushed = kappa * mix(w - z) - gamma * a
    push = proof.step(
        "The push",
        at_most(length(pushed), STATED.m),
        facts.triangle((kappa, mix(w - z)), (gamma, -a))
        + kappa * (facts.jensen(mix, w - z) + mix(cite(REACH).at({x_in: w})))
        + gamma * cite(AVERAGED),
    )
    together = facts.one_agent(z) + sp.sqrt(n - 1) * shared_steps.spread_bound(
        proof, z, push, potential.z_starts(), moves
    )
    agree = proof.conclude("The distance from the mean", AGREE, together, [potential.factor_is()], near=0.49)
    proof.conclude(
        "The mean's move", MEAN_MOVE, facts.jensen(average, pushed) + average(push), [as_j(moves)], near=0.99
    )
    around = facts.triangle(mix(z - z_bar), z_bar - z, pushed) + facts.jensen(mix, z - z_bar) + mix(agree) + agree
    proof.conclude("An agent's move", OWN_MOVE, around + push, [moves], near=0.99)
    yield from proof
    graphs = {name: graph for name, graph in networks(seed).items() if graph.size > 1}
    cases = {
        name: (row_norm_sum(graph.weights.toarray(), deviation, 400).max(), network_factor(graph.size, graph.sigma2))
        for name, graph in graphs.items()
    }
    yield worst_case("The largest spread that pushes of length 1 can cause is at most $N$", cases)
    yield worst_case("Two agents reach it", {"near swap": cases["near swap"]}, tight=True)
