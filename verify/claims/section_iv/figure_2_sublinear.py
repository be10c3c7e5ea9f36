"""The reading of Fig. 2 as sublinear dynamic regret."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import sympy as sp

import dpfoa
from verify.bounds.paper import RATE
from verify.checks import dot, exceeds, identity, inequality, measurement, norm2, suppose, vectors, witness
from verify.claim import Claim
from verify.evidence import Evidence, Plot, Series
from verify.runs.paper import batch

AGENTS = 10


def floor_witness(offset: sp.Rational) -> Evidence:
    """Ten agents with y = u + offset. A and B are the sums of their weights, and r is the offset less the target."""
    A, B, r = sp.symbols("A B r", positive=True)
    u, a = sp.symbols("u a", real=True)
    mean = sp.integrate(a, (a, 0, 1))
    spread = 2 * AGENTS * sp.integrate((a - mean) ** 2, (a, 0, 1))  # E (A - B)^2
    least, causal = A * B * r**2 / (A + B), AGENTS * mean * r**2 / 2
    highest_target = sp.Si(sp.pi) / 10
    return witness(
        "Ten equal plants",
        {
            r"the round's optimum, of size at most $r$, is in the set $|u| \le 2$": bool(offset <= 2),
            "the target never reaches the plants' offset": bool(offset > highest_target),
        },
        identity("The round's least cost", (A * u**2 + B * (u + r) ** 2).subs(u, -B * r / (A + B)), least),
        inequality("An input chosen before the weights pays more", causal, AGENTS * mean * (u**2 + (u + r) ** 2)),
        identity("That is the mean of $(A + B)r^2/4$", causal, 2 * AGENTS * mean * r**2 / 4),
        inequality(
            "The difference is at least $(A - B)^2r^2/80$",
            (A - B) ** 2 * r**2 / (8 * AGENTS),
            (A + B) * r**2 / 4 - least,
            (A - B) ** 2 * r**2 * suppose("each weight is at most 1", A + B, 2 * AGENTS) / (8 * AGENTS * (A + B)),
        ),
        exceeds(
            "So every round costs over 0.01 in expected regret",
            spread / (8 * AGENTS) * (offset - sp.ceiling(100 * highest_target) / 100) ** 2,
            sp.Rational(1, 100),
        ),
        instance=f"$x_{{t+1}} = u_t$ and $y = x + {offset}$ for each agent, the cost (42), and any causal algorithm.",
    )


def any_plants(domain: dpfoa.Domain) -> Evidence:
    """Show that no input is best for all weights, whatever the matrices that the paper does not print."""
    r, m = vectors("r m")
    step = sp.Symbol("epsilon", positive=True)
    return witness(
        "Almost any plants",
        {"0 is inside the input set": bool(domain.inradius > np.linalg.norm(domain.centre))},
        inequality(
            "With weight on the inputs alone only $u = 0$ is best. With weight on one output, whose error there is "
            r"$r$, the input $-\epsilon H^\top r$ does better: put $m = HH^\top r$, so $\langle r, m\rangle > 0$",
            norm2(r - step * m),
            norm2(r) - step * dot(r, m),
            step * suppose(r"$\epsilon$ is small", step * norm2(m), dot(r, m)),
        ),
        instance=r"Any stable plants (41), of which one has a steady-state gain $H \ne 0$. Its normal disturbance "
        r"makes $H^\top r \ne 0$ with probability 1, at the target's limit too.",
    )


def level_floor(scenario: dpfoa.Scenario) -> Evidence:
    """Measure the floor over three horizons."""
    floors = [dpfoa.causal_floor(scenario, horizon)[-1] / horizon for horizon in (10**4, 10**5, 10**6)]
    return measurement(
        "On our plants the floor does not fall with the horizon",
        floors[-1] > 0.9 * floors[0] > 0,
        "{:.3f}, {:.3f} and {:.3f} a round, over $10^4$, $10^5$ and $10^6$ rounds".format(*floors),
        numbers={"floor": floors[-1]},
    )


def regrets(scenario: dpfoa.Scenario, horizons: Sequence[int], seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the regret at the theorem's step sizes, whole and above the floor."""
    options: dict[str, Any] = {"optimum": "certified"} | batch(seed, 8)
    results = [dpfoa.compare(scenario, {"": "dpfoa"}, horizon=horizon, **options)[""] for horizon in horizons]
    whole = np.array([result.regret_curves[-1] for result in results if result.regret_curves is not None])
    floors = np.reshape([dpfoa.causal_floor(scenario, horizon)[-1] for horizon in horizons], (-1, 1, 1))
    return whole, whole - floors


