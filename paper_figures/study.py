"""The figures of the study of the paper's algorithm."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from dpfoa.plotting import draw_band, new_figure
from paper_figures.wording import fixed, power

PARTS = ("floor", "exploration", "timing bias", "rest")
VARIED = {"agents": "agents $n$", "gap": r"spectral gap $1 - \sigma_2$", "inputs": "inputs $p$"}
_TITLES = {"before": "Before the step, as printed", "after": "After the step", "steady": "In steady state"}
_PAPER_B, _PAPER_C = 0.1, 0.4


def regimes(groups: dict[str, dict[str, Any]]) -> Figure:
    """For each group of regimes: regret a round, its local slopes, and its ratio to the bound."""
    drawn, axes = new_figure(len(groups), 3, size=(11, 3.2 * len(groups)), squeeze=False)
    for (regret, slope, ratio), regimes in zip(axes, groups.values(), strict=True):
        for (label, found), marker in zip(regimes.items(), "os^vDx", strict=False):
            horizons, line = np.array(found["horizons"], float), ":" if marker == "x" else "-"  # it hides another
            style: dict[str, Any] = {"marker": marker, "markersize": 5, "linestyle": line}
            draw_band(regret, horizons, *np.transpose(found["mean_regret"]), **style)
            slope.plot(np.sqrt(horizons[:-1] * horizons[1:]), np.array(found["local_slopes"], float), **style)
            ratio.plot(horizons, found["ratio_to_bound"], label=label, **style)
        slope.axhline(0.9, color="black", linestyle="--", linewidth=0.8, zorder=1)
        regret.set(ylabel="$R_T/(nT)$, worst agent", yscale="log")
        slope.set(ylabel="local slope of $R_T$")
        ratio.set(ylabel=r"$R_T\ /\ T^{0.9}(1 + \sqrt{D_T})$", yscale="log")
        ratio.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
        for panel in regret, slope, ratio:
            panel.set(xlabel="horizon $T$", xscale="log")
            panel.tick_params(axis="x", which="minor", labelbottom=False)
    return drawn


def parts(split: dict[str, list[dict[str, Any]]]) -> Figure:
    """Regret a round, stacked by its parts, for each timing. A negative part hangs below zero."""
    drawn, panels = new_figure(1, len(split), size=(9, 3.8), sharey=True)
    for panel, (timing, rows) in zip(panels, split.items(), strict=True):
        labels, top = [power(row["horizon"]) for row in rows], np.zeros(len(rows))
        for part in PARTS:
            heights = np.array([row[part] for row in rows])
            panel.bar(labels, heights, bottom=np.where(heights < 0, 0, top), label=part)
            top += heights.clip(min=0)
        mean, _, high = np.transpose([row["total"] for row in rows])
        panel.errorbar(labels, mean, high - mean, fmt="k_", capsize=3, label="measured total")
        panel.set(title=_TITLES[timing], xlabel="horizon $T$", axisbelow=True)
    panels[0].set_ylabel("$R_T/T$, worst agent")
    drawn.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, frameon=False)
    return drawn


def dependence(data: dict[str, Any]) -> Figure:
    """Regret beyond the dither: a panel for each thing varied, and a curve for each horizon."""
    drawn, panels = new_figure(1, len(data["varied"]), size=(9, 3.6), sharey=True)
    for panel, (name, rows) in zip(panels, data["varied"].items(), strict=True):
        values, beyond = [row["value"] for row in rows], np.array([row["beyond_dither"] for row in rows])
        for k, horizon in enumerate(data["horizons"]):
            draw_band(
                panel, values, *beyond[:, k].T, marker="os^v"[k % 4], markersize=4, label=f"$T$ = {power(horizon)}"
            )
        panel.set(xlabel=VARIED[name], xscale="log", yscale="log")
        if name != "gap":
            panel.set_xticks(values, values)
            panel.set_xticks([], minor=True)
    panels[0].set_ylabel(r"$R_T/(nT) - \delta^2$, worst agent")
    drawn.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return drawn


def exponent_maps(data: dict[str, Any]) -> Figure:
    """A map for (39), and one for each scenario, whose cells also give R_T/T at the longest horizon."""
    maps = {"Largest power in (39)": [[{"exponent": x} for x in row] for row in data["printed"]], **data["measured"]}
    drawn, panels = new_figure(1, len(maps), size=(11, 4), sharey=True)
    for panel, (title, fits) in zip(panels, maps.items(), strict=True):
        exponents = np.array([[fit["exponent"] for fit in row] for row in fits], float)
        image = panel.imshow(exponents, origin="lower", aspect="auto", cmap="cividis", vmin=0.6, vmax=1.2)
        for (i, j), exponent in np.ndenumerate(exponents):
            style = {"ha": "center", "va": "center", "color": "white" if exponent < 0.93 else "black"}
            panel.text(j, i + 0.22, f"{exponent:.2f}", **style)
            if "regret" in fits[i][j]:
                panel.text(j, i - 0.03, f"last {fixed(fits[i][j]['last_local_slope'], 2)}", size=7.5, **style)
                panel.text(j, i - 0.27, f"({fits[i][j]['regret']:.3g})", size=7.5, **style)
        if _PAPER_B in data["b"] and _PAPER_C in data["c"]:
            corner = data["c"].index(_PAPER_C) - 0.5, data["b"].index(_PAPER_B) - 0.5
            panel.add_patch(Rectangle(corner, 1, 1, fill=False, edgecolor="#D55E00", linewidth=2.5))
        panel.set_xticks(range(len(data["c"])), data["c"])
        panel.set_yticks(range(len(data["b"])), data["b"])
        panel.set(title=title, xlabel=r"$c$ in $\rho = T^{-c}$")
        panel.grid(False)
    panels[0].set_ylabel(r"$b$ in $\delta = T^{-b}$")
    drawn.colorbar(image, ax=panels, label="exponent", extend="both")
    return drawn
