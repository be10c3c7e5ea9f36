"""Links that fail, and the quadruple tank."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.plotting import draw_band, new_figure
from verify.experiments.seeds import with_interval


def link_loss(data: dict[str, Any]) -> Figure:
    """A panel for each target. The loss rates are evenly spaced, as the change comes very close to 1."""
    drawn, panels = new_figure(1, len(data["regrets"]), size=(9, 3.8), sharey=True)
    places = np.arange(len(data["losses"]))
    for panel, (target, algorithms) in zip(panels, data["regrets"].items(), strict=True):
        for (label, regrets), marker in zip(algorithms.items(), "os", strict=True):
            draw_band(panel, places, *np.transpose([*map(with_interval, regrets)]), marker=marker, label=label)
        panel.set_xticks(places, [f"{100 * loss:g}" for loss in data["losses"]])
        panel.set(title=target, xlabel="links lost in a round, % (not to scale)", yscale="log")
    panels[0].set_ylabel("$R_T/(nT)$, worst agent")
    drawn.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return drawn


def tank_hold(data: dict[str, Any]) -> Figure:
    """Regret on the left; on the right, how far w_T is from the optimum, measured and predicted."""
    drawn, (regret, distance) = new_figure(1, 2, size=(9.5, 4), sharex=True)
    holds, optimum = data["holds"], np.array(data["optimum"])
    styles: list[dict[str, Any]] = [{"marker": "o"}, {"marker": "s", "fillstyle": "none", "markersize": 10}]
    for (label, intervals), style in zip(data["regret"].items(), styles, strict=True):
        draw_band(regret, holds, *np.transpose(intervals), **style)
        missed = np.linalg.norm(data["final"][label] - optimum, axis=1)
        distance.plot(holds, missed, linestyle="", label=label, **style)
    predicted = np.linalg.norm(data["predicted"] - optimum, axis=1)
    distance.plot(holds, predicted, color="black", linewidth=1, zorder=1, label="Predicted by settling_point")
    for panel in (regret, distance):
        panel.axvline(data["suggested"], color="grey", linestyle="--", linewidth=1, label="Suggested hold")
        panel.set(xscale="log", xlabel="hold, seconds")
    regret.set(yscale="log", ylabel="$R_T/(nT)$, worst agent")
    distance.set_ylabel("distance from the mean $w_T$ to $u^*$, volts")
    drawn.legend(loc="outside lower center", ncols=4, handles=distance.get_legend_handles_labels()[0])
    return drawn
