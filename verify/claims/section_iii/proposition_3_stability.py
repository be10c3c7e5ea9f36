"""The proof of Proposition III.3: the two steps on how d-bar and w-bar move."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.paper import eta
from verify.checks import (
    agreement,
    assume,
    broken_step,
    exceeds,
    identity,
    inequality,
    monitor,
    norm2,
    proof,
    vectors,
)
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import norm, recorded_runs
from verify.witnesses import square_wave

WHERE = "Proof of Proposition III.3"


def on_runs(seed: int, factor: float) -> Evidence:
    """Monitor ``|w-bar_t - w-bar_(t+1)| <= factor eta |a-bar_t|``."""
    cases = (
        (run.label, norm(np.diff(run.w_bar[:, 0], axis=0)), factor * run.eta * norm(run.a.mean(axis=1)))
        for run in recorded_runs(seed)
    )
    return monitor("Every round", cases)


@Claim(
    id="proposition-III.3-average",
    title="Mixing keeps the mean of d",
    statement=r"$\bar d_{t+1} = \bar d_t + \bar a_t$.",
    where=WHERE,
    order=35.3,
    published="proved",
    finding="True, as the columns of $A$ sum to 1.",
    facts=["A finite double sum may be taken in either order."],
)
def average(seed: int) -> Iterator[Evidence]:
    d, a = vectors("d_j a_j")
    own, others = sp.symbols("A_{jj} c_j", real=True)
    yield proof(
        "What agent $j$ adds to the sum of (8), where $c_j$ is the rest of its column",
        identity("The column sums to 1", (own * d + others * d + a).subs(others, 1 - own), d + a),
    )
    yield agreement(
        "Every round",
        ((run.label, np.diff(run.d.mean(axis=1), axis=0), run.a.mean(axis=1)) for run in recorded_runs(seed)),
    )


@Claim(
    id="proposition-III.3-stability",
    title="The leader moves slowly",
    statement=r"$\nabla\bar F_{t+1}(\bar w_{t+1}) = 0$, and so $\|\bar w_t - \bar w_{t+1}\| \le \eta\|\bar a_t\|$.",
    where=f"{WHERE}, second display",
    order=35.5,
    published="gap",
    importance="wording",
    finding="The bound is true. The gradient need not vanish on the boundary, but optimality gives the same result.",
)
def stability(seed: int) -> Iterator[Evidence]:
    wave = square_wave.one_switch()
    gradient = wave.eta * int(wave.a[:11].sum()) + 2 * sp.Rational(wave.w_bar[11])
    yield broken_step(
        "The gradient does not vanish at a constrained minimiser",
        wave.hypotheses(),
        exceeds(r"$\nabla\bar F_{12}(\bar w_{12})$", gradient, 0),
        instance=wave.instance,
    )
    yield on_runs(seed, 1)


@Claim(
    id="proposition-III.3-stability/repaired",
    title="The leader moves slowly, by optimality",
    statement=r"$\|\bar w_t - \bar w_{t+1}\| \le \frac{\eta}{2}\|\bar a_t\|$.",
    where=f"{WHERE}, second display",
    order=35.5,
    published="proved",
    finding="True on the boundary too, with half the printed constant.",
    rests_on=["lemma-III.4", "proposition-III.3-average"],
)
def stability_repaired(seed: int) -> Iterator[Evidence]:
    d, a, w, following = vectors("d a w w'")
    sharp = assume(r"Lemma III.4, with its best constant", norm2(w - following), eta**2 / 4 * norm2(d - (d + a)))
    yield proof(
        "In every dimension", inequality(r"At $d$ and $d + a$", norm2(w - following), norm2(eta * a / 2), sharp)
    )
    yield on_runs(seed, 1 / 2)
