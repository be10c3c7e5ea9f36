"""Remark II.1: Assumption II.4 alone does not make the agents agree."""

import sympy as sp

from verify.bounds import facts
from verify.checks import Derivation, at_most, exceeds, identity, inequality, spread, witness
from verify.checks.assumptions import network_hypotheses
from verify.claim import Checks, Claim
from verify.evidence import Evidence
from verify.runs.paper import instances
from verify.symbols import d, mix, sigma_2
from verify.witnesses.alternating import SWAP

CONTRACTS = at_most(spread(mix(d)), sigma_2 * spread(d))


def never_agrees(weights: sp.Matrix = SWAP) -> Evidence:
    """Show a disagreement that comes back unchanged every second round."""
    x = sp.Matrix([1, -1])
    return witness(
        "The swap matrix",
        network_hypotheses(weights),
        identity("Two rounds of mixing restore the start, so it recurs for ever", weights**2 * x, x),
        exceeds("The agents differ there", x[0], x[1]),
        instance="Two agents each take the other's value, starting from 1 and -1.",
    )


@Claim(
    id="remark-II.1",
    title="Assumption II.4 gives average consensus",
    statement="If the network is connected and $A$ is symmetric, doubly stochastic and non-negative, then $A^t x$ "
    "tends to the mean of $x$ in every entry.",
    where="Assumption II.4 and Remark II.1",
    order=3.5,
    published="refuted",
    importance="wording",
    erratum=True,
    finding="True if agents give some weight to their own values, as the usual rules do. The assumption does not ask "
    "for it, and so admits a matrix under which two agents swap values for ever.",
)
def remark_ii_1(seed: int) -> Checks:
    yield never_agrees()


@remark_ii_1.repaired(
    title="With a weight on oneself, mixing contracts",
    statement=r"Let $s = \|A - \mathbf{1}\mathbf{1}^\top/n\|_2$, and let the spread be the root mean square distance "
    f"from the agents' mean. Under Assumption II.4, {CONTRACTS}; and $s$ is below 1 if an agent weighs its own value.",
    concludes=[CONTRACTS],
    finding="What consensus needs is $s < 1$, where $s$ is the second largest singular value. Later claims assume it.",
    facts=[
        "A symmetric matrix has an orthonormal basis of eigenvectors.",
        "On a connected graph, a vector that is equal across every edge is constant.",
    ],
)
def remark_ii_1_repaired(seed: int) -> Checks:
    x, y = sp.symbols("x_i x_j", real=True)
    weight = sp.Symbol("A_ij", nonnegative=True)
    share = weight * (x**2 + y**2) / 2
    proof = Derivation(
        r"Compare $x^\top A x$ with $\|x\|^2$ term by term; the terms $A_{ij}(x_i^2 + x_j^2)/2$ sum to $\|x\|^2$",
        instances(seed),
    )
    proof.add(
        inequality(
            "No eigenvalue is above 1, and at 1 neighbours are equal, so the eigenvector is constant",
            weight * x * y,
            share,
            weight * (x - y) ** 2 / 2,
        ),
        inequality(
            "None is below -1, and at -1 neighbours are opposite: one that is its own neighbour is 0, and so are all",
            -share,
            weight * x * y,
            weight * (x + y) ** 2 / 2,
        ),
    )
    proof.conclude("One round of mixing", CONTRACTS, facts.contraction(d), near=0.99)
    yield from proof
