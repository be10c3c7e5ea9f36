"""Step (12) and the set: inputs stay in it with Remark II.4, and near it without."""

from verify.bounds import facts, setting
from verify.checks import Derivation, at_most, cite, exceeds
from verify.claim import Checks, Claim
from verify.claims.section_ii.remark_4 import FEASIBLE, SUPPORT
from verify.runs.paper import instances
from verify.symbols import D, delta, dot, e, first, later, length, sigma, support, u, vertex, w

INSIDE = at_most(dot(e, w), support(e))
MOVE = at_most(length(later(w) - w), sigma * D)
EXPLORES = at_most(length(u - w), delta)


@Claim(
    id="eq-12",
    title="Exploration stays in the set",
    statement=f"Read with Remark II.4, the input of (12) is in the set. {SUPPORT} Then {FEASIBLE}.",
    concludes=[FEASIBLE],
    where="Section II, (12) and the paragraph before (13); used in the proof of Lemma III.1",
    order=12,
    published="proved",
    finding=r"True on the shrunk set, which Remark II.4 says is meant. On the set as Algorithm 1 prints it, an input "
    r"can be $\delta$ outside.",
    rests_on=["remark-II.4"],
)
def eq_12(seed: int) -> Checks:
    proof = Derivation("It is Remark II.4", instances(seed))
    proof.conclude("Every input is in the set", FEASIBLE, cite(FEASIBLE), near=0.99)
    yield from proof
    yield exceeds(r"Without the remark, exploring outward from the end 1 of $[-1, 1]$ leaves it", 1 + delta, 1)


@eq_12.repaired(
    title="Exploration stays near the set",
    statement=f"Shrunk or not, the set holds every iterate: with $b$ its support function, {INSIDE}. Also {MOVE} and "
    f"{EXPLORES}.",
    concludes=[INSIDE, MOVE, EXPLORES],
    where="Section II, (11) and (12)",
    finding=r"On the set as printed, the costs and the assumptions on them must reach $\delta$ beyond it.",
)
def eq_12_repaired(seed: int) -> Checks:
    proof, line_11 = Derivation("By induction on the round", instances(seed)), [setting.line_11()]
    inside = proof.induction(
        "Step (11) keeps $w$ in each half-space",
        INSIDE,
        facts.half_space(e, first(w)),
        lambda so_far: setting.step_left * so_far + sigma * facts.half_space(e, vertex),
        line_11,
    )
    proof.conclude("$w$ is in the set", INSIDE, inside, near=0.99)
    proof.conclude("Its move", MOVE, sigma**2 * setting.diameter(vertex, w).squared, line_11, squared=True, near=0.99)
    unit = delta**2 * setting.unit().squared
    proof.conclude(r"Step (12) moves by $\delta$", EXPLORES, unit, [setting.line_12()], squared=True, near=0.99)
    yield from proof
