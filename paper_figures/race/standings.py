"""Every algorithm's regret on every scenario."""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from dpfoa.plotting import COLOURS, new_figure
from paper_figures.race.names import named
from verify.experiments.race import BANDIT_RIVALS, DEFAULT, UNTUNED
from verify.experiments.seeds import with_interval

_COLUMNS = 4
_KINDS = {
    "untuned": ("o", COLOURS[0]),
    "tuned bandit rival": ("s", COLOURS[1]),
    "tuned, for reference": ("D", COLOURS[7]),
}


def draw(heats: dict[str, Any]) -> Figure:
    """A panel for each scenario, with a line through the self-scaling preset."""
    rows = math.ceil(len(heats) / _COLUMNS)
    figure, _ = new_figure(rows, min(_COLUMNS, len(heats)), size=(10.5, 0.6 + 3 * rows), sharey=True)
    for panel, (name, heat) in zip(figure.axes, heats.items(), strict=True):
        entrants = heat["entrants"]
        for place, (label, entrant) in enumerate(entrants.items()):
            kind = list(_KINDS)[0 if label in UNTUNED else 1 if label in BANDIT_RIVALS else 2]
            mean, low, _ = with_interval(np.array(entrant["excess"]))
            marker, colour = _KINDS[kind]
            panel.errorbar(mean, place, xerr=mean - low, fmt=marker, color=colour, markersize=5, capsize=2, label=kind)
        panel.axvline(np.mean(entrants[DEFAULT]["excess"]), color=COLOURS[0], linewidth=0.8, linestyle=":")
        panel.set(title=name, xscale="log", yticks=range(len(entrants)), ylim=(len(entrants) - 0.5, -0.5))
        panel.set_yticklabels(map(named, entrants))
        panel.xaxis.set_minor_formatter(NullFormatter())
    for panel in figure.axes[-_COLUMNS:]:
        panel.set_xlabel("regret above the floor\nfor an agent and round")
    handles, kinds = figure.axes[0].get_legend_handles_labels()
    legend = dict(zip(kinds, handles, strict=True))
    figure.legend(legend.values(), legend, loc="outside lower center", ncols=3, frameon=False)
    return figure
