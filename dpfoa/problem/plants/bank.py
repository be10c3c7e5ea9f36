"""Run every lane's plant: compiled if all are linear, else one Python call a lane."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import compiled_methods, kernel
from dpfoa.errors import RunError
from dpfoa.problem.plants.base import Measurement, Plant
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.protocols import Bank
from dpfoa.validation import limits
from dpfoa.validation.arguments import Floats


@compiled_methods
class LinearBank(NamedTuple):
    """Each lane's ``RoundMap`` along the last axis, padded with zeros to the largest number of states."""

    A: Floats
    B: Floats
    dx: Floats
    C: Floats
    D: Floats
    dy: Floats
    x: Floats
    next_x: Floats

    def respond(self, u: Floats, y: Floats) -> None:
        assign(self.dy, y)
        add_product(self.C, self.x, y)
        add_product(self.D, u, y)
        assign(self.dx, self.next_x)
        add_product(self.A, self.x, self.next_x)
        add_product(self.B, u, self.next_x)
        assign(self.next_x, self.x)


class _PythonBank:
    def __init__(self, plants: Sequence[Plant], measurement: Measurement, copies: int) -> None:
        self.running = [plant.start(measurement) for _ in range(copies) for plant in plants]

    def respond(self, u: Floats, y: Floats) -> None:
        for lane, respond in enumerate(self.running):
            output = respond(u[:, lane].copy())
            if np.size(output) != len(y):
                raise RunError(f"a plant gave {np.size(output)} outputs, where it first gave {len(y)}")
            y[:, lane] = np.ravel(output)


def start_bank(plants: Sequence[Plant], measurement: Measurement, copies: int) -> Bank:
    """Running plants for this many seeds of the same agents."""
    maps = [plant.round_map(measurement) for plant in plants if isinstance(plant, LinearPlant)]
    if len(maps) < len(plants):
        return _PythonBank(plants, measurement, copies)
    A, B, dx, C, D, dy = (along_lanes(matrices, copies) for matrices in zip(*maps, strict=True))
    return LinearBank(A, B, dx, C, D, dy, np.zeros_like(dx), np.zeros_like(dx))


def along_lanes(arrays: Sequence[Floats], copies: int) -> Floats:
    """The agents' arrays stacked on a last axis, padded with zeros, and repeated for each seed."""
    shape = np.max([values.shape for values in arrays], axis=0)
    numbers = int(np.prod(shape)) * len(arrays) * copies
    limits.require_at_most("plant matrix entries x agents x seeds", numbers, limits.ARRAY_NUMBERS)
    stacked = np.zeros((*shape, len(arrays)))
    for agent, values in enumerate(arrays):
        stacked[..., agent][tuple(map(slice, values.shape))] = values
    return np.ascontiguousarray(np.tile(stacked, copies))


@kernel
def assign(x: Floats, out: Floats) -> None:
    """out = x."""
    for k in range(x.shape[0]):
        for i in range(x.shape[1]):
            out[k, i] = x[k, i]


@kernel
def add_product(matrix: Floats, x: Floats, out: Floats) -> None:
    """out += matrix x, with each lane's own matrix."""
    for row in range(matrix.shape[0]):
        for k in range(matrix.shape[1]):
            for i in range(matrix.shape[2]):
                out[row, i] += matrix[row, k, i] * x[k, i]
