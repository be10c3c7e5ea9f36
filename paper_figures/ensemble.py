"""Figs. 1 and 2 in brief, with a point for each draw of the plants and disturbances."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from dpfoa.plotting import new_figure
from verify.experiments.ensemble import Outcome
from verify.experiments.section_iv import DESA, THEOREM, TUNED, UNFILTERED


def draw(others: Sequence[Outcome], ours: Sequence[Outcome]) -> Figure:
    """Above, where the output ends and the floor. Below, tuned DPFOA against each form of DESA."""
    figure, ((offset, floor), races) = new_figure(2, 2, size=(9, 6.6))
    for outcomes, label, marker in ((others, "random plants", "o"), (ours, "the plants of Fig. 2", "*")):
        style = {"marker": marker, "linestyle": "", "alpha": 0.7, "markersize": 4 if marker == "o" else 10}
        regret = {name: np.array([x["final_regret"][name][0] for x in outcomes]) for name in ours[0]["final_regret"]}
        late = [(x["optimum_offset"], x["late_offset"][THEOREM][0]) for x in outcomes]
        offset.plot(*np.transpose(late), label=label, **style)
        floor.plot([x["floor"] for x in outcomes], regret[THEOREM], **style)
        for panel, rival in zip(races, (UNFILTERED, DESA), strict=True):
            panel.plot(regret[rival], regret[TUNED] / regret[rival], **style)
    offset.set(title="Output less target, last quarter", xlabel="at the optimum", ylabel="DPFOA, theorem's steps")
    floor.set(
        title="$R_T/T$ and its floor", xlabel="floor", ylabel="DPFOA, theorem's steps", xscale="log", yscale="log"
    )
    for panel in offset, floor:
        panel.plot(*[panel.dataLim.intervalx] * 2, "k--", linewidth=0.8, zorder=1, label="equal")
    for panel, title in zip(races, ("DESA without our filter", "DESA with it"), strict=True):
        panel.axhline(1, color="black", linestyle="--", linewidth=0.8, zorder=1)
        panel.set(title=title, xlabel="DESA's $R_T/T$", ylabel="DPFOA's regret over DESA's", xscale="log")
    races[1].sharey(races[0])
    races[1].autoscale()
    for axis in floor.xaxis, floor.yaxis, races[0].xaxis, races[1].xaxis:
        axis.set_minor_formatter(NullFormatter())
    figure.legend(*offset.get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure
