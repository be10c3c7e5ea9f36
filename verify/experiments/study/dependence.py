"""Regret against the number of agents, the spectral gap and the number of inputs, each varied alone."""

from typing import Any

import numpy as np

import dpfoa
from verify.experiments import scale
from verify.experiments.stored import decades, swept
from verify.experiments.study.regimes import mean_regret

AGENTS = (2, 8, 32)
GAPS = (1.0, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6)
INPUTS = (1, 2, 4, 16)
SEEDS = 4
_HORIZONS = {"quick": decades(3, 5), "full": decades(4, 6)}


def two_camps(agents: int = 8, gap: float = 1.0, inputs: int = 2, noise: float = 1.0) -> dpfoa.Scenario:
    """Half the agents want u_1 = 3/2 and half -1/2, in a ball of radius 2, so none finds the optimum 1/2 alone.

    The network's mean cost is the same for all arguments. Each round an agent moves the share ``gap`` of the way to
    the mean of all, so 1 - sigma2 is ``gap`` whatever their number. It is through the noise on each measured cost
    that n and p can matter.
    """
    first = np.eye(inputs)[0]
    return dpfoa.Scenario(
        dpfoa.Network((1 - gap) * np.eye(agents) + gap / agents),
        dpfoa.L2Ball(inputs, 2.0),
        [dpfoa.LinearPlant.static(np.eye(inputs), offset=side * first) for side in (-1, 1)],
        dpfoa.TrackingCost(target=first / 2),
        dpfoa.Measurement("steady", cost_noise=noise),
        name="two-camps",
    )


def regret_dependence() -> dict[str, Any]:
    """For each value of each argument of ``two_camps``: the exponent, and R_T/(nT) with and without the dither."""
    horizons, varied = _HORIZONS[scale()], {"agents": AGENTS, "gap": GAPS, "inputs": INPUTS}
    dither = np.array([[dpfoa.theorem_steps(horizon).delta ** 2] for horizon in horizons])
    rows: dict[str, list[dict[str, Any]]] = {name: [] for name in varied}
    for name, values in varied.items():
        for value in values:
            found = swept(two_camps(**{name: value}), horizons, SEEDS)  # type: ignore[arg-type]
            regret, fit = mean_regret(found), found.rate.regret
            rows[name].append(
                {
                    "value": value,
                    "mean_regret": regret,
                    "beyond_dither": (regret - dither).tolist(),
                    "exponent": fit.exponent,
                    "exponent_interval": fit.interval,
                    "last_local_slope": fit.last_slope,
                }
            )
    return {"horizons": horizons, "seeds": SEEDS, "varied": rows}
