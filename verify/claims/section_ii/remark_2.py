"""Remark II.2: a stable plant has a steady-state map, which describes it only while the input is held."""

import numpy as np
import sympy as sp

from dpfoa import LinearPlant, builtin_scenario
from verify.checks import agreement, exceeds, identity, proof
from verify.claim import Checks, Claim
from verify.evidence import Evidence


def held(seed: int) -> Evidence:
    """Hold a random input on each plant of our Section IV, and compare the output with the steady-state map."""
    scenario, rng, cases = builtin_scenario("paper"), np.random.default_rng(seed), []
    for agent, plant in enumerate(map(scenario.plant_of, range(scenario.network.size))):
        assert isinstance(plant, LinearPlant)
        u, state = rng.normal(size=plant.inputs), np.zeros(len(plant.A))
        for _ in range(500):
            state = plant.A @ state + plant.B @ u + plant.dx
        gain, offset = plant.steady_state()
        cases.append((f"agent {agent}", plant.C @ state + plant.dy, gain @ u + offset))
    return agreement("Held for 500 steps, the library's plants give their steady-state map", cases)


@Claim(
    id="remark-II.2",
    title="A stable plant has a steady-state map",
    statement=r"If for each constant $u$ the plant (4) has one globally exponentially stable state $x_{ss}(u, d)$, its "
    r"steady-state output is $h(u, d) = g(x_{ss}(u, d), d)$.",
    where="Remark II.2, (4) and (5)",
    order=5,
    published="proved",
    finding="True by definition, while the input is held. It says nothing about an input that changes every round, as "
    "Algorithm 1's does: such a plant can even diverge.",
    facts=["A steady-state output is the output at the steady state."],
)
def remark_ii_2(seed: int) -> Checks:
    state, u, d = sp.symbols("x u d")
    output, settled = sp.symbols("g x_ss", cls=sp.Function)
    at_rest = output(state, d).subs(state, settled(u, d))
    yield proof("Put the steady state in (5)", identity("The output", at_rest, output(settled(u, d), d)))
    yield held(seed)
    up = sp.Matrix([[0, 2], [0, 0]])
    x = sp.Matrix([1, 0])
    yield identity(
        "The limit of the remark: a plant $x_{t+1} = A(u_t) x_t$ that settles in two rounds under either of two inputs",
        sp.diag(up**2, up.T**2),
        sp.zeros(4),
    )
    yield identity("When the two inputs alternate, the state keeps its direction", (up * up.T * x).normalized(), x)
    yield exceeds("And it grows every two rounds", (up * up.T * x).norm(), x.norm())
