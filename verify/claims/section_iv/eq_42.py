"""The cost (42) against the assumptions."""

from collections.abc import Iterator

import sympy as sp

from verify.checks import assume, exceeds, inequality, proof, witness
from verify.claim import Claim
from verify.evidence import Evidence


@Claim(
    id="eq-42",
    title="The experiment's cost meets the assumptions",
    statement=r"The cost $a\|u\|^2 + b\|y - c\|^2$, with $a$ and $b$ redrawn on $(0, 1)$, meets Assumptions II.1 and "
    r"II.5 for some $G$ and $V$.",
    where="Section IV, (42)",
    order=42,
    published="refuted",
    importance="wording",
    finding=r"True for the outputs that the plants can reach. The assumptions ask it of every $y$, where no quadratic "
    "is Lipschitz.",
)
def eq_42(seed: int) -> Iterator[Evidence]:
    G, V = sp.symbols("G V", positive=True)
    b, last_b = sp.Rational(1, 2), sp.Rational(1, 4)
    y, z = 2 * G + 1, 2 * sp.sqrt(V + 1)
    yield witness(
        "Distant outputs",
        {"both weights lie in (0, 1)": 0 < last_b < b < 1},
        exceeds(r"Assumption II.1 fails between the outputs $0$ and $2G + 1$", b * y**2, G * y),
        exceeds(r"Assumption II.5 fails at the output $2\sqrt{V + 1}$", (b - last_b) * z**2, V),
        instance=r"$u = 0$, $c = 0$, and a weight $b$ that goes from $1/4$ to $1/2$.",
    )


@Claim(
    id="eq-42/repaired",
    title="It meets them on bounded outputs",
    statement=r"Where $\|u\| \le U$ and $\|y - c\| \le Y$, Assumption II.1 holds with $G = 2\max(U, Y)$ and "
    r"Assumption II.5 with $V = U^2 + Y^2$.",
    where="Section IV, (42)",
    order=42.1,
    published="proved",
    finding="A stable plant with bounded inputs has bounded outputs, so this is all that the proofs need.",
    facts=[r"$\left|\|x\| - \|x'\|\right| \le \|x - x'\|$."],
)
def eq_42_repaired(seed: int) -> Iterator[Evidence]:
    # Both terms are a weight times a squared norm r^2 with r at most R, so one argument serves the two.
    r, s, weight, other, distance, R = sp.symbols("r s b b' Delta R", nonnegative=True)
    light, near = assume("the weight is at most 1", weight, 1), assume("the triangle inequality", r - s, distance)
    r_room, s_room = assume("the first point is within $R$", r, R), assume("so is the second", s, R)
    yield proof(
        r"For a term $b\,r^2$, with norms $r, s \le R$ at two points $\Delta$ apart",
        inequality(
            "It is $2R$-Lipschitz",
            weight * (r**2 - s**2),
            2 * R * distance,
            weight * (r + s) * near + distance * (light * (r + s) + r_room + s_room),
        ),
        inequality(
            "It changes by at most $R^2$ between rounds",
            weight * r**2 - other * s**2,
            R**2,
            light * r**2 + r_room * (R + r) + other * s**2,
        ),
    )
