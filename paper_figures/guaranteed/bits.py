"""Regret against the bits that an agent sends to a neighbour."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.plotting import draw_band, new_figure


def figure(data: dict[str, Any]) -> Figure:
    """A panel for each target. Bands and bars span the seeds."""
    drawn, panels = new_figure(1, len(data["points"]), size=(9.5, 4.2), sharey=True)
    for panel, (target, points) in zip(panels, data["points"].items(), strict=True):
        regrets = np.array([point["regret"] for point in points["D-BBCG"]])
        curve = [point["bits"] for point in points["D-BBCG"]], regrets.mean(1), regrets.min(1), regrets.max(1)
        draw_band(panel, *curve, marker=".", label="D-BBCG, tuned for each block")
        for (label, point), marker in zip(points["guaranteed"].items(), "os^v", strict=True):
            mean = np.mean(point["regret"])
            spread = [[mean - min(point["regret"])], [max(point["regret"]) - mean]]
            panel.errorbar(point["bits"], mean, spread, marker=marker, linestyle="", label=f"guaranteed: {label}")
        panel.set(title=target, xscale="log", yscale="log", xlabel="bits sent to a neighbour")
    panels[0].set_ylabel("$R_T/(nT)$, worst agent")
    drawn.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return drawn
