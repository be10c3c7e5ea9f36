"""The proof of Proposition III.3: how far w-bar moves in a round."""

import sympy as sp

from verify.checks import Derivation, at_most, broken_step, cite, exceeds, holds
from verify.claim import Checks, Claim
from verify.claims.section_iii.lemma_4 import LIPSCHITZ_SHARP
from verify.claims.section_iii.proposition_3_average import KEEPS_THE_MEAN
from verify.runs.paper import instances
from verify.symbols import a_bar, d_bar, eta, later, length, w_bar, x, y
from verify.witnesses import square_wave

PRINTED_STABLE = at_most(length(w_bar - later(w_bar)), eta * length(a_bar))
STABLE = at_most(PRINTED_STABLE.left, eta / 2 * length(a_bar))


@Claim(
    id="proposition-III.3-stability",
    title="The leader moves slowly",
    statement=rf"The gradient of $\bar F$ vanishes at $\bar w$, and so {PRINTED_STABLE}.",
    concludes=[PRINTED_STABLE],
    where="Proof of Proposition III.3, second display",
    order=35.5,
    published="gap",
    importance="wording",
    follows_from="eq-20",
    finding="The bound is true. The gradient need not vanish on the boundary, but optimality gives the same result.",
)
def stability(seed: int) -> Checks:
    wave = square_wave.one_switch()
    pull = wave.eta * int(wave.a[:11].sum()) + 2 * sp.Rational(wave.w_bar[11])
    yield broken_step(
        "The gradient does not vanish at a constrained minimiser",
        wave.hypotheses(),
        exceeds(r"$\nabla\bar F_{12}(\bar w_{12})$", pull, 0),
        instance=wave.instance,
    )
    yield holds("Every round", PRINTED_STABLE, instances(seed), near=0.49)


@stability.repaired(
    title="The leader moves slowly, by optimality",
    statement=f"{STABLE}.",
    concludes=[STABLE],
    finding="True on the boundary too, with half the printed constant.",
    rests_on=["lemma-III.4", "proposition-III.3-average"],
)
def stability_repaired(seed: int) -> Checks:
    proof = Derivation("Lemma III.4, with its best constant", instances(seed))
    certificate = cite(LIPSCHITZ_SHARP).at({x: d_bar, y: later(d_bar)})
    proof.conclude("Every round", STABLE, certificate, [cite(KEEPS_THE_MEAN)], near=0.99)
    yield from proof
