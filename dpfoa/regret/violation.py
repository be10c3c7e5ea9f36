"""By how much applied inputs break the limits on the outputs."""

from typing import NamedTuple

import numpy as np

from dpfoa.compiled import kernel
from dpfoa.problem.scenario import Scenario
from dpfoa.protocols import Chunk
from dpfoa.validation.arguments import Floats


class Rows(NamedTuple):
    """The constraints G x <= h."""

    G: Floats
    h: Floats


def steady_rows(scenario: Scenario) -> Rows:
    """Every agent's limits, agent by agent, on x = u - centre. The steady states must be known."""
    assert scenario.limits is not None and scenario.steady_states is not None
    (gains, offsets), centre = scenario.steady_states, scenario.domain.centre
    C, d = scenario.limits.rows(scenario.outputs)
    return Rows((C @ gains).reshape(-1, len(centre)), (d - (gains @ centre + offsets) @ C.T).ravel())


class Violation:
    """Each lane's excess over the limits, summed over rounds.

    Like regret, it holds one agent's input against the whole network: every limit of every agent, at steady state.
    Where the steady states are unknown, all that can be known is the excess of the agent's own measured outputs.
    """

    def __init__(self, scenario: Scenario) -> None:
        assert scenario.limits is not None
        self._steady = scenario.steady_states is not None
        G, h = steady_rows(scenario) if self._steady else scenario.limits.rows(scenario.outputs)
        self._origin = scenario.domain.centre if self._steady else np.zeros(scenario.outputs)
        distinct, counts = np.unique(np.column_stack([G, h]), axis=0, return_counts=True)
        weighted = distinct * counts[:, None]
        self._rows = Rows(weighted[:, :-1].copy(), weighted[:, -1].copy())

    def add(self, chunk: Chunk, total: Floats) -> None:
        """Add the chunk's rounds to the running sums."""
        _add_excess(self._rows, self._origin, chunk.u if self._steady else chunk.y, np.empty_like(total), total)


@kernel
def _add_excess(rows: Rows, origin: Floats, points: Floats, excess: Floats, total: Floats) -> None:
    rounds, p, lanes = points.shape
    for t in range(rounds):
        for row in range(len(rows.h)):
            for i in range(lanes):
                excess[i] = -rows.h[row]
            for j in range(p):
                slope, middle = rows.G[row, j], origin[j]
                for i in range(lanes):
                    excess[i] += slope * (points[t, j, i] - middle)
            for i in range(lanes):
                total[i] += max(excess[i], 0.0)
