"""The algorithm that the theorem and its corollaries are about is the one that the library runs."""

import numpy as np

from verify.bounds import guaranteed_setting as given
from verify.bounds import potential, setting
from verify.checks import agreement, holds
from verify.claim import Checks, Claim
from verify.runs.guaranteed import LIMITS, Run, every_path, longer
from verify.symbols import x_in

LINES = {
    "The start of z": potential.z_starts().statement,
    "The input": setting.line_12().statement,
    "The estimate": given.estimate().statement,
    "The oracle's answer": potential.oracle(x_in).statement,
    "The update of w": potential.w_moves().statement,
    "The update of z": given.z_moves().statement,
}


def _change_told(run: Run) -> np.ndarray:
    """Return the difference of the penalised costs in each step's estimate, from step 2."""
    trace, mode = run.trace, run.options.get("limit_mode")
    if mode == "safe":
        counted, switch = trace.constraints.max(axis=-1, keepdims=True), run.kept[:, 1:] < 1
    elif mode == "noisy":
        counted, switch = trace.constraints, run.kept[:, 1:] > 0
    else:
        counted, switch = np.maximum(trace.constraints, 0), np.array(run.limited)
    penalty = LIMITS.penalty(run.problem, safe=mode == "safe")
    return np.diff(trace.cost, axis=1) + penalty * (switch * np.diff(counted, axis=1)).sum(axis=-1)


def residuals(run: Run) -> dict[str, np.ndarray]:
    """Return how far each step of the library is from the definitions, with all the run's options."""
    trace, step = run.trace, np.arange(1, run.bounds.T + 1).reshape(-1, 1, 1)
    epoch = 2.0 ** np.floor(np.log2(step))
    B = run.bounds if run.horizon else run.at_pace(epoch**-0.25)
    starts, ends = (step == 1, False) if run.horizon else (step == epoch, step + 1 == 2 * epoch)
    w, z, v = trace.w[:, :-1], trace.z[:, :-1], (trace.u - trace.x) / B.delta
    g = ~starts * B.problem.p / B.delta * np.pad(_change_told(run), ((0, 0), (1, 0), (0, 0)))[..., None] * v
    message = (1 - B.kappa) * z + B.kappa * w
    sent = B.grid * np.rint(message / B.grid) if np.any(B.grid) else message
    moved = message + (step % B.B == 0) * (trace.weights @ sent - sent) - B.gamma * g
    answer, edge = w + np.diff(trace.w, axis=1) / B.sigma, 1 - B.delta
    return {
        "The direction has length 1": np.linalg.norm(v, axis=-1) - 1,
        "An input is held": trace.moved,
        "The point that is explored": trace.x - (run.kept * w if run.options.get("limit_mode") == "safe" else w),
        "The oracle's answer": np.maximum(abs(answer) - edge, (w - z) * answer + abs(w - z) * edge),
        "The update of z": (trace.z[:, 1:] - np.where(ends, 0, moved)) / np.maximum(1, abs(moved)),
    }


@Claim(
    id="guaranteed/recursion",
    title="The library runs the recursion of the theorem, with each option",
    statement=r"With the guaranteed preset, a measurement's error $\xi$, $\vartheta_t = 1$ in a round with an exchange "
    r"and 0 otherwise, and any $x$ in the shrunk set: " + "; ".join(map(str, LINES.values())) + ". Epochs, holds, "
    "rounding, failing links and the three kinds of limits change it as their corollaries say.",
    concludes=list(LINES.values()),
    where="docs/findings/guaranteed.md",
    order=20,
    published="supported",
    finding="Every line that the proofs use matches the library's runs to rounding.",
    group="repair",
)
def recursion(seed: int) -> Checks:
    yield from (holds(title, line, every_path(seed)) for title, line in LINES.items())
    found = {label: residuals(run) for label, run in longer(seed).items()}
    for line in found["plain"]:
        yield agreement(f"{line}, with each option", [(label, each[line], 0) for label, each in found.items()])
