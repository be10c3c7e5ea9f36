"""The lower bound on a witness's regret: d winds up, and holds w at the wrong end of the interval."""

import sympy as sp

from verify.checks import fact, identity, inequality, suppose
from verify.evidence import Evidence
from verify.symbols import T, delta, eta, in_horizon, rho
from verify.witnesses.instances import Witness

theta = sp.Symbol("theta", positive=True)
rest = suppose("The range of the momentum", rho, 1, strict=True)

FACTS = (
    "Chebyshev's and Minkowski's inequalities, and the orthogonality of martingale differences.",
    "Induction over the rounds, and linearity of expectation.",
)


MARGIN = theta * T - 2 - 1 / rho - 2 / eta
"""How far the mean of d stays above 2 / eta, from round ``theta T`` to round ``(1 - theta) T``."""


def lower_bound(witness: Witness) -> sp.Expr:
    """Return a lower bound on R_T / (n T), shrunk set or not, for theta under 1/4 and a positive `MARGIN`."""
    lengths = (sp.S.Half - 2 * theta, sp.S.Half - theta)
    held = -sp.sign(witness.pulls[0])
    share = sum(length for length, slope in zip(lengths, witness.gradients, strict=True) if slope * held > 0)
    escape = witness.beta**2 * T / MARGIN**2
    return share * (2 - delta - 2 * escape - 2 / (1 + theta * sp.sqrt(T)))


def limit(witness: Witness) -> sp.Expr:
    """Return the limit of `lower_bound` at the theorem's step sizes, as T grows and then theta falls to 0."""
    x = sp.Symbol("x", positive=True)
    steps = {step: in_horizon(step) for step in (delta, rho, eta)}
    return sp.limit(sp.cancel(lower_bound(witness).subs(steps).subs(T, x**-20)).subs(x, 0), theta, 0)


def argument(witness: Witness) -> list[Evidence]:
    """Return the steps that show the regret to grow like T. Signs are turned so that d is driven upwards."""
    first, second = witness.pulls
    slopes = f"means {first} then {second}, against gradients {witness.gradients[0]} then {witness.gradients[1]}"
    rate = limit(witness)
    return [
        fact("Given the past, the mean of (6) is 1 or -1 in each half", abs(first) == abs(second) == 1, slopes),
        *_drift(first * second),
        *_trap(),
        fact(
            "So $R_T/(nT)$ has a positive lower limit, where the theorem gives 0",
            bool(rate > 0),
            rf"$R_T/(nT) \ge {sp.latex(lower_bound(witness))}$, which tends to {rate} as $T \to \infty$, "
            rf"$\theta \to 0$",
        ),
    ]


def _drift(turn: sp.Expr) -> list[Evidence]:
    t, a, g, total, weight = sp.symbols("t a g G c", real=True)
    early, late = suppose("The window", theta * T, t), suppose("The window", t, (1 - theta) * T)
    following = (1 - rho) * a + rho * g
    return [
        inequality(r"Up to $T/2$ the means of $g$ sum to at least $\theta T - 2$", theta * T - 2, t - 2, early),
        inequality(
            r"They still do up to $(1 - \theta)T$",
            theta * T - 2,
            T / 2 - 1 + turn * (t - 1 - T / 2),
            (1 + turn) / 2 * early + (1 - turn) / 2 * (late + 2),
        ),
        identity("By (7), the sum of $g - a$ telescopes", g - following, (1 - rho) / rho * (following - a)),
        inequality(
            r"So the mean of $d$ is at most $1/\rho$ below that sum",
            total - 1 / rho,
            total - (1 - rho) / rho * a,
            1 + rest / rho * suppose("The mean of $a$ is an average of means of $g$", a, 1),
        ),
        inequality(
            r"Each round's noise has weight at most 1 in $d$, so the variance of $d$ is at most $\beta^2 T$",
            (1 - rho) * weight + rho,
            1,
            rest * suppose("The weight a round earlier; the rows of $A$ sum to 1", weight, 1),
        ),
    ]


def _trap() -> list[Evidence]:
    d, w, x = sp.symbols("d w x", real=True)
    sigma, least = sp.symbols("sigma sigma_T", positive=True)
    k, q = sp.symbols("k q", nonnegative=True)
    return [
        inequality(
            r"If $d$ exceeds $2/\eta$ the direction of (10) is positive, and $s$ is the lower end",
            0,
            eta * d + 2 * w,
            eta * suppose("Wound up", 2 / eta, d, strict=True) + 2 * suppose("The set", -1, w),
        ),
        inequality(
            "If that fails with probability at most $q$, the mean distance $x$ of $w$ from that end falls to $2q$",
            (1 - sigma) * x + 2 * sigma * q,
            2 * q + 2 / (1 + (k + 1) * least),
            suppose("Step sizes", sigma, 1) * suppose("After $k$ rounds", x, 2 * q + 2 / (1 + k * least))
            + 2
            * (suppose("Step sizes", least, sigma) + (k + 1) * sigma * least)
            / ((1 + k * least) * (1 + (k + 1) * least)),
        ),
    ]
