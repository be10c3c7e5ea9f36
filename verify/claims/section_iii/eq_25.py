"""(25): from the smoothed regret to inner products with the gradient."""

from verify.bounds import facts
from verify.checks import Derivation, at_most, cite, defined, holds
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.claims.section_iii.eq_24 import smoothed_regret
from verify.claims.section_iii.proposition_1 import SUM, without_the_condition
from verify.runs.paper import instances
from verify.symbols import CONSENSUS, PRINTED_CONSENSUS, M, as_j, dot, gradient, j, optimum, total, w, w_bar

linear_regret = total(as_j(dot(gradient, w - optimum)))
PRINTED_LINEARISED, LINEARISED = (
    at_most(smoothed_regret, linear_regret + 2 * M * bound) for bound in (PRINTED_CONSENSUS, CONSENSUS)
)


@Claim(
    id="eq-25",
    title="Linearising at each agent's own iterate",
    statement=f"With {defined(gradient)}, {PRINTED_LINEARISED}.",
    concludes=[PRINTED_LINEARISED],
    where="(25)",
    order=25,
    published="gap",
    importance="repairable",
    follows_from="proposition-III.1",
    finding=r"It follows from (23), which needs a condition on $\eta$ that is not stated. The step adds no "
    r"fault of its own.",
    rests_on=["proposition-III.1"],
)
def eq_25(seed: int) -> Checks:
    yield without_the_condition()
    yield holds(r"At the theorem's $\eta$", PRINTED_LINEARISED, instances(seed, "theorem"))


@eq_25.repaired(
    title="Linearising, with the corrected consensus bound",
    statement=f"{LINEARISED}.",
    concludes=[LINEARISED],
    finding=r"True for every $\eta$.",
    rests_on=["proposition-III.1/repaired"],
)
def eq_25_repaired(seed: int) -> Checks:
    proof, w_j = Derivation(r"Go from one agent's iterate to the other's by way of $\bar w$", instances(seed)), as_j(w)
    between = shared_steps.smooth_lipschitz(w, w_j) + M * facts.triangle(w - w_bar, w_bar - w_j)
    certificate = total(between + facts.tangent(w_j, optimum, j)) + M * (cite(SUM) + as_j(cite(SUM)))
    proof.conclude("Lipschitz, then convex", LINEARISED, certificate)
    yield from proof
