"""Long closed-loop runs of the proved preset on hard scenarios, beside the theorem's bound for each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from dpfoa import (
    AbsoluteCost,
    AntiWindupDPFOA,
    Box,
    LinearCost,
    LinearPlant,
    Method,
    Network,
    Scenario,
    builtin_scenario,
    compare,
)
from dpfoa.problem.signals import Signal
from verify.bounds.anti_windup import Bounds


class SquareWave(Signal):
    """+1 and -1 in turn, over `pieces` equal parts of the horizon."""

    width = 1

    def __init__(self, pieces: int) -> None:
        self.pieces = pieces

    def blocks(self, spans: Iterable[range], horizon: int) -> Iterator[np.ndarray]:
        for span in spans:
            yield (-1.0) ** (np.arange(span.start - 1, span.stop - 1)[None] * self.pieces // horizon)


@dataclass(frozen=True)
class Stress:
    """A scenario with its constants M, V and P worked out by formula. The preset is told `guess` for P, if given."""

    scenario: Scenario
    M: float
    V: float
    P: float
    guess: float | None = None

    @property
    def options(self) -> dict:
        """The controller's options."""
        return {"preset": "proved", "path_length": self.P if self.guess is None else self.guess}

    @property
    def bounds(self) -> Bounds:
        """The proof's constants at the steps that the library takes."""
        domain, network, T = self.scenario.domain, self.scenario.network, self.scenario.horizon
        steps = AntiWindupDPFOA(domain, network, T, **self.options).steps
        return Bounds.of(domain, network, steps, M=self.M, V=self.V, P=self.P, T=T)

    def regret(self, seed: int) -> float:
        """Return R_T/n for one seed."""
        result = compare(self.scenario, {"": Method("anti-windup", **self.options)}, seed=seed, optimum="certified")[""]
        assert result.regret is not None
        return result.regret / self.scenario.network.size


def constant_cost(horizon: int) -> Stress:
    """Return one agent with the cost u on [-1, 1], where the bound is soonest of use."""
    alone = replace(builtin_scenario("switch"), network=Network([[1.0]]), horizon=horizon)
    return Stress(replace(alone, cost=LinearCost([1.0])), M=1, V=0, P=0)


def stresses(horizon: int) -> dict[str, Stress]:
    """Return the hard scenarios. Unless named otherwise, ten agents on a ring share the cost +-u on [-1, 1]."""
    switch, circle = (replace(builtin_scenario(name), horizon=horizon) for name in ("switch", "circle-inside"))
    pieces = round(horizon ** (1 / 3))
    restless = replace(switch, cost=LinearCost(SquareWave(pieces)))
    # The plants add 3u to one agent's cost and -3u to the other's, so neither alone would follow the switch.
    opposed = replace(
        switch,
        network=Network([[0.999, 0.001], [0.001, 0.999]]),
        plants=[LinearPlant.static(gain, 0.0) for gain in (3.0, -3.0)],
        cost=LinearCost(SquareWave(2), output_slope=[1.0]),
    )
    return {
        "One switch, one agent": Stress(replace(switch, network=Network([[1.0]])), M=1, V=2, P=2),
        "One switch, P taken as 0": Stress(switch, M=1, V=2, P=2, guess=0),
        "One switch, P taken as 200": Stress(switch, M=1, V=2, P=2, guess=200),
        "One switch on [100, 102]": Stress(replace(switch, domain=Box(100, 102)), M=1, V=204, P=2),
        "One switch, two opposed agents with s = 0.998": Stress(opposed, M=4, V=2, P=2),
        "T^(1/3) switches": Stress(restless, M=1, V=2, P=2 * (pieces - 1)),
        "A kink at 0.3": Stress(replace(switch, cost=AbsoluteCost([0.3])), M=1, V=0, P=0),
        # The cost is |u - c|^2 with |u| <= 2, and c goes twice round a circle of radius 1/2.
        "A circling target": Stress(circle, M=5, V=4 * 2 * np.pi / horizon, P=2 * np.pi),
    }
