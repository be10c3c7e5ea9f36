"""The cost (42) against the assumptions."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.quantities import x, y
from verify.checks import Derivation, assume, at_most, exceeds, length, missing, norm2, samples
from verify.claim import Claim
from verify.claims import shared_steps
from verify.evidence import Evidence

b, last_b, R = sp.symbols("b b' R", nonnegative=True)
LIGHT, X_WITHIN, Y_WITHIN = at_most(b, 1), at_most(length(x), R), at_most(length(y), R)
LIPSCHITZ = at_most(b * norm2(x) - b * norm2(y), 2 * R * length(x - y), [LIGHT, X_WITHIN, Y_WITHIN])
DRIFT = at_most(b * norm2(x) - last_b * norm2(x), R**2, [LIGHT, X_WITHIN])


@Claim(
    id="eq-42",
    title="The experiment's cost meets the assumptions",
    statement=r"The cost $a\|u\|^2 + b\|y - c\|^2$, with $a$ and $b$ redrawn on $(0, 1)$, meets Assumptions II.1 and "
    r"II.5 for some $G$ and $V$.",
    where="Section IV, (42); the paper does not say this",
    order=42,
    published="unspecified",
    importance="wording",
    finding="The paper does not say whether, or on which outputs, its experiment meets the assumptions. It does on the "
    r"outputs that the plants can reach, which is all that the proofs need. No quadratic does on every $y$.",
)
def eq_42(seed: int) -> Iterator[Evidence]:
    yield missing("The constants cannot be checked", "the outputs on which the cost is to be Lipschitz", "$G$ and $V$")
    G, V = sp.symbols("G V", positive=True)
    far, further = 2 * G + 1, 2 * sp.sqrt(V + 1)
    yield exceeds(
        r"The range matters: with $b = 1/2$, II.1 fails between the outputs 0 and $2G + 1$", far**2 / 2, G * far
    )
    yield exceeds(r"And as $b$ goes from $1/4$ to $1/2$, II.5 fails at the output $2\sqrt{V + 1}$", further**2 / 4, V)


@Claim(
    id="eq-42/repaired",
    title="It meets them on bounded outputs",
    statement=rf"Each of the cost's two terms is a weight times a squared length. For such a term {LIPSCHITZ}. From "
    f"one round's weight to the next, {DRIFT}.",
    concludes=[LIPSCHITZ, DRIFT],
    where="Section IV, (42)",
    order=42.1,
    published="proved",
    finding=r"So where $\|u\| \le U$ and $\|y - c\| \le Y$, Assumption II.1 holds with $G = 2\max(U, Y)$ and "
    r"II.5 with $V = U^2 + Y^2$. A stable plant with bounded inputs has bounded outputs.",
)
def eq_42_repaired(seed: int) -> Iterator[Evidence]:
    points, weights = np.linspace(-3, 3, 41), np.linspace(0, 1, 3)
    grid = np.meshgrid(points, points, weights, weights, [3.0])
    proof = Derivation("In every dimension", [samples("a grid", dict(zip((x, y, b, last_b, R), grid, strict=True)))])
    light, inside = assume(LIGHT), assume(X_WITHIN)
    each = shared_steps.within(x - y, inside) + shared_steps.within(x - y, assume(Y_WITHIN))
    proof.conclude("A term is Lipschitz", LIPSCHITZ, b * each + 2 * R * length(x - y) * light, near=0.97)
    proof.conclude("Its change between rounds", DRIFT, inside.squared + (light + last_b) * norm2(x), near=0.99)
    yield from proof
