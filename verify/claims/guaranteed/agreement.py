"""Steps 2 and 3: z cannot wind up, the agents agree, and most of a move of z is noise."""

import sympy as sp

from verify.bounds import facts, potential, setting
from verify.bounds import guaranteed_setting as given
from verify.bounds.facts import rms
from verify.bounds.guaranteed_setting import DRIFTS, STATED, age, meaning, mixes
from verify.bounds.potential import z, z_bar
from verify.bounds.quantities import comparator, g, g_bar, sigma_2, w, x_in
from verify.checks import Derivation, Premise, at_most, cite, equal
from verify.claim import Checks, Claim
from verify.claims.guaranteed.estimates import DRIFT, ESTIMATE
from verify.claims.guaranteed.mean_squares import Estimate, Sizes, Small, among_agents
from verify.runs.guaranteed import every_path
from verify.symbols import as_j, average, first, given_past, later, length, mean, mix, n, norm2

kappa, gamma, m0, m1, leash, L = STATED.kappa, STATED.gamma, STATED.m0, STATED.m1, STATED.leash, STATED.problem.L
FOLLOWED = {"mean": z_bar, "own": z}

REACH, MEAN_REACH = at_most(rms(z - comparator), leash), at_most(length(mean(z) - x_in), leash)
AGREE = at_most(rms(z - z_bar), STATED.spread)
MOVES = {way: at_most(mean(norm2(later(x) - x)), DRIFTS[way] ** 2 + m1**2) for way, x in FOLLOWED.items()}
DRIFTING = {way: at_most(rms(given_past(later(x)) - x), DRIFTS[way]) for way, x in FOLLOWED.items()}


def _reach(sizes: Sizes, noisy: Estimate, inside: Small) -> Premise:
    proof, o, ample = sizes.proof, comparator, L + gamma * STATED.mu / kappa
    start = at_most(rms(first(z) - o), L)
    start = proof.step("The start", start, potential.radius(o).squared, [potential.z_starts()], squared=True)
    keep = potential.at_most_1(kappa)

    def onward(so_far: Premise) -> Premise:
        sent = sizes.exchanged(sizes.summed("The message", (keep, Small(z - o, so_far)), (kappa, inside)))
        certificate = noisy.kick(sent) + keep * m1**2 + 2 * sp.sqrt(kappa) * m1 * ample
        by = [given.z_moves(), meaning("leash"), meaning("m1")]
        return proof.step("The kick", REACH.map(later), certificate, by, squared=True)

    spare = gamma * STATED.mu / kappa + m1 / sp.sqrt(kappa)
    return proof.induction("The distance", REACH, start + spare, onward, [meaning("leash")])


def _mean_reach(proof: Derivation) -> Premise:
    """The update is linear, so the mean of z has no noise to pay for."""
    keep, rest, of_z, of_w = potential.at_most_1(kappa), given.at_most_once(), mean(z) - x_in, mean(w) - x_in
    pushed = facts.jensen(mean, given_past(g)) + mean(cite(DRIFT))
    pushed = proof.step("The mean of $g$", at_most(length(mean(g)), STATED.mu), pushed, [facts.tower(g)])
    inside = facts.jensen(mean, w - x_in) + mean(setting.diameter(w, x_in)) + potential.wide()
    sent, own = (1 - kappa) * of_z + kappa * of_w, facts.triangle((keep, of_z), (kappa, of_w)) + kappa * inside
    whole = facts.triangle((rest, sent), (mixes, mix(sent)), (gamma, -mean(g))) + mixes * facts.jensen(mix, sent)
    whole += gamma * pushed + sp.sqrt(kappa) * m1
    return proof.induction(
        "The distance of the mean",
        MEAN_REACH,
        potential.radius(x_in) + gamma * STATED.mu / kappa + m1 / sp.sqrt(kappa),
        lambda so_far: whole + rest * (own + keep * so_far) + mixes * mix(own + keep * so_far),
        [potential.z_starts(), given.z_moves(), meaning("leash")],
    )


