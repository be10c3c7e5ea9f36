"""Energy saved on the ten feeders as the days pass."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.cases.load_profiles import PROFILES
from dpfoa.plotting import draw_band, new_figure
from verify.experiments.seeds import with_interval

MWH_A_DAY = 24 * len(PROFILES) / 1000
"""What 1 kW on each feeder comes to."""


def figure(data: dict[str, Any]) -> Figure:
    """Untuned algorithms against no control; the tuned ones, which lie close together, against the fixed optimum."""
    drawn, (untuned, tuned) = new_figure(1, 2, size=(9.5, 4.2))
    most = _draw(untuned, data, "untuned", "none")
    untuned.axhline(0, color="grey", linewidth=1, label="No control")
    # An algorithm that does harm would otherwise squeeze all the others into a corner.
    untuned.set(
        title="Untuned, on power flows", ylabel="saved against no control, MWh", ylim=(-0.2 * most, 1.05 * most)
    )
    _draw(tuned, data, "tuned", "fixed")
    tuned.set(title="Tuned in hindsight, on the fitted losses", ylabel="saved against the best fixed, MWh")
    drawn.legend(*untuned.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return drawn


def _draw(panel: Any, data: dict[str, Any], kind: str, against: str) -> float:
    """Draw the running savings, and return what the per-step optimum saves in all."""
    days, base = np.arange(1, data["days"] + 1), np.array(data["yardsticks"][against])
    for label, outcome in data[kind].items():
        saved = MWH_A_DAY * np.cumsum(base[:, None] - outcome["daily"], axis=0)
        draw_band(panel, days, *np.transpose([with_interval(row) for row in saved]), label=label)
    for name, label, dashes in (("fixed", "Best fixed set-points", "--"), ("moving", "Per-step optimum", ":")):
        saved = MWH_A_DAY * np.cumsum(base - data["yardsticks"][name])
        panel.plot(days, saved, color="black", linestyle=dashes, linewidth=1.2, label=label)
    panel.set_xlabel("day")
    return float(saved[-1])
