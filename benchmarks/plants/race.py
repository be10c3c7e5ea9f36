"""Model descent, untuned, on the race's eight scenarios at T = 1e4."""

import numpy as np

import dpfoa
from verify.experiments.race import SCENARIOS
from verify.experiments.seeds import with_interval

HORIZON = 10**4
UNTUNED = ("model-descent", "anti-windup")


def report() -> None:
    """Regret above the causal floor, over the best tuned rival's: the geometric mean over seeds, and its interval."""
    print("| Scenario | Best tuned rival |", " | ".join(f"{name} over it" for name in UNTUNED), "| Medians |")
    print("|---|---|---|---|--:|")
    for name in SCENARIOS:
        scenario = dpfoa.builtin_scenario(name).over(HORIZON)
        entrants, floor = dpfoa.race(scenario, untuned=UNTUNED).entrants, dpfoa.causal_floor(scenario)[-1]
        excess = {label: np.array(entrant.regrets) - floor for label, entrant in entrants.items()}
        rivals = [label for label in entrants if label not in UNTUNED]
        ratios = (np.exp(with_interval(np.log(excess[label] / excess[rivals[0]]))) for label in UNTUNED)
        cells = " | ".join("{:.2f} ({:.2f} to {:.2f})".format(*ratio) for ratio in ratios)
        # A rival tuned to the edge of stability may have a good median and a bad mean.
        medians = np.median(excess[UNTUNED[0]]) / min(np.median(excess[label]) for label in rivals)
        print(f"| `{name}` | `{rivals[0]}` | {cells} | {medians:.2f} |", flush=True)
