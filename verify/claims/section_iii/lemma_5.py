"""Lemma III.5 and Remark III.1: the optimality gap falls like sigma, if eta is small enough."""

from collections.abc import Iterator

import cvxpy as cp
import numpy as np
import sympy as sp

from dpfoa import Network
from verify.bounds import constants
from verify.checks import (
    agreement,
    assume,
    exceeds,
    identity,
    inequality,
    monitor,
    norm2,
    proof,
    solve,
    vectors,
    witness,
    worst_case,
)
from verify.checks.assumptions import cost_hypotheses, interval_hypotheses, network_hypotheses
from verify.claim import Claim
from verify.evidence import Evidence, Plot, Series
from verify.runs.paper import recorded_runs, replay

sigma, D, epsilon = sp.symbols("sigma D epsilon", positive=True)
h, h_next = sp.symbols("h_t h_{t+1}", nonnegative=True)
at_most_one = assume(r"$t \ge 1$", sigma, 1)
recursion = assume("(22) and (17)", h_next, (1 - sigma) * h + sigma**2 * D**2 + epsilon * sp.sqrt(h_next))


def so_far(bound: sp.Expr) -> sp.Expr:
    """Assume a bound on h, with the factor that makes it needless in round 1."""
    return assume(r"induction, or $\sigma = 1$ in round 1", (1 - sigma) * h, (1 - sigma) * bound)


def next_sigma() -> Evidence:
    """Express the next step size by this one."""
    t = sp.Symbol("t", positive=True)
    return identity(
        r"$\sigma_{t+1}^2$ from $\sigma_t$", 1 / (t + 1), (sigma**2 / (1 + sigma**2)).subs(sigma, 1 / sp.sqrt(t))
    )


def far_from_the_origin(lower: int = 2, upper: int = 3) -> Evidence:
    """Start at the far end of an interval of positive numbers, under a cost of 0."""
    omega, u = sp.Interval(lower, upper), sp.Symbol("u", real=True)
    # d stays 0, so F is w^2, and the oracle returns the near end from round 1 on.
    first, later = (w**2 - sp.minimum(u**2, u, omega) for w in (upper, lower))
    run = replay((lower, upper), Network(np.full((2, 2), 0.5)), np.zeros((3, 2)), eta=1, start=upper)
    return witness(
        "A set far from the origin",
        interval_hypotheses((lower, upper), upper)
        | cost_hypotheses(sp.S.Zero, u, 1)
        | network_hypotheses(sp.ones(2) / 2)
        | {r"the condition on $\eta$ holds, as $h_{t+1} = 0$ in every round": later == 0},
        exceeds(r"$h_1$ is above $4D^2\sigma_1$", first, 4 * omega.measure**2),
        agreement("The library's algorithm gives the same gaps", [("h", run.h[:, 0], [first, later, later, later])]),
        instance=r"Two agents with cost 0 start at $w_1 = 3$ on $[2, 3]$.",
    )


def largest_gaps(rounds: int) -> np.ndarray:
    """Return the largest h that the simplified recursion allows in rounds 2, 3 and so on, for D = 1."""
    steps, gaps = np.arange(1, rounds) ** -0.5, cp.Variable(rounds)
    # The recursion is monotone, so one sequence is the largest in every round at once.
    allowed = [gaps[0] == 1, gaps[1:] <= cp.multiply(1 - steps, gaps[:-1]) + 2 * steps**2]
    solve(cp.Problem(cp.Maximize(cp.sum(gaps)), allowed), cp.HIGHS)
    return gaps.value[1:]


@Claim(
    id="lemma-III.5",
    title="The optimality gap falls like the step size",
    statement=r"Under Assumptions II.1, II.3 and II.4, if $\sigma_t = 1/\sqrt{t}$ and "
    r"$\eta\alpha\beta\sqrt{h_{i,t+1}} \le \sigma_t^2 D^2$, then $h_{i,t} \le 4D^2\sigma_t$ for $t = 1, \dots, T$.",
    where="Lemma III.5, (21)",
    order=21,
    published="refuted",
    importance="wording",
    finding="True from round 2 on, and in round 1 if the set holds 0. The base case bounds a difference of squared "
    "norms by the diameter, which fails for a set far from the origin; no later result needs that round.",
    rests_on=["lemma-III.2/repaired", "eq-22", "lemma-III.5-induction"],
)
def lemma_iii_5(seed: int) -> Iterator[Evidence]:
    yield far_from_the_origin()


@Claim(
    id="lemma-III.5-induction",
    title="The induction step for the optimality gap",
    statement=r"If $h_{t+1} \le (1 - \sigma_t) h_t + 2D^2\sigma_t^2$ and $h_t \le 4D^2\sigma_t$, with $\sigma_t = "
    r"1/\sqrt{t}$, then $h_{t+1} \le 4D^2\sigma_t(1 - \sigma_t/2) \le 4D^2\sigma_{t+1}$.",
    where="Proof of Lemma III.5, after (22)",
    order=22.1,
    published="proved",
    finding=r"True, and in round 1 it needs no bound on $h_1$. The recursion's best constant is $2\sqrt{2}$, not 4.",
)
def induction(seed: int) -> Iterator[Evidence]:
    remainder = (1 - 5 * sigma / 8) ** 2 + 23 * sigma**2 / 64 + sigma**2 * at_most_one / 4
    yield proof(
        "For every round",
        inequality(
            "Insert the bound",
            h_next,
            4 * D**2 * sigma * (1 - sigma / 2),
            assume("given", h_next, (1 - sigma) * h + 2 * D**2 * sigma**2) + so_far(4 * D**2 * sigma),
        ),
        next_sigma(),
        inequality(
            r"Compare with $\sigma_{t+1}$, by squares",
            (sigma * (1 - sigma / 2)) ** 2,
            sigma**2 / (1 + sigma**2),
            sigma**3 * remainder / (1 + sigma**2),
        ),
    )
    rounds = np.arange(2, 301)
    scaled = largest_gaps(300) * np.sqrt(rounds)
    series = [Series("worst case", rounds, scaled), Series("printed bound", rounds, 4 + 0 * rounds, dashed=True)]
    yield worst_case(
        r"The largest $h_t/(D^2\sigma_t)$ that the recursion allows is $2\sqrt{2}$",
        {"rounds 2 to 300": (scaled.max(), 8**0.5)},
        tight=True,
        plot=Plot("round $t$", r"gap $h_t/(D^2\sigma_t)$", series, log_x=True),
    )


