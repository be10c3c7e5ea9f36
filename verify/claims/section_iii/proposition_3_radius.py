"""The proof of Proposition III.3: the step that bounds the regulariser by the diameter."""

import sympy as sp

from dpfoa import Box
from verify.bounds import setting
from verify.checks import Derivation, at_most, identity, samples, violates, witness
from verify.claim import Checks, Claim
from verify.claims import shared_steps
from verify.runs.paper import instances
from verify.symbols import PRINTED_LEADER, D, eta, length, norm2, x_in, y_in

PRINTED_RADIUS = at_most(norm2(x_in), D**2)
RANGE = at_most(norm2(x_in) - norm2(y_in), D**2 + 2 * D * length(y_in))


@Claim(
    id="proposition-III.3-radius",
    title="The regulariser is at most the squared diameter",
    statement=f"For the best fixed point $x$, {PRINTED_RADIUS}.",
    concludes=[PRINTED_RADIUS],
    where="Proof of Proposition III.3, first display",
    order=35.4,
    published="refuted",
    importance="repairable",
    erratum=True,
    finding="True when the set holds 0, as that of Section IV does. A diameter does not bound the distance from 0.",
)
def radius(seed: int) -> Checks:
    yield identity(
        "It is the first term of the proposition's bound", PRINTED_RADIUS.right, PRINTED_LEADER.coeff(eta, -1)
    )
    domain = Box(1, 2)
    best = domain.lmo([-1.0])
    values = {x_in: sp.Rational(best.item()), D: sp.Rational(domain.diameter)}
    yield witness(
        "A set away from 0",
        {"II.3: the point lies in a compact interval": bool(domain.contains(best))},
        violates("Its squared length exceeds $D^2$", PRINTED_RADIUS, values),
        instance=r"$\Omega = [1, 2]$ and $\bar a_t = -1$, so that the best fixed point is 2.",
    )


@radius.repaired(
    title="The regulariser's range",
    statement=f"For points $x$ and $y$ of the set, {RANGE}.",
    concludes=[RANGE],
    finding="Keep the regulariser's value at the first leader $y$, as Lemma III.6 does. When the set holds 0 this is "
    "the printed bound.",
)
def radius_repaired(seed: int) -> Checks:
    ends = samples("the ends of an interval away from 0", {x_in: [2], y_in: [1], D: [1]})
    proof, apart = Derivation("In every dimension", [*instances(seed), ends]), setting.diameter(x_in, y_in)
    proof.conclude("Expand about $y$", RANGE, apart.squared + 2 * shared_steps.within(y_in, apart), near=0.99)
    yield from proof
