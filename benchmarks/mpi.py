"""Print the time a round in one process and on MPI ranks, as plants get costlier: mpiexec -n 2 python benchmarks/mpi.py

A second table gives what few messages save. Times are by the wall clock, since waiting is what MPI costs, so the
machine must be otherwise idle.
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

import dpfoa
import dpfoa.mpi
from dpfoa.mpi.ranks import world


def working_plant(seconds: float) -> Callable[[np.ndarray], np.ndarray]:
    """A plant that computes for this much CPU time at each call."""

    def respond(u: np.ndarray) -> np.ndarray:
        end = seconds and time.thread_time() + seconds
        while end and time.thread_time() < end:
            pass
        return u[:1]

    return respond


def microseconds_a_round(run: Callable[..., object], scenario: dpfoa.Scenario) -> float:
    """The best of three runs, of which the first may compile."""
    times = []
    for _ in range(3):
        started = time.perf_counter()
        run(scenario, optimum="certified")
        times.append(time.perf_counter() - started)
    return min(times) / scenario.horizon * 1e6


def seconds_on_ranks(scenario: dpfoa.Scenario, messages: str) -> tuple[float, dpfoa.Result | None]:
    """The wall time of one run of the guaranteed preset, after a short one that may compile."""
    method = dpfoa.Method("anti-windup", preset="guaranteed", path_length=2, messages=messages)
    dpfoa.mpi.run(scenario, method, horizon=100, optimum="certified")
    started = time.perf_counter()
    result = dpfoa.mpi.run(scenario, method, optimum="certified")
    return time.perf_counter() - started, result


def few_messages(horizon: int) -> None:
    """On `switch`. With a linear plant the rounds between exchanges run compiled; a Python plant shows what skipping
    the exchanges saves by itself."""
    switch, leads = dpfoa.builtin_scenario("switch").over(horizon), dpfoa.mpi.rank() == 0
    cases = {"Linear": switch, "Python": replace(switch, plants=working_plant(0), horizon=max(1, horizon // 100))}
    if leads:
        print("| Plants | Rounds | Every round, s | Few messages, s | Exchanges | Speed-up |")
        print("|---|--:|--:|--:|--:|--:|")
    for name, scenario in cases.items():
        (every, _), (few, result) = (seconds_on_ranks(scenario, messages) for messages in ("every-round", "few"))
        if result is not None:
            times = f"{every:.1f} | {few:.1f} | {result.exchanges:,} | {every / few:.2f}"
            print(f"| {name} | {scenario.horizon:,} | {times} |", flush=True)


def costly_plants() -> None:
    paper, leads = dpfoa.builtin_scenario("paper"), dpfoa.mpi.rank() == 0
    cases = {"Linear, compiled, with regret": paper.over(50_000)}
    for cost, horizon in ((0, 10_000), (1e-5, 5000), (1e-4, 500), (1e-3, 100)):
        cases[f"Python, {cost * 1e6:,g} µs of work a call"] = replace(
            paper, plants=working_plant(cost), horizon=horizon
        )
    if leads:
        print(f"| Plants | One process, µs a round | {world().size} ranks, µs a round | Speed-up |\n|---|--:|--:|--:|")
    for name, scenario in cases.items():
        with dpfoa.mpi.job():  # at whose end the other ranks sleep until rank 0 is done
            alone = microseconds_a_round(dpfoa.run, scenario) if leads else 0.0
        spread = microseconds_a_round(dpfoa.mpi.run, scenario)
        if leads:
            print(f"| {name} | {alone:,.1f} | {spread:,.1f} | {alone / spread:.2f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--few-messages", type=float, metavar="ROUNDS", help="print the second table instead")
    rounds = parser.parse_args().few_messages
    costly_plants() if rounds is None else few_messages(int(rounds))
