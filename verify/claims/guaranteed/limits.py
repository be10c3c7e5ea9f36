"""Corollaries 6 to 8: output limits that are measured exactly, with noise, or never broken."""

from dataclasses import replace

from verify.bounds import facts
from verify.bounds import guaranteed_limits as limits
from verify.bounds import guaranteed_setting as given
from verify.bounds.guaranteed_limits import LIMITS, PLAIN, alpha, own_worst, penalty, regret, share, violation
from verify.bounds.potential import star
from verify.checks import Derivation, assume, at_most, cite, defined, equal, holds, identity, measurement
from verify.claim import Checks, Claim
from verify.claims import long_runs
from verify.claims.guaranteed import assembly
from verify.claims.guaranteed.rate import RATE, at_the_pace
from verify.evidence import Evidence
from verify.experiments.guaranteed import problems
from verify.runs.guaranteed import LIMITS as NUMBERS
from verify.runs.guaranteed import every_path, longer, sampled
from verify.symbols import Average, D, M, V, delta, length, mean, n, total, u

_SETTING = (
    "In the setting of guaranteed/theorem, let the costs $f^0$ have the constants $M_0$ and $V_0$. Let each agent have "
    "$m$ convex, $M_c$-Lipschitz constraints, which some input keeps with the margin $s_0$, and let the comparator be "
    "the best input that keeps them all."
)
_SUMS = f"With $c^+_j$ the sum of agent $j$'s positive constraints, put {defined(regret, violation, penalty)}."

_TOLD = replace(given.NOISELESS, M=PLAIN.M + penalty * LIMITS.m * LIMITS.Mc, V=PLAIN.V + penalty * LIMITS.m * LIMITS.Vc)
PENALISED = [equal(M, _TOLD.M), equal(V, _TOLD.V)]
LIMITED = at_most(regret, given.rate(_TOLD), [*RATE.given, *PENALISED])
VIOLATION = at_most(violation, 2 * LIMITED.right / penalty, LIMITED.given)

_EVERY_ROUND = given.Printed(PLAIN, *given.STEPS)
_NOISY = LIMITS.noisy(_EVERY_ROUND)
NOISY = {
    "The regret": at_most(regret, _NOISY),
    "The violation": at_most(violation, 2 * _NOISY / penalty),
    "The running mean": at_most(
        total(mean(length(limits.running_mean - limits.constraint(u)))), LIMITS.lag(_EVERY_ROUND)
    ),
}

_QUIET = _EVERY_ROUND.given(nu=0)
_NARROW = [at_most(LIMITS.Mc * delta, LIMITS.s0 / 2)]
_NEAR = [at_most(LIMITS.nearness(_QUIET) + LIMITS.guard(_QUIET), LIMITS.s0 / 2)]
SAFE = {
    "No input breaks its limits": at_most(own_worst(u), 0, _NARROW),
    "Nor could any other direction": at_most(own_worst(limits.centre), -LIMITS.Mc * delta, _NARROW),
    "It holds back only near a limit": at_most(
        (alpha - 1) * own_worst(limits.centre), (1 - alpha) * LIMITS.nearness(_QUIET), _NEAR
    ),
    "The regret": at_most(regret, LIMITS.safe(_QUIET), _NEAR),
}


def _long_run(trial: problems.Trial, seed: int, *sums: str) -> Evidence:
    return long_runs.has_its_exponent(RATE.right, long_runs.preset(**trial.options), seed, trial.scenario, sums)


@Claim(
    id="guaranteed/limits",
    title="With limits that are measured exactly, regret and violation both keep the rate",
    statement=rf"{_SETTING} Let them change by $V_c$ at most in a round. {_SUMS} Tell the recursion "
    rf"$f^0 + \Lambda c^+$. Then {LIMITED}; and {VIOLATION}. The constants are those of guaranteed/rate.",
    concludes=[LIMITED, VIOLATION],
    where="docs/findings/guaranteed.md, corollary 6",
    order=31,
    published="proved",
    finding="No step changes: an exact penalty does it. Without $P$ both are of order $T^{3/4}(1 + P)$.",
    rests_on=["guaranteed/rate"],
    facts=["The penalised cost is convex, with the constants $M$ and $V$ that are stated."],
    group="repair",
)
def exact_limits(seed: int) -> Checks:
    proof, back = Derivation("By an exact penalty", at_the_pace(every_path(seed, limited=True))), limits.drawn_back
    kept = limits.convex() + share * limits.margin() + LIMITS.s0 / (limits.excess + LIMITS.s0) * limits.within_the_sum()
    kept = proof.step("Drawn toward the inner point, an input keeps the limits", at_most(limits.worst(back), 0), kept)
    moved = facts.triangle((share, limits.inside - u)) + share * (limits.diameter() + D * limits.excess / LIMITS.s0)
    saved = proof.step(
        "So breaking them saves at most half the penalty",
        at_most(Average(limits.plain(star) - limits.plain(u)), penalty / 2 * Average(limits.over(u))),
        limits.comparator_is_best(kept) + Average(limits.lipschitz()) + PLAIN.M * moved,
    )
    both = proof.step(
        "The comparator pays no penalty",
        at_most(regret + penalty * violation, LIMITED.right),
        cite(RATE),
        [limits.penalised(u), limits.penalised(star), limits.comparator_keeps(), *map(assume, PENALISED)],
    )
    proof.conclude("The regret", LIMITED, both + penalty * violation)
    proof.conclude("The violation", VIOLATION, 2 * (both + mean(total(saved))) / penalty)
    yield from proof
    runs = at_the_pace(sampled(seed, "exact limits"))
    yield from (
        holds(f"On a longer run: {name}", each, runs) for name, each in (("regret", LIMITED), ("violation", VIOLATION))
    )
    yield _long_run(problems.LIMITED, seed, "regret", "violation")


