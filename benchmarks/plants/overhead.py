"""What model descent itself costs: time for a measurement beside COBYQA's, and memory against the run's length."""

import time
import tracemalloc

import numpy as np
from scipy.optimize import minimize

import dpfoa
from dpfoa.validation.arguments import Floats

ROUNDS = 300
PASSES = 3


def cost(u: Floats) -> float:
    """It takes a few microseconds, which count against both methods."""
    return float(np.cosh(4 * u - np.linspace(0.5, 3, len(u))).sum())


def model_descent(inputs: int, rounds: int) -> int:
    controller = dpfoa.ModelDescent(dpfoa.Box(np.zeros(inputs), np.ones(inputs)), dpfoa.Network([[1.0]]))
    for _ in range(rounds):
        controller.tell(cost(controller.ask()[0]))
    return rounds


def cobyqa(inputs: int, rounds: int) -> int:
    bounds = [(0, 1)] * inputs
    return minimize(cost, np.full(inputs, 0.5), method="COBYQA", bounds=bounds, options={"maxfev": rounds}).nfev


def report() -> None:
    """Process time, set-up included; medians of passes that take turns."""
    model_descent(2, 5)  # loads the compiled code
    jobs = [(cobyqa, 10), *((model_descent, inputs) for inputs in (2, 10, 24, 25, 200))]
    times = np.empty((PASSES, len(jobs)))
    for turn, job in np.ndindex(times.shape):
        method, inputs = jobs[job]
        began = time.process_time()
        measurements = method(inputs, ROUNDS)
        times[turn, job] = (time.process_time() - began) / measurements
    print("| Method | Inputs | ms a measurement | Over COBYQA's at 10 |\n|---|--:|--:|--:|")
    for (method, inputs), seconds in zip(jobs, times.T, strict=True):
        ratio = np.median(seconds / times[:, 0])
        print(f"| {method.__name__} | {inputs} | {1000 * np.median(seconds):.2f} | {ratio:.3f} |")
    print("\n| Rounds at 10 inputs | Peak kB allocated |\n|--:|--:|")
    for rounds in (300, 3000, 30_000):
        tracemalloc.start()  # it sees NumPy's arrays; the compiled code keeps none of its own
        model_descent(10, rounds)
        print(f"| {rounds:,} | {tracemalloc.get_traced_memory()[1] / 1000:,.0f} |")
        tracemalloc.stop()
