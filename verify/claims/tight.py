"""No step sizes improve the rates of this family of methods. docs/findings/counterexamples.md has the arguments."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import sympy as sp

from dpfoa import DPFOA, AntiWindupDPFOA
from verify.bounds.paper import RATE, T, delta, in_horizon
from verify.checks import at_most, concerning, exceeds, expectation, identity, monitor, proof
from verify.claim import Claim
from verify.claims.section_iii.theorem_1 import LIBRARY, static_regret
from verify.evidence import Evidence
from verify.witnesses import hard_pair
from verify.witnesses.hard_pair import ROUNDS, faint_slope

W, regret = sp.symbols("W R_T", positive=True)
AT_PAPER_STEPS = at_most(T**RATE, static_regret)
ANY_EXPLORATION = at_most(T ** sp.Rational(3, 4) / 51, regret)
ANY_STEPS = at_most(T / (14 * sp.root(W, 4)), regret)
SCOPE = "It bounds methods that move by (11) and explore by (12), and says nothing of others."


@Claim(
    id="tight/static",
    title="The static rates cannot be improved by other steps",
    statement=rf"On the cost $|u|$ over $[-1, 1]$, at the theorem's $\delta$, {AT_PAPER_STEPS} against $u = 0$. Now "
    r"let one agent take $\sigma_t = 1/\sqrt t$ on the shrunk set, any fixed $\delta$, and any rule for $s_t$. Then "
    f"on some problem with $M = 1$ and $V = 2$, its static regret has {ANY_EXPLORATION}.",
    concludes=[AT_PAPER_STEPS, ANY_EXPLORATION],
    where="Theorem III.1, corrected",
    order=36.3,
    published="proved",
    finding=f"The static rate at the paper's steps is exact, and so is the best rate at other steps. {SCOPE}",
    rests_on=LIBRARY,
    facts=[r"The mean of $|w + \delta v|$ is $\max(\delta, |w|)$, and $9 + 8 \ln T \le 16 \sqrt T$.", *hard_pair.FACTS],
)
def tight_static(seed: int) -> Iterator[Evidence]:
    # The two cases part where delta T is the bound. At T = 1 the powers of T drop out of both sides.
    share = ANY_EXPLORATION.left.subs(T, 1)
    yield proof(
        r"Either $\delta T$ is above the bound, or the input moves too little to feel a faint slope",
        concerning(AT_PAPER_STEPS, identity(r"Each round costs $\delta$", in_horizon(delta * T), AT_PAPER_STEPS.left)),
        hard_pair.sign_in_doubt(),
        concerning(
            ANY_EXPLORATION,
            exceeds(r"Half the faint slope, times $T^{1/4}$", faint_slope(8 * share**2 + 16 - 1) / 2, share),
        ),
    )
    runs = []
    for steps in ({}, {"delta": ROUNDS**-0.25, "eta": 1.0, "rho": 1.0}, {"delta": 0.001, "eta": 1.0, "rho": 1.0}):
        moves = 8 * steps.get("delta", ROUNDS**-0.1) ** 2 * ROUNDS + 8 * (1 + np.log(ROUNDS))
        runs.append(hard_pair.run(DPFOA, steps, float(faint_slope(moves)), ROUNDS, seed))
    yield from hard_pair.both_halves(runs)
    exact, best = (float(each.left.subs(T, ROUNDS)) for each in (AT_PAPER_STEPS, ANY_EXPLORATION))
    yield concerning(AT_PAPER_STEPS, monitor("At the paper's steps", [("on |u|", exact, runs[0].kinked_mean)]))
    yield concerning(ANY_EXPLORATION, expectation("The harder problem's regret", hard_pair.harder(runs), ">=", best))


@Claim(
    id="tight/dynamic",
    title="The dynamic rate cannot be improved by other steps",
    statement=r"Let one agent on $[-1, 1]$ take any fixed $\sigma$, any fixed $\delta$ of at most 1/2, and any rule "
    r"that picks an end of the shrunk set as $s_t$. Let $W$ be even and divide $T$. Then on some problem with $M = 1$, "
    f"$V = 2$ and a path length of at most $2(T/W - 1)$, its dynamic regret has {ANY_STEPS}.",
    concludes=[ANY_STEPS],
    where="The guaranteed preset",
    order=99,
    group="repair",
    published="proved",
    finding=f"That is $T^{{3/4}}(1 + P)^{{1/4}}$ up to a constant, the rate of the guaranteed preset. {SCOPE}",
    rests_on=["library/regret"],
    facts=[
        r"On $|u|$ a round costs $\max(\delta, |w|)$, and two rounds cost at least $\sigma/2$.",
        "Where the two cases part, the faint slope times $W^{1/4}$ grows with $W$.",
        *hard_pair.FACTS,
    ],
)
def tight_dynamic(seed: int) -> Iterator[Evidence]:
    # The two cases part where an input's longest move, 2 delta + 2 sigma, is 10 times the bound over T.
    move = 10 * ANY_STEPS.left / T
    slope = faint_slope(move**2 * W)
    yield proof(
        "Either the input's moves are long, and a tenth of one is lost on $|u|$, or they are too short to feel a slope",
        hard_pair.sign_in_doubt(),
        concerning(
            ANY_STEPS,
            exceeds("Half the faint slope, at the worst $W$, which is 2", slope.subs(W, 2) / 2, move.subs(W, 2) / 10),
        ),
    )
    block, runs = ROUNDS // 4, []
    for width, sigma in product((0.02, 0.2), (0.02, 0.2)):
        faint = float(faint_slope((2 * width + 2 * sigma) ** 2 * block))
        # With a gain to match the slope, only the drifting level keeps the agent from finding it.
        steps = {"delta": width, "sigma": sigma, "eta": 1 / faint, "kappa": 0.25}
        runs.append(hard_pair.run(AntiWindupDPFOA, steps, faint, block, seed))
    yield from hard_pair.both_halves(runs)
    bound = float(ANY_STEPS.left.subs({T: ROUNDS, W: block}))
    yield concerning(ANY_STEPS, expectation("The harder problem's regret", hard_pair.harder(runs), ">=", bound))
