"""Random numbers: a stream for each seed, purpose and agent.

A stream gives the same numbers however it is cut into blocks and whichever other streams are drawn beside it, so a
run does not depend on the path that executes it.
"""

import math
from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from dpfoa.compiled import kernel
from dpfoa.validation.arguments import Floats

_BUFFER_NUMBERS = 2**23
_BUFFER_ROUNDS = 4010  # not a round number, which would put all lanes in one set of the cache


class Purpose(IntEnum):
    """Part of each stream's key, so these values never change."""

    EXPLORATION = 0
    NOISE = 1
    LINK_LOSS = 2
    DISTURBANCE = 3
    INPUT_WEIGHT = 4
    OUTPUT_WEIGHT = 5


def generator(seed: int, purpose: Purpose, agent: int) -> np.random.Generator:
    """One stream."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(int(purpose), agent))))


class Streams:
    """``width`` numbers a round for each lane: standard normal, or uniform on [0, 1)."""

    def __init__(
        self, seeds: Sequence[int], purpose: Purpose, agents: Sequence[int], width: int, uniform: bool = False
    ) -> None:
        self._generators = [generator(seed, purpose, agent) for seed in seeds for agent in agents]
        self._uniform = uniform
        self._buffer = np.empty((len(self._generators), 0, width))
        self._used = 0

    def take(self, rounds: int) -> Floats:
        """The next rounds' numbers, of shape (rounds, width, lanes)."""
        lanes, held, width = self._buffer.shape
        if self._used + rounds > held:
            # A call of a generator costs as much as 2,500 numbers, so long runs draw ahead.
            ahead = min(_BUFFER_ROUNDS, 16 * max(held, 1), _BUFFER_NUMBERS // max(1, lanes * width))
            left, length = held - self._used, max(rounds, ahead)
            buffer = self._buffer if length == held else np.empty((lanes, length, width))
            buffer[:, :left] = self._buffer[:, self._used :]
            for source, fresh in zip(self._generators, buffer[:, left:], strict=True):
                _draw(source, self._uniform, fresh.reshape(-1))
            self._buffer, self._used = buffer, 0
        numbers = np.empty((rounds, width, lanes))
        _lanes_last(self._buffer, self._used, numbers)
        self._used += rounds
        return numbers

    def snapshot(self) -> tuple[np.ndarray, Floats]:
        """The generators' states, and the numbers drawn but not yet taken."""
        states = [source.bit_generator.state["state"]["state"] for source in self._generators]
        return np.array(states), self._buffer[:, self._used :].copy()

    def resume(self, states: np.ndarray, drawn: Floats) -> None:
        """Go on from a snapshot."""
        if drawn.shape[::2] != self._buffer.shape[::2]:
            raise ValueError("the random numbers have the wrong shape")
        for source, words in zip(self._generators, states, strict=True):
            source.bit_generator.state = {**source.bit_generator.state, "state": {"state": words}}
        self._buffer, self._used = np.array(drawn, order="C"), 0


@kernel
def _draw(source: np.random.Generator, uniform: bool, out: Floats) -> None:
    """The numbers that NumPy would give. Compiled by numba, its normals take a quarter of the time."""
    for i in range(len(out)):
        out[i] = source.random() if uniform else source.standard_normal()


@kernel
def _lanes_last(buffer: Floats, first: int, out: Floats) -> None:
    for t in range(out.shape[0]):
        for k in range(out.shape[1]):
            for i in range(out.shape[2]):
                out[t, k, i] = buffer[i, np.uint64(first + t), k]


@kernel
def normalise(v: Floats, scale: Floats) -> None:
    """Scale each v[t, :, i] to length 1, which makes a normal vector uniform on the sphere. ``scale`` is scratch."""
    rounds, p, lanes = v.shape
    for t in range(rounds):
        for i in range(lanes):
            scale[i] = 1e-300
        for k in range(p):
            for i in range(lanes):
                scale[i] += v[t, k, i] ** 2
        for i in range(lanes):
            scale[i] = 1 / math.sqrt(scale[i])
        for k in range(p):
            for i in range(lanes):
                v[t, k, i] *= scale[i]
