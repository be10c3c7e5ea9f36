"""Small dense linear algebra as loops, which compile faster than NumPy's calls and round alike on any thread count.

Each runs over the length of its first argument, so ``dot(x[:q], x)`` is the squared length of the first q entries.
"""

import math

import numpy as np

from dpfoa.compiled import allocating_subroutine, subroutine
from dpfoa.validation.arguments import Floats


@subroutine
def dot(x: Floats, y: Floats) -> float:
    """Over the length of x."""
    total = 0.0
    for a in range(len(x)):
        total += x[a] * y[a]
    return total


@subroutine
def add(out: Floats, factor: float, x: Floats) -> None:
    """out += factor x, over the length of out."""
    for a in range(len(out)):
        out[a] += factor * x[a]


@subroutine
def put(out: Floats, factor: float, x: Floats) -> None:
    """out = factor x, over the length of out."""
    for a in range(len(out)):
        out[a] = factor * x[a]


@allocating_subroutine
def difference(x: Floats, y: Floats) -> Floats:
    """x - y, over the length of x."""
    out = np.empty(len(x))
    for a in range(len(x)):
        out[a] = x[a] - y[a]
    return out


@allocating_subroutine
def column(matrix: Floats, i: int) -> Floats:
    out = np.empty(len(matrix))
    for a in range(len(out)):
        out[a] = matrix[a, i]
    return out


@subroutine
def set_column(matrix: Floats, i: int, x: Floats) -> None:
    for a in range(len(matrix)):
        matrix[a, i] = x[a]


@subroutine
def clip(x: float, bound: float) -> float:
    return min(max(x, -bound), bound)


@subroutine
def quadratic_form(matrix: Floats, x: Floats) -> float:
    """x' matrix x, over the size of the matrix."""
    total = 0.0
    for a in range(len(matrix)):
        total += x[a] * dot(matrix[a], x)
    return total


@allocating_subroutine
def correlate(covariance: Floats, normal: Floats) -> Floats:
    """L normal, for Cholesky's L, which takes the place of the lower triangle. The covariance may be singular."""
    out = np.zeros(len(normal))
    for a in range(len(out)):
        for b in range(a + 1):
            rest = covariance[a, b] - dot(covariance[b, :b], covariance[a])
            if b == a:
                covariance[a, a] = math.sqrt(max(rest, 1e-12 * abs(covariance[a, a])))
            else:
                covariance[a, b] = rest / covariance[b, b] if covariance[b, b] else 0.0
            out[a] += covariance[a, b] * normal[b]
    return out


@subroutine
def diagonalise(matrix: Floats, axes: Floats, scratch: Floats) -> None:
    """Turn the rows of ``axes`` toward the eigenvectors, and leave the eigenvalues on the matrix's diagonal.

    Two sweeps of Jacobi's rotations suffice, as the axes come from last round's matrix.
    """
    size = len(axes)
    for a in range(size):
        for b in range(a):  # or rounding would bend the axes over millions of rounds
            add(axes[a], -dot(axes[a], axes[b]), axes[b])
        put(axes[a], 1 / math.sqrt(dot(axes[a], axes[a])), axes[a])
        for b in range(size):
            scratch[a, b] = dot(axes[a], matrix[b])
    for a in range(size):
        for b in range(size):
            matrix[a, b] = dot(axes[b], scratch[a])
    for turn in range(2 * size):
        a = turn % size
        for b in range(a):
            if abs(matrix[a, b]) <= 1e-3 * min(abs(matrix[a, a]), abs(matrix[b, b])):
                continue
            ratio = (matrix[b, b] - matrix[a, a]) / (2 * matrix[a, b])
            tangent = math.copysign(1.0, ratio) / (abs(ratio) + math.sqrt(1 + ratio * ratio))
            cosine = 1 / math.sqrt(1 + tangent * tangent)
            sine = tangent * cosine
            for c in range(size):
                axes[a, c], axes[b, c] = _turned(axes[a, c], axes[b, c], cosine, sine)
                matrix[a, c], matrix[b, c] = _turned(matrix[a, c], matrix[b, c], cosine, sine)
            for c in range(size):
                matrix[c, a], matrix[c, b] = _turned(matrix[c, a], matrix[c, b], cosine, sine)


@subroutine
def _turned(x: float, y: float, cosine: float, sine: float) -> tuple[float, float]:
    return cosine * x - sine * y, sine * x + cosine * y
