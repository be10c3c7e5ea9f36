"""Draw the plot that a piece of evidence carries."""

import numpy as np
from matplotlib.axes import Axes

from verify.evidence import Plot


def draw(plot: Plot, axes: Axes) -> None:
    """Draw the curves, their bands and the axes' labels, with the legend above so that it covers no data."""
    for series in plot.series:
        x, y = (np.asarray(values, dtype=float) for values in (series.x, series.y))
        marker = "o" if len(x) <= 20 and not series.dashed else None
        (line,) = axes.plot(x, y, linestyle="--" if series.dashed else "-", marker=marker, ms=4, label=series.label)
        if series.low is not None and series.high is not None:
            low, high = (np.asarray(values, dtype=float) for values in (series.low, series.high))
            axes.fill_between(x, low, high, color=line.get_color(), alpha=0.2, linewidth=0)
    axes.set(xlabel=plot.x_label, ylabel=plot.y_label)
    axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, borderaxespad=0.1)
