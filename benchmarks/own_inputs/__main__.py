"""python -m benchmarks.own_inputs [PART ...] prints the figures of docs/guides/own-inputs.md."""

import time

import click
import numpy as np
from scipy.stats import gmean

from benchmarks.own_inputs import players
from benchmarks.own_inputs.plants import PLANTS

SEEDS, HORIZONS = (0, 1, 2), (300, 3000)
PLAYERS = {
    "`OwnInputs`, untuned": players.own_inputs,
    "Relayed differences, tuned": players.relayed_differences,
    "One controller with a hub": players.with_a_hub,
}
TIMED_ROUNDS = 1000


def report_excess() -> None:
    """The median over the seeds."""
    print(f"| Excess cost | T | {' | '.join(PLANTS)} | Geometric mean |\n|---|{'--:|' * (len(PLANTS) + 2)}")
    for horizon in HORIZONS:
        for name, player in PLAYERS.items():
            runs = [players.excess(plant, player(plant, SEEDS, horizon), SEEDS, horizon) for plant in PLANTS.values()]
            medians = np.median(runs, axis=1)
            cells = " | ".join(f"{score:#.2g}" for score in (*medians, gmean(medians)))
            print(f"| {name} | {horizon:,} | {cells} |", flush=True)


def report_work() -> None:
    """Process time in ask and tell, taking turns round by round. One agent is charged for the whole relay."""
    print("| Plant | Delay | Messages a round | An agent's ms a round | Over one controller's |\n|---|--:|--:|--:|--:|")
    for name, plant in PLANTS.items():
        team, alone, seconds = players.team(plant, 0), players.central(plant, [0]), np.zeros((TIMED_ROUNDS, 2))
        for t, noise in enumerate(np.random.default_rng(0).normal(0, plant.noise, (TIMED_ROUNDS, plant.agents))):
            for column, controller in enumerate((team, alone)):
                began = time.process_time()
                inputs = controller.ask()
                asked = time.process_time()
                readings = plant.costs(np.concatenate(inputs)) + noise
                told = readings if controller is team else readings.mean()
                measured = time.process_time()
                controller.tell(told)
                seconds[t, column] = time.process_time() - measured + asked - began
        ours, theirs = seconds[100:].mean(axis=0)  # after the compiled code is loaded, and the first readings have come
        print(f"| {name} | {team.delay} | {team.messages // TIMED_ROUNDS} | {1000 * ours:.2f} | {ours / theirs:.2f} |")


PARTS = {"excess": report_excess, "work": report_work}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def main(parts: tuple[str, ...]) -> None:
    """Measure dpfoa.OwnInputs: these PARTS, or all."""
    for part in parts or PARTS:
        print(f"\n## {part}\n")
        PARTS[part]()


if __name__ == "__main__":
    main()
