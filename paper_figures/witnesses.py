"""What the algorithm does on the witnesses against Theorem III.1."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from dpfoa.plotting import COLOURS, draw_band, new_figure

Curves = Mapping[str, Sequence[Sequence[float]]]
"""By label: at each horizon, R_T/(nT) and the ends of its interval."""


def iterate_and_dual(trace: Mapping[str, Any], last: int | None = None) -> Figure:
    """The iterate beside the optimum, and the dual variable, over the whole run or its ``last`` rounds."""
    figure, (left, right) = new_figure(1, 2, size=(9, 3.2), sharex=True)
    rounds, w, optimum, d = (trace[key][-(last or 0) :] for key in ("rounds", "w", "optimum", "d"))
    left.plot(rounds, w, label="iterate $w_t$")
    left.plot(rounds, optimum, "--", label="optimum $u_t^*$")
    if "informed" in trace:
        left.plot(rounds, trace["informed"][-len(w) :], color=COLOURS[3], label="told the optimum, with the same step")
    right.plot(rounds, d, color=COLOURS[2], label="dual variable $d_t$")
    left.set(xlabel="round $t$", ylabel="input", ylim=(-1.15, 1.15))
    right.set(xlabel="round $t$", ylabel="$d_t$")
    right.locator_params(axis="x", nbins=5)
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    return figure


def thinned(trace: Mapping[str, Any], every: int = 50) -> dict[str, Any]:
    """A trace with only some of its rounds, for the report's data."""
    return {key: values if key == "name" else values[every - 1 :: every] for key, values in trace.items()}


def rates(horizons: Sequence[int], panels: Mapping[str, Curves], limits: Mapping[str, float]) -> Figure:
    """Regret a round against the horizon, beside the slope that the theorem promises while D_T is bounded.

    ``limits`` has, for each panel, the level that the printed algorithm tends to.
    """
    figure, _ = new_figure(1, len(panels), size=(9, 3.7), sharey=True)
    for panel, (title, curves) in zip(figure.axes, panels.items(), strict=True):
        for (label, rows), marker in zip(curves.items(), "ox^s", strict=False):
            draw_band(panel, horizons, *np.transpose(rows), marker=marker, label=label)
        promised = next(iter(curves.values()))[0][0] * (np.array(horizons) / horizons[0]) ** -0.1
        panel.plot(horizons, promised, "k--", linewidth=1, label="growth like $T^{9/10}$")
        panel.axhline(limits[title], color="grey", linestyle=":", label="limit as printed, for long horizons")
        panel.set(title=title, xlabel="horizon $T$", ylabel="$R_T/(nT)$, worst agent", xscale="log", yscale="log")
        ticks = LogLocator(subs=(1, 1.5, 2, 3, 5, 7))
        panel.yaxis.set(major_locator=ticks, major_formatter="{x:g}", minor_formatter=NullFormatter())
        panel.label_outer()
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure
