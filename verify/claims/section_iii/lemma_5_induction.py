"""The induction in the proof of Lemma III.5."""

from collections.abc import Callable

import numpy as np
import sympy as sp

from verify.bounds import setting
from verify.checks import Derivation, Premise, assume, at_most, defined, worst_case
from verify.claim import Checks, Claim
from verify.evidence import Plot, Series
from verify.runs.paper import instances
from verify.symbols import D, h, later, sigma, t, x

limit = 4 * D**2 * sigma
SIMPLIFIED = at_most(later(h), (1 - sigma) * h + 2 * D**2 * sigma**2)
NEXT_STEP = at_most(sigma * (1 - sigma / 2), later(sigma))
FALLS = at_most(later(h), later(limit), [SIMPLIFIED])


def from_round_2(proof: Derivation, bound: sp.Expr, advance: Callable[[Premise], Premise]) -> Premise:
    """Show a bound on the next h. `advance` derives it from the bound on this h, times ``1 - sigma``.

    That factor is 0 in round 1, so nothing is asked of the start.
    """
    carried = at_most((1 - sigma) * h, (1 - sigma) * bound)
    title = r"The bound, times $1 - \sigma_t$"
    return advance(proof.induction(title, carried, 0, lambda so_far: later(setting.step_left) * advance(so_far)))


def largest_gaps(rounds: int) -> np.ndarray:
    """Return the largest h that the simplified recursion allows in rounds 2, 3 and so on, for D = 1."""
    allowed, gaps = sp.lambdify((t, x), SIMPLIFIED.right.xreplace({h: x, sigma: sigma.args[1], D: 1})), [1.0]
    for k in range(1, rounds):
        gaps.append(allowed(k, gaps[-1]))  # The recursion is monotone, so one sequence is the largest in every round.
    return np.array(gaps[1:])


@Claim(
    id="lemma-III.5-induction",
    title="The induction step for the optimality gap",
    statement=f"With {defined(sigma)}, {NEXT_STEP}. So {FALLS} in every round.",
    concludes=[FALLS, NEXT_STEP],
    where="Proof of Lemma III.5, after (22)",
    order=22.1,
    published="proved",
    finding=r"True, and it needs no bound on $h_1$. The recursion's best constant is $2\sqrt{2}$, not 4.",
)
def induction(seed: int) -> Checks:
    proof = Derivation("For every round", instances(seed))
    remainder = (1 - 5 * sigma / 8) ** 2 + 23 * sigma**2 / 64 + sigma**2 * setting.step_left / 4
    slower = proof.conclude("The step sizes", NEXT_STEP, sigma**3 * remainder / (1 + sigma**2), squared=True, near=0.9)

    def advance(so_far: Premise) -> Premise:
        return proof.step("Insert the bound", FALLS, assume(SIMPLIFIED) + so_far + 4 * D**2 * slower)

    proof.conclude("The gap", FALLS, from_round_2(proof, limit, advance), near=0.3)
    yield from proof
    rounds = np.arange(2, 301)
    scaled, printed = largest_gaps(300) * np.sqrt(rounds), float(limit / (D**2 * sigma))
    series = [Series("worst case", rounds, scaled), Series("printed bound", rounds, printed + 0 * rounds, dashed=True)]
    yield worst_case(
        r"The largest $h_t/(D^2\sigma_t)$ that the recursion allows is the bound over $\sqrt{2}$",
        {"rounds 2 to 300": (scaled.max(), printed / 2**0.5)},
        tight=True,
        plot=Plot("round $t$", r"gap $h_t/(D^2\sigma_t)$", series, log_x=True),
    )
