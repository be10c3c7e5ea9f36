"""The measure D_T: it counts the costs' change, and the algorithm's own motion as well."""

import numpy as np
import sympy as sp

from dpfoa import builtin_scenario, fit_exponent
from dpfoa import run as simulate
from verify.bounds import facts
from verify.checks import Derivation, agreement, assume, at_most, cite, defined, measurement
from verify.claim import Checks, Claim
from verify.claims.section_ii.eq_12 import MOVE
from verify.evidence import Evidence, Plot, Series
from verify.runs.paper import batch, instances
from verify.symbols import D, M, T, change, delta, gradient, later, length, norm2, p, sigma, slope, total, w

HORIZONS = (1_000, 10_000, 100_000)
L = sp.Symbol("L", positive=True)
drifted, moved = later(gradient) - slope(later(w)), slope(later(w)) - gradient
SMOOTH = at_most(length(moved), L * length(later(w) - w))
VARIATION = at_most(
    total(norm2(later(change))), 2 * total(norm2(drifted)) + 2 * L**2 * D**2 * (1 + sp.log(T)), [SMOOTH]
)


def growth_at_a_kink(seed: int, name: str = "nonsmooth") -> Evidence:
    """Fit the growth of D_T under the constant cost |u|, at the theorem's step sizes."""
    scenario = builtin_scenario(name)
    results = [simulate(scenario, horizon=horizon, **batch(seed, 8)) for horizon in HORIZONS]
    curves = [result.variation_curves for result in results]
    fit = fit_exponent(HORIZONS, [curve[-1] for curve in curves if curve is not None], seed)
    low, high = fit.interval or (np.nan, np.nan)
    threshold = fit.means[0] * (np.array(HORIZONS) / HORIZONS[0]) ** 0.2
    series = [
        Series("measured", HORIZONS, fit.means),
        Series("growth like $T^{0.2}$", HORIZONS, threshold, dashed=True),
    ]
    return measurement(
        "Under the constant cost $|u|$, $D_T$ outgrows $T^{0.2}$, beyond which the bound (36) is not sublinear",
        low > 0.2,
        f"exponent {fit}, over T = 1e3 to 1e5",
        details=[r"It cannot stay above 0.2 for ever, as $D_T$ is at most of order $T^{0.2}\ln T$ here."],
        numbers={"exponent": fit.exponent, "low": low, "high": high},
        plot=Plot("horizon $T$", "$D_T$", series, log_x=True, log_y=True),
    )


@Claim(
    id="definition-D_T",
    title="The variation measure reflects the problem's non-stationarity",
    statement=r"$D_T = \sum_t \|\nabla\tilde\Psi_{i,t,\delta}(w_{i,t}) - "
    r"\nabla\tilde\Psi_{i,t-1,\delta}(w_{i,t-1})\|^2$ captures the problem's change in time.",
    where="Section III, after (16)",
    order=16.1,
    published="supported",
    finding=r"A sound definition. For linear costs it is their change and nothing else, and for smooth ones their "
    r"change plus $O(\log T)$. It is taken along one agent's random path, and so also counts that agent's motion: for "
    "the constant cost $|u|$ it grew fast enough, over the horizons run, to make (36) say nothing.",
)
def definition(seed: int) -> Checks:
    found = {name: simulate(builtin_scenario(name), horizon=1000, seed=seed) for name in ("linear", "switch")}
    yield agreement(
        "It is 0 for a constant linear cost, and 4 when the slope turns from 1 to -1",
        [(name, found[name].gradient_variation or 0, value) for name, value in (("linear", 0), ("switch", 4))],
    )
    yield growth_at_a_kink(seed)


@definition.repaired(
    title="The variation measure, bounded by the costs' change",
    statement=rf"With {defined(gradient)}, {VARIATION}. For any Lipschitz cost, $L = pM/\delta$ serves.",
    concludes=[VARIATION],
    finding=r"The first term is the costs' change at fixed points. For nonsmooth costs the second is of order "
    r"$T^{0.2}\ln T$ at the theorem's $\delta$.",
    rests_on=["eq-12/repaired"],
)
def definition_repaired(seed: int) -> Checks:
    runs = [run.reading({L: p * M / delta}) for run in instances(seed)]
    proof = Derivation("Split each term into the change of cost at the new point, and the effect of the move", runs)
    motion = proof.step("The move", at_most(length(moved), L * sigma * D), assume(SMOOTH) + L * cite(MOVE))
    terms = total(norm2(drifted - moved) + 2 * motion.squared)
    proof.conclude("The sum", VARIATION, terms + 2 * L**2 * D**2 * facts.power_sum(-sp.S.One))
    yield from proof
