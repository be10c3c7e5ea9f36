"""The powers of T in (39), and the linear program behind b = 1/10 and c = 2/5."""

from collections.abc import Iterator

import cvxpy as cp
import sympy as sp

from verify.bounds.paper import PAPER_POWERS, RATE, delta, rho
from verify.bounds.powers import b, c, powers
from verify.checks import assume, fact, identity, inequality, proof, solve, worst_case
from verify.claim import Claim
from verify.evidence import Evidence

CHOICE = {b: PAPER_POWERS[delta], c: PAPER_POWERS[rho]}


def least_rate(terms: set[sp.Expr]) -> float:
    """Minimise the largest of some powers over b and c in [0, 1]."""
    x = cp.Variable(2, bounds=[0, 1])
    rows = [[float(term.coeff(b)), float(term.coeff(c))] @ x + float(term.subs({b: 0, c: 0})) for term in terms]
    return solve(cp.Problem(cp.Minimize(cp.max(cp.hstack(rows))), []), cp.HIGHS)


@Claim(
    id="eq-39-exponents",
    title="The powers of T",
    statement=r"At $b = 1/10$ and $c = 2/5$ the right side of (39) is $O(T^{9/10}(1 + \sqrt{D_T}) + T^{7/10})$.",
    where="From (39) to (40)",
    order=39.3,
    published="proved",
    importance="wording",
    finding="True. No term grows like $T^{7/10}$, which is redundant beside $T^{9/10}$.",
)
def eq_39_exponents(seed: int) -> Iterator[Evidence]:
    found = {power.subs(CHOICE) for power in powers()}
    yield proof(
        r"With $\beta$ of order $1/\delta$",
        fact("The largest power is 9/10", max(found) == RATE, ", ".join(map(str, sorted(found)))),
        fact("None is 7/10", sp.Rational(7, 10) not in found),
    )


@Claim(
    id="eq-39-step-sizes",
    title="The choice of b and c",
    statement="Of all $b$ and $c$, $(1/10, 2/5)$ alone gives the least largest power of $T$ in (39), which is $9/10$.",
    where="After (39)",
    order=39.6,
    published="proved",
    finding="The paper asks only for a sublinear rate, but its choice is the best one. Were the term in $D_T$ left "
    "out, $(1/8, 1/2)$ would give $7/8$.",
)
def step_sizes(seed: int) -> Iterator[Evidence]:
    z = sp.Symbol("z", real=True)
    binding = (1 - b, 1 + b - c / 2, c + sp.S.Half)
    first, second, third = (assume("$z$ is the largest power", power, z) for power in binding)
    solutions = sp.solve([power - RATE for power in binding], [b, c])
    yield proof(
        "By a dual solution",
        fact("Three powers of (39) bind", set(binding) <= powers()),
        inequality("No choice does better", RATE, z, (2 * first + 2 * second + third) / 5),
        identity("The paper's choice reaches it", max(power.subs(CHOICE) for power in powers()), RATE),
        fact(
            "The weights are positive, so an optimum makes all three equal; only one choice does", solutions == CHOICE
        ),
    )
    cases = {
        "all terms": (least_rate(powers()), float(RATE)),
        "without the term in $D_T$": (least_rate(powers() - {binding[-1]}), 7 / 8),
    }
    yield worst_case("The linear program's value", cases, tight=True)
