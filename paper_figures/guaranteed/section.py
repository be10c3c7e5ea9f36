"""The guaranteed preset's part of the report."""

import math
from typing import Any

import numpy as np

from paper_figures.guaranteed import bits, rates
from paper_figures.section import Picture, Section, Table
from verify.experiments.guaranteed.rates import exponents

_FEW = ", few "


def rates_section(data: dict[str, Any], thresholds: dict[str, list[float]]) -> Section:
    """Every exponent, what few messages cost, the safe mode's count, and from when the bounds bite."""
    series, safe, penalised = data["series"], data["breaches"]["safe"], data["breaches"]["exact limits"]
    seeds = "Bands span {exact} seeds, or {noisy} on the slow plant.".format(**data["seeds"])
    return Section(
        name="guaranteed",
        title="The guaranteed preset",
        paragraphs=[
            "Told the optimum's path length $P$, this preset has regret $O(T^{3/4}(1+P)^{1/4})$; told nothing, "
            "$O(T^{3/4}(1+P))$. Its steps, holds and penalties come from the theorem, and none is tuned. An exponent "
            "near 0.75 agrees with the bound, and one near 1 means that regret has stalled. Short horizons are "
            "dominated by the start, so only the full scale tests the exponent.",
            "On the slow plant a round is one plant step, and regret charges each input's settled cost, as (16) does.",
            f"In {safe['rounds']:,} rounds the safe mode broke an agent's own limits {safe['count']:,} times; the "
            f"largest value of a constraint was {safe['largest']:.2g}. A penalty alone broke them "
            f"{penalised['count']:,} times. The violation $W_T$ also counts an input against the other agents' limits.",
        ],
        tables=[_exponents(series), _messages(series), _thresholds(thresholds)],
        pictures=[
            Picture("guaranteed-rates", rates.figure(series, "guaranteed-rates"), f"Regret a round. {seeds}"),
            Picture("guaranteed-limits", rates.figure(series, "guaranteed-limits"), f"With limits that bind. {seeds}"),
        ],
        data=data | {"thresholds": thresholds},
    )


def bits_section(data: dict[str, Any]) -> Section:
    """Regret against bits, beside D-BBCG."""
    rows = []
    for target, points in data["points"].items():
        rivals = {f"D-BBCG, blocks of {point['steps']['block']:,}": point for point in points["D-BBCG"]}
        for label, point in (
            {f"guaranteed: {key}": each for key, each in points["guaranteed"].items()} | rivals
        ).items():
            sent = [f"{point['bits']:,.0f}", point["bits"] / point["numbers"]]
            rows.append([target, label, *sent, float(np.mean(point["regret"]))])
    runs = f"{data['horizon']:,} rounds and {data['seeds']} seeds"
    return Section(
        name="guaranteed-bits",
        title="Regret against bits sent",
        paragraphs=[
            "Four agents on a ring each have an optimum of their own, a unit away from the common one. D-BBCG's steps "
            "are tuned for each length of block, on other seeds. The guaranteed preset is told $P$ and is not tuned. "
            "A number that is not rounded counts as 64 bits; D-BBCG's could be rounded too, which was not tried. "
            "D-BBCG was designed for static regret, so only the fixed target is its own ground."
        ],
        tables=[Table(f"Over {runs}.", ["Problem", "Algorithm", "Bits", "Bits a number", "$R_T/(nT)$"], rows)],
        pictures=[Picture("guaranteed-bits", bits.figure(data), f"Regret against bits sent, over {runs}.")],
        data=data,
    )


def _power(horizon: int) -> str:
    return f"$10^{{{math.log10(horizon):g}}}$"


def _exponents(series: dict[str, Any]) -> Table:
    rows = []
    for label, found in series.items():
        for quantity in ("regret", "violation") if "violation" in found else ("regret",):
            fitted, last, seeds = exponents(found, quantity).values()
            slopes = (
                ["none"] * 3 if last is None else [f"{fitted:.3f}", f"{last:.3f}", "{:.3f} to {:.3f}".format(*seeds)]
            )
            rows.append([label, quantity, _power(found["horizons"][-1]), float(np.mean(found[quantity][-1])), *slopes])
    header = ["Trial", "Sum", "Last $T$", "Sum$/(nT)$ there", "Fitted exponent", "Last local exponent", "By seed"]
    return Table("How each sum grows. There is no exponent where a sum is not positive throughout.", header, rows)


def _messages(series: dict[str, Any]) -> Table:
    rows = []
    for label, found in series.items():
        if _FEW in label:
            horizon, every = found["horizons"][-1], series[label.partition(_FEW)[0]]
            more = np.mean(found["regret"][-1]) / np.mean(every["regret"][every["horizons"].index(horizon)]) - 1
            root = math.sqrt(horizon * (1 + found["path_length"]))
            rows.append([label, _power(horizon), f"{found['exchanges'][-1]:,}", f"{root:,.0f}", f"{more:+.1%}"])
    header = ["Trial", "$T$", "Exchanges", r"$\sqrt{T(1+P)}$", "Regret"]
    return Table("Few messages, against a message in every round on links that do not fail.", header, rows)


def _thresholds(thresholds: dict[str, list[float]]) -> Table:
    rows = [[label, *(f"$10^{{{power:.1f}}}$" for power in powers)] for label, powers in thresholds.items()]
    caption = "The horizon from which each bound is below the trivial one, with the constants of the scenario switch."
    return Table(caption, ["Bound", "One agent", "Ten agents on a ring"], rows)
