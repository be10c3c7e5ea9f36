"""The proof of Proposition III.3: the step that swaps the moving optimum for a fixed point."""

import numpy as np
import sympy as sp

from verify.checks import Derivation, assume, at_most, violates, witness
from verify.claim import Checks, Claim
from verify.runs.paper import recorded_runs
from verify.runs.recording import at_each_point
from verify.symbols import Vector, a_bar, against_leader, comparator, dot, optimum, total
from verify.witnesses import square_wave

best = Vector(r"\hat{w}", point=True)
BEST_FIXED = r"Let $\hat w$ minimise the sum of the linear costs $\bar a_t$ on the set."
OPTIMAL = at_most(total(dot(a_bar, best)), total(dot(a_bar, comparator)))
BEATS_MOVING = at_most(against_leader(optimum), against_leader(best))
BEATS_FIXED = at_most(against_leader(comparator), against_leader(best), [OPTIMAL])


@Claim(
    id="proposition-III.3-comparator",
    title="The best fixed point beats the moving optimum",
    statement=f"{BEST_FIXED} Then {BEATS_MOVING}.",
    concludes=[BEATS_MOVING],
    where="Proof of Proposition III.3, first sentence",
    order=35.2,
    published="refuted",
    importance="changes-the-result",
    follows_from="proposition-III.3",
    finding=r"$\hat w$ beats every fixed point, but not a sequence that moves. This is the step at which Proposition "
    "III.3 goes wrong, and is counted with it.",
)
def moving_comparator(seed: int) -> Checks:
    wave = square_wave.one_switch()
    paid = wave.a @ wave.w_bar
    moving, fixed = sp.Rational(paid + np.abs(wave.a).sum()), sp.Rational(paid + abs(wave.a.sum()))
    sums = {against_leader(optimum): moving, against_leader(best): fixed}
    yield witness(
        "One switch",
        wave.hypotheses(),
        violates(r"The regret against $u_t^* = -a_t$ exceeds that against $\hat w$", BEATS_MOVING, sums),
        instance=wave.instance,
    )


@moving_comparator.repaired(
    title="The best fixed point beats any fixed point",
    statement=f"{BEST_FIXED} For every fixed $u$, {BEATS_FIXED}.",
    concludes=[BEATS_FIXED],
    finding="True, so the proof goes through when the optimum does not move.",
)
def fixed_comparator(seed: int) -> Checks:
    runs = [
        run.instance.reading({best: at_each_point(run.feasible, "lmo", run.a.sum(axis=(0, 1)))})
        for run in recorded_runs(seed)[:8]
    ]
    proof = Derivation("The leader's own losses cancel", runs)
    proof.conclude("A fixed point comes out of the sum", BEATS_FIXED, assume(OPTIMAL), near=0.9)
    yield from proof
