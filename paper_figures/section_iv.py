"""Figs. 1 and 2 of the paper and their table, each from a comparison under every timing."""

from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from dpfoa.plotting import draw_band, new_figure
from paper_figures.section import Table
from paper_figures.wording import estimate, who_leads
from verify.experiments.section_iv import DESA, UNFILTERED

Comparisons = Sequence[dict[str, Any]]

_TIMINGS = {
    "after": "Measured after the plant's step",
    "before": "Measured before it, as printed",
    "steady": "Measured in steady state",
}
_NAMES = {DESA: "DESA with our filter, tuned"}


def figure_1(comparisons: Comparisons) -> Figure:
    """The target, and the agents' mean output."""
    figure = _curves(comparisons, "windows", "output", r"mean output $\bar y_t$")
    for panel, data in zip(figure.axes, comparisons, strict=True):
        panel.plot(data["windows"], data["target"], "k--", label="target $c_t$")
        panel.plot(data["windows"], data["optimum_output"], "k:", label="output at the optimum $u_t^*$")
    return _with_legend(figure)


def figure_2(comparisons: Comparisons) -> Figure:
    """The worst agent's regret a round, and the floor under it."""
    figure = _curves(comparisons, "checkpoints", "regret", "worst agent's $R_t/t$")
    for panel, data in zip(figure.axes, comparisons, strict=True):
        panel.plot(data["checkpoints"], data["floor"], "k--", label="floor for any causal algorithm")
        panel.set(xscale="log", yscale="log", xlim=(min(10, data["horizon"] / 10), data["horizon"]))
        panel.yaxis.set(
            major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}", minor_formatter=NullFormatter()
        )
    figure.axes[0].set_ylim(bottom=min(min(data["floor"][9:] or data["floor"]) for data in comparisons) / 1.5)
    return _with_legend(figure)


def table(comparisons: Comparisons) -> Table:
    """Each algorithm's steps, and where it ends."""
    columns = {
        "final_regret": "$R_T/T$",
        "tracking_error": "mean distance to the target",
        "late_offset": "offset in the last quarter",
    }
    rows = [
        [
            data["timing"],
            _NAMES.get(label, label),
            ", ".join(f"{name} = {step:.2g}" for name, step in found["steps"].items()),
            *(estimate(*found[key]) for key in columns),
        ]
        for data in comparisons
        for label, found in data["algorithms"].items()
    ]
    header = ["timing", "algorithm", "steps", *columns.values()]
    return Table("At the horizon, with 95% intervals over seeds.", header, rows)


def who_wins(data: dict[str, Any]) -> str:
    """A sentence on the order of the tuned algorithms."""

    def outcome(lead: list[float]) -> str:
        return f"{who_leads(-lead[2], -lead[1])}; the gap in $R_T/T$, DESA minus DPFOA, is {estimate(*lead)}"

    return (
        f"With the timing '{data['timing']}' and equal tuning, on this draw of the disturbances: without the filter, "
        f"{outcome(data['dpfoa_lead_unfiltered'])}. With it, {outcome(data['dpfoa_lead'])}."
    )


def _curves(comparisons: Comparisons, across: str, up: str, label: str) -> Figure:
    figure, _ = new_figure(1, len(comparisons), size=(9, 4), sharey=True)
    for panel, data in zip(figure.axes, comparisons, strict=True):
        for name, found in data["algorithms"].items():
            dashes = "-." if name == UNFILTERED else "-"  # it can lie on top of the other DESA
            draw_band(panel, data[across], **found[up], linestyle=dashes, label=_NAMES.get(name, name))
        panel.set(xlabel="round $t$", title=_TIMINGS[data["timing"]])
    figure.axes[0].set_ylabel(label)
    return figure


def _with_legend(figure: Figure) -> Figure:
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    return figure
