"""Vectors that change with the round: a cost's target or slope."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.validation.arguments import Floats, array, choice, number
from dpfoa.validation.labels import Axis, along


class Signal(ABC):
    """A vector for each round. One of width 1 stands for the same number in every entry."""

    width: int

    @abstractmethod
    def blocks(self, spans: Iterable[range], horizon: int) -> Iterator[Floats]:
        """For consecutive spans from round 1 on, arrays of shape (width, rounds)."""

    def values(self, horizon: int) -> Floats:
        """All rounds at once, a row each."""
        return next(self.blocks([range(1, horizon + 1)], horizon)).T


def as_signal(name: str, value: Signal | ArrayLike) -> Signal:
    """A signal from a signal, a constant vector, or the word ``paper``."""
    if isinstance(value, str):
        choice(name, value, ["paper"])
        return PaperTarget()
    return value if isinstance(value, Signal) else Constant(array(name, value, (None,)))


class Constant(Signal):
    """The same vector in every round."""

    def __init__(self, value: ArrayLike) -> None:
        self.value = array("value", value, (None,))
        self.width = len(self.value)

    def blocks(self, spans: Iterable[range], horizon: int) -> Iterator[Floats]:
        return (np.broadcast_to(self.value[:, None], (self.width, len(span))) for span in spans)


class PaperTarget(Signal):
    """Section IV's c_(t+1) = c_t + sin(t/100)/(10 t), from c_1 = 0, as the step from t = 0 is 0/0.

    >>> c = PaperTarget().values(1000)[:, 0]
    >>> int(c.argmax()) + 1, round(float(c.max()), 5)
    (315, 0.18469)
    """

    width = 1

    def blocks(self, spans: Iterable[range], horizon: int) -> Iterator[Floats]:
        carried = 0.0
        for span in spans:
            t = np.arange(span.start, span.stop, dtype=float)
            c = np.cumsum(np.append(carried, np.sin(t / 100) / (10 * t)))
            carried = c[-1]
            yield c[None, :-1]


class Switch(Signal):
    """A vector that changes once.

    Args:
        before: The vector while t <= at x horizon.
        after: The vector from then on.
        at: The share of the horizon at which it changes.
    """

    def __init__(self, before: ArrayLike, after: ArrayLike, at: float = 0.5) -> None:
        labels = Axis()
        before, after = along(before, labels), along(after, labels)
        self.before = array("before", before, (None,))
        self.width = len(self.before)
        self.after, self.at = array("after", after, (self.width,)), number("at", at, most=1)

    def blocks(self, spans: Iterable[range], horizon: int) -> Iterator[Floats]:
        for span in spans:
            early = np.arange(span.start, span.stop) <= self.at * horizon
            yield np.where(early, self.before[:, None], self.after[:, None])


class Circle(Signal):
    """A point of the plane that circles the origin, from (radius, 0).

    Args:
        radius: Its distance from the origin.
        turns: How often it goes round over the horizon.
    """

    width = 2

    def __init__(self, radius: float, turns: float = 1.0) -> None:
        self.radius, self.turns = number("radius", radius), number("turns", turns)

    def blocks(self, spans: Iterable[range], horizon: int) -> Iterator[Floats]:
        for span in spans:
            angle = 2 * np.pi * self.turns / horizon * np.arange(span.start, span.stop)
            yield self.radius * np.array([np.cos(angle), np.sin(angle)])


class Wave(Signal):
    """The vector centre + amplitude x cos(frequency x t / horizon^power).

    Args:
        amplitude: Its largest distance from the centre, in each entry.
        frequency: In radians a round, before it is divided by the horizon's power.
        power: 0 for a period that is the same at every horizon, and 1 for the same number of swings.
        centre: The vector that it swings around; by default 0.

    >>> Wave([2], frequency=np.pi, power=0.5).values(4)[:, 0].round(9) + 0
    array([ 0., -2.,  0.,  2.])
    """

    def __init__(
        self, amplitude: ArrayLike, frequency: float, power: float = 0.0, centre: ArrayLike | None = None
    ) -> None:
        labels = Axis()
        amplitude, centre = along(amplitude, labels), along(centre, labels)
        self.amplitude = array("amplitude", amplitude, (None,))
        self.width = len(self.amplitude)
        self.frequency, self.power = number("frequency", frequency), number("power", power, zero=True, most=1)
        self.centre = np.zeros(self.width) if centre is None else array("centre", centre, (self.width,))

    def blocks(self, spans: Iterable[range], horizon: int) -> Iterator[Floats]:
        for span in spans:
            swing = np.cos(self.frequency / horizon**self.power * np.arange(span.start, span.stop))
            yield self.centre[:, None] + self.amplitude[:, None] * swing


class Table(Signal):
    """A vector for each round, from a table.

    Args:
        rows: A row for each round; a flat list is one column.
    """

    def __init__(self, rows: ArrayLike) -> None:
        values = array("rows", rows)
        self.rows = array("rows", values[:, None] if values.ndim == 1 else values, (None, None))
        self.width = self.rows.shape[1]

    def blocks(self, spans: Iterable[range], horizon: int) -> Iterator[Floats]:
        if horizon > len(self.rows):
            raise InputError(f"the table has {len(self.rows):,} rows, too few for a horizon of {horizon:,}")
        return (self.rows[span.start - 1 : span.stop - 1].T for span in spans)
