"""The algorithm that the proof is about is the one that the library runs."""

from typing import Any

import numpy as np

from dpfoa import DPFOA, AntiWindupDPFOA, L1Ball
from verify.bounds import potential, setting
from verify.bounds.potential import scaled
from verify.checks import agreement, equal, holds
from verify.claim import Checks, Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import PAIR, trials
from verify.runs.known_costs import KnownCosts
from verify.runs.recording import recording
from verify.symbols import nearest, vertex, w, x_in

LINES = {
    "The start of z": potential.z_starts().statement,
    "The direction": setting.unit().statement,
    "The input": setting.line_12().statement,
    "The estimate": setting.line_6().statement,
    "Its average": setting.line_7().statement,
    "The oracle's answer": potential.oracle(x_in).statement,
    "The update of w": potential.w_moves().statement,
    "The update of z": potential.z_moves().statement,
}


def without_the_new_term(seed: int) -> Evidence:
    """Run the variant with kappa = 0 and the paper's sigma beside Algorithm 1, on the same draws."""
    costs, domain = KnownCosts.draw("quadratic", (50, 2, 3), np.random.default_rng(seed)), L1Ball(3, 2.0)
    steps: dict[str, Any] = {"rho": 0.3, "eta": 0.1, "delta": 0.2, "start": [0.1, -0.2, 0.3]}
    paper = recording(DPFOA(domain, PAIR, 50, seed, **steps), costs)
    variant = recording(AntiWindupDPFOA(domain, PAIR, 50, seed, kappa=0, **steps), costs)
    return agreement(r"With $\kappa = 0$ and the paper's $\sigma_t$ it is Algorithm 1", [("", variant.w, paper.w)])


@Claim(
    id="anti-windup/recursion",
    title="The library runs the recursion of the proof",
    statement=r"With the proved preset, $\gamma = \eta/2$, $z = -\gamma d$ and any $x$ in the shrunk set: "
    + "; ".join(map(str, LINES.values()))
    + ".",
    concludes=list(LINES.values()),
    where="docs/findings/repair-proof.md, the setting",
    order=0,
    published="supported",
    finding="Every line that the proof uses matches the library's runs to rounding.",
    group="repair",
)
def recursion(seed: int) -> Checks:
    runs = trials(seed)
    yield from (holds(title, line, runs) for title, line in LINES.items())
    for name, inside in (("w", w), ("the oracle's answer", vertex), ("the scaled comparator", scaled)):
        yield holds(f"The shrunk set holds {name}", equal(nearest(inside), inside), runs)
    yield without_the_new_term(seed)
