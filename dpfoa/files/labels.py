"""The names in a file's rows and columns, and the order of the agents."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from dpfoa.validation.arguments import Floats
from dpfoa.validation.labels import Axis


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
                values, labels[side] = np.take(values, order, side), [labels[side][k] for k in order]
        return Labelled(values, *labels)

    def matched(self) -> "Labelled":
        """If rows and columns bear the same names in different orders, with both in the order of `agent_order`."""
        if len(self.rows) != len(self.columns) or self.rows == self.columns or set(self.rows) != set(self.columns):
            return self
        axis = Axis(agent_order(self.rows))
        return self.along(axis, axis)
