"""The race and the rates on the switch witness, as sections of the report."""

from typing import Any

import numpy as np

from dpfoa.sweeps.rates import INTERVAL_COVERS
from paper_figures.race import rates, standings
from paper_figures.race.names import named
from paper_figures.section import Picture, Section, Table
from verify.experiments.race import DEFAULT, PROVED, THEOREM, best_rival, erratic, median_ratio, ratio


def rates_section(data: dict[str, Any]) -> Section:
    """From ``switch_rates``."""
    horizons, seeds = data[THEOREM]["horizons"], len(data[THEOREM]["seeds"])
    rows = [
        [
            named(label),
            f"{rate['exponent']:.3f}",
            "{:.3f} to {:.3f}".format(*rate["exponent_interval"]),
            ", ".join(f"{slope:.3f}" for slope in rate["local_slopes"]),
            float(np.mean(rate["averages"][-1])),
        ]
        for label, rate in data.items()
    ]
    header = ["algorithm", "exponent", "95% interval", "local slopes", "last $R_T/(nT)$"]
    return Section(
        "race-rates",
        "The anti-windup variant on the switch witness",
        [
            f"The paper's algorithm has the exponent {_exponent(data[THEOREM])}. The proved preset has "
            f"{_exponent(data[PROVED])}, which must tend to 0.8 or less. The self-scaling preset has "
            f"{_exponent(data[DEFAULT])}; no bound covers it. An interval covers {INTERVAL_COVERS}."
        ],
        [Table(f"Fits over T = {horizons[0]:,} to {horizons[-1]:,}, with {seeds} seeds.", header, rows)],
        [Picture("race-rates", rates.draw(data), "Each horizon is a fresh run. Bands span the seeds.")],
        data,
    )


def _exponent(rate: dict[str, Any]) -> str:
    return f"{rate['exponent']:.3f} (last local slope {rate['local_slopes'][-1]:.3f})"


def section(data: dict[str, Any]) -> Section:
    """From ``race``."""
    heats = {name: heat["entrants"] for name, heat in data["heats"].items()}
    stages = ", then ".join(f"{rounds:,}" for rounds, _ in data["searches"])
    caption = f"T = {data['horizon']:,}; means of {data['seeds']} seeds, with 95% intervals."
    outside = sum(entrant["infeasible_inputs"] for entrants in heats.values() for entrant in entrants.values())
    return Section(
        "race",
        "The race",
        [
            "Each tuned algorithm had all its steps searched for each scenario, on seeds apart from those shown, at "
            f"T = {stages}. At each of these the search was widened until that gained under {data['until']:.0%} of the "
            "regret above the floor. The floor is the regret that no causal algorithm avoids, which is zero except on "
            f"the paper's scenario. {outside:,} inputs left the set.",
            _where_it_loses(heats),
            *_bad_seeds(heats),
        ],
        [_standings(heats, caption), _work(heats, data["horizon"])],
        [Picture("race", standings.draw(data["heats"]), f"The dotted line marks the self-scaling preset. {caption}")],
        data,
    )


def _where_it_loses(heats: dict[str, Any]) -> str:
    ratios = {name: ratio(entrants, DEFAULT, best_rival(entrants)) for name, entrants in heats.items()}
    wins = [name for name, (_, _, high) in ratios.items() if high < 1]
    losses = [f"{name} ({mean:.3g} times the regret)" for name, (mean, low, _) in ratios.items() if low > 1]
    return (
        f"Against the best tuned bandit rival of each scenario, the untuned self-scaling preset wins {_on(wins)}. "
        f"It loses {_on(losses)}."
    )


def _bad_seeds(heats: dict[str, Any]) -> list[str]:
    found = ", ".join(f"{named(label)} on {name}" for name, entrants in heats.items() for label in erratic(entrants))
    warning = (
        f"Some seed had over ten times the median regret for: {found}. Tuning can end at the edge of stability, and "
        "such a mean flatters the others, so the last column sets median seeds against each other."
    )
    return [warning] if found else []


def _on(scenarios: list[str]) -> str:
    return "on " + ", ".join(scenarios) if scenarios else "nowhere"


def _standings(heats: dict[str, Any], caption: str) -> Table:
    def shown(entrants: dict[str, Any], label: str, other: str) -> str:
        return "{:.3g} ({:.3g} to {:.3g})".format(*ratio(entrants, label, other))

    rows = [
        [
            name,
            float(np.mean(entrants[DEFAULT]["excess"])),
            f"{ratio(entrants, THEOREM, DEFAULT)[0]:,.1f}",
            best_rival(entrants),
            shown(entrants, DEFAULT, best_rival(entrants)),
            median_ratio(entrants),
        ]
        for name, entrants in heats.items()
    ]
    header = ["scenario", "self-scaling", "the paper's over it", "best tuned bandit rival", "it over rival", "medians"]
    return Table(f"Regret above the floor for an agent and round, and its ratios. {caption}", header, rows)


def _work(heats: dict[str, Any], horizon: int) -> Table:
    def spent(label: str, count: str) -> str:
        amounts = [entrants[label][count] / horizon for entrants in heats.values()]
        return " to ".join(dict.fromkeys(f"{amount:.2g}" for amount in (min(amounts), max(amounts))))

    counts = ("oracle_calls", "projections", "numbers_sent")
    rows = [[named(label), *(spent(label, count) for count in counts)] for label in next(iter(heats.values()))]
    header = ["algorithm", "linear oracle calls", "projections", "numbers sent to a neighbour"]
    return Table("What an agent spends in a round, from the least to the most over the scenarios.", header, rows)
