"""The library's round is Algorithm 1, behind ``ask`` and ``tell`` and in the compiled loop."""

from dataclasses import replace

import numpy as np

import dpfoa
from verify.bounds import setting
from verify.checks import agreement, equal, expectation, holds
from verify.claim import Checks, Claim
from verify.runs.paper import batch, instances
from verify.symbols import d, dot, eta, nearest, support, vertex, w

ROUNDS, RADIUS, STEPS = 300, 2.0, {"rho": 0.3, "eta": 0.05, "delta": 0.2}
downhill = -eta * d - 2 * w
LINES = {
    "The start of $a$": setting.a_starts().statement,
    "The start of $d$": setting.d_starts().statement,
    "The direction": setting.unit().statement,
    "(6)": setting.line_6().statement,
    "(7)": setting.line_7().statement,
    "(8)": setting.line_8().statement,
    "(9) and (10)": equal(dot(downhill, vertex), support(downhill)),
    "(10) answers with a point of the set": equal(nearest(vertex), vertex),
    "(11)": setting.line_11().statement,
    "(12)": setting.line_12().statement,
}


def transcribed(weights: np.ndarray, start: np.ndarray, v: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """Return the iterates of Algorithm 1 on the shrunk l1 ball, by code that shares nothing with the library's."""
    rho, eta, delta = STEPS.values()
    p = start.shape[1]
    w, d, a, iterates = start, 0 * start, 0 * start, []
    for t in range(1, len(v) + 1):
        iterates.append(w)
        g = p / delta * (costs[t - 1] - costs[max(t - 2, 0)])[:, None] * v[t - 1]  # (6)
        a = (1 - rho) * a + rho * g  # (7)
        gradient = eta * d + 2 * w  # (9)
        s = -(RADIUS - delta * p**0.5) * np.sign(gradient) * np.eye(p)[np.abs(gradient).argmax(axis=1)]  # (10)
        d, w = weights @ d + a, w + (s - w) / t**0.5  # (8) and (11)
    return np.array(iterates)


def compiled_loop(seed: int) -> Checks:
    """Replay a run of Section IV's scenario from its directions and its measured costs."""
    scenario = replace(dpfoa.builtin_scenario("paper"), horizon=ROUNDS)
    p = scenario.domain.dim
    start = np.random.default_rng(seed).uniform(-0.2, 0.2, (scenario.network.size, p))
    method = dpfoa.Method("dpfoa", start=start, **STEPS)
    run = dpfoa.compare(scenario, {"": method}, optimum="certified", record=1, **batch(seed, 2))[""].trajectory
    assert run is not None
    v, weights = (run.inputs - run.iterates) / STEPS["delta"], scenario.network.weights.toarray()
    cases = [("", run.iterates[:, k], transcribed(weights, start, v[:, k], run.costs[:, k])) for k in range(2)]
    yield agreement("The compiled loop gives the iterates of a second, plain copy of Algorithm 1", cases)
    yield agreement("Its directions have length 1", [("", np.linalg.norm(v, axis=-1), 1)])
    each = v.reshape(-1, p)
    moments = [each, (each[:, :, None] * each[:, None] - np.eye(p) / p).reshape(-1, p * p), each**4 - 3 / (p * (p + 2))]
    yield expectation("They have the uniform sphere's first, second and fourth moments", np.hstack(moments), "==", 0)
    for name, axis in (("round", 0), ("seed", 1), ("agent", 2)):
        pairs = np.moveaxis(v, axis, 0)
        products = np.vecdot(pairs[::2], pairs[1::2]).ravel()
        yield expectation(f"They are uncorrelated from one {name} to the next", products, "==", 0)


@Claim(
    id="library/algorithm-1",
    title="The library runs Algorithm 1",
    statement=r"With $b$ the set's support function and $\Pi$ the projection on it, every run of the library has "
    + "; ".join(map(str, LINES.values()))
    + ".",
    concludes=list(LINES.values()),
    where="Algorithm 1, against dpfoa/algorithm.py",
    order=11.5,
    published="supported",
    finding="The lines that the proofs use match the library's runs to rounding, and so does a second program.",
)
def algorithm_1(seed: int) -> Checks:
    yield from (holds(title, line, instances(seed)) for title, line in LINES.items())
    yield from compiled_loop(seed)