@Claim(
    id="lemma-III.5/repaired",
    title="The optimality gap falls like the step size, from round 2",
    statement=r"Under the hypotheses of Lemma III.5, $h_{i,t} \le 4D^2\sigma_t$ for $t \ge 2$. If $0 \in \Omega$, also "
    r"$h_{i,1} \le D^2$.",
    where="Lemma III.5, (21)",
    order=21,
    published="proved",
    finding=r"The first step has $\sigma_1 = 1$ and forgets the start, so the induction needs no base case.",
    rests_on=["lemma-III.2/repaired", "eq-22", "lemma-III.5-induction"],
)
def lemma_iii_5_repaired(seed: int) -> Iterator[Evidence]:
    w, best = vectors(r"w \hat{w}")
    yield proof(
        r"With $\epsilon = \eta\alpha\beta$",
        inequality(
            "The condition gives the recursion that the induction step needs",
            h_next,
            (1 - sigma) * h + 2 * D**2 * sigma**2,
            recursion + assume(r"the condition on $\eta$", epsilon * sp.sqrt(h_next), sigma**2 * D**2),
        ),
        inequality(
            "Round 1, where $d = 0$",
            norm2(w) - norm2(best),
            D**2,
            assume(r"II.3 and $0 \in \Omega$", norm2(w), D**2) + norm2(best),
        ),
    )
    runs = recorded_runs(seed, "remark")
    rounds = np.arange(1, len(runs[0].h) + 1)
    largest = np.max([run.h.max(axis=1) / run.D**2 for run in runs], axis=0)
    series = [
        Series("largest of all runs", rounds, largest),
        Series("bound (21)", rounds, 4 / rounds**0.5, dashed=True),
    ]
    yield monitor(
        r"(21) at the $\eta$ of Remark III.1",
        ((run.label, run.h, 4 * run.D**2 * run.sigma) for run in runs),
        plot=Plot("round $t$", "gap $h_t/D^2$", series, log_x=True, log_y=True),
    )


@Claim(
    id="remark-III.1",
    title="A step size that meets the condition of Lemma III.5",
    statement=r"$\eta = \frac{(1 - \sigma_2(A)) D}{2(\sqrt{n} + 1 + (\sqrt{n} - 1)\sigma_2(A))\beta T^{3/4}}$ gives "
    r"$\eta\alpha\beta\sqrt{h_{i,t+1}} \le \sigma_t^2 D^2$ for all $t \le T$.",
    where="Remark III.1",
    order=22.2,
    published="proved",
    finding=r"True, with $\sigma_2(A)$ read as the singular value. But Theorem III.1 takes $\eta = T^{-3/4}$, which "
    r"is $2\alpha\beta/D$ times as large, a factor of order $T^{1/10}$; so the remark does not show that the theorem "
    "meets the condition.",
    rests_on=["lemma-III.2/repaired", "eq-22", "lemma-III.5-induction"],
)
def remark_iii_1(seed: int) -> Iterator[Evidence]:
    n, s, beta, T = sp.symbols("n s beta T", positive=True)
    alpha = constants.alpha(sp.sqrt(n), s)
    eta = (1 - s) * D / (2 * (sp.sqrt(n) + 1 + (sp.sqrt(n) - 1) * s) * beta * sp.root(T, 4) ** 3)
    root, limit = sp.sqrt(h_next), 2 * D * sp.sqrt(sigma)
    small = assume(r"$t \le T$", epsilon, D * sp.sqrt(sigma) ** 3 / 2)
    yield proof(
        r"With $\epsilon = \eta\alpha\beta$, by induction together with (21)",
        identity(r"The value of $\epsilon$", eta * alpha * beta, D / (2 * sp.root(T, 4) ** 3)),
        inequality(
            r"$\sqrt{h_{t+1}} \le 2D\sqrt{\sigma}$, without using the condition",
            root,
            limit,
            (recursion + so_far(limit**2) + limit * small + 2 * sigma**2 * D**2)
            / (root + small + D * sp.sqrt(sigma) * (3 + at_most_one) / 2),
        ),
        inequality(
            "So the condition holds in this round, and Lemma III.5 carries (21) to the next",
            epsilon * root,
            sigma**2 * D**2,
            epsilon * assume("the last step", root, limit) + limit * small,
        ),
    )
    yield identity(r"The theorem's $\eta$ over the remark's", 1 / sp.root(T, 4) ** 3 / eta, 2 * alpha * beta / D)
    yield monitor(
        "The condition, in every round",
        (
            (run.label, run.eta * run.alpha * run.beta * run.h[1:] ** 0.5, (run.sigma[:-1] * run.D) ** 2)
            for run in recorded_runs(seed, "remark")
        ),
    )
