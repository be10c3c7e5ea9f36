"""(19): an agent's minimiser is near that for the mean dual variable."""

from verify.checks import Derivation, at_most, cite, defined
from verify.claim import Checks, Claim
from verify.claims.section_iii.lemma_3 import TOGETHER
from verify.claims.section_iii.lemma_4 import LIPSCHITZ_SHARP
from verify.runs.paper import instances
from verify.symbols import alpha_prime, beta, d, d_bar, eta, length, w_bar, w_hat, x, y

MINIMISERS = at_most(length(w_hat - w_bar), eta * alpha_prime * beta)
MINIMISERS_SHARP = at_most(MINIMISERS.left, eta * alpha_prime * beta / 2)


@Claim(
    id="eq-19",
    title="The agents' minimisers stay together",
    statement=rf"With the projection $\Pi$, the minimisers are {defined(w_hat, w_bar)}. Then {MINIMISERS}, and even "
    f"{MINIMISERS_SHARP}.",
    concludes=[MINIMISERS, MINIMISERS_SHARP],
    where="Section III, (19) and the line after it",
    order=19,
    published="proved",
    finding=r"True with $\sigma_2(A)$ read as the singular value, and with a factor 2 to spare.",
    rests_on=["lemma-III.3/repaired", "lemma-III.4"],
)
def eq_19(seed: int) -> Checks:
    proof = Derivation("Lemma III.4 at $d$ and its mean", instances(seed))
    certificate = cite(LIPSCHITZ_SHARP).at({x: d, y: d_bar}) + eta / 2 * cite(TOGETHER)
    half = proof.conclude("Half the printed bound", MINIMISERS_SHARP, certificate, near=0.7)
    proof.conclude("The printed bound", MINIMISERS, half + half.right, near=0.35)
    yield from proof
