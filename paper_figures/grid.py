"""The ten feeders."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from dpfoa.cases.load_profiles import PROFILES
from dpfoa.cases.power_flow import BUSES
from dpfoa.plotting import COLOURS, draw_band, new_figure
from paper_figures.section import Table
from paper_figures.wording import estimate, listed
from verify.experiments.grid import share_of_saving
from verify.experiments.seeds import with_interval

MWH_A_DAY = 24 * len(PROFILES) / 1000
"""What 1 kW on each feeder comes to."""
_YARDSTICKS = {"none": "No control", "fixed": "Best fixed set-points", "moving": "Per-step optimum"}


def savings(data: dict[str, Any]) -> Figure:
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


def setpoints(data: dict[str, Any]) -> Figure:
    """A panel for each bus, over the run's last days."""
    drawn, panels = new_figure(len(BUSES), size=(9, 5.2), sharex=True)
    day, inputs, optimum = (np.array(data["last_days"][key]) for key in ("day", "inputs", "optimum"))
    for k, (panel, bus) in enumerate(zip(panels, BUSES, strict=True)):
        draw_band(panel, day, *inputs[..., k], label="Anti-windup, untuned")
        panel.plot(day, optimum[:, k], color=COLOURS[4], linewidth=1, label="Per-step optimum")
        panel.axhline(data["fixed_setpoints"][k], color="black", linestyle="--", linewidth=1, label="Best fixed")
        panel.set_ylabel(f"bus {bus + 1}, Mvar")
    panels[-1].set_xlabel("day")
    drawn.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return drawn


def outcomes(data: dict[str, Any]) -> dict[str, Any]:
    """Every run, by its label and whether it was tuned."""
    return {f"{label}, {kind}": each for kind in ("untuned", "tuned") for label, each in data[kind].items()}


def table(data: dict[str, Any]) -> Table:
    """The losses and savings of each yardstick and each run."""
    rows = [
        [_YARDSTICKS[name], f"{np.mean(daily):.2f}", f"{share_of_saving(data, daily):.1f}", ""]
        for name, daily in data["yardsticks"].items()
    ]
    for label, run in outcomes(data).items():
        losses, saved = with_interval(np.mean(run["daily"], axis=0)), with_interval(share_of_saving(data, run["daily"]))
        outside = f"{run['outside']:,} of {run['inputs']:,}"
        rows.append([label, estimate(*losses, digits=2), estimate(*saved, digits=1), outside])
    caption = "With 95% intervals over seeds. A saving is in per cent of that of the best fixed set-points."
    return Table(caption, ["Set-points", "Losses, kW a feeder", "Saving, %", "Inputs outside the budget"], rows)


def who_wins(data: dict[str, Any]) -> str:
    """A sentence on the runs that beat the best fixed set-points."""
    shares = {label: with_interval(share_of_saving(data, run["daily"])) for label, run in outcomes(data).items()}
    ahead = listed(label for label, (_, low, _) in shares.items() if low > 100)
    return f"Runs whose whole interval beats the best fixed set-points: {ahead}."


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
