"""Steps 6 to 10: the regret bound in mean square, for any constant steps."""

from verify.bounds import facts, potential, setting
from verify.bounds import guaranteed_setting as given
from verify.bounds.guaranteed_setting import STATED
from verify.bounds.potential import any_z, c, lag, other_z, phi, q, z_bar
from verify.bounds.quantities import g, g_bar, gradient, opening, w, x_in, y_in
from verify.checks import Derivation, Premise, at_most, cite, defined, equal, holds
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.anti_windup.comparator import PATH, stride
from verify.claims.anti_windup.linearisation import LINEARISED
from verify.claims.anti_windup.potential import GROWS, SHIFTS, SMOOTH, START
from verify.claims.anti_windup.theorem import regret
from verify.claims.guaranteed.agreement import MEAN_REACH, MOVES
from verify.claims.guaranteed.estimates import BIAS
from verify.claims.guaranteed.tracking import LAGS
from verify.runs.guaranteed import every_path, sampled
from verify.symbols import Average, D, M, T, as_j, average, dot, first, last, later, mean, norm2, total

SETTING = (
    "Let the costs be convex, $M$-Lipschitz and fixed in advance, let them drift by at most $V$ a round, let the "
    "network mix, let the oracle be exact, and let the comparator be fixed in advance with a path of length at most "
    "$P$."
)
REGRETS = {way: at_most(regret, STATED.regret_given(lags.right)) for way, lags in LAGS.items()}
kappa, gamma, leash = STATED.kappa, STATED.gamma, STATED.leash


def _linear_regret(proof: Derivation) -> Premise:
    moves = proof.step(
        "Mixing keeps the mean",
        equal(later(z_bar) - z_bar, kappa * (average(w) - z_bar) - gamma * g_bar),
        average(given.z_moves()),
    )
    behind = shared_steps.product(setting.diameter(q, c), facts.jensen(average, w - q))
    descent = cite(SMOOTH).at({any_z: z_bar, other_z: later(z_bar), x_in: c}) + dot(q - c, moves)
    descent += kappa * (facts.projection(z_bar, c) + behind)
    ends = (shared_steps.within(c - later(c), later(cite(MEAN_REACH)).at({x_in: end})) for end in (c, later(c)))
    price = mean(cite(SHIFTS).at({any_z: later(z_bar), x_in: c, y_in: later(c)})) + average(sum(ends)) / 2
    held = mean(phi(z_bar, c))
    paid = kappa * D * mean(average(lag)) + MOVES["mean"].right / 2 + leash * stride
    one_round = proof.step(
        "Steps 6 and 7: the potential pays for a round",
        at_most(gamma * mean(dot(g_bar, q - c)), held - later(held) + paid),
        mean(descent) + cite(MOVES["mean"]) / 2 + price,
    )
    final = mean(last(later(cite(GROWS).at({any_z: z_bar, x_in: c}) + norm2(q - c) / 2)))
    most = kappa * D * total(mean(average(lag))) + MOVES["mean"].right * T / 2 + STATED.problem.L * D
    return proof.step(
        "Sum it",
        at_most(total(mean(dot(g_bar, q - c))), (most + leash * STATED.problem.P) / gamma),
        (total(one_round) + final + leash * cite(PATH) - facts.telescope(held) + cite(START).at({x_in: first(c)}))
        / gamma,
        [as_j(potential.z_starts())],
    )


@Claim(
    id="guaranteed/theorem",
    title="Dynamic regret for any constant steps, with noise and few exchanges",
    statement=f"{SETTING} With {defined(regret)}, which is $R_{{i,T}}/n$, and the constants of the steps before: "
    f"{REGRETS['mean']}, and {REGRETS['own']}.",
    concludes=list(REGRETS.values()),
    where="docs/findings/guaranteed.md, the theorem",
    order=24,
    published="proved",
    finding="Every constant is explicit. Each result on the guaranteed preset is a corollary of this one.",
    rests_on=[
        *(f"guaranteed/{step}" for step in ("estimates", "agreement", "tracking")),
        *(f"anti-windup/{step}" for step in ("potential", "comparator", "linearisation")),
    ],
    group="repair",
)
def theorem(seed: int) -> Checks:
    proof, y = Derivation("The steps add up", every_path(seed)), q - c
    first_round = opening * shared_steps.product(facts.gentle(w), setting.diameter(q, c))
    estimated = proof.step(
        "The estimate stands for the gradient",
        at_most(mean(dot(gradient, y)), mean(dot(g, y)) + (opening * M + STATED.chi) * D),
        mean(first_round + shared_steps.product(cite(BIAS), setting.diameter(c, q))) - facts.tower(dot(g, y)),
    )
    own, everyone = total(mean(lag)), total(mean(average(lag)))
    whole = proof.step(
        "Step 9, averaged over the agents and summed",
        at_most(regret, STATED.regret_given(everyone) + M * (own - everyone)),
        mean(total(Average(cite(LINEARISED)))) + total(average(estimated)) + _linear_regret(proof),
    )
    for way, bound in REGRETS.items():
        lags = cite(LAGS[way])
        proof.conclude(
            f"Following the {way} $z$", bound, whole + M * lags + (2 * M + kappa * D / gamma) * average(lags)
        )
    yield from proof
    runs = sampled(seed, "plain", "noise and bias", "few messages")
    yield from (holds(f"On longer runs, following the {way} $z$", bound, runs) for way, bound in REGRETS.items())
