"""Fig. 1: the target, and the agents' mean output."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from dpfoa.plotting import draw_band, new_figure
from verify.experiments.section_iv import DESA

TIMINGS = {"after": "Measured after the plant's step", "before": "Measured before it, as printed"}
NAMES = {DESA: "DESA with our filter, tuned"}


def draw(comparisons: Sequence[dict[str, Any]]) -> Figure:
    """A panel for each comparison."""
    figure, axes = new_figure(1, len(comparisons), size=(9, 4), sharey=True, squeeze=False)
    for panel, data in zip(axes[0], comparisons, strict=True):
        for label, found in data["algorithms"].items():
            draw_band(panel, data["windows"], **found["output"], label=NAMES.get(label, label))
        panel.plot(data["windows"], data["target"], "k--", label="target $c_t$")
        panel.plot(data["windows"], data["optimum_output"], "k:", label="output at the optimum $u_t^*$")
        panel.set(xlabel="round $t$", title=TIMINGS[data["timing"]])
    axes[0, 0].set_ylabel(r"mean output $\bar y_t$")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure
