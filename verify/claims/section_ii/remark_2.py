"""Remark II.2: a stable plant has a steady-state map, which describes it only while the input is held."""

from collections.abc import Iterator

import sympy as sp

from verify.checks import assume, exceeds, identity, inequality, proof
from verify.claim import Claim
from verify.evidence import Evidence


@Claim(
    id="remark-II.2",
    title="A stable plant has a steady-state map",
    statement=r"If for each constant $u$ the plant (4) has one globally exponentially stable state $x_{ss}(u, d)$, its "
    r"steady-state output is $h(u, d) = g(x_{ss}(u, d), d)$. A Lipschitz output (5) approaches it exponentially.",
    where="Remark II.2, (4) and (5)",
    order=5,
    published="proved",
    finding="True while the input is held. It says nothing about an input that changes every round, as Algorithm 1's "
    "does: such a plant can even diverge.",
)
def remark_ii_2(seed: int) -> Iterator[Evidence]:
    output_error, error, first, gain, overshoot, rate = sp.symbols("e_y e_t e_0 L C lambda", positive=True)
    t = sp.Symbol("t", integer=True, nonnegative=True)
    decay = overshoot * rate**t * first
    yield proof(
        r"With $e_t = \|x_t - x_{ss}\|$ and $e_y = \|y_t - h(u, d)\|$",
        inequality(
            "The output's error decays with the state's",
            output_error,
            gain * decay,
            assume("$g$ is Lipschitz", output_error, gain * error) + gain * assume("stability", error, decay),
        ),
    )
    up = sp.Matrix([[0, 2], [0, 0]])
    x = sp.Matrix([1, 0])
    yield identity(
        "The limit of the remark: a plant $x_{t+1} = A(u_t) x_t$ that settles in two rounds under either of two inputs",
        sp.diag(up**2, up.T**2),
        sp.zeros(4),
    )
    yield identity("When the two inputs alternate, the state keeps its direction", (up * up.T * x).normalized(), x)
    yield exceeds("And it grows every two rounds", (up * up.T * x).norm(), x.norm())