@Claim(
    id="guaranteed/noisy-limits",
    title="With noisy limits, a running mean keeps the rate",
    statement=rf"{_SETTING} Let them be fixed, at most $C_c$ in size, and measured with a noise like the cost's. "
    rf"{_SUMS} Penalise a constraint $c$ while its running mean $\tilde c$ is positive. Then "
    f"{', '.join(map(str, NOISY.values()))}. Here {given.names(_NOISY)}.",
    concludes=list(NOISY.values()),
    where="docs/findings/guaranteed.md, corollary 7",
    order=32,
    published="supported",
    finding="At the preset's steps all three have the rate. The proof is in words.",
    rests_on=["guaranteed/theorem", "guaranteed/limits"],
    group="repair",
)
def noisy_limits(seed: int) -> Checks:
    yield from (holds(title, bound, sampled(seed, "noisy limits")) for title, bound in NOISY.items())
    yield assembly.noisy(seed)
    yield assembly.has_the_rate("The bound", NUMBERS.noisy, longer(seed)["noisy limits"].problem)
    yield _long_run(problems.NOISY_LIMITS.using(limit_mode="noisy"), seed, "regret", "violation")


@Claim(
    id="guaranteed/safe-limits",
    title="From a safe start, no agent ever breaks its own limits",
    statement=rf"{_SETTING} Let them be fixed and measured exactly, with $\hat c_i$ the largest of agent $i$'s, and "
    rf"let the start have the margin. In the safe mode an agent explores around a point $x$, the share $\alpha$ of the "
    f"way from the start to $w$. Put {defined(regret)}. Then {'; '.join(map(str, SAFE.values()))}. Here "
    f"{given.names(SAFE['The regret'].right)}.",
    concludes=list(SAFE.values()),
    where="docs/findings/guaranteed.md, corollary 8",
    order=33,
    published="supported",
    finding="Safety holds on every path and at every horizon. The regret has the rate, but its condition needs a very "
    "long horizon. The proof is in words.",
    rests_on=["guaranteed/theorem"],
    group="repair",
)
def safe_limits(seed: int) -> Checks:
    labels = "safe", "safe, at short steps"
    # Those of seed 0 are always among them, so that no seed decides whether a limit is pressed on.
    runs = [run for each in sorted({0, seed}) for run in sampled(each, *labels)]
    yield from (holds(title, bound, runs) for title, bound in SAFE.items())
    yield assembly.safe(seed)
    yield assembly.has_the_rate("The bound on the regret", NUMBERS.safe, longer(seed)["safe"].problem)
    guard, zeta = LIMITS.guard(_QUIET), LIMITS.nearness(_QUIET)
    # Along the ray from the start a constraint must rise by `slope`, for the penalty to pay for the agents' shares.
    slope, raised = (n + 2) * PLAIN.M * D / LIMITS.penalty(PLAIN, safe=True), (zeta - 2 * guard) / (LIMITS.Mc * D)
    yield identity("Far from a limit, raising the share gains twice the guard", raised * slope, 2 * guard)
    safety, sharpness = list(SAFE.values())[:2], list(SAFE.values())[2:]
    yield assembly.conditions("a dither leaves that slope", safety, LIMITS.s0 - LIMITS.Mc * delta - slope)
    yield assembly.conditions("a move near a limit leaves it", sharpness, LIMITS.s0 - zeta - guard - slope)
    yield _long_run(problems.SAFE, seed, "regret")
    for run in map(longer(0).__getitem__, labels):
        applied, wanted = (run.limits(points).max() for points in (run.trace.u, run.trace.w))
        summary = f"the largest constraint is {applied:.3g} at an input, and {wanted:.3g} at w"
        yield measurement(f"The run '{run.label}' presses on its limits", applied <= 0 < wanted, summary)
