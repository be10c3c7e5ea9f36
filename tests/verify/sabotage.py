"""Faulty versions of Algorithm 1, for ``verify.runs.paper.substituted``."""

from types import SimpleNamespace

import numpy as np

from dpfoa import DPFOA


class DroppedScale(DPFOA):
    """Leaves p / delta out of (6)."""

    def begin(self, w):
        state = super().begin(w)
        return state._replace(p=state.steps.delta)


class ColumnStochastic(DPFOA):
    """Mixes with a matrix whose columns sum to 1 and whose rows do not."""

    def begin(self, w):
        weights = self.network.weights.toarray() * np.arange(1, self.network.size + 1)[:, None]
        weights /= weights.sum(axis=0)
        by_seed = (-1, self.network.size)
        self.links = SimpleNamespace(
            mix=lambda x, out: np.copyto(out, (x.reshape(by_seed) @ weights.T).reshape(x.shape))
        )
        return super().begin(w)


class FlippedOracle(DPFOA):
    """Maximises in (10)."""

    def begin(self, w):
        state = super().begin(w)
        honest = self.oracle
        self.oracle = SimpleNamespace(lmo=lambda direction, out: honest.lmo(-direction, out))
        return state


class LeakyDual(DPFOA):
    """Forgets a hundredth of d each round, as if the columns of A summed to 0.99."""

    def tell(self, costs):
        super().tell(costs)
        self.state.d[:] *= 0.99


class NoMomentum(DPFOA):
    """Reports the theorem's rho, and runs with rho = 1."""

    def begin(self, w):
        state = super().begin(w)
        return state._replace(steps=state.steps._replace(rho=1.0))
