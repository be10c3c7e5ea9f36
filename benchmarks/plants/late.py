"""What it costs model descent when its readings come three rounds late, and a tenth of them never."""

from importlib import import_module

import numpy as np
from scipy.stats import gmean

from benchmarks.plants.problem import HORIZONS, Problem, normals, scores
from benchmarks.plants.scoring import SEEDS, build, our_scores
from dpfoa.validation.arguments import Floats

DELAY = 3
MISSING = 0.1


def late_scores(problem: Problem, seeds: range = SEEDS) -> Floats:
    """(horizons, seeds), with the same noise as ``our_scores``."""
    controller, random = build("model-descent", problem, seeds, delay=DELAY), np.random.default_rng(0)
    u, memory, readings = np.empty((max(HORIZONS), len(seeds), problem.agents, problem.inputs)), {}, []
    for t, normal in enumerate(normals(problem, seeds, len(u))):
        u[t] = controller.ask().reshape(u.shape[1:])
        readings.append(problem.measure(t, u[t], normal, memory).ravel())
        controller.tell(readings[max(t - DELAY, 0)], missing=random.random(controller.lanes) < MISSING)
    return scores(problem, u)[np.array(HORIZONS) - 1]


def report() -> None:
    """The median seed's score over that with every reading on time: geometric means, and the worst problem."""
    print("| Problems |", " | ".join(f"T = {horizon:,}" for horizon in HORIZONS), "| Worst at the end |")
    print("|---|" + "--:|" * len(HORIZONS) + "---|")
    for group in ("unseen", "eleven", "weaknesses"):
        ratios = {
            name: np.median(late_scores(problem), axis=1) / np.median(our_scores("model-descent", problem), axis=1)
            for name, problem in import_module(f"benchmarks.plants.{group}").PROBLEMS.items()
        }
        worst = max(ratios, key=lambda name: ratios[name][-1])
        means = " | ".join(f"{mean:.2f}" for mean in gmean(list(ratios.values())))
        print(f"| {group} | {means} | `{worst}`, {ratios[worst][-1]:.2f} |", flush=True)
