"""Regret beyond the dither, against the number of agents, the spectral gap and the number of inputs."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa import theorem_steps
from dpfoa.plotting import draw_band, new_figure
from paper_figures.section import Picture, Section, Table
from paper_figures.study.wording import estimate, fixed, power, span

_NAMES = {"agents": "agents $n$", "gap": r"spectral gap $1 - \sigma_2$", "inputs": "inputs $p$"}
_SYMBOLS = {"agents": "$n$", "gap": "the gap", "inputs": "$p$"}


def figure(data: dict[str, Any]) -> Figure:
    """A panel for each thing varied, and a curve for each horizon."""
    drawn, panels = new_figure(1, len(data["varied"]), size=(9, 3.6), sharey=True)
    for panel, (name, rows) in zip(panels, data["varied"].items(), strict=True):
        values, beyond = [row["value"] for row in rows], np.array([row["beyond_dither"] for row in rows])
        for k, horizon in enumerate(data["horizons"]):
            draw_band(panel, values, *beyond[:, k].T, marker="os^"[k], markersize=4, label=f"$T$ = {power(horizon)}")
        panel.set(xlabel=_NAMES[name], xscale="log", yscale="log")
        if name != "gap":
            panel.set_xticks(values, values)
            panel.set_xticks([], minor=True)
    panels[0].set_ylabel(r"$R_T/(nT) - \delta^2$, worst agent")
    drawn.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return drawn


def section(data: dict[str, Any]) -> Section:
    """How much each matters at the longest horizon, and the gap at which it starts to."""
    horizons, varied = data["horizons"], data["varied"]
    last = power(horizons[-1])
    changes = [
        f"{rows[-1]['beyond_dither'][-1][0] / rows[0]['beyond_dither'][-1][0]:.3g} as {_SYMBOLS[name]} goes from "
        f"{rows[0]['value']:g} to {rows[-1]['value']:g}"
        for name, rows in varied.items()
    ]
    return Section(
        "study-3-dependence",
        "Agents, spectral gap and inputs",
        [
            "Two camps of agents want different inputs, so that none finds the optimum alone. The cost is a constant "
            "quadratic, measured in steady state with noise of deviation 1. Each round an agent moves a set share of "
            "the way to the mean of all, and that share is the spectral gap. So each of gap = 1, $n = 8$ and $p = 2$ "
            "can be varied alone, while the network's mean cost stays the same. The dither always costs $\\delta^2$ an "
            "agent and round, and is taken off.",
            f"At $T$ = {last}, regret beyond the dither is multiplied by {'; by '.join(changes)}.",
            "The largest gap tried at which it is over twice that of a gap of 1 is "
            + "; ".join(_doubling_gap(varied["gap"], k, horizon) for k, horizon in enumerate(horizons))
            + ". Agents' dual variables differ by about 1/gap, and their iterates by $\\eta$ times that.",
        ],
        [
            Table(
                f"Over {data['seeds']} seeds, with 95% intervals that cover the seeds' noise only. The exponent is of "
                f"all regret, {span(horizons)}.",
                ["Varied", "Value", f"$R_T/(nT)$ at {last}", "Beyond the dither", "Exponent", "Last local slope"],
                [[_NAMES[name], *_cells(row)] for name, rows in varied.items() for row in rows],
            )
        ],
        [Picture("study-dependence", figure(data), "Regret a round and agent beyond the dither, with 95% bands.")],
        data=data,
    )


def _cells(row: dict[str, Any]) -> list[Any]:
    beyond, *interval = row["beyond_dither"][-1]
    exponent = estimate(row["exponent"], row["exponent_interval"])
    return [
        f"{row['value']:g}",
        row["mean_regret"][-1][0],
        estimate(beyond, interval, 4),
        exponent,
        fixed(row["last_local_slope"]),
    ]


def _doubling_gap(rows: list[dict[str, Any]], k: int, horizon: int) -> str:
    doubled = [row["value"] for row in rows if row["beyond_dither"][k][0] > 2 * rows[0]["beyond_dither"][k][0]]
    gap = power(max(doubled)) if doubled else "none"
    return f"{gap} at $T$ = {power(horizon)}, where $\\eta$ = {theorem_steps(horizon).eta:.1e}"
