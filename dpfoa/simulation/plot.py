"""The picture of one result."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.plotting import COLOURS, new_figure
from dpfoa.simulation.result import Result
from dpfoa.validation.arguments import Floats

_BAND = (10, 90)


def plot_result(result: Result) -> Figure:
    """The worst agent's regret a round beside the measured cost; the cost alone where the optimum is unknown.

    A line is the mean over seeds, and its band spans their 10th to 90th percentiles.

    Args:
        result: of ``run``.
    """
    rounds = result.checkpoints
    if result.regret_curves is None:
        figure, cost_axes = new_figure(size=(6, 4))
    else:
        figure, (regret_axes, cost_axes) = new_figure(1, 2, size=(10, 4))
        curves = {"dynamic regret": result.regret_curves, "static regret": result.static_regret_curves}
        # The two are equal under a constant cost, so the second is dashed to let the first show.
        for colour, dashes, (label, curve) in zip(COLOURS, ("-", "--"), curves.items(), strict=False):
            if curve is not None:
                _draw(regret_axes, rounds, _worst_agent(curve) / rounds[:, None], label, colour, dashes)
        regret_axes.set_ylabel("worst agent's regret a round, $R_t / t$")
        _choose_scale(regret_axes)
    recent = np.diff(result.cost_curves.mean(axis=2), axis=0, prepend=0) / np.diff(rounds, prepend=0)[:, None]
    _draw(cost_axes, rounds, recent, "measured cost", COLOURS[2])
    cost_axes.set_ylabel("mean cost since the last point")

    seeds = len(result.seeds)
    spread = f"mean of {seeds} seeds, with {_BAND[0]}-{_BAND[1]}% band" if seeds > 1 else "one seed"
    figure.suptitle(f"{result.algorithm} on {result.name or 'a scenario'} ({spread})", parse_math=False)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure


def _worst_agent(curves: Floats) -> Floats:
    """At each checkpoint, every seed's value for the agent whose mean is largest, as in (16)."""
    return curves[np.arange(len(curves)), :, curves.mean(axis=1).argmax(axis=1)]


def _draw(axes: Any, rounds: Any, by_seed: Floats, label: str, colour: str, dashes: str = "-") -> None:
    marker = "o" if len(rounds) < 10 else None
    axes.plot(rounds, by_seed.mean(axis=1), label=label, color=colour, linestyle=dashes, marker=marker)
    if by_seed.shape[1] > 1:
        axes.fill_between(rounds, *np.percentile(by_seed, _BAND, axis=1), color=colour, alpha=0.2, linewidth=0)
    axes.set(xscale="log", xlabel="round $t$")


def _choose_scale(axes: Any) -> None:
    """Logarithmic, which shows a rate, unless some regret is zero or negative."""
    values = np.concatenate([line.get_ydata() for line in axes.lines])
    if 0 < 10 * values.min() < values.max():
        axes.set_yscale("log")
