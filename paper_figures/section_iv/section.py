"""Figs. 1 and 2 with their numbers, as a section of the report."""

from typing import Any

from paper_figures.section import Picture, Section, Table
from paper_figures.section_iv import figure_1, figure_2
from verify.experiments.section_iv import TUNED, TUNING_SEEDS, WINDOWS


def section(after: dict[str, Any], before: dict[str, Any]) -> Section:
    """From the comparisons under the two timings."""
    both = after, before
    bands = f"Lines are means over {after['seeds']} seeds; bands hold the middle 80% of them."
    rows = [
        [
            data["timing"],
            figure_1.NAMES.get(label, label),
            ", ".join(f"{name} = {step:.2g}" for name, step in found["steps"].items()),
            *(_with_margin(found[key]) for key in ("final_regret", "tracking_error", "late_offset")),
        ]
        for data in both
        for label, found in data["algorithms"].items()
    ]
    header = ["timing", "algorithm", "steps", "$R_T/T$", "mean distance to the target", "offset in the last quarter"]
    return Section(
        "paper-figures",
        "Figs. 1 and 2, regenerated",
        [
            "The paper gives neither its plants, its graph nor its horizon, so these are its experiment on plants of "
            f"ours, not copies of its pictures. T is {after['horizon']:,}. It gives no equations for DESA either. "
            "Ours is shown both with and without a washout filter, which takes a running mean off the measured cost; "
            "the filter is our choice, and the paper mentions none.",
            f"All three were tuned by the same search, on {len(TUNING_SEEDS)} seeds apart from those shown: "
            f"{after['budget']} runs, then wider searches until one gained under {after['until']:.0%} of the regret "
            "above the floor.",
            _who_wins(after),
            _who_wins(before) + " The estimates cannot see the plant under that timing, so tuning can do little but "
            "keep the inputs still.",
            f"No causal algorithm gets R_T/T below {after['floor'][-1]:.3g} here, because the weights are redrawn each "
            f"round. The optimum does not reach the target either: the penalty on the input leaves its output "
            f"{abs(after['optimum_offset']):.2g} away.",
        ],
        [Table("At the horizon, with 95% intervals over seeds.", header, rows)],
        [
            Picture(
                "figure-1",
                figure_1.draw(both),
                f"Fig. 1. The target and the agents' mean output, in windows of {after['horizon'] // WINDOWS} rounds. "
                + bands,
            ),
            Picture("figure-2", figure_2.draw(both), f"Fig. 2. The worst agent's dynamic regret a round. {bands}"),
        ],
        data=both,
    )


def _with_margin(interval: list[float]) -> str:
    return f"{interval[0]:.3f} ± {interval[2] - interval[0]:.3f}"


def _who_wins(data: dict[str, Any]) -> str:
    def outcome(suffix: str) -> str:
        winner = data[f"winner{suffix}"]
        verdict = "neither wins" if winner is None else f"{'DPFOA' if winner == TUNED else 'DESA'} has less regret"
        return f"{verdict} (DESA's R_T/T minus DPFOA's is {_with_margin(data[f'dpfoa_lead{suffix}'])})"

    return (
        f"With the timing '{data['timing']}' and equal tuning: without the filter, {outcome('_unfiltered')}; "
        f"with it, {outcome('')}."
    )
