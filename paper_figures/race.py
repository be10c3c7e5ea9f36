"""The race between the anti-windup variant and its rivals."""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from dpfoa.plotting import COLOURS, draw_band, new_figure
from paper_figures.section import Table
from paper_figures.wording import listed
from verify.experiments.race import BANDIT_RIVALS, DEFAULT, THEOREM, UNTUNED, best_rival, erratic, median_ratio, ratio
from verify.experiments.seeds import with_interval

Heats = dict[str, dict[str, Any]]
"""By scenario, what ``heat`` found."""

_COLUMNS = 4
_KINDS = {
    "untuned": ("o", COLOURS[0]),
    "tuned bandit rival": ("s", COLOURS[1]),
    "tuned, for reference": ("D", COLOURS[7]),
}


def named(label: str) -> str:
    """An entrant's name for a reader, which may differ from its key in the data."""
    return "anti-windup, self-scaling" if label == DEFAULT else label


def against_horizon(rates: dict[str, Any]) -> Figure:
    """Regret a round on the switch, beside the slope that Theorem III.1 promises."""
    figure, panel = new_figure(size=(7.5, 4.2))
    for (label, rate), marker in zip(rates.items(), "osD", strict=True):
        horizons, averages = np.array(rate["horizons"]), np.array(rate["averages"])
        mean = averages.mean(axis=1)
        name = f"{named(label)}: $T^{{{rate['exponent']:.2f}}}$, last slope {rate['local_slopes'][-1]:.2f}"
        draw_band(panel, horizons, mean, averages.min(axis=1), averages.max(axis=1), marker=marker, label=name)
    promised = mean[0] * (horizons / horizons[0]) ** -0.1
    panel.plot(horizons, promised, "k--", linewidth=1, label="Theorem III.1's promise: $T^{0.90}$")
    panel.set(xscale="log", yscale="log", xlabel="horizon $T$", ylabel="regret for an agent and round, $R_T/(nT)$")
    panel.set_title("A cost that changes once")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)
    return figure


def standings(heats: Heats) -> Figure:
    """A panel for each scenario, with a line through the self-scaling preset."""
    rows = math.ceil(len(heats) / _COLUMNS)
    figure, _ = new_figure(rows, min(_COLUMNS, len(heats)), size=(10.5, 0.6 + 3 * rows), sharey=True)
    for panel, (name, heat) in zip(figure.axes, heats.items(), strict=False):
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
    for panel in figure.axes[len(heats) :]:
        panel.set_visible(False)
    handles, kinds = figure.axes[0].get_legend_handles_labels()
    legend = dict(zip(kinds, handles, strict=True))
    figure.legend(legend.values(), legend, loc="outside lower center", ncols=3, frameon=False)
    return figure


def who_wins(heats: Heats) -> list[str]:
    """Where the self-scaling preset wins and loses, and whose mean rests on one wild seed."""
    fields = {name: heat["entrants"] for name, heat in heats.items()}
    ratios = {name: ratio(entrants, DEFAULT, best_rival(entrants)) for name, entrants in fields.items()}
    wins = listed(name for name, (_, _, high) in ratios.items() if high < 1)
    losses = listed(f"{name} ({mean:.3g} times the regret)" for name, (mean, low, _) in ratios.items() if low > 1)
    paragraphs = [
        f"Against the best tuned bandit rival, the self-scaling preset wins on: {wins}. It loses on: {losses}."
    ]
    if wild := [f"{named(label)} on {name}" for name, entrants in fields.items() for label in erratic(entrants)]:
        paragraphs.append(
            f"Some seed had over ten times the median regret for: {listed(wild)}. Tuning can end at the edge of "
            "stability, and such a mean flatters the others, so the last column sets median seeds against each other."
        )
    return paragraphs


def ratios_table(heats: Heats, caption: str) -> Table:
    """The self-scaling preset against the paper's algorithm and against the best rival."""

    def row(name: str, entrants: dict[str, Any]) -> dict[str, Any]:
        return {
            "scenario": name,
            "self-scaling preset's regret": float(np.mean(entrants[DEFAULT]["excess"])),
            "untuned DPFOA / preset": f"{ratio(entrants, THEOREM, DEFAULT)[0]:,.1f}",
            "best tuned bandit rival": best_rival(entrants),
            "preset / rival": "{:.3g} ({:.3g} to {:.3g})".format(*ratio(entrants, DEFAULT, best_rival(entrants))),
            "preset / rival, median seeds": median_ratio(entrants),
        }

    rows = (row(name, heat["entrants"]) for name, heat in heats.items())
    return Table.of(f"Regret above the floor for an agent and round, and its ratios. {caption}", rows)


def work_table(heats: Heats, horizon: int) -> Table:
    """What each algorithm spends in a round."""

    def spent(label: str, count: str) -> str:
        amounts = [heat["entrants"][label][count] / horizon for heat in heats.values()]
        return " to ".join(dict.fromkeys(f"{amount:.2g}" for amount in (min(amounts), max(amounts))))

    counts = ("oracle_calls", "projections", "numbers_sent")
    labels = next(iter(heats.values()))["entrants"]
    rows = [[named(label), *(spent(label, count) for count in counts)] for label in labels]
    header = ["algorithm", "linear oracle calls", "projections", "numbers sent to a neighbour"]
    return Table("What an agent spends in a round, from the least to the most over the scenarios.", header, rows)
