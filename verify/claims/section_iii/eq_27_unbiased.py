"""The mean of the auxiliary estimate of Proposition III.2, and of the real one at steady state."""

import numpy as np

from verify.bounds import facts, setting
from verify.checks import Derivation, cite, defined, equal, expectation
from verify.claim import Checks, Claim
from verify.claims.section_ii.lemma_1 import ONE_POINT
from verify.runs.paper import instances
from verify.symbols import M, auxiliary, cost, delta, dot, earlier, g, given_past, gradient, later, opening, p, u

AUXILIARY_UNBIASED = equal(given_past(auxiliary), gradient)
UNBIASED = equal(given_past(g), (1 - opening) * gradient)


@Claim(
    id="eq-27-unbiased",
    title="The auxiliary estimate is unbiased",
    statement=f"With {defined(auxiliary, gradient)}, {AUXILIARY_UNBIASED}. At steady state also {UNBIASED}.",
    concludes=[AUXILIARY_UNBIASED, UNBIASED],
    where="Proof of Proposition III.2, before (27)",
    order=26.5,
    published="proved",
    finding="True for costs that are fixed before $v_t$ is drawn. At steady state it holds for the real estimate too, "
    "from round 2.",
    rests_on=["lemma-II.1"],
    facts=["The costs, $w_t$ and the earlier input are settled before $v_t$ is drawn, and it is independent of them."],
)
def unbiased(seed: int) -> Checks:
    proof, lines = Derivation("By (14), for any baseline that the past decides", instances(seed)), [setting.line_12()]
    baselines = (cost(earlier(u)), earlier(cost(u)))
    without_baseline = [cite(ONE_POINT) - p / delta * baseline * facts.centred() for baseline in baselines]
    proof.conclude("The auxiliary estimate", AUXILIARY_UNBIASED, without_baseline[0], lines)
    proof.conclude("The real one", UNBIASED, (1 - opening) * without_baseline[1], [setting.line_6(), *lines])
    yield from proof
    # The gradient is known before v is drawn, so these terms are uncorrelated from round to round.
    along = later(dot(g - gradient, gradient)) / M**2
    errors = np.concatenate([run.value(along)[:, :-1].ravel() for run in instances(seed, "theorem")])
    yield expectation("With random directions in more dimensions, the error of $g$ along the gradient", errors, "==", 0)
