"""Figs. 1 and 2 in brief, for each random plant and graph."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.plotting import COLOURS, new_figure
from paper_figures.section import Picture, Section, Table
from paper_figures.study.wording import estimate
from verify.experiments.section_iv import DESA, THEOREM, TUNED
from verify.experiments.seeds import with_interval

_PANELS = (
    ("Output less target, last quarter", "at the optimum", "DPFOA, theorem's steps", "linear"),
    ("$R_T/T$ and its floor", "floor", "DPFOA, theorem's steps", "log"),
    ("$R_T/T$ with equal tuning", "DESA", "DPFOA", "log"),
)


def figure(data: dict[str, Any]) -> Figure:
    """A point for each instance, in each of three panels."""
    drawn, panels = new_figure(1, len(_PANELS), size=(10, 3.9))
    others, ours = np.array([_points(each) for each in data["instances"]]), _points(data["ours"])
    for k, (panel, (title, across, up, scale)) in enumerate(zip(panels, _PANELS, strict=True)):
        panel.plot(*others[:, k].T, "o", markersize=4, alpha=0.6, label="a random instance")
        panel.plot(*ours[k], "*", markersize=12, color=COLOURS[1], label="the scenario 'paper'")
        ends = [min(others[:, k].min(), *ours[k]), max(others[:, k].max(), *ours[k])]
        panel.plot(ends, ends, "k--", linewidth=0.8, zorder=1, label="equal")
        panel.set(title=title, xlabel=across, ylabel=up, xscale=scale, yscale=scale)
    drawn.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return drawn


def section(data: dict[str, Any]) -> Section:
    """How often each finding holds, and the typical size of each effect."""
    instances = data["instances"]
    regret = {
        label: np.array([each["final_regret"][label][0] for each in instances]) for label in (THEOREM, TUNED, DESA)
    }
    ratios = regret[TUNED] / regret[DESA]
    ratio, *interval = np.exp(with_interval(np.log(ratios)))
    ahead = "DPFOA is ahead" if interval[1] < 1 else "DESA is ahead" if interval[0] > 1 else "neither is ahead"
    floors = np.array([each["floor"] for each in instances])
    return Section(
        "study-5-ensemble",
        "Figs. 1 and 2 on random plants and graphs",
        [
            f"The paper does not give its plants or graph, so its experiment is repeated on {len(instances)} random "
            "ones: three stable plants of two states each, on a connected Erdős-Rényi graph, with the output measured "
            f"after the step. $T$ is {data['horizon']:,}. On each, DPFOA and DESA are tuned by the same search of "
            f"{data['budget']} runs, and then run on {data['seeds']} other seeds. Unlike Fig. 2, the search is not "
            "widened, and DESA always may use our washout filter.",
            f"With equal tuning {ahead} on average: the geometric mean of DPFOA's regret over DESA's, with its 95% "
            f"interval over instances, is {estimate(ratio, interval)}. The ratio ranges from "
            f"{ratios.min():.2f} to {ratios.max():.2f}. At the theorem's "
            f"steps DPFOA has a median of {np.median(regret[THEOREM] / regret[TUNED]):.1f} times its tuned regret. The "
            f"floor under $R_T/T$ ranges from {floors.min():.2g} to {floors.max():.2g}.",
        ],
        [
            Table(
                "Where a finding depends on the seeds, it counts only if it holds over their whole 95% interval.",
                ["Finding", "On the scenario 'paper'", f"Of {len(instances)} random", "95% interval of the share"],
                [
                    [finding, "yes" if row["ours"] else "no", row["count"], "{:.0%} to {:.0%}".format(*row["interval"])]
                    for finding, row in data["findings"].items()
                ],
            )
        ],
        [Picture("study-ensemble", figure(data), f"A point is one instance's mean over {data['seeds']} seeds.")],
        data=data,
    )


def _points(outcome: dict[str, Any]) -> list[tuple[float, float]]:
    regret = {label: interval[0] for label, interval in outcome["final_regret"].items()}
    return [
        (outcome["optimum_offset"], outcome["late_offset"][THEOREM][0]),
        (outcome["floor"], regret[THEOREM]),
        (regret[DESA], regret[TUNED]),
    ]
