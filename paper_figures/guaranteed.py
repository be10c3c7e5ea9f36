"""The guaranteed preset: its rates, and its regret against the bits that it sends."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.plotting import draw_band, new_figure
from paper_figures.section import Table
from paper_figures.wording import power


def against_horizon(series: dict[str, Any], *contents: tuple[str, str, list[str]]) -> Figure:
    """A panel for each title, quantity and list of series. A band spans the seeds.

    A series that is not positive throughout cannot be drawn, and its label says so.
    """
    drawn, _ = new_figure(1, len(contents), size=(9.5, 4.8))
    for panel, (title, quantity, labels) in zip(drawn.axes, contents, strict=True):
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


def against_bits(data: dict[str, Any]) -> Figure:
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


def exponents_table(series: dict[str, Any]) -> Table:
    """The growth of each sum over rounds: fitted to all horizons, over the last two, and that seed by seed."""
    rows = []
    for label, found in series.items():
        for quantity in ("regret", "violation") if "violation" in found else ("regret",):
            horizons, slopes = np.array(found["horizons"]), ["none"] * 3
            sums = np.array(found[quantity]) * horizons[:, None]
            if len(horizons) > 1 and (sums > 0).all():
                x, y = np.log(horizons), np.log(sums.mean(axis=1))
                each, last = np.log(sums[-1] / sums[-2]) / (x[-1] - x[-2]), (y[-1] - y[-2]) / (x[-1] - x[-2])
                slopes = [f"{np.polyfit(x, y, 1)[0]:.3f}", f"{last:.3f}", f"{each.min():.3f} to {each.max():.3f}"]
            rows.append([label, quantity, power(horizons[-1]), float(np.mean(found[quantity][-1])), *slopes])
    header = ["Trial", "Sum", "Last $T$", "Sum$/(nT)$ there", "Fitted exponent", "Last local exponent", "By seed"]
    return Table("How each sum grows. There is no exponent where a sum is not positive throughout.", header, rows)
