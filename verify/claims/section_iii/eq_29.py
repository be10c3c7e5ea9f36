"""(29) to (31): the estimate's error contracts by 1 - rho a round."""

from collections.abc import Iterator

import numpy as np
import sympy as sp

from verify.bounds.paper import rest, rho
from verify.checks import assume, dot, inequality, monitor, norm2, proof, vectors
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.paper import Run, norm, recorded_runs
from verify.runs.sums import auxiliary, conditional_estimates, earlier_error, gradient_change, in_expectation

BOUND = (
    r"\rho^2\mathbb{E}\|\nabla_t - \tilde g_t\|^2 + \frac{1 - \rho}{\rho}\mathbb{E}\|\nabla_t - \nabla_{t-1}\|^2 + "
    r"(1 - \rho)\mathbb{E}\|\nabla_{t-1} - a_{t-1}\|^2$."
)
LEFT = r"$\mathbb{E}\|\nabla_t - (1 - \rho)a_{t-1} - \rho\tilde g_t\|^2 \le "


def sides(run: Run, estimates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return both sides of (30) for each round and agent, as means over the first axis of `estimates`."""
    noise, change, error = run.gradient - estimates, gradient_change(run), earlier_error(run)
    left = norm(run.rho * noise + (1 - run.rho) * (change + error)) ** 2
    right = (run.rho * norm(noise)) ** 2 + (1 - run.rho) * (norm(change) ** 2 / run.rho + norm(error) ** 2)
    return left.mean(axis=0), right.mean(axis=0)


@Claim(
    id="eq-29",
    title="Young's inequality for the cross term",
    statement=r"$\langle y, z\rangle \le \frac{\rho}{2}\|z\|^2 + \frac{1}{2\rho}\|y\|^2$, where "
    r"$y = \nabla_t - \nabla_{t-1}$ and $z = \nabla_{t-1} - a_{t-1}$.",
    where="(29)",
    order=29,
    published="proved",
    finding="True for all vectors.",
)
def eq_29(seed: int) -> Iterator[Evidence]:
    y, z = vectors("y z")
    right = rho / 2 * norm2(z) + norm2(y) / (2 * rho)
    yield proof("In every dimension", inequality("A square", dot(y, z), right, norm2(y - rho * z) / (2 * rho)))
    terms = ((run, gradient_change(run), earlier_error(run)) for run in recorded_runs(seed))
    yield monitor(
        "Every round",
        ((run.label, np.vecdot(a, b), (run.rho * norm(b) ** 2 + norm(a) ** 2 / run.rho) / 2) for run, a, b in terms),
    )


@Claim(
    id="eq-30",
    title="The error contracts, given the past",
    statement="Given the past, " + LEFT + BOUND,
    where="(30)",
    order=30,
    published="proved",
    finding=r"True for every $\rho$ between 0 and 1.",
    rests_on=["eq-28", "eq-29"],
)
def eq_30(seed: int) -> Iterator[Evidence]:
    x, y, z = vectors("x y z")
    young = assume("(29)", dot(y, z), rho / 2 * norm2(z) + norm2(y) / (2 * rho))
    yield proof(
        "From the right side of (28)",
        inequality(
            "Put in (29), and round the coefficients up",
            rho**2 * norm2(x) + (1 - rho) ** 2 * norm2(y + z),
            rho**2 * norm2(x) + (1 - rho) / rho * norm2(y) + (1 - rho) * norm2(z),
            2 * rest**2 * young + rest * rho * (norm2(y) + rho * norm2(z)),
        ),
    )
    yield monitor(
        "Exact means given the past, along real runs",
        ((run.label, *sides(run, estimates)) for run, estimates in conditional_estimates(seed)),
    )


@Claim(
    id="eq-31",
    title="The error contracts, in the mean",
    statement=LEFT + BOUND,
    where="(31)",
    order=31,
    published="proved",
    finding="True: it is the mean of (30).",
    rests_on=["eq-30"],
    facts=["The mean of a conditional mean is the mean, and expectation is linear and keeps order."],
)
def eq_31(seed: int) -> Iterator[Evidence]:
    left, right, new_left, new_right = sp.symbols("L R l r", real=True)
    weight = sp.Symbol("pi", nonnegative=True)
    yield proof(
        "Averaging over histories keeps (30)",
        inequality(
            r"Add histories of probability $\pi$",
            left + weight * new_left,
            right + weight * new_right,
            assume("Those so far", left, right) + weight * assume("(30)", new_left, new_right),
        ),
    )

    def summed(run: Run, _: Run) -> tuple[np.ndarray, np.ndarray]:
        # The cross term has mean zero and would only widen the interval, so v is paired with -v.
        small, large = sides(run, np.array([auxiliary(run, run.v), auxiliary(run, -run.v)]))
        return small.sum(), large.sum()

    yield in_expectation("Summed over rounds and agents", seed, summed)
