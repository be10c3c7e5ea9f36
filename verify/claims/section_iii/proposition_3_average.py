"""The proof of Proposition III.3: mixing keeps the mean of d."""

from verify.bounds import setting
from verify.checks import Derivation, equal
from verify.claim import Checks, Claim
from verify.runs.paper import instances
from verify.symbols import a_bar, average, d_bar, later

KEEPS_THE_MEAN = equal(later(d_bar), d_bar + a_bar)


@Claim(
    id="proposition-III.3-average",
    title="Mixing keeps the mean of d",
    statement=f"{KEEPS_THE_MEAN}.",
    concludes=[KEEPS_THE_MEAN],
    where="Proof of Proposition III.3",
    order=35.3,
    published="proved",
    finding="True, as the columns of $A$ sum to 1.",
)
def keeps_the_mean(seed: int) -> Checks:
    proof = Derivation("Average (8) over the agents", instances(seed))
    proof.conclude("Every round", KEEPS_THE_MEAN, average(setting.line_8()))
    yield from proof
