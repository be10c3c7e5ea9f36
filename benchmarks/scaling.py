"""Start-up time, memory against the horizon, and time against the number of agents."""

import os
import subprocess
import sys
import time
import warnings
from dataclasses import replace

import dpfoa


def measure(*arguments: str) -> tuple[float, float]:
    """The seconds and peak megabytes of one ``dpfoa`` command."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "dpfoa", *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return time.perf_counter() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main() -> None:
    measure("run", "paper", "--horizon", "2e4")  # compile
    print("| Command | Seconds | Peak MB |\n|---|---|---|")
    for line, repeats in (("--help", 3), ("run paper", 3), *((f"run paper --horizon 1e{k}", 1) for k in (6, 7))):
        seconds, megabytes = min(measure(*line.split()) for _ in range(repeats))
        print(f"| `dpfoa {line}` | {seconds:.2f} | {megabytes:.0f} |")

    paper, times = dpfoa.builtin_scenario("paper"), {}
    dpfoa.run(paper, horizon=20_000)
    for agents in (10, 100, 1000, 10_000):
        ring = replace(paper, network=dpfoa.Network.from_graph(dpfoa.named_graph("ring", agents)))
        horizon, started = max(10_000, 2 * 10**7 // agents), time.perf_counter()
        dpfoa.run(ring, horizon=horizon, optimum="certified")
        times[agents] = 1e9 * (time.perf_counter() - started) / (horizon * agents)
    print("\n| Agents on a ring | ns an agent and round | Over that of 10 agents |\n|---|---|---|")
    for agents, nanos in times.items():
        print(f"| {agents:,} | {nanos:.0f} | {nanos / times[10]:.2f} |")
    print()


if __name__ == "__main__":
    warnings.simplefilter("ignore", dpfoa.WorseThanIdleWarning)
    main()
