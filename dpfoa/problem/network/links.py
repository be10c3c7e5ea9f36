"""The exchange between neighbours when all agents live in one process."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from dpfoa.compiled import compiled_methods, kernel
from dpfoa.protocols import Indices
from dpfoa.validation.arguments import Floats


@compiled_methods
class Links(NamedTuple):
    """The weight matrix in compressed rows, repeated along the diagonal once for each seed."""

    starts: Indices
    weights: Floats
    source: Indices  # the lane that each weight reads this round
    neighbour: Indices  # the lane that it reads while its link works
    link: Indices  # which undirected link it belongs to

    def mix(self, x: Floats, out: Floats) -> None:
        _mix(self.starts, self.weights, self.source, x, out)


def repeated_links(weights: sparse.csr_array, copies: int) -> Links:
    """Links for this many independent copies of one network."""
    n = weights.shape[0]
    rows, columns = np.repeat(np.arange(n), np.diff(weights.indptr)), weights.indices
    pair = np.minimum(rows, columns) * n + np.maximum(rows, columns)
    link = np.searchsorted(np.unique(pair[rows != columns]), pair) * (rows != columns)
    copy = np.arange(copies)[:, None]
    starts = np.append(weights.indptr[:-1] + copy * weights.nnz, copies * weights.nnz)
    neighbour = (columns + copy * n).ravel().astype(np.uint32)
    return Links(
        starts.astype(np.uint32),
        np.tile(weights.data, copies),
        neighbour.copy(),
        neighbour,
        np.tile(link, copies).astype(np.uint32),
    )


@kernel
def _mix(starts: Indices, weights: Floats, source: Indices, x: Floats, out: Floats) -> None:
    for k in range(x.shape[0]):
        for i in range(x.shape[1]):
            total = 0.0
            for entry in range(starts[i], starts[i + 1]):
                total += weights[entry] * x[k, source[entry]]
            out[k, i] = total


@kernel
def drop_links(links: Links, draws: Floats, loss: float) -> None:
    """Fail the links whose uniform draw, of shape (links, seeds), is below ``loss``.

    Both ends give a failed link's weight to their own value, so the weights stay symmetric and doubly stochastic.
    """
    lanes = len(links.starts) - 1
    agents = lanes // draws.shape[1]
    for i in range(lanes):
        for entry in range(links.starts[i], links.starts[i + 1]):
            links.source[entry] = i if draws[links.link[entry], i // agents] < loss else links.neighbour[entry]
