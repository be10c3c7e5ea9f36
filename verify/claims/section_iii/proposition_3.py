"""Proposition III.3: the regret of w-bar on the linear losses a-bar."""

import cvxpy as cp
import numpy as np
import sympy as sp

from dpfoa import Box, Network
from verify.bounds import facts, paper, setting
from verify.bounds.quantities import a_bar, against_leader, comparator, d_bar, optimum, regularised, target, w_bar
from verify.checks import Derivation, at_most, cite, measurement, violates, witness, worst_case
from verify.checks.performance_estimation import ConvexSetSearch
from verify.claim import Checks, Claim
from verify.claims.section_iii.lemma_1 import AVERAGED_MEAN
from verify.claims.section_iii.proposition_3_average import KEEPS_THE_MEAN
from verify.evidence import Evidence, Plot, Series
from verify.runs.known_costs import KnownCosts
from verify.runs.paper import instances, record
from verify.symbols import LEADER, PRINTED_LEADER, D, T, as_j, beta, dot, eta, first, last, later, norm2, total
from verify.witnesses import square_wave

AGAINST_MOVING = at_most(against_leader(optimum), PRINTED_LEADER)
AGAINST_FIXED = at_most(against_leader(comparator), LEADER)
AGAINST_FIXED_SHARP = at_most(
    against_leader(comparator), (norm2(comparator) - norm2(first(w_bar))) / eta + eta / 4 * total(norm2(a_bar))
)


def largest_regret(horizon: int, size: float) -> cp.Problem:
    """Maximise the regret of w-bar over all losses no longer than 1, and all sets of diameter 1 that hold 0."""
    search = ConvexSetSearch(2 * horizon, diameter=1)
    losses = [search.vector(norm=1) for _ in range(horizon)]
    leaders = [
        search.include(search.origin),
        *(search.project(-size / 2 * dual) for dual in np.cumsum(losses[:-1], axis=0)),
    ]
    best = search.include(search.vector())
    return search.maximise(sum(search.dot(loss, leader - best) for loss, leader in zip(losses, leaders, strict=True)))


def at_theorem_steps(seed: int, horizon: int = 20_000, later_slope: float = -1.0) -> Evidence:
    """Run the switch witness with nothing prescribed, and with the larger beta that Lemma III.1 gives."""
    slopes = np.repeat([1.0, later_slope], horizon // 2)[:, None, None]
    run = record("switch", Box(-1, 1), Network([[1.0]]), KnownCosts.linear(slopes), seed, shrink=False)
    lemma_beta = (run.D + 2 * (1 + run.delta) + 2) / run.delta  # G = 1, C_y = 1 + delta, V = 2
    numbers = run.instance.reading({beta: lemma_beta})
    left, right = (numbers.value(side).ravel()[-1] for side in (AGAINST_MOVING.left, AGAINST_MOVING.right))
    return measurement(
        r"It also fails on the switch witness, at the theorem's step sizes and Lemma III.1's $\beta$",
        left > right,
        f"${left:.0f} > {right:.0f}$ at $T$ = {horizon:,}",
        numbers={"left": left, "right": right, "horizon": horizon},
    )


@Claim(
    id="proposition-III.3",
    title="The leader's regret against the moving optimum",
    statement=f"{AGAINST_MOVING}.",
    concludes=[AGAINST_MOVING],
    where="Proposition III.3",
    order=35.6,
    published="refuted",
    importance="changes-the-result",
    finding="True for a fixed comparator in a set that holds 0. Against the moving optimum, one switch of "
    "the cost makes the left side grow like $T$. This is the step that the theorem falls with.",
    rests_on=[
        "lemma-III.6",
        *(f"proposition-III.3-{part}" for part in ("comparator", "average", "radius", "stability")),
    ],
)
def proposition_iii_3(seed: int) -> Checks:
    wave = square_wave.one_switch()
    regret = np.cumsum(wave.a * wave.w_bar + np.abs(wave.a))
    rounds = np.arange(1, len(regret) + 1)
    line = sp.lambdify(T, AGAINST_MOVING.right.subs({D: 2, eta: wave.eta, beta: 1}))
    series = [Series("left side", rounds, regret), Series("claimed bound", rounds, line(rounds), dashed=True)]
    yield witness(
        "One switch",
        wave.hypotheses(),
        violates(
            r"With $u_t^* = -a_t$", AGAINST_MOVING, wave.constants | {against_leader(optimum): sp.Rational(regret[-1])}
        ),
        wave.realised(),
        instance=wave.instance,
        plot=Plot("round", "regret so far", series),
    )
    yield at_theorem_steps(seed)


@proposition_iii_3.repaired(
    title="The leader's regret against a fixed point",
    statement=rf"For every fixed $u$ in the set, {AGAINST_FIXED_SHARP}. With $S$ the range of $\|w\|^2$ on the set, "
    f"{AGAINST_FIXED}.",
    concludes=[AGAINST_FIXED, AGAINST_FIXED_SHARP],
    finding="True for every convex set, and no smaller constants will do.",
    rests_on=["proposition-III.3-average", "lemma-III.1/repaired"],
)
def proposition_iii_3_repaired(seed: int) -> Checks:
    proof, following = Derivation("In every dimension", instances(seed)), later(w_bar)
    level = regularised(d_bar, w_bar) - eta * dot(d_bar, comparator)
    paid = proof.step(
        r"A round's loss is paid for by the rise of $\bar F(\bar w)$",
        at_most(eta * dot(a_bar, w_bar - comparator), later(level) - level + eta**2 / 4 * norm2(a_bar)),
        2 * facts.projection(target(d_bar), following) + norm2(following - w_bar + eta * a_bar / 2),
        [cite(KEEPS_THE_MEAN)],
    )
    final = last(later(2 * facts.projection(target(d_bar), comparator) + norm2(comparator - w_bar)))
    certificate = (total(paid) + facts.telescope(level) + final) / eta
    sharp = proof.conclude(
        "The rises telescope", AGAINST_FIXED_SHARP, certificate, [as_j(setting.d_starts())], near=0.99
    )
    ends = setting.regulariser_range(comparator, first(w_bar)) / eta
    proof.conclude(
        "With the constants", AGAINST_FIXED, sharp + ends + eta / 4 * total(cite(AVERAGED_MEAN).squared), near=0.9
    )
    yield from proof
    cases = {}
    for horizon in (2, 3, 5):
        numbers = {T: horizon, eta: 2 / horizon**0.5, beta: 1, paper.spread: 1}
        cases[f"$T = {horizon}$"] = (largest_regret(horizon, numbers[eta]), float(AGAINST_FIXED.right.subs(numbers)))
    yield worst_case(r"At $\eta = 2/\sqrt T$ the worst case over sets and losses is the bound", cases, tight=True)
