"""Fig. 2: the worst agent's regret a round, and the floor under it."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure

from dpfoa.plotting import draw_band, new_figure
from paper_figures.section_iv.figure_1 import NAMES, TIMINGS


def draw(comparisons: Sequence[dict[str, Any]]) -> Figure:
    """A panel for each comparison."""
    figure, axes = new_figure(1, len(comparisons), size=(9, 4), sharey=True, squeeze=False)
    for panel, data in zip(axes[0], comparisons, strict=True):
        for label, found in data["algorithms"].items():
            draw_band(panel, data["checkpoints"], **found["regret"], label=NAMES.get(label, label))
        panel.plot(data["checkpoints"], data["floor"], "k--", label="floor for any causal algorithm")
        panel.set(xlabel="round $t$", title=TIMINGS[data["timing"]], xscale="log", yscale="log")
        panel.set_xlim(10, data["horizon"])
    axes[0, 0].set_ylabel("worst agent's $R_t/t$")
    axes[0, 0].set_ylim(bottom=min(min(data["floor"][9:]) for data in comparisons) / 1.5)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure
