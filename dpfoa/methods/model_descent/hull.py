"""The set, as far as its oracle has shown it: the convex hull of a point and of remembered answers, the atoms.

Minimising a model over that hull is a fully corrective Frank-Wolfe step. It needs no projection, and cannot leave the
set.
"""

import math
from typing import NamedTuple

import numpy as np

from dpfoa.compiled import subroutine
from dpfoa.methods.model_descent.algebra import add, clear, dot, put
from dpfoa.problem.domains.base import Domain
from dpfoa.validation.arguments import Floats

MOST_PIVOTS = 60
"""A step that stops here is still feasible and downhill. Only with dozens of inputs does one get so far."""


class Frame(NamedTuple):
    """Coordinates x in which the set has an interior and each input a range of 1: u = origin + x @ outward."""

    origin: Floats
    inward: Floats  # (q, p): x = inward @ (u - origin)
    outward: Floats  # (q, p)
    lowest: Floats  # of each input
    highest: Floats


def survey(domain: Domain) -> tuple[Frame, Floats]:
    """The frame and the first atoms, from 4p + 2 calls of the oracle. Pinned inputs get no coordinate."""
    p = domain.dim
    ends = np.array([domain.lmo(direction) for direction in np.vstack([np.eye(p), -np.eye(p)])])
    lowest, highest = ends[:p].diagonal().copy(), ends[p:].diagonal().copy()
    free = highest > lowest
    width = np.where(free, highest - lowest, 1.0)
    probes = np.random.default_rng(0).standard_normal((p + 1, p)) / width
    corners = np.array([domain.lmo(direction) for direction in np.vstack([probes, -probes])])
    origin, basis = np.where(free, domain.centre, lowest), np.eye(p)[free]
    atoms = np.vstack([ends, corners]) - origin
    if free.any():
        _, sizes, axes = np.linalg.svd(atoms[:, free] / width[free], full_matrices=False)
        spanned = sizes > 1e-7 * sizes[0]
        basis = basis if spanned.all() else axes[spanned] @ basis
    else:
        basis = np.zeros((1, p))
    frame = Frame(origin, basis / width, basis * width, lowest, highest)
    return frame, atoms @ frame.inward.T


@subroutine
def remember(atoms: Floats, used: Floats, vertex: Floats, t: int) -> None:
    """Put a new answer in place of the atom that has gone unused for longest."""
    slot = 0
    for j in range(len(atoms)):
        distance = 0.0
        for a in range(len(vertex)):
            distance += abs(atoms[j, a] - vertex[a])
        if distance < 1e-12:
            slot = j
            break
        if used[j] < used[slot]:
            slot = j
    put(atoms[slot], 1.0, vertex)
    used[slot] = t


def workspace(q: int) -> Floats:
    """Room for ``descend``."""
    return np.zeros((4, max(min(q, MOST_PIVOTS) + 2, 5), q + 2))


@subroutine
def descend(
    atoms: Floats,
    used: Floats,
    t: int,
    x: Floats,
    gradient: Floats,
    axes: Floats,
    roots: Floats,
    room: Floats,
    d: Floats,
) -> None:
    """Find the d that minimises gradient.d + |roots * (axes @ d)|^2 / 2 with x + d in the hull.

    The gradient there is left in ``room[3, 0]``.

    This is Wolfe's method for the nearest point of a hull. The corral is a few affinely independent points, at first
    x alone. It takes in the atom that is most downhill, and drops any point that the best mixture weighs negatively.
    """
    q = len(d)
    points, basis, triangle = room[0], room[1], room[2]  # the corral, whitened; and its edges' QR factors
    slope, goal, weights, wanted, members = room[3, 0, :q], room[3, 1, :q], room[3, 2], room[3, 3], room[3, 4]
    for a in range(q):
        goal[a], slope[a], d[a], points[0, a] = -dot(gradient, axes[a]) / roots[a], gradient[a], 0.0, 0.0
    size, factored, weights[0], members[0] = 1, 1, 1.0, -1.0
    enough = 1e-9 * math.sqrt(dot(slope, slope))
    for _ in range(min(3 * q + 3, MOST_PIVOTS)):
        entering, least = -1, dot(slope, x) + dot(slope, d) - enough
        for j in range(len(atoms)):
            value = dot(slope, atoms[j])
            if value < least:
                entering, least = j, value
        if entering < 0 or size > q:
            break
        for a in range(q):
            points[size, a] = roots[a] * (dot(atoms[entering], axes[a]) - dot(x, axes[a]))
        weights[size], members[size] = 0.0, entering
        size += 1
        while True:
            if not _best_mixture(points, basis, triangle, goal, factored, size, wanted):
                return
            leaving, share, factored = -1, 1.0, size
            for j in range(size):
                if wanted[j] < 0 and weights[j] <= share * (weights[j] - wanted[j]):
                    leaving, share = j, weights[j] / (weights[j] - wanted[j])
            for j in range(size):
                weights[j] = max(weights[j] + share * (wanted[j] - weights[j]), 0.0)
            if leaving < 0:
                break
            size, factored = size - 1, max(leaving, 1)
            for j in range(leaving, size):
                put(points[j], 1.0, points[j + 1])
                weights[j], members[j] = weights[j + 1], members[j + 1]
        clear(d)
        for j in range(size):
            if members[j] >= 0:
                used[int(members[j])] = t
                for a in range(q):
                    d[a] += weights[j] * (atoms[int(members[j]), a] - x[a])
        put(slope, 1.0, gradient)
        for a in range(q):
            add(slope, roots[a] ** 2 * dot(d, axes[a]), axes[a])


@subroutine
def _best_mixture(
    points: Floats, basis: Floats, triangle: Floats, goal: Floats, factored: int, size: int, weights: Floats
) -> bool:
    """The weights, of sum 1 and any sign, that bring the points nearest the goal. False if the points are dependent."""
    q = len(goal)
    for j in range(factored, size):
        edge = basis[j, :q]
        for a in range(q):
            edge[a] = points[j, a] - points[0, a]
        before = dot(edge, edge)
        for other in range(1, j):
            triangle[other, j] = dot(edge, basis[other])
            add(edge, -triangle[other, j], basis[other])
        triangle[j, j] = math.sqrt(dot(edge, edge))
        if not triangle[j, j] ** 2 > 1e-20 * before:
            return False
        put(edge, 1 / triangle[j, j], edge)
    weights[0] = 1.0
    for j in range(size - 1, 0, -1):
        along = dot(goal, basis[j]) - dot(basis[j, :q], points[0])
        for other in range(j + 1, size):
            along -= triangle[j, other] * weights[other]
        weights[j] = along / triangle[j, j]
        weights[0] -= weights[j]
    return True
