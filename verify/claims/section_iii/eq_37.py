"""(37), (38) and the repaired (39): the paper's bounds, put together."""

from collections.abc import Iterator

import sympy as sp

from verify.bounds.paper import (
    CONSENSUS,
    D_T,
    LEADER,
    PRINTED_CONSENSUS,
    TRACKING,
    D,
    M,
    T,
    beta,
    delta,
    exponents,
    rest,
    rho,
)
from verify.bounds.powers import overhead
from verify.checks import assume, fact, inequality, monitor, proof, witness
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import norm, recorded_runs
from verify.runs.sums import excess, linear_regret, moving_comparator, value
from verify.witnesses import square_wave, windup
from verify.witnesses.instances import TIMING

regret, errors, leader = sp.symbols("R E L", real=True)
SHARED = r"n\sum_t\langle\bar a_t, \bar w_t - w_t^*\rangle + 3n\delta MT + n(\beta + 2M)"
PATHWISE = (
    r"$\sum_{j,t}\tilde\Psi_{j,t}(u_{i,t}) - \tilde\Psi_{j,t}(u_t^*) \le "
    r"D\sum_{j,t}\|\nabla\tilde\Psi_{j,t,\delta}(w_{j,t}) - a_{j,t}\| + " + SHARED
)
PRINTED = r"(\frac83 DT^{3/4} + \eta\alpha'\beta T)$"
MEANINGS = "$R$ is the regret, $E$ the sum of the errors and $L$ the leader's regret, each for one agent $j$ on average"


def on_runs(seed: int, consensus: sp.Expr) -> Evidence:
    """Monitor (37) with a bound on the distances from w-bar."""
    cases = []
    for run in recorded_runs(seed):
        best = moving_comparator(run)
        error = run.D * norm(run.gradient - run.a).sum(axis=0)
        right = (error + linear_regret(run.a, run.w_bar, best)).mean() + value(overhead(consensus), run)
        cases.append((run.label, excess(run, run.u, best).mean(axis=1), right))
    return monitor("For every agent, at the theorem's step sizes", cases)


@Claim(
    id="eq-37",
    title="The regret, path by path",
    statement=PATHWISE + PRINTED + ".",
    where="(37)",
    order=37,
    published="gap",
    importance="repairable",
    finding=r"It adds up (24), (25) and (35) correctly. Two of them need a condition on $\eta$, and the theorem's "
    r"$\eta$ is larger than the one for which Remark III.1 secures it.",
    rests_on=["eq-24", "eq-25", "eq-26", "eq-35"],
)
def eq_37(seed: int) -> Iterator[Evidence]:
    yield square_wave.against_consensus()
    yield on_runs(seed, PRINTED_CONSENSUS)


@Claim(
    id="eq-37/repaired",
    title="The regret, path by path, with the repaired consensus bound",
    statement=PATHWISE + "C_T$, with the $C_T$ of the repaired Proposition III.1.",
    where="(37)",
    order=37,
    published="proved",
    finding=r"True for every $\eta$ and every comparator.",
    rests_on=["eq-24", "eq-25/repaired", "eq-26", "eq-35/repaired"],
)
def eq_37_repaired(seed: int) -> Iterator[Evidence]:
    smoothed, linear, products, C = sp.symbols("F G P C_T", real=True)
    certificate = (
        assume("(24)", regret, smoothed + 3 * delta * M * T)
        + assume("(25)", smoothed, linear + 2 * M * C)
        + assume("(35)", linear, products + leader + beta * C)
        + assume("(26)", products, D * errors)
    )
    yield proof(MEANINGS, inequality("Chain four bounds", regret, D * errors + leader + overhead(C), certificate))
    yield on_runs(seed, CONSENSUS)


