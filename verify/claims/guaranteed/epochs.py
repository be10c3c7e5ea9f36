"""Corollary 2: epochs of doubling length keep the rate with no horizon."""

import sympy as sp

from verify.bounds import guaranteed_setting as given
from verify.bounds.anti_windup import guess, room
from verify.checks import at_most, holds, identity
from verify.claim import Checks, Claim
from verify.claims import long_runs
from verify.claims.anti_windup.theorem import regret
from verify.claims.guaranteed.rate import RATE
from verify.runs.guaranteed import sampled
from verify.symbols import T

FACTOR = 1 / (1 - 2 ** sp.Rational(-3, 4))
IN_EPOCHS = at_most(regret, FACTOR * RATE.right)


@Claim(
    id="guaranteed/epochs",
    title="With no horizon, epochs keep the rate",
    statement="Run epochs of 1, 2, 4, ... rounds, each with the preset's steps for its length, keeping $w$ and setting "
    f"$z$ to 0. Then at every $T$, in the setting of guaranteed/rate, {IN_EPOCHS}. Here {given.names(RATE.right)}.",
    concludes=[IN_EPOCHS],
    where="docs/findings/guaranteed.md, corollary 2",
    order=26,
    published="supported",
    finding="The bound is that of a known horizon, times 2.47. The proof is in words: the epochs' bounds form a "
    "geometric series.",
    rests_on=["guaranteed/rate"],
    group="repair",
)
def epochs(seed: int) -> Checks:
    halved = RATE.right.subs(T, T / 2) / RATE.right
    yield identity("The factor sums the bounds of an epoch, one half as long, and so on", FACTOR, 1 + halved * FACTOR)
    yield holds("At every horizon", IN_EPOCHS, [run.reading({guess: 0, room: 0.5}) for run in sampled(seed, "epochs")])
    yield long_runs.has_its_exponent(IN_EPOCHS.right, long_runs.preset(epochs=True), seed)
