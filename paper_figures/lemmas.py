"""The left sides of the paper's lemmas, against their bounds."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from dpfoa.plotting import new_figure
from dpfoa.validation.arguments import Floats


def against_bounds(label: str, panels: Mapping[str, tuple[Floats, Mapping[str, float]]]) -> Figure:
    """A panel for each title, with a quantity in rounds 1, 2, ... and a level line for each of its bounds."""
    figure, _ = new_figure(1, len(panels), size=(9, 3.5))
    for panel, (title, (values, bounds)) in zip(figure.axes, panels.items(), strict=True):
        panel.plot(np.arange(1, len(values) + 1), values, label="left side")
        for (name, bound), dashes in zip(bounds.items(), ("--", ":"), strict=False):
            panel.plot([1, len(values)], [bound, bound], dashes, label=name)
        panel.set(title=title, xlabel="round $t$", ylabel=label, ylim=(0, None))
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure
