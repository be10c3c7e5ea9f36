"""The measured regret against the rate of Theorem III.1."""

from collections.abc import Mapping

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from dpfoa.plotting import new_figure
from verify.evidence import Evidence
from verify.report.drawing import draw


def rates(fits: Mapping[str, Evidence]) -> Figure:
    """A panel for each fitted exponent, under one legend."""
    figure, _ = new_figure(1, len(fits), size=(9, 3.6), sharey=True)
    for axes, (label, fit) in zip(figure.axes, fits.items(), strict=True):
        if fit.plot:
            draw(fit.plot, axes)
            axes.legend().remove()
        axes.set_title(f"{label}: exponent {fit.numbers['exponent']:.3f}", fontsize="medium")
        axes.yaxis.set(
            major_locator=LogLocator(subs=(1, 2, 5)), major_formatter="{x:g}", minor_formatter=NullFormatter()
        )
        axes.label_outer()
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=2, frameon=False)
    return figure
