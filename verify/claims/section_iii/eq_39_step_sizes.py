"""The linear program behind b = 1/10 and c = 2/5."""

import cvxpy as cp
import numpy as np
import sympy as sp

from verify.bounds.powers import b, c, powers
from verify.checks import Derivation, assume, at_most, fact, identity, samples, solve, worst_case
from verify.claim import Checks, Claim
from verify.claims.section_iii.proposition_2 import CHOICE
from verify.symbols import RATE

largest = sp.Symbol("z", real=True)
BINDING = [at_most(power, largest) for power in (1 - b, 1 + b - c / 2, c + sp.S.Half)]
BEST = at_most(RATE, largest, BINDING)


def least_rate(terms: set[sp.Expr]) -> float:
    """Minimise the largest of some powers over b and c in [0, 1]."""
    choice = cp.Variable(2, bounds=[0, 1])
    rows = [[float(term.coeff(b)), float(term.coeff(c))] @ choice + float(term.subs({b: 0, c: 0})) for term in terms]
    return solve(cp.Problem(cp.Minimize(cp.max(cp.hstack(rows))), []), cp.HIGHS)


@Claim(
    id="eq-39-step-sizes",
    title="The choice of b and c",
    statement=f"Let $z$ be the largest power of $T$ in (39). Then {BEST}. Only $b = 1/10$ and $c = 2/5$ attain that.",
    concludes=[BEST],
    where="After (39)",
    order=39.6,
    published="proved",
    finding="The paper asks only for a sublinear rate, but its choice is the best one. Were the term in $D_T$ left "
    "out, $(1/8, 1/2)$ would give $7/8$.",
)
def step_sizes(seed: int) -> Checks:
    grid = np.mgrid[1:41, 1:41].reshape(2, -1) / 40
    runs = [samples("a grid", {b: grid[0], c: grid[1], largest: sp.lambdify((b, c), sp.Max(*powers()))(*grid)})]
    proof, binding = Derivation("By a dual solution", runs), [hypothesis.left for hypothesis in BINDING]
    certificate = sum(weight * assume(each) for weight, each in zip((2, 2, 1), BINDING, strict=True)) / 5
    proof.conclude("No choice does better", BEST, certificate, near=0.999)
    solutions = sp.solve([power - BEST.left for power in binding], [b, c])
    proof.add(
        fact("Three powers of (39) bind", set(binding) <= powers()),
        identity("The paper's choice reaches it", max(power.subs(CHOICE) for power in powers()), BEST.left),
        fact(
            "The weights are positive, so an optimum makes all three equal; only one choice does", solutions == CHOICE
        ),
    )
    yield from proof
    cases = {
        "all terms": (least_rate(powers()), float(BEST.left)),
        "without the term in $D_T$": (least_rate(powers() - {binding[-1]}), 7 / 8),
    }
    yield worst_case("The linear program's value", cases, tight=True)