def _spread(sizes: Sizes, noisy: Estimate, push: Small) -> Premise:
    """Bound the agents' root mean square distance from their mean, by the age of their disagreement."""
    proof, rest, apart, pushed = sizes.proof, given.at_most_once(), z - z_bar, push.x - average(push.x)
    shrink, root, bound = rest + mixes * sigma_2, sp.sqrt(age), age * m0 + sp.sqrt(age) * m1
    by = [later(given.age_is()), given.age_is(), given.phase_moves()]
    ages = proof.step("The age", equal(later(age), shrink * age + 1), -sigma_2 * given.ends_a_block(), by)
    spare = shrink * mixes * setting.mixes() * age
    older = proof.step("Its root", at_most(shrink * root, later(root)), spare + 1, [ages], squared=True)
    certificate = average(push.slack.squared) + mean(norm2(average(push.x)))
    pushes = sizes.squared("The spread of the pushes", pushed, push.bound, certificate, among_agents)
    statement = at_most(rms(apart, among_agents), bound)

    def onward(so_far: Premise) -> Premise:
        nearer = mean(facts.contraction(z).squared - given.spread_is(mix(z)) + sigma_2**2 * given.spread_is(z))
        mixed = sizes.squared(
            "An exchange", mix(z) - z_bar, sigma_2 * bound, nearer + sigma_2**2 * so_far.squared, among_agents
        )
        known = sizes.summed(
            "Before the estimate", (rest, Small(apart, so_far, among_agents)), (mixes, mixed), (1, pushes)
        )
        kicked = proof.step(
            "The kick",
            at_most(among_agents(norm2(later(apart))), (shrink * bound + m0) ** 2 + m1**2),
            noisy.each(sizes.among).kick(known) + gamma**2 * mean(norm2(g_bar)),
            [as_j(given.z_moves()), meaning("m0"), meaning("m1")],
        )
        certificate = kicked + 2 * later(age) * m0 * m1 * older + m1**2 * spare
        return proof.step("It stays within the bound", statement.map(later), certificate, [ages], squared=True)

    so = proof.induction("The spread", statement, first(bound), onward, [as_j(potential.z_starts())])
    young = proof.step(
        "The greatest age", at_most(age, STATED.tau), given.within_a_block(), [given.age_is(), meaning("tau")]
    )
    younger = proof.step("Its root", at_most(root, sp.sqrt(STATED.tau)), young, squared=True)
    most = STATED.tau * m0 + sp.sqrt(STATED.tau) * m1
    return proof.step("In every round", at_most(statement.left, most), so + m0 * young + m1 * younger)


def _moves(sizes: Sizes, way: str, noisy: Estimate, known: Small) -> None:
    moves = given.z_moves() if way == "own" else as_j(given.z_moves())
    sizes.proof.conclude(
        f"A move of the {way} $z$", MOVES[way], noisy.kick(known), [moves, meaning("m0"), meaning("m1")]
    )
    drift = sizes.summed("Its mean", (1, known), (gamma, Small(-noisy.drift.x, noisy.drift.slack)))
    sizes.proof.conclude(f"The drift of the {way} $z$", DRIFTING[way], drift.slack, [moves, meaning("m0")])


@Claim(
    id="guaranteed/agreement",
    title="The agents agree, though they seldom mix",
    statement=r"Let the agents mix in every $B$-th round, in which $\vartheta_t$ is 1, and put "
    + ", ".join(str(meaning(name).statement) for name in ("m1", "leash", "m0", "tau", "spread"))
    + f". For $u$ and $x$ in the shrunk set: {REACH}, {MEAN_REACH} and {AGREE}. A move has a drift and a noise: "
    f"{DRIFTING['mean']}, {MOVES['mean']}, {DRIFTING['own']} and {MOVES['own']}.",
    concludes=[REACH, MEAN_REACH, AGREE, *DRIFTING.values(), *MOVES.values()],
    where="docs/findings/guaranteed.md, steps 2 and 3",
    order=22,
    published="proved",
    finding="Noise of mean zero adds only to a square. That is the whole gain over the proof along every path.",
    rests_on=["guaranteed/estimates"],
    group="repair",
)
def agreement(seed: int) -> Checks:
    proof, o = Derivation("By induction on the round, in mean square", every_path(seed)), comparator
    sizes = Sizes(proof)
    noisy = Estimate(Small(g, cite(ESTIMATE)), sizes.always("The estimate's mean", cite(DRIFT)))
    near = sizes.always("The diameter", setting.diameter(w, o))
    inside = Small(near.x, proof.step("By $L$", at_most(rms(near.x), L), near.slack + potential.wide()))
    reach = proof.conclude("No windup", REACH, _reach(sizes, noisy, inside))
    proof.conclude("No windup in the mean", MEAN_REACH, _mean_reach(proof))
    pull = sizes.summed("Back-calculation", (1, near), (1, Small(o - z, reach)))
    push = sizes.summed("The push", (kappa, sizes.exchanged(pull)))
    spread = _spread(sizes, noisy, push)
    one = mean(facts.one_agent(z).squared + (n - 1) * given.spread_is(z)) + n * spread.squared + spread.left**2
    agree = Small(z - z_bar, proof.conclude("Each agent", AGREE, one, [meaning("spread")], squared=True))
    _moves(sizes, "mean", noisy.each(sizes.averaged), sizes.averaged(push))
    jump = (mixes, sizes.mixed(agree)), (mixes, Small(-agree.x, agree.slack))
    _moves(sizes, "own", noisy, sizes.summed("An exchange and a push", *jump, (1, push)))
    yield from proof
