"""The set, as far as its oracle has shown it: the convex hull of a point and of remembered answers, the atoms.

Minimising a model over that hull is a fully corrective Frank-Wolfe step. It needs no projection, and cannot leave the
set.
"""

import math

import numpy as np

from dpfoa.compiled import allocating_subroutine, subroutine
from dpfoa.methods.model_descent.algebra import add, dot, put
from dpfoa.methods.model_descent.state import Frame, Hull
from dpfoa.problem.domains.base import Domain
from dpfoa.validation.arguments import Floats

MOST_PIVOTS = 60
"""A step that stops here is still feasible and downhill. Only with dozens of inputs does one get so far."""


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


@allocating_subroutine
def coordinates_of(frame: Frame, u: Floats) -> Floats:
    """From inputs to the frame's coordinates."""
    x = np.zeros(len(frame.inward))
    for a in range(len(x)):
        for b in range(len(u)):
            x[a] += frame.inward[a, b] * (u[b] - frame.origin[b])
    return x


@allocating_subroutine
def inputs_at(frame: Frame, base: Floats, step: Floats) -> Floats:
    """The inputs a step away from the inputs ``base``. The bounds only undo rounding."""
    u = np.zeros(len(base))
    for a in range(len(frame.outward)):
        add(u, step[a], frame.outward[a])
    for b in range(len(u)):
        u[b] = min(max(base[b] + u[b], frame.lowest[b]), frame.highest[b])
    return u


@subroutine
def remember(hull: Hull, vertex: Floats) -> None:
    """Put a new answer in place of the atom that has gone unused for longest."""
    atoms, idle, slot = hull.atoms, hull.idle, 0
    for j in range(len(atoms)):
        idle[j] += 1
    for j in range(len(atoms)):
        distance = 0.0
        for a in range(len(vertex)):
            distance += abs(atoms[j, a] - vertex[a])
        if distance < 1e-12:
            slot = j
            break
        if idle[j] > idle[slot]:
            slot = j
    put(atoms[slot], 1.0, vertex)
    idle[slot] = 0


@allocating_subroutine
def minimise(
    hull: Hull, x: Floats, gradient: Floats, axes: Floats, curvatures: Floats, damping: float
) -> tuple[Floats, Floats]:
    """The step of (9), from x to the model's least point in the hull, and the model's gradient there.

    The model's Hessian has the rows of ``axes`` as eigenvectors, and ``curvatures + damping`` as eigenvalues.
    """
    q = len(gradient)
    vectors, matrices = np.zeros((7, q + 2)), np.zeros((3, min(q, MOST_PIVOTS) + 2, q + 2))
    step, slope, roots = vectors[4, :q], vectors[5, :q], vectors[6, :q]
    for a in range(q):
        slope[a], roots[a] = gradient[a], math.sqrt(curvatures[a] + damping)
    _wolfe(hull, x, gradient, axes, roots, matrices, vectors, step, slope)
    return step, slope


@subroutine
def _wolfe(
    hull: Hull,
    x: Floats,
    gradient: Floats,
    axes: Floats,
    roots: Floats,
    matrices: Floats,
    vectors: Floats,
    step: Floats,
    slope: Floats,
) -> None:
    """Wolfe's method for the point of a hull nearest a goal, in coordinates that make the Hessian the identity.

    The corral is a few affinely independent points, at first x alone. It takes in the atom that is most downhill, and
    drops any point that the best mixture weighs negatively.
    """
    atoms, q = hull.atoms, len(step)
    corral, basis, triangle = matrices[0], matrices[1], matrices[2]  # the last two are the QR factors of its edges
    goal, weights, wanted, members = vectors[0, :q], vectors[1], vectors[2], vectors[3]
    for a in range(q):
        goal[a] = -dot(gradient, axes[a]) / roots[a]
    size, factored, weights[0], members[0] = 1, 1, 1.0, -1.0
    enough = 1e-9 * math.sqrt(dot(slope, slope))
    for _ in range(min(3 * q + 3, MOST_PIVOTS)):
        entering, least = -1, dot(slope, x) + dot(slope, step) - enough
        for j in range(len(atoms)):
            value = dot(slope, atoms[j])
            if value < least:
                entering, least = j, value
        if entering < 0 or size > q:
            break
        for a in range(q):
            corral[size, a] = roots[a] * (dot(atoms[entering], axes[a]) - dot(axes[a], x))
        weights[size], members[size] = 0.0, entering
        size += 1
        while True:
            if not _best_mixture(corral, basis, triangle, goal, factored, size, wanted):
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
                put(corral[j], 1.0, corral[j + 1])
                weights[j], members[j] = weights[j + 1], members[j + 1]
        step[:] = 0.0
        for j in range(size):
            if members[j] >= 0:
                hull.idle[int(members[j])] = 0
                for a in range(q):
                    step[a] += weights[j] * (atoms[int(members[j]), a] - x[a])
        put(slope, 1.0, gradient)
        for a in range(q):
            add(slope, roots[a] ** 2 * dot(step, axes[a]), axes[a])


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
