"""Points well inside a set normals u <= offsets, whatever the units and origins of its inputs."""

import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.domains.linear_program import LinearProgram
from dpfoa.problem.domains.scaling import evened
from dpfoa.validation.arguments import Floats

FLAT = (
    "the polytope is flat: it has no interior to explore in. "
    "Eliminate each equality by a change of variables, or use a Simplex"
)
_PASSES = 8


def faces_in_units(normals: Floats, scale: Floats) -> tuple[Floats, Floats]:
    """The unit normals for x = u/scale, and for each face the distance in u that a distance of 1 in x is."""
    lengths = np.hypot.reduce(np.abs(normals * scale), axis=1)
    return normals * scale / lengths[:, None], lengths


def interior_point(normals: Floats, offsets: Floats) -> tuple[Floats, Floats]:
    """A point inside, and a rough size for each input. An empty or flat set is refused.

    HiGHS drops small entries, so each pass measures each input by the set's chord along it through the last point.
    """
    point, scale, settled = np.zeros(normals.shape[1]), _balancing_units(normals), False
    for _ in range(_PASSES):
        point = _deepest(normals, offsets, point, scale)
        distances = offsets - normals @ point
        rounding = 1e-13 * np.abs(normals) @ np.abs(point)
        chords = _chords(normals, distances)
        if not np.isfinite(chords).all():
            break  # unbounded, which the search for its ends will report
        last, scale = scale, evened(np.where(chords > 1e-13 * np.abs(point), chords, scale))
        if settled and (distances > rounding).all():
            break
        settled = np.ptp(np.log10(scale / last)) < 1
    if (distances < -rounding).any():
        raise InputError(
            f"the polytope is empty: even its deepest point lies {-distances.min():.3g} beyond one of its faces"
        )
    if (distances <= rounding).any():
        raise InputError(FLAT)
    return point, scale


def largest_ball(normals: Floats, offsets: Floats, inside: Floats, scale: Floats) -> Floats:
    """The centre of a largest ball in the set. A face too far off for HiGHS to see is kept at a small distance."""
    _, stretch = faces_in_units(normals, scale)
    return _deepest(normals, offsets, inside, scale, np.maximum(stretch.min() / stretch, 1e-7))


def _deepest(normals: Floats, offsets: Floats, start: Floats, scale: Floats, weights: Floats | None = None) -> Floats:
    """The point whose least clearance from a face, in units of scale and over its weight, is largest."""
    faces, stretch = faces_in_units(normals, scale)
    clearances = (offsets - normals @ start) / stretch
    sizes = np.sort(np.abs(clearances[clearances != 0]))
    unit = sizes[min(len(start), len(sizes) - 1)] if sizes.size else 1.0
    with_depth = np.column_stack([faces, np.ones(len(faces)) if weights is None else weights])
    best = LinearProgram(with_depth, clearances / unit).minimise(np.append(np.zeros_like(start), -1.0))
    if best is None:
        raise InputError("the polytope is unbounded: it holds balls of every size. Add limits on each input")
    return start + unit * scale * best[:-1]


def _chords(normals: Floats, distances: Floats) -> Floats:
    """Along each input, how far apart the nearest face ahead and the nearest behind are."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        reach = distances[:, None] / np.abs(normals)
        ahead, behind = (np.where(side, reach, np.inf).min(axis=0) for side in (normals > 0, normals < 0))
        return np.abs(ahead + behind)


def _balancing_units(normals: Floats) -> Floats:
    """Units in which the entries of each row are alike, by least squares on their logarithms."""
    present = normals != 0
    logs, units = np.log(np.abs(np.where(present, normals, 1.0))), np.zeros(normals.shape[1])
    for _ in range(20):
        rows = (present * (logs + units)).sum(axis=1) / present.sum(axis=1)
        units = (present * (rows[:, None] - logs)).sum(axis=0) / np.maximum(present.sum(axis=0), 1)
    return evened(np.exp(units))
