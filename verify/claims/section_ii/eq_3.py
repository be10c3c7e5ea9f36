"""Problems (2) and (3): the same only if the agents must apply one common input."""

import cvxpy as cp
import numpy as np
import sympy as sp

from verify.checks import exceeds, identity, proof, solve, witness, worst_case
from verify.checks.assumptions import cost_hypotheses, interval_hypotheses
from verify.claim import Checks, Claim
from verify.evidence import Evidence

u = sp.Symbol("u", real=True)


def opposed_costs(costs: tuple[sp.Expr, ...] = (u, -u)) -> Evidence:
    """Compare the minima of (2) and (3) on [-1, 1]."""
    omega = sp.Interval(-1, 1)
    hypotheses = interval_hypotheses((-1, 1))
    for cost in costs:
        hypotheses |= cost_hypotheses(cost, u, 1)
    apart, together = sum(sp.minimum(cost, u, omega) for cost in costs), sp.minimum(sum(costs), u, omega)
    return witness(
        "Two agents with opposed costs",
        hypotheses,
        exceeds("The minimum of (3) is above that of (2)", together, apart),
        instance=r"The costs are $u$ and $-u$ on $[-1, 1]$, whatever the output.",
    )


def both_minima(rng: np.random.Generator, n: int, p: int) -> tuple[float, float]:
    """Solve (2) with equal inputs, and (3), for random affine plants and tracking costs on an l1 ball."""
    gain, offset = rng.normal(size=(n, p)), rng.normal(size=n)
    inputs, outputs, shared = cp.Variable((n, p)), cp.Variable(n), cp.Variable(p)
    constraints = [outputs == cp.sum(cp.multiply(gain, inputs), axis=1) + offset, inputs[1:] == inputs[:-1]]
    constraints += [cp.norm1(row) <= 1 for row in inputs]
    full = cp.Problem(cp.Minimize(cp.sum_squares(inputs) + cp.sum_squares(outputs)), constraints)
    reduced = cp.Minimize(n * cp.sum_squares(shared) + cp.sum_squares(gain @ shared + offset))
    return solve(full), solve(cp.Problem(reduced, [cp.norm1(shared) <= 1]))


@Claim(
    id="eq-3",
    title="Problems (2) and (3) are equivalent",
    statement=r"Minimising $\sum_i \Psi_{i,t}(u_i, y_i)$ over $u_i \in \Omega$ with $y_i = h_i(u_i, d)$ is the same as "
    r"minimising $\sum_i \tilde\Psi_{i,t}(u)$ over one $u \in \Omega$.",
    where="Section II, (2) and (3)",
    order=3,
    published="refuted",
    importance="wording",
    erratum=True,
    finding=r"True if (2) is meant to require $u_1 = \dots = u_n$, as the rest of the paper takes it. As printed, (2) "
    "splits into one problem for each agent and can have a lower minimum.",
)
def eq_3(seed: int) -> Checks:
    yield opposed_costs()


@eq_3.repaired(
    title="With a common input, (2) is (3)",
    statement=r"With the constraint $u_1 = \dots = u_n$ added, (2) has the same minimum and minimisers as (3).",
    finding="The constraints then leave one free point of the set, and the two objectives agree at every such point.",
    facts=["Putting a constraint into the objective changes neither its minimum nor its minimisers."],
)
def eq_3_repaired(seed: int) -> Checks:
    i, n = sp.symbols("i n", integer=True, positive=True)
    cost, plant, inputs, outputs = sp.symbols("Psi h u y", cls=sp.Function)
    objective = sp.Sum(cost(i, inputs(i), outputs(i)), (i, 1, n))
    constrained = objective.xreplace({outputs(i): plant(i, inputs(i))}).xreplace({inputs(i): u})
    yield proof(
        "Substitute the constraints",
        identity("The objective of (2) becomes that of (3)", constrained, sp.Sum(cost(i, u, plant(i, u)), (i, 1, n))),
    )
    rng = np.random.default_rng(seed)
    cases = {f"{n} agents, {p} inputs": both_minima(rng, n, p) for n, p in ((2, 1), (3, 2), (10, 3))}
    yield worst_case("The two programs have the same minimum on random plants", cases, tight=True)
