"""Remark II.1: Assumption II.4 alone does not make the agents agree."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.checks import assume, exceeds, identity, inequality, monitor, proof, witness
from verify.checks.assumptions import network_hypotheses
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import networks

SWAP = sp.ImmutableMatrix([[0, 1], [1, 0]])
SPECTRAL_THEOREM = "A symmetric matrix has an orthonormal basis of eigenvectors."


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
    finding="True if agents give some weight to their own values, as the usual rules do. The assumption does not ask "
    "for it, and so admits a matrix under which two agents swap values for ever.",
)
def remark_ii_1(seed: int) -> Iterator[Evidence]:
    yield never_agrees()


@Claim(
    id="remark-II.1/repaired",
    title="With a weight on oneself, mixing contracts",
    statement=r"Let $s = \|A - \mathbf{1}\mathbf{1}^\top/n\|_2$. Under Assumption II.4 a round of mixing keeps the "
    "mean and multiplies the norm of the deviations from it by at most $s$; and $s < 1$ if some $A_{ii} > 0$.",
    where="Assumption II.4 and Remark II.1",
    order=3.5,
    published="proved",
    finding="What consensus needs is $s < 1$, where $s$ is the second largest singular value. Later claims assume it.",
    facts=[SPECTRAL_THEOREM, "On a connected graph, a vector that is equal across every edge is constant."],
)
def remark_ii_1_repaired(seed: int) -> Iterator[Evidence]:
    x, y, eigenvalue, c = sp.symbols("x_i x_j lambda c", real=True)
    weight, s = sp.symbols("A_ij s", nonnegative=True)
    share = weight * (x**2 + y**2) / 2
    yield proof(
        r"Compare $x^\top A x$ with $\|x\|^2$ term by term; the terms $A_{ij}(x_i^2 + x_j^2)/2$ sum to $\|x\|^2$",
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
        inequality(
            "So each component $c$ of the deviation, along an eigenvector, shrinks by $s$",
            (eigenvalue * c) ** 2,
            s**2 * c**2,
            c**2 * assume("definition of $s$", eigenvalue, s) * assume("definition of $s$", -s, eigenvalue),
        ),
    )
    rng = np.random.default_rng(seed)
    cases = []
    for name, network in networks(seed).items():
        values = rng.normal(size=(network.size, 200))
        before, after = (np.linalg.norm(z - values.mean(axis=0), axis=0) for z in (values, network.weights @ values))
        cases.append((name, after, network.sigma2 * before))
    yield monitor("One round of mixing on the library's networks", cases)
