"""Regret against the horizon on the switch witness, with and without anti-windup."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.plotting import draw_band, new_figure
from paper_figures.race.names import named


def draw(rates: dict[str, Any]) -> Figure:
    """A curve for each algorithm, beside the slope that Theorem III.1 promises."""
    figure, panel = new_figure(size=(7.5, 4.2))
    for (label, rate), marker in zip(rates.items(), "osD", strict=True):
        horizons, averages = np.array(rate["horizons"]), np.array(rate["averages"])
        mean = averages.mean(axis=1)
        name = f"{named(label)}: $T^{{{rate['exponent']:.2f}}}$, last slope {rate['local_slopes'][-1]:.2f}"
        draw_band(panel, horizons, mean, averages.min(axis=1), averages.max(axis=1), marker=marker, label=name)
    promised = mean[0] * (horizons / horizons[0]) ** -0.1
    panel.plot(horizons, promised, "k--", linewidth=1, label="Theorem III.1's promise: $T^{0.90}$")
    panel.set(xscale="log", yscale="log", xlabel="horizon $T$", ylabel="regret for an agent and round, $R_T/(nT)$")
    panel.set_title("A cost that changes once")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure
