"""The agents' own sets as one set of joint inputs."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from dpfoa.problem.domains.base import Domain
from dpfoa.problem.domains.box import Box
from dpfoa.protocols import Oracle
from dpfoa.validation.arguments import Floats

if TYPE_CHECKING:
    import cvxpy as cp


def places(parts: Sequence[Domain]) -> list[slice]:
    """Where each set's inputs stand in the joint input."""
    return [slice(*ends) for ends in pairwise(accumulate((part.dim for part in parts), initial=0))]


def joint_domain(parts: Sequence[Domain]) -> Domain:
    """The product. That of boxes is a box, whose oracle is one compiled call."""
    if all(isinstance(part, Box) for part in parts):
        return Box(*np.hstack([part.bounds for part in parts]))
    return Product(parts)


class Product(Domain):
    """{(u_1, ..., u_n) : each u_i is in its own set}. Every operation splits by set."""

    def __init__(self, parts: Sequence[Domain]) -> None:
        self.parts, self._placed = list(parts), list(zip(parts, places(parts), strict=True))
        self.centre = np.concatenate([part.centre for part in parts])
        self.dim, self.inradius = len(self.centre), min(part.inradius for part in parts)
        self.diameter = float(np.linalg.norm([part.diameter for part in parts]))
        self.offers = frozenset.intersection(*(frozenset(part.offers) for part in parts))

    @property
    def free_dim(self) -> int:
        return sum(part.free_dim for part in self.parts)

    def keep_tangent(self, directions: Floats) -> None:
        for part, place in self._placed:
            part.keep_tangent(directions[:, place])

    def oracle(self, lanes: int) -> Oracle:
        return _SetBySet([(part.oracle(lanes), place) for part, place in self._placed])

    def _shrunk(self, delta: float) -> Domain:
        return Product([part.shrink(delta) for part in self.parts])

    def constraints(self, points: "cp.Expression") -> list[Any]:
        return [rule for part, place in self._placed for rule in part.constraints(points[:, place])]


class _SetBySet(NamedTuple):
    oracles: list[tuple[Oracle, slice]]

    def lmo(self, direction: Floats, out: Floats) -> None:
        for oracle, place in self.oracles:
            oracle.lmo(direction[place], out[place])

    def project(self, point: Floats, out: Floats) -> None:
        for oracle, place in self.oracles:
            oracle.project(point[place], out[place])

    def count_outside(self, point: Floats, tolerance: float) -> int:
        outside = np.zeros(point.shape[1], bool)
        for oracle, place in self.oracles:
            outside |= [oracle.count_outside(own[:, None].copy(), tolerance) > 0 for own in point[place].T]
        return int(outside.sum())
