"""Outside optimisers, at their defaults. Each gives the inputs that it applied, (rounds, seeds, 1, inputs).

They see a box as the unit cube, and shares as u = x / sum(x). They are centralised: on a network they apply one input
to all agents and read the sum of the costs, which no agent of ours does. One that stops by its own rule holds its
answer for the remaining rounds, and pays nothing more for exploring.
"""

import contextlib
import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy.optimize import minimize

from benchmarks.plants.problem import Problem, normals
from dpfoa.validation.arguments import Floats

Reading = Callable[[Floats], float]


def cma_es(read: Reading, start: Floats, seed: int, noisy: bool, rounds: int) -> Floats:
    """The first deviation is 0.2 of the range. One input gets an idle second one, as cma needs two."""
    import cma

    options = {"bounds": [0, 1], "seed": 1 + seed, "verbose": -9}
    strategy = cma.CMAEvolutionStrategy(np.resize(start, max(2, len(start))), 0.2, options)
    while not strategy.stop():
        points = strategy.ask()
        strategy.tell(points, [read(x) for x in points])
    return np.array(strategy.result.xfavorite)


def scipy_method(name: str, read: Reading, start: Floats, seed: int, noisy: bool, rounds: int) -> Floats:
    return minimize(read, start, method=name, bounds=[(0, 1)] * len(start)).x


def bobyqa(read: Reading, start: Floats, seed: int, noisy: bool, rounds: int) -> Floats:
    """With ``objfun_has_noise``, as its manual advises, up to 4 inputs: with 10 that takes minutes a run."""
    import pybobyqa

    np.random.seed(seed)  # noqa: NPY002 (it draws from the global generator)
    bounds = np.zeros(len(start)), np.ones(len(start))
    return pybobyqa.solve(read, start, bounds=bounds, objfun_has_noise=noisy and len(start) <= 4, do_logging=False).x


def spsa(read: Reading, start: Floats, seed: int, noisy: bool, rounds: int) -> Floats:
    """Spall's guidelines of 1998: exponents 0.602 and 0.101, and an offset of a tenth of the iterations.

    The perturbation starts at 0.05 of the range, and four estimates set the gain so that the first step does too.
    """
    x, offset, size, random = start, 0.05 * rounds, 0.0, np.random.default_rng(seed)
    for k in range(-4, rounds):
        d = 0.05 / (max(k, 0) + 1) ** 0.101 * random.choice([-1.0, 1.0], len(x))
        plus, minus = np.clip(x + d, 0, 1), np.clip(x - d, 0, 1)
        gradient = (read(plus) - read(minus)) / (plus - minus)
        if k < 0 or not size:
            size += abs(gradient).mean() / (4 if k < 0 else 1)
        else:
            x = np.clip(x - 0.05 / size * ((offset + 1) / (offset + 1 + k)) ** 0.602 * gradient, 0, 1)
    return x


def extremum_seeker(read: Reading, start: Floats, seed: int, noisy: bool, rounds: int) -> Floats:
    """CERN's, on the raw cost. It never stops."""
    from cernml.extremum_seeking import ExtremumSeeker

    steps = ExtremumSeeker().make_generator(start, bounds=(np.zeros(len(start)), np.ones(len(start))))
    step = next(steps)
    while True:
        step = steps.send(read(step.params))


PEERS: dict[str, tuple[Callable[..., Floats], str]] = {
    "CMA-ES": (cma_es, "cma"),
    "COBYQA": (functools.partial(scipy_method, "COBYQA"), "scipy"),
    "BOBYQA": (bobyqa, "Py-BOBYQA"),
    "SPSA": (spsa, "numpy"),
    "Extremum seeker": (extremum_seeker, "cernml-extremum-seeking"),
    "Nelder-Mead": (functools.partial(scipy_method, "Nelder-Mead"), "scipy"),
}
"""Each optimiser, and the package whose version its scores depend on."""

TOLD_THE_HORIZON = ("SPSA",)
RANDOM = ("CMA-ES", "SPSA")
"""Without noise the others give the same run for every seed."""


class _Spent(Exception):
    """The rounds are over."""


def applied(peer: str, problem: Problem, seeds: Sequence[int], rounds: int) -> Floats:
    return np.stack([_one_run(peer, problem, seed, rounds) for seed in seeds], 1)[:, :, None]


def _one_run(peer: str, problem: Problem, seed: int, rounds: int) -> Floats:
    u, normal, width = (
        np.empty((rounds, problem.inputs)),
        normals(problem, [seed], rounds),
        problem.upper - problem.lower,
    )
    memory: dict[str, Any] = {}
    t = 0

    def from_cube(x: Floats) -> Floats:
        x = np.clip(x[: problem.inputs], 0, 1)
        return (x + 1e-12) / (x + 1e-12).sum() if problem.simplex else problem.lower + x * width

    def read(x: Floats) -> float:
        nonlocal t
        if t == rounds:
            raise _Spent
        u[t] = from_cube(x)
        t += 1
        return problem.measure(t - 1, u[t - 1, None, None], normal[t - 1], memory).item()

    start = problem.start / (2 * problem.start.max()) if problem.simplex else (problem.start - problem.lower) / width
    with contextlib.suppress(_Spent):
        answer = PEERS[peer][0](read, start, seed, bool(np.any(problem.noise)), rounds)
        u[t:] = from_cube(answer)
    return u
