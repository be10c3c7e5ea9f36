"""Limits on the plants' outputs, and the constraints that they stand for."""

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.validation.arguments import Floats, real_array
from dpfoa.validation.labels import Axis, along, like


class Limits:
    """output_lower <= y <= output_upper, for the steady-state output y of every agent.

    Args:
        output_lower: a number for each output, or one for all. None, or an entry of -inf, sets no limit.
        output_upper: a number for each output, or one for all. None, or an entry of inf, sets no limit.

    >>> Limits([0.0, -np.inf], [1.5, 2.0]).values([1.0, 3.0]).tolist()
    [-1.0, -0.5, 1.0]
    """

    def __init__(self, output_lower: ArrayLike | None = None, output_upper: ArrayLike | None = None) -> None:
        self.output_labels = Axis()
        self.output_lower = _side("output_lower", along(output_lower, self.output_labels), -np.inf)
        self.output_upper = _side("output_upper", along(output_upper, self.output_labels), np.inf)
        given = self._sides().values()
        if not any(np.isfinite(side).any() for side in given):
            raise InputError("the limits limit nothing: give output_lower or output_upper a finite entry")
        lower, upper = self._bounds(max(side.size for side in given))
        for k in np.flatnonzero(lower > upper):
            raise InputError(
                f"nothing satisfies the limits: output {k} has output_lower {lower[k]:g} above its upper, {upper[k]:g}"
            )

    def __repr__(self) -> str:
        sides = (f"{name}={side.tolist()}" for name, side in self._sides().items())
        return f"Limits({', '.join(sides)})"

    def rows(self, outputs: int) -> tuple[Floats, Floats]:
        """C of shape (m, outputs) and d of shape (m,), such that the limits are C y - d <= 0.

        There is a row for each finite entry: the lower limits in the outputs' order, then the upper ones.

        Args:
            outputs: the length of y.
        """
        lower, upper = self._bounds(outputs)
        d = np.concatenate([-lower, upper])
        finite = np.flatnonzero(np.isfinite(d))
        C = np.zeros((len(finite), outputs))
        C[np.arange(len(finite)), finite % outputs] = np.where(finite < outputs, -1.0, 1.0)
        return C, d[finite]

    def values(self, outputs: ArrayLike) -> Floats:
        """The m constraints C y - d, each wanted at or below 0, as a controller's ``tell`` takes them.

        Args:
            outputs: y, of shape (..., outputs); the answer has shape (..., m).
        """
        y = np.atleast_1d(real_array("outputs", like(outputs, self.output_labels)))
        C, d = self.rows(y.shape[-1])
        return y @ C.T - d

    def _sides(self) -> dict[str, Floats]:
        sides = {"output_lower": self.output_lower, "output_upper": self.output_upper}
        return {name: side for name, side in sides.items() if side is not None}

    def _bounds(self, outputs: int) -> tuple[Floats, Floats]:
        for name, side in self._sides().items():
            if side.ndim and len(side) != outputs:
                raise InputError(f"{name} must have an entry for each of the {outputs} outputs, but has {len(side)}")
        lower = -np.inf if self.output_lower is None else self.output_lower
        upper = np.inf if self.output_upper is None else self.output_upper
        return np.broadcast_to(lower, outputs), np.broadcast_to(upper, outputs)


def _side(name: str, value: ArrayLike | None, absent: float) -> Floats | None:
    if value is None:
        return None
    side = real_array(name, value)
    if side.ndim > 1 or not side.size:
        raise InputError(f"{name} must be a number, or a list with a number for each output, not of shape {side.shape}")
    if np.isnan(side).any():
        raise InputError(f"{name} holds NaN: write {absent} for an output with no limit")
    if (side == -absent).any():
        raise InputError(f"nothing satisfies the limits: {name} holds {-absent}")
    return side
