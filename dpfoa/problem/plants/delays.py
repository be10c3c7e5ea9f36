"""Transport delays, turned exactly into states that remember past inputs."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import block_diag

from dpfoa.errors import InputError
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats, array


def delay_steps(shape: tuple[int, int], sample_time: float | None, **delays: ArrayLike | None) -> Floats:
    """The delay from each input (column) to each output (row), in plant steps."""
    total = np.zeros(shape)
    layouts = {"input_delay": (1, shape[1]), "output_delay": (shape[0], 1), "io_delay": shape}
    for name, value in delays.items():
        if value is None:
            continue
        delay, layout = array(name, value), layouts[name]
        if delay.size != 1 and delay.squeeze().shape != tuple(length for length in layout if length != 1):
            each = f"{shape[0]} x {shape[1]}, a row an output" if name == "io_delay" else f"{max(layout)}, one each"
            raise InputError(f"{name} must be one number or {each}, not of shape {delay.shape}")
        if np.any(delay < 0):
            raise InputError(f"{name} must be zero or more, not {delay.min():g}")
        total += delay.item() if delay.size == 1 else delay.reshape(layout)
    steps = total / (sample_time or 1)
    steps = np.where(np.abs(steps - steps.round()) < 1e-9, steps.round(), steps)  # 0.3 / 0.1 is not quite 3
    if sample_time is None and np.any(steps % 1):
        raise InputError(
            f"a discrete-time plant's delays are whole numbers of its steps, not {steps[steps % 1 > 0][0]:g}; "
            "any other delay needs the continuous-time plant and a sample_time"
        )
    return steps


def with_delays(
    A: Floats, B: Floats, C: Floats, D: Floats, steps: Floats, late: Callable[[float], Floats]
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """The delayed plant's A, B, C and D, and the matrix that puts a push on the old state into the new one.

    Outputs that see the inputs equally late share a copy of the state. The past inputs follow the copies.
    ``late(f)`` is what B would be for an input that arrives when the share f of a step has gone.
    """
    (outputs, inputs), n = D.shape, len(A)
    patterns, copy_of = np.unique(steps, axis=0, return_inverse=True)
    depths, first = np.ceil(steps.max(axis=0)), n * len(patterns)
    if first + depths.sum() > limits.STATES:
        raise InputError(
            f"with its delays the plant has {first + depths.sum():,.0f} states, past the limit of {limits.STATES:,}: "
            "each step of delay is a state, so sample it less often"
        )
    size = first + int(depths.sum())
    # The columns of [A B] and [C D] that hold each input as it is now, was a step ago, and so on.
    ends = first + np.cumsum(depths, dtype=int)
    past = [[size + j, *range(ends[j] - int(depths[j]), ends[j])] for j in range(inputs)]
    update, output = np.zeros((size, size + inputs)), np.zeros((outputs, size + inputs))
    update[:first, :first] = block_diag(*[A] * len(patterns))
    arriving = {share: late(share) if share else B for share in np.unique(steps % 1)}
    for j, columns in enumerate(past):
        update[columns[1:], columns[:-1]] = 1
        for copy, delay in enumerate(patterns[:, j]):
            rows, newer = slice(copy * n, (copy + 1) * n), arriving[delay % 1][:, j]
            update[rows, columns[int(delay)]] += newer
            update[rows, columns[int(np.ceil(delay))]] += B[:, j] - newer
        output[range(outputs), np.take(columns, np.ceil(steps[:, j]).astype(int))] = D[:, j]
    for i, copy in enumerate(copy_of.ravel().tolist()):
        output[i, copy * n : (copy + 1) * n] = C[i]
    spread = np.vstack([*[np.eye(n)] * len(patterns), np.zeros((size - first, n))])
    return update[:, :size].copy(), update[:, size:].copy(), output[:, :size].copy(), output[:, size:].copy(), spread
