"""One run on a witness against Theorem III.1, round by round."""

from typing import Any

import numpy as np

from dpfoa import DPFOA, Simulator
from verify.witnesses.instances import Witness


def trace(witness: Witness, horizon: int = 20_000, seed: int = 0, every: int = 50) -> dict[str, Any]:
    """Return the agents' mean w and d, and the optimum, in every `every`-th round at the theorem's step sizes.

    >>> from verify.witnesses.instances import SWITCH
    >>> found = trace(SWITCH, horizon=4000, every=1000)
    >>> found["optimum"], [w < 0 for w in found["w"][:3]]
    ([-1.0, -1.0, 1.0, 1.0], [True, True, True])
    """
    scenario = witness.scenario
    controller, simulator = DPFOA(scenario.domain, scenario.network, horizon, seed), Simulator(scenario, horizon, seed)
    rows = []
    for t in range(1, horizon + 1):
        if t % every == 0:
            slope = float(witness.gradients[t > horizon / 2])
            rows.append((t, controller.w.mean(), controller.state.d.mean(), scenario.domain.lmo([slope]).item()))
        controller.tell(simulator.measure(controller.ask()))
    return {"name": witness.name} | dict(zip(("rounds", "w", "d", "optimum"), np.transpose(rows).tolist(), strict=True))
