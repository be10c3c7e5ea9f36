"""Step (12) can leave the set; the shrunk set of Remark II.4 prevents it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from verify.checks import assume, dot, exceeds, inequality, monitor, norm2, proof, vectors, witness
from verify.checks.assumptions import interval_hypotheses
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import Run, norm, project, recorded_runs

HALF_SPACES = r"A closed convex set is the intersection of half-spaces $\langle e, x\rangle \le b$ with $\|e\| = 1$."
SHRUNK_HALF_SPACES = (
    r"Its shrunk set $\Omega_\delta$ is the intersection of the half-spaces $\langle e, x\rangle \le b - \delta$."
)

e, w, s, v = vectors("e w s v")
sigma, delta = sp.symbols("sigma delta", positive=True)
b = sp.Symbol("b", real=True)


def leaves_the_set(start: Any = 1, direction: Any = 1) -> Evidence:
    """Explore outward from an end of [-1, 1]."""
    return witness(
        "Exploring from the boundary",
        interval_hypotheses((-1, 1), start) | {"$v$ is on the unit sphere": abs(direction) == 1},
        exceeds(r"The input is beyond the end of the set, for every $\delta > 0$", start + delta * direction, 1),
        instance=r"$\Omega = [-1, 1]$, $w = 1$ and $v = 1$, which is drawn with probability 1/2.",
    )


def iterate_stays(level: sp.Expr) -> Evidence:
    """Show that (11) keeps w in the half-space ``<e, x> <= level``."""
    return inequality(
        "Step (11) keeps $w$ in each half-space",
        dot(e, w + sigma * (s - w)),
        level,
        assume("$t \\ge 1$", sigma, 1) * assume("induction", dot(e, w), level)
        + sigma * assume("$s$ comes from (10)", dot(e, s), level),
    )


def distance_outside(run: Run, points: np.ndarray) -> np.ndarray:
    """Return the distance of each point from the run's full set."""
    return norm(points - project(run.domain, points))


@Claim(
    id="eq-12",
    title="Exploration stays in the set",
    statement=r"With $v$ on the unit sphere and $w \in \Omega$, the input $u = w + \delta v$ of (12) is in $\Omega$.",
    where="Section II, (12) and the paragraph before (13); used in the proof of Lemma III.1",
    order=12,
    published="refuted",
    importance="wording",
    finding=r"The paper supplies the cure itself in Remark II.4. Without it an input can be $\delta$ outside the set.",
)
def eq_12(seed: int) -> Iterator[Evidence]:
    yield leaves_the_set()


@Claim(
    id="eq-12/repaired",
    title="Exploration stays near the set",
    statement=r"If $w_{i,1} \in \Omega$, every $w_{i,t}$ is in $\Omega$ and every $u_{i,t}$ is within $\delta$ of it.",
    where="Section II, (11) and (12)",
    order=12,
    published="proved",
    finding=r"On the set as printed, the costs and the assumptions on them must reach $\delta$ beyond it.",
    facts=[HALF_SPACES],
)
def eq_12_repaired(seed: int) -> Iterator[Evidence]:
    yield proof(
        "By induction on the round",
        iterate_stays(b),
        inequality(
            r"Step (12) moves by $\delta$",
            norm2((w + delta * v) - w),
            delta**2,
            delta**2 * assume("$v$ is on the sphere", norm2(v), 1),
        ),
    )
    unshrunk = [run for run in recorded_runs(seed) if run.feasible is run.domain]
    yield monitor("$w$ is in the set", ((run.label, distance_outside(run, run.w), 0) for run in unshrunk))
    yield monitor(
        r"$u$ is within $\delta$ of it", ((run.label, distance_outside(run, run.u), run.delta) for run in unshrunk)
    )


@Claim(
    id="remark-II.4",
    title="The shrunk set keeps inputs feasible",
    statement=r"If $w$ is kept in $\Omega_\delta$, the points of $\Omega$ at least $\delta$ from its boundary, then "
    r"every input $w + \delta v$ is in $\Omega$.",
    where="Remark II.4",
    order=15.4,
    published="proved",
    finding="True, and Algorithm 1 keeps $w$ there if it starts there and (10) searches the shrunk set.",
    facts=[HALF_SPACES, SHRUNK_HALF_SPACES],
)
def remark_ii_4(seed: int) -> Iterator[Evidence]:
    units = assume("$e$ is a unit normal", norm2(e), 1) + assume("$v$ is on the sphere", norm2(v), 1)
    yield proof(
        "For each half-space of the set",
        iterate_stays(b - delta),
        inequality(
            "Step (12) uses no more than the margin",
            dot(e, w + delta * v),
            b,
            assume(r"$w \in \Omega_\delta$", dot(e, w), b - delta) + delta / 2 * (norm2(e - v) + units),
        ),
    )
    shrunk = [run for run in recorded_runs(seed) if run.feasible is not run.domain]
    yield monitor("Every input is in the set", ((run.label, distance_outside(run, run.u), 0) for run in shrunk))