def within_the_rate(title: str, horizons: Sequence[int], found: np.ndarray, expected: bool = True) -> Evidence:
    """Test whether both the fitted exponent's interval and the last local slope are at most 9/10."""
    fit = dpfoa.fit_exponent(horizons, found)
    assert fit.interval is not None and fit.last_slope is not None
    return measurement(
        title,
        (max(fit.interval[1], fit.last_slope) <= float(RATE)) == expected,
        f"exponent {fit}",
        numbers={"exponent": fit.exponent, "local slopes": fit.local_slopes},
        plot=Plot(
            "horizon", "regret" + " above the floor" * expected, [Series("DPFOA", horizons, fit.means)], True, True
        ),
    )


@Claim(
    id="figure-2-sublinear",
    title="The falling curves confirm sublinear regret",
    statement="In the experiment of Section IV, $R_t/t$ tends to zero.",
    where="Section IV, Fig. 2",
    order=42.7,
    published="refuted",
    importance="changes-the-result",
    finding="The experiment redraws its weights each round, so every algorithm that must act first has linear dynamic "
    "regret. The curves do fall, but toward a floor above zero.",
    facts=[
        r"Every partial sum of $\sum_t \sin(tx)/t$, for $0 < x < \pi$, lies between $0$ and $\mathrm{Si}(\pi)$.",
        r"A round's floor is $\min_u \mathbb{E}f_t - \mathbb{E}\min_u f_t$. By continuity in the weights it is 0 only "
        "if one input is best for all of them; and it is continuous in the target, which converges.",
    ],
)
def sublinear(seed: int) -> Iterator[Evidence]:
    yield floor_witness(sp.Integer(1))
    paper = dpfoa.builtin_scenario("paper")
    yield any_plants(paper.domain)
    yield level_floor(paper)


@Claim(
    id="figure-2-sublinear/repaired",
    title="The regret above the floor is sublinear",
    statement=f"With steady-state measurement, $R_T$ less the floor grows no faster than $T^{{{RATE}}}$.",
    where="Section IV, Fig. 2",
    order=42.8,
    published="supported",
    finding="This is static regret in effect, since the mean cost hardly moves. On our ten plants the floor is "
    "too small a share for these horizons to show it. On one plant it is most of the regret, and the test tells the "
    "two apart.",
    rests_on=["theorem-III.1/repaired", "library/regret"],
)
def sublinear_repaired(seed: int) -> Iterator[Evidence]:
    paper = replace(dpfoa.builtin_scenario("paper"), measurement=dpfoa.Measurement("steady"))
    horizons = [10**3, 10**4, 10**5]
    yield within_the_rate("Above the floor, on our plants", horizons, regrets(paper, horizons, seed)[1])
    plant, interval = dpfoa.LinearPlant.static(1.0, 2.0), dpfoa.Box(-2, 2)
    alone, horizons = replace(paper, network=dpfoa.Network([[1.0]]), domain=interval, plants=plant), [*horizons, 10**6]
    whole, excess = regrets(alone, horizons, seed)
    yield within_the_rate("Above the floor, for one agent with $y = u + 2$", horizons, excess)
    yield within_the_rate("There the same test rejects the whole regret, which is linear", horizons, whole, False)
