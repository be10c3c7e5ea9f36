"""Regret and violation against the horizon, a panel for each option."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.plotting import draw_band, new_figure

PANELS = {
    "guaranteed-rates": [
        ("The rate", "regret", ["switch", "kink", "switch, in epochs", "switch, not told P", "switch, proved preset"]),
        ("A slow, noisy plant", "regret", ["slow plant", "slow plant, hold 1", "slow plant, hold 5"]),
    ],
    "guaranteed-limits": [
        ("Regret", "regret", ["exact limits", "noisy limits", "noisy limits, taken as exact", "safe"]),
        ("Violation", "violation", ["exact limits", "noisy limits", "noisy limits, taken as exact", "safe"]),
    ],
}


def figure(series: dict[str, Any], name: str) -> Figure:
    """A band spans the seeds. A series that is not positive throughout cannot be drawn, and its label says so."""
    drawn, panels = new_figure(1, 2, size=(9.5, 4.8))
    for panel, (title, quantity, labels) in zip(panels, PANELS[name], strict=True):
        for label, marker in zip(labels, "os^vD", strict=False):
            horizons, values = series[label]["horizons"], np.array(series[label][quantity])
            if (values > 0).all():
                low, high = values.min(axis=1), values.max(axis=1)
                draw_band(panel, horizons, values.mean(axis=1), low, high, marker=marker, label=label)
            else:
                panel.plot([], [], marker=marker, label=f"{label}: ends at {values[-1].mean():.2g}")
        horizons, last = np.array(series[labels[0]]["horizons"]), np.mean(series[labels[0]][quantity][-1])
        panel.plot(horizons, 0.6 * last * (horizons / horizons[-1]) ** -0.25, "k:", label="slope of $T^{3/4}$")
        symbol = "R" if quantity == "regret" else "W"
        panel.set(
            title=title, xscale="log", yscale="log", xlabel="horizon $T$", ylabel=f"${symbol}_T/(nT)$, worst agent"
        )
        panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2, fontsize="small", frameon=False)
    return drawn
