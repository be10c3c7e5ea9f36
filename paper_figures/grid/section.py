"""The report's section on the ten feeders."""

from typing import Any

import numpy as np

from paper_figures.grid import savings, setpoints
from paper_figures.section import Picture, Section, Table
from verify.experiments.grid import share_of_saving
from verify.experiments.seeds import with_interval

_YARDSTICKS = {"none": "No control", "fixed": "Best fixed set-points", "moving": "Per-step optimum"}


def section(data: dict[str, Any]) -> Section:
    """The table of savings and both figures."""
    runs = f"{data['days']} days and {data['seeds']} seeds"
    return Section(
        name="grid",
        title="Ten distribution feeders",
        paragraphs=[
            "Ten copies of the 33-bus feeder of Baran and Wu, each with a load profile of its own, sit on a ring and "
            "agree on three reactive set-points that share a budget of 1 Mvar. A round is a quarter of an hour. Each "
            "agent sees its own feeder's losses and nothing else, except in the one row where it is told its load.",
            *_findings(data),
            "The constants of the self-scaling preset and of model descent are the same for every problem, but these "
            "feeders were among the problems on which they were chosen. So this is not a held-out test of them.",
            "The network is pandapower's and the power flows are power-grid-model's. The load profiles are SimBench's "
            "(simbench.de), under the Open Database License 1.0; their pairing with this feeder is ours.",
        ],
        tables=[
            Table(
                f"Over {runs}, with 95% intervals. A saving is in per cent of that of the best fixed set-points.",
                ["Set-points", "Losses, kW a feeder", "Saving, %", "Inputs outside the budget"],
                _rows(data),
            )
        ],
        pictures=[
            Picture(
                "grid-savings",
                savings.figure(data),
                f"Energy saved on the ten feeders, over {runs}, with 95% bands. A curve that leaves the picture "
                "downward adds to the losses.",
            ),
            Picture(
                "grid-setpoints",
                setpoints.figure(data),
                "The self-scaling preset's last days, on the first seed. The line is the mean over the feeders, and "
                "the band their range.",
            ),
        ],
        data=data,
    )


def _outcomes(data: dict[str, Any]) -> dict[str, Any]:
    return {f"{label}, {kind}": each for kind in ("untuned", "tuned") for label, each in data[kind].items()}


def _rows(data: dict[str, Any]) -> list[list[str]]:
    yardsticks = [
        [_YARDSTICKS[name], f"{np.mean(daily):.2f}", f"{share_of_saving(data, daily):.1f}", ""]
        for name, daily in data["yardsticks"].items()
    ]
    return yardsticks + [
        [
            label,
            "{:.2f} ({:.2f} to {:.2f})".format(*with_interval(np.mean(outcome["daily"], axis=0))),
            "{:.1f} ({:.1f} to {:.1f})".format(*with_interval(share_of_saving(data, outcome["daily"]))),
            f"{outcome['outside']:,} of {outcome['inputs']:,}",
        ]
        for label, outcome in _outcomes(data).items()
    ]


def _findings(data: dict[str, Any]) -> list[str]:
    outcomes = _outcomes(data)
    shares = {label: with_interval(share_of_saving(data, each["daily"])) for label, each in outcomes.items()}
    ours, papers, rivals = (shares[f"{label}, untuned"][0] for label in ("Anti-windup", "DPFOA", "DESA"))
    ahead = "; ".join(label for label, (_, low, _) in shares.items() if low > 100) or "none"
    return [
        f"Untuned, the anti-windup variant saves {ours:.0f}% of what the best fixed set-points in hindsight save, "
        f"DPFOA with Theorem III.1's steps {papers:.0f}%, and DESA {rivals:.0f}%. DESA's default steps suit costs of "
        f"size 1, and these are in kW, so all three are also shown with their steps tuned by one search of "
        f"{data['tuning_runs']} runs on these same days and other seeds. Runs whose whole interval beats the best "
        f"fixed set-points: {ahead}.",
        f"The largest input of any run takes {max(each['largest_input'] for each in outcomes.values()):.4f} Mvar of "
        "the budget. The tuned runs, and the search for the optima, use a polynomial fitted to power flows; at a "
        f"sample of the optima its relative error is at most {max(each['fit_error'] for each in outcomes.values()):.0e}"
        ". Every other loss in the table is a mean of power flows.",
    ]
