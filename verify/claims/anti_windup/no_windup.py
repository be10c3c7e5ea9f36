"""Step 2: back-calculation keeps z within reach of the set."""

from collections.abc import Iterator

import sympy as sp

from verify.bounds import worst_anti_windup as adversary
from verify.bounds.anti_windup import ANY
from verify.bounds.potential import INDUCTION, NORM
from verify.checks import assume, identity, inequality, monitor, proof, vectors, worst_case
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import every_path, trials
from verify.runs.paper import norm


@Claim(
    id="anti-windup/no-windup",
    title="The dual variable cannot wind up",
    statement=r"For every $x \in \Omega$, $\|z_{i,t} - x\| \le L + \gamma\beta/\kappa$ and "
    r"$\|E z_{i,t} - x\| \le L + \gamma M/\kappa$, where $L = \max(D, \max_\Omega \|x\|)$.",
    where="docs/findings/repair-proof.md, step 2",
    order=2,
    published="proved",
    finding=r"This is what the paper's algorithm lacks. As $z$ starts at $0$, the diameter cannot replace $L$.",
    rests_on=["anti-windup/estimates"],
    facts=[NORM, INDUCTION, "Expectation is linear, and the mean of a point of a closed convex set is in the set."],
    group="repair",
)
def no_windup(seed: int) -> Iterator[Evidence]:
    B = ANY
    d, w, a, x = vectors("d w a x")
    eta, z = 2 * B.gamma, -B.gamma * d
    size, old, inside, push = sp.symbols(r"ell \|z-x\| \|w-x\| \|a\|", nonnegative=True)
    yield proof(
        r"For estimates of size $\ell$: $\beta$ on every path, or $M$ for the means",
        identity(
            "The update of d, written in z, with d and w mixed over the neighbours",
            -B.gamma * (d - B.kappa / eta * (eta * d + 2 * w) + a) - x,
            (1 - B.kappa) * (z - x) + B.kappa * (w - x) - B.gamma * a,
        ),
        inequality("The first round", B.L, B.leash(size)),
        inequality(
            "From one round to the next",
            (1 - B.kappa) * old + B.kappa * inside + B.gamma * push,
            B.leash(size),
            assume(r"$\kappa \le 1$", B.kappa, 1) * assume("the last round", old, B.leash(size))
            + B.kappa * (assume("both are in the set", inside, B.D) + assume("the definition of L", B.D, B.L))
            + B.gamma * assume("step 1", push, size),
        ),
    )
    yield worst_case(
        rf"The largest $\|z - w_1\|^2$ after {adversary.ROUNDS} rounds, over all sets and estimates",
        {name: (adversary.worst(b, "distance"), b.leash(b.beta) ** 2) for name, b in adversary.settings().items()},
    )
    yield monitor(
        "The distance from z to the comparator's first point",
        ((x.label, norm(x.z - x.comparator[0]), x.bounds.leash(x.bounds.beta)) for x in trials(seed)),
    )
    yield monitor(
        "Over all possible draws: the same for the mean of z",
        ((x.label, norm(x.z.mean(0) - x.comparator[0]), x.bounds.leash(x.bounds.M)) for x in every_path(seed)),
    )
