"""Rows and columns that bear names are matched by their names, within a file and between files."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from dpfoa.errors import InputError
from dpfoa.validation.arguments import Floats


def agent_order(ids: Iterable[Any]) -> list[Any]:
    """Ids that differ only in their numbers go in numeric order, and all others in order of first appearance.

    >>> agent_order(["north", "bus10", "east", "bus2"]), agent_order([10, 0, 2, 1])
    (['north', 'bus2', 'bus10', 'east'], [0, 1, 2, 10])
    """
    families: dict[str, list[tuple[list[int], Hashable]]] = {}
    for agent in dict.fromkeys(ids):
        numbers = [agent] if isinstance(agent, int) else [int(run) for run in re.findall(r"\d{1,100}", str(agent))]
        families.setdefault(stem(agent), []).append((numbers, agent))
    return [agent for family in families.values() for _, agent in sorted(family, key=lambda member: member[0])]


def stem(agent: Hashable) -> str:
    """An id without its numbers."""
    return "" if isinstance(agent, int) else re.sub(r"\d+", "", str(agent)).casefold()


@dataclass
class Axis:
    """The inputs, the outputs or the states. The first file that names them fixes their order."""

    names: Sequence[str] = ()

    def positions(self, labels: Sequence[str]) -> list[int] | None:
        """Where each of the names stands among the labels; None if the labels are other names altogether."""
        place = {label: k for k, label in enumerate(labels)}
        if len(labels) < 2 or len(place) < len(labels) or "" in place:
            return None
        self.names = self.names or labels
        if place.keys() == set(self.names):
            return [place[name] for name in self.names]
        moved = (name for k, name in enumerate(self.names) if place.get(name, k) != k and not name.isdecimal())
        if len(labels) == len(self.names) and (name := next(moved, None)) is not None:
            stray = next(label for label in labels if label not in self.names)
            raise InputError(
                f"{name!r} stands elsewhere than among {', '.join(self.names[:10])}, so the labels must be matched, "
                f"but {stray!r} is none of those"
            )
        return None


@dataclass
class Axes:
    """The axes that the tables of one scenario share."""

    inputs: Axis = field(default_factory=Axis)
    outputs: Axis = field(default_factory=Axis)


class Labelled(NamedTuple):
    """A matrix, and in lower case the names of its rows and of its columns, where it has any."""

    values: Floats
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()

    def along(self, down: Axis | None, across: Axis | None) -> "Labelled":
        """With its rows and its columns in the order of these axes."""
        values, labels = self.values, [self.rows, self.columns]
        for side, axis in enumerate((down, across)):
            if axis is not None and (order := axis.positions(labels[side])) is not None:
                values, labels[side] = np.take(values, order, side), axis.names
        return Labelled(values, *labels)

    def matched(self) -> "Labelled":
        """If rows and columns bear the same names in different orders, with both in the order of `agent_order`."""
        if len(self.rows) != len(self.columns) or self.rows == self.columns or set(self.rows) != set(self.columns):
            return self
        axis = Axis(agent_order(self.rows))
        return self.along(axis, axis)
