"""Every method's scores on a problem. The peers' are slow to get, so they are kept under build/."""

import hashlib
import inspect
import json
import warnings
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from scipy.stats import gmean

import dpfoa
from benchmarks.plants import peers
from benchmarks.plants.problem import HORIZONS, Problem, play, scores
from dpfoa.problem.network.graphs import named_graph
from dpfoa.validation.arguments import Floats

PEER_SEEDS = range(5)
SEEDS = range(20)
_STORE = Path(__file__).parents[2] / "build" / "plants"


def build(algorithm: str, problem: Problem, seeds: range, **options: Any) -> dpfoa.Controller:
    """The controller gets the set in the plant's own units and the start, and no horizon."""
    domain = dpfoa.Simplex(problem.inputs) if problem.simplex else dpfoa.Box(problem.lower, problem.upper)
    network = (
        dpfoa.Network.from_graph(named_graph("ring", problem.agents)) if problem.agents > 1 else dpfoa.Network([[1]])
    )
    return dpfoa.Method(algorithm).controller(domain, network, seed=list(seeds), start=problem.start, **options)


def our_scores(algorithm: str, problem: Problem, seeds: range = SEEDS, horizons: tuple[int, ...] = HORIZONS) -> Floats:
    """(horizons, seeds)."""
    inputs = play(problem, build(algorithm, problem, seeds), seeds, max(horizons), problem.agents)
    return scores(problem, inputs)[np.array(horizons) - 1]


def peer_scores(peer: str, name: str, problem: Problem) -> Floats:
    """(horizons, seeds). An edit to the problem's file, the peers or the score, or a new package, runs it again."""
    sources = [Path(inspect.getfile(each)).read_text() for each in (type(problem), Problem, peers)]
    key = json.dumps([peer, name, list(PEER_SEEDS), sources, version(peers.PEERS[peer][1]), version("numpy")])
    path = _STORE / f"{hashlib.sha256(key.encode()).hexdigest()[:20]}.json"
    if not path.exists():
        runs = HORIZONS if peer in peers.TOLD_THE_HORIZON else [max(HORIZONS)]
        seeds = PEER_SEEDS if np.any(problem.noise) or peer in peers.RANDOM else PEER_SEEDS[:1]
        with warnings.catch_warnings(action="ignore"):
            curves = [scores(problem, peers.applied(peer, problem, seeds, rounds)) for rounds in runs]
        found = [next(curve for curve in curves if len(curve) >= horizon)[horizon - 1].tolist() for horizon in HORIZONS]
        _STORE.mkdir(parents=True, exist_ok=True)
        path.with_suffix(".part").write_text(json.dumps(found))
        path.with_suffix(".part").replace(path)
    return np.array(json.loads(path.read_text()))


def report(group: str) -> None:
    """A row for each problem of a module. A method's score is its median seed's, and a ratio is to the best peer's."""
    columns = " | ".join(f"T = {horizon:,}: score | Best peer | Ratio" for horizon in HORIZONS)
    print(f"| Problem | Inputs | {columns} | Worst seed's scores |\n|---|--:|{'--:|---|--:|' * len(HORIZONS)}--:|")
    ratios: dict[str, list[Floats]] = {"Model descent": [], "Anti-windup, self-scaling": []}
    for name, problem in import_module(f"benchmarks.plants.{group}").PROBLEMS.items():
        theirs = np.array([np.median(peer_scores(peer, name, problem), axis=1) for peer in peers.PEERS])
        seeds, best = our_scores("model-descent", problem), theirs.min(axis=0)
        ours, winners = np.median(seeds, axis=1), np.array(list(peers.PEERS))[theirs.argmin(axis=0)]
        ratios["Model descent"].append(ours / best)
        ratios["Anti-windup, self-scaling"].append(np.median(our_scores("anti-windup", problem), axis=1) / best)
        cells = " | ".join(map("{:.2g} | {} | {:.2f}".format, ours, winners, ours / best))
        worst = ", ".join(f"{score:.2g}" for score in seeds.max(axis=1))
        print(f"| `{name}` | {problem.inputs} | {cells} | {worst} |", flush=True)
    for label, found in ratios.items():
        print(f"\n{label}: the ratios' geometric means are {gmean(found).round(3)}, and the largest", end=" ")
        print(np.max(found, axis=0).round(2))
