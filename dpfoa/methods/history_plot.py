"""The picture of a live controller's last rounds."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.errors import InputError
from dpfoa.plotting import COLOURS, draw_band, new_figure
from dpfoa.validation.arguments import Floats

if TYPE_CHECKING:
    from dpfoa.methods.history import Told


def plot_history(told: "Told", delay: int) -> Figure:
    """A panel each for the inputs, the cost and any constraints. A curve is the agents' mean, a band their range."""
    if not len(told.round):
        raise InputError("the history is empty: there is nothing to plot before the first tell")
    rows = 3 if told.constraints.size else 2
    figure, panels = new_figure(rows, size=(8, 2.2 * rows), sharex=True)
    measured = told.round - delay
    _draw_columns(panels[0], "input", told.round, told.inputs)
    # A reading that was set aside may be huge, so it is marked and not drawn.
    _draw_columns(panels[1], "cost", measured, np.where(told.set_aside, np.nan, told.costs)[..., None])
    for label, marked, marker, colour, height in (
        ("missing", np.isnan(told.costs).any(axis=1) & (measured > 0), "|", COLOURS[7], 0.04),
        ("set aside", told.set_aside.any(axis=1), "x", COLOURS[1], 0.96),
    ):
        if marked.any():
            edge = panels[1].get_xaxis_transform()
            panels[1].plot(measured[marked], [height] * marked.sum(), marker, color=colour, transform=edge, label=label)
    panels[1].margins(y=0.12)  # room for those marks
    if told.constraints.size:
        _draw_columns(panels[2], "constraint", measured, told.constraints)
        panels[2].axhline(0, color="black", linestyle="--", linewidth=1, label="the limit")
    for panel in panels:
        if panel.get_legend_handles_labels()[0]:
            panel.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    panels[-1].set_xlabel("round")
    return figure


def _draw_columns(panel: Any, name: str, rounds: Floats, values: Floats) -> None:
    """``values`` is (rounds, agents, columns). Columns are named only while each has a colour of its own."""
    for index, column in enumerate(np.ma.masked_invalid(values).transpose(2, 0, 1)):
        label = f"{name} {index}" if 1 < values.shape[2] <= len(COLOURS) else None
        summary = column.mean(axis=1), column.min(axis=1), column.max(axis=1)
        draw_band(panel, rounds, *summary, label=label, linewidth=1, marker=".", markersize=2)
    panel.set_ylabel(name)
