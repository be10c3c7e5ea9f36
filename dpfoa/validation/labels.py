"""Rows and columns that bear names are matched by their names, whether they come from files or from pandas."""

import copy
from collections.abc import Sequence
from typing import Any

from dpfoa.errors import InputError


class Axis:
    """The inputs, the outputs, the states or the agents. The first array to use some names fixes their order."""

    def __init__(self, names: Sequence[str] = ()) -> None:
        self.orders = [names] if names else []

    def positions(self, labels: Sequence[str]) -> list[int] | None:
        """Where each known name stands among the labels; None if the labels are other names altogether."""
        place = {label: k for k, label in enumerate(labels)}
        if len(labels) < 2 or len(place) < len(labels) or "" in place:
            return None
        for names in self.orders:
            if place.keys() == set(names):
                return [place[name] for name in names]
        for names in self.orders:
            moved = [name for k, name in enumerate(names) if place.get(name, k) != k and not name.isdecimal()]
            if moved and len(labels) == len(names):
                stray = next(label for label in labels if label not in names)
                raise InputError(
                    f"{moved[0]!r} stands elsewhere than among {', '.join(names[:10])}, so the labels must be "
                    f"matched, but {stray!r} is none of those"
                )
        self.orders.append(labels)
        return None


def along(value: Any, *axes: Axis) -> Any:
    """A pandas Series or DataFrame with its labels in the order of these axes; any other value as it is.

    A Series goes along the last of them.
    """
    indexes = getattr(value, "axes", ()) if hasattr(value, "iloc") else ()
    for side, (index, axis) in enumerate(zip(indexes, axes[-len(indexes) :], strict=False)):
        if order := axis.positions([str(label) for label in index]):
            value = value.take(order, axis=side)
    return value


def like(value: Any, known: Axis | None) -> Any:
    """A vector, or a row for each of several, in the order of an object that is built already."""
    return along(value, Axis(), copy.deepcopy(known)) if known and hasattr(value, "iloc") else value


def require_one_order(parts: Sequence[Any]) -> None:
    """Refuse a set, plants and limits whose labels stand in different orders: each is built, and keeps its own."""
    for side in ("input", "output"):
        shared = Axis()
        for part in parts:
            for labels in (getattr(part, f"{side}_labels", None) or Axis()).orders:
                order = shared.positions(labels)
                if order and order != sorted(order):
                    raise InputError(
                        f"the {side}s are labelled {', '.join(labels[:10])} in a {type(part).__name__}, but "
                        f"{', '.join(labels[k] for k in order[:10])} before it: put them in one order"
                    )
