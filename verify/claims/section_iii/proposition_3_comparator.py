"""The proof of Proposition III.3: the two steps that choose and bound the comparator."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from dpfoa import Box
from verify.bounds.paper import D
from verify.checks import assume, dot, exceeds, inequality, norm2, proof, vectors, witness
from verify.claim import Claim
from verify.evidence import Evidence
from verify.witnesses import square_wave

WHERE = "Proof of Proposition III.3"
BEST_FIXED = r"If $\hat w$ minimises $\sum_t\langle\bar a_t, w\rangle$ on $\Omega$, then "


@Claim(
    id="proposition-III.3-comparator",
    title="The best fixed point beats the moving optimum",
    statement=BEST_FIXED
    + r"$\sum_t\langle\bar a_t, \bar w_t - w_t^*\rangle \le \sum_t\langle\bar a_t, \bar w_t - \hat w\rangle$.",
    where=f"{WHERE}, first sentence",
    order=35.2,
    published="refuted",
    importance="changes-the-result",
    finding=r"$\hat w$ beats every fixed point, but not a sequence that moves. The dynamic bound is lost here.",
)
def comparator(seed: int) -> Iterator[Evidence]:
    wave = square_wave.one_switch()
    paid = wave.a @ wave.w_bar
    moving, fixed = sp.Rational(paid + np.abs(wave.a).sum()), sp.Rational(paid + abs(wave.a.sum()))
    yield witness(
        "One switch",
        wave.hypotheses(),
        exceeds(r"The regret against $w_t^* = -a_t$ exceeds that against $\hat w$", moving, fixed),
        instance=wave.instance,
    )


@Claim(
    id="proposition-III.3-comparator/repaired",
    title="The best fixed point beats any fixed point",
    statement=BEST_FIXED
    + r"$\sum_t\langle\bar a_t, \bar w_t - u\rangle \le \sum_t\langle\bar a_t, \bar w_t - \hat w\rangle$ "
    r"for every fixed $u \in \Omega$.",
    where=f"{WHERE}, first sentence",
    order=35.2,
    published="proved",
    finding="True, so the proof goes through when the optimum does not move.",
)
def comparator_repaired(seed: int) -> Iterator[Evidence]:
    d, u, best = vectors(r"d u \hat{w}")
    paid = sp.Symbol("L", real=True)
    optimal = assume(r"$\hat w$ is optimal", dot(d, best), dot(d, u))
    yield proof(
        r"With $d$ the sum of the $\bar a_t$, and $L$ that of the losses",
        inequality("A fixed point comes out of the sum", paid - dot(d, u), paid - dot(d, best), optimal),
    )


@Claim(
    id="proposition-III.3-radius",
    title="The regulariser is at most the squared diameter",
    statement=r"$\|\hat w\|^2 \le D^2$ for $\hat w \in \Omega$.",
    where=f"{WHERE}, first display",
    order=35.4,
    published="refuted",
    importance="repairable",
    finding="True when the set holds 0, as that of Section IV does. A diameter does not bound the distance from 0.",
)
def radius(seed: int) -> Iterator[Evidence]:
    domain = Box(1, 2)
    best = domain.lmo([-1.0])
    yield witness(
        "A set away from 0",
        {r"II.3: $\hat w$ lies in a compact interval": bool(domain.contains(best))},
        exceeds(r"$\|\hat w\|^2$ exceeds $D^2$", sp.Rational(best.item()) ** 2, sp.Rational(domain.diameter) ** 2),
        instance=r"$\Omega = [1, 2]$ and $\bar a_t = -1$, so that $\hat w = 2$.",
    )


@Claim(
    id="proposition-III.3-radius/repaired",
    title="The regulariser's range",
    statement=r"If $w_1$ is the point of $\Omega$ nearest to 0, then $\|\hat w\|^2 - \|w_1\|^2 \le D^2 + 2D\|w_1\|$.",
    where=f"{WHERE}, first display",
    order=35.4,
    published="proved",
    finding=r"Keep the term $\mathcal{R}(w_1)$ of Lemma III.6. When the set holds 0 this is the printed bound.",
    facts=["Cauchy-Schwarz."],
)
def radius_repaired(seed: int) -> Iterator[Evidence]:
    best, first = vectors(r"\hat{w} w_1")
    length = sp.Symbol("l", nonnegative=True)
    certificate = assume("The diameter", norm2(best - first), D**2) + 2 * assume(
        "$l$ is the length of $w_1$", dot(first, best - first), D * length
    )
    yield proof(
        "In every dimension",
        inequality("Expand about $w_1$", norm2(best) - norm2(first), D**2 + 2 * D * length, certificate),
    )
