"""Runs of the library, written out for Coq to repeat with its own round, step sizes and oracles."""

import re
from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import numpy as np

import dpfoa

ROUNDS, AGENTS, GUESS = 60, 4, 0.25
_PRESET = "with_preset o double_functions c T {order} guess (inradius domain) {rho}"
_DOMAINS = {
    "a box": (dpfoa.Box([-1, 0], [1, 3]), "box [(-1, 1); (0, 3)]"),
    "an l1 ball": (dpfoa.L1Ball(dim=3, radius=2.0), "l1_ball 3 2"),
}


@dataclass(frozen=True)
class _Method:
    """A controller's arguments, and Coq's terms for its steps and for the rounds between its exchanges."""

    steps: str
    options: dict[str, Any] = field(default_factory=dict)
    block: str = "1"


_METHODS = {
    "Algorithm 1": _Method("with_theorem_steps o double_functions c T"),
    "the proved preset": _Method(_PRESET.format(order=4, rho=0.75), {"preset": "proved", "rho": 0.75}),
    "the guaranteed preset": _Method(_PRESET.format(order=3, rho=1), {"preset": "guaranteed"}),
    "the guaranteed preset with holds and few messages": _Method(
        _PRESET.format(order=3, rho=1),
        {"preset": "guaranteed", "hold": 3, "messages": "few"},
        "(block_length (pace o double_functions T 3 guess) T)",
    ),
}
RUNS = {f"{method} on {domain}": (method, domain) for method in _METHODS for domain in _DOMAINS}


def source() -> str:
    """Run the library, and return the Coq file that prints for how many rounds of each run it agrees."""
    return "From Dpfoa Require Import Replay.Compare.\n" + "".join(_run(*run) for run in RUNS.values())


def faults(output: str) -> list[str]:
    """Return the runs that Coq did not repeat, given what it printed for `source`."""
    counts = [int(count) for count in re.findall(r"= (\d+)%nat", output)]
    if len(counts) != len(RUNS):
        return [f"The replay did not run: {output}"]
    return [
        f"The library and Coq differ in round {count + 1} of {run}."
        for run, count in zip(RUNS, counts, strict=True)
        if count != ROUNDS
    ]


def _run(method_name: str, domain_name: str) -> str:
    method, (domain, coq_domain) = _METHODS[method_name], _DOMAINS[domain_name]
    network, hold = dpfoa.Network.from_graph(nx.path_graph(AGENTS)), method.options.get("hold", 1)
    controller: Any = (
        dpfoa.AntiWindupDPFOA(domain, network, ROUNDS * hold, path_length=GUESS, **method.options)
        if method.options
        else dpfoa.DPFOA(domain, network, ROUNDS)
    )
    start, trace = _term(controller.w), []
    for t in range(ROUNDS):
        for step in range(hold):
            u = controller.ask()
            if step == 0:
                v = _term(controller.pending.T)
            # Kinked, unequal among the agents, moving, and wrong until the hold is over.
            costs = np.abs(u - np.sign(ROUNDS / 2 - t)).sum(axis=1) * np.arange(1, AGENTS + 1) * (hold - step)
            controller.tell(costs)
        state = getattr(controller.state, "descent", controller.state)
        trace.append(f"Build_Recorded {v} {_term(costs)} {_term(np.ravel([u, state.w.T, state.d.T, state.a.T]))}")
    return (
        f"Eval vm_compute in let T := {ROUNDS}%nat in let guess := {GUESS} in let domain := {coq_domain} in\n"
        f"let c := network_of {_term(network.weights.toarray())} {start} in let o := doubles (dim c) in\n"
        f"agreeing_rounds ({method.steps}) domain {method.block} [{'; '.join(trace)}].\n"
    )


def _term(numbers: Any) -> str:
    return f"({float(numbers).hex()})" if np.ndim(numbers) == 0 else "[" + "; ".join(map(_term, numbers)) + "]"