@Claim(
    id="eq-38",
    title="The regret in the mean",
    statement=r"$R_{i,T}$ is at most $nD$ times the bound of Proposition III.2, plus the mean of $"
    + SHARED
    + PRINTED
    + ".",
    where="(38)",
    order=38,
    published="refuted",
    importance="repairable",
    finding="It follows from (37) and Proposition III.2, and is false where the latter is: on a dynamic plant measured "
    "in real time. At steady state only the gap of (37) remains.",
    rests_on=["eq-37", "proposition-III.2"],
    facts=windup.FACTS,
)
def eq_38(seed: int) -> Iterator[Evidence]:
    mean, noise, distance, variance = sp.symbols("m xi x V", real=True)
    size = sp.Symbol("s", positive=True)
    right = D * TRACKING.subs(D_T, 0) + 2 * beta * sp.sqrt(rho) * T + overhead(PRINTED_CONSENSUS)
    yield witness(
        "Timing",
        TIMING.hypotheses(),
        *windup.argument(TIMING),
        inequality(
            r"Write $a_t = m + \xi$ and $x = \bar w_t - w_t^*$. The leader's loss is at most $2|\xi|$",
            (mean + noise) * distance,
            2 * size,
            assume(r"$w_t^* = -1$", 0, distance)
            * (assume("The mean of $a_t$", mean, 0) + assume(r"$s = |\xi|$", noise, size))
            + size * assume("The diameter", distance, 2),
        ),
        inequality(
            r"The variance of $a_t$ stays under $\rho\beta^2$, so the mean of $|\xi|$ is at most $\beta\sqrt\rho$",
            (1 - rho) ** 2 * variance + rho**2 * beta**2,
            rho * beta**2,
            rest**2 * assume("A round earlier", variance, rho * beta**2) + rest * rho**2 * beta**2,
        ),
        fact("So the right side is sublinear", bool(max(exponents(right)) < 1), f"$O(T^{{{max(exponents(right))}}})$"),
        instance=TIMING.instance,
    )


@Claim(
    id="eq-38/repaired",
    title="The regret in the mean, at steady state",
    statement=r"At steady state, $R_{i,T}$ is at most $nD$ times the repaired bound of Proposition III.2, at "
    r"the agents' "
    r"largest $\mathbb{E}D_T$, plus the mean of $" + SHARED + "C_T$.",
    where="(38)",
    order=38,
    published="proved",
    finding="True for every comparator. What remains is the leader's regret.",
    rests_on=["eq-37/repaired", "proposition-III.2/repaired"],
)
def eq_38_repaired(seed: int) -> Iterator[Evidence]:
    others = leader + overhead(CONSENSUS)
    certificate = assume("(37)", regret, D * errors + others) + D * assume("Proposition III.2", errors, TRACKING)
    yield proof(MEANINGS, inequality("Take the mean", regret, D * TRACKING + others, certificate))


@Claim(
    id="eq-39/repaired",
    title="The paper's route, for static regret",
    statement="At steady state and against a fixed point, (39) holds with the repaired bounds of Propositions III.1 "
    r"to III.3. At the theorem's step sizes that is $O(T^{19/20} + T^{9/10}\sqrt{\mathbb{E}D_T})$.",
    where="(39)",
    order=39,
    published="proved",
    finding=r"Mending each step in place costs a little: the term $\beta C_T$ grows like $T^{19/20}$. The repaired "
    "theorem takes another route and keeps $T^{9/10}$.",
    rests_on=["eq-38/repaired", "proposition-III.3/repaired"],
)
def eq_39_repaired(seed: int) -> Iterator[Evidence]:
    others = D * TRACKING + overhead(CONSENSUS)
    certificate = assume("(38)", regret, others + leader) + assume("Proposition III.3", leader, LEADER)
    powers = [max(exponents(part)) for part in (others.subs(D_T, 0) + LEADER, others.diff(D_T))]
    yield proof(
        MEANINGS,
        inequality("Put in the leader's regret", regret, others + LEADER, certificate),
        fact(
            "The largest powers of $T$",
            powers == [sp.Rational(19, 20), sp.Rational(9, 10)],
            f"without and with $D_T$: {powers}",
        ),
    )
