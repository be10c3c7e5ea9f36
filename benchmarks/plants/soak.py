"""Model descent over a long life: does it stay as good as it was, and does it get over every fault?

Each run draws its own noise, drift and faults. One fault comes at any age up to a tenth of the run, the first rounds
included. In half the runs another comes once in every tenth, at the same place. Drifts repeat in every tenth too, so
any two tenths after the first ask the same. After the last, the optimum jumps, to show a run that is stuck.
"""

from typing import NamedTuple

import networkx as nx
import numpy as np

import dpfoa
from dpfoa.validation.arguments import Floats

ROUNDS = 100_000
AFTER_THE_JUMP = 2000
LIMIT = 0.5
"""On the first input, whose target is beyond it."""

FAULTS = ("overload code", "garbage", "stuck", "spike", "missing", "limit out of reach")
LONGEST_FAULT = 200


class Setting(NamedTuple):
    runs: int
    agents: int = 1
    limit: bool = False
    context: bool = False
    delay: int = 0


SETTINGS = {
    "Alone": Setting(36),
    "Alone, with a limit, 2 rounds late": Setting(24, limit=True, delay=2),
    "Alone, with a context": Setting(16, context=True),
    "Ring of three": Setting(12, agents=3),
    "Ring of three, with a limit and a context": Setting(12, agents=3, limit=True, context=True),
}


class Outcome(NamedTuple):
    """A column for each run."""

    excess: Floats  # (10, runs): the mean cost above the optimum in each tenth
    off_limit: Floats  # how far the best input is from the limit at the end
    lost: Floats  # the share of the jump that the best input has not followed


class Plant:
    """A rounded cone on the unit square, for each run. The agents' costs differ by tilts that cancel in their sum."""

    def __init__(self, setting: Setting, rounds: int, seed: int) -> None:
        random, runs = np.random.default_rng(seed), setting.runs
        self.setting, self.rounds, self.random = setting, rounds, random
        self.noise = np.resize([0.0, 0.003, 0.03], runs)[:, None]
        self.drift = random.choice([0.0, 0.05], runs)[:, None]
        self.home = random.uniform([0.65, 0.2], [0.8, 0.4], (runs, 2))
        tilts = random.normal(0, 0.2, (runs, setting.agents, 2))
        self.tilts = tilts - tilts.mean(axis=1, keepdims=True)
        self.kinds = random.integers(len(FAULTS), size=(2, runs))
        longest = min(LONGEST_FAULT, rounds // 100)  # a tenth of a tenth, in a short run
        self.lengths = np.where(self.kinds == FAULTS.index("spike"), 1, random.integers(2, longest, (2, runs)))
        self.first = np.exp(random.uniform(0, np.log(rounds / 20), runs)).astype(int) - 1
        self.again = np.where(random.random(runs) < 0.5, random.integers(rounds // 20, size=runs), rounds)
        self.last = np.zeros((2, runs))

    def target(self, t: int, load: Floats) -> Floats:
        """(runs, 2): where the cost is least, without the limit."""
        angle = 2 * np.pi * 20 * t / self.rounds
        target = self.home + self.drift * [np.sin(angle), np.cos(angle)]
        target[:, 1] += 0.1 * (load - 0.5) + 0.4 * (t >= self.rounds)
        return target

    def optimum(self, target: Floats) -> Floats:
        return np.minimum(target, [LIMIT, 1]) if self.setting.limit else target

    def readings(self, t: int, u: Floats, cost: Floats) -> Floats:
        """(2, runs, agents): the cost and the limit as read, NaN if missing. Faults strike each run's first agent."""
        read = np.array([cost + (self.tilts * u).sum(axis=2), u[..., 0] - LIMIT])
        read += self.noise * self.random.standard_normal(read.shape)
        since = np.array([t - self.first, (t % (self.rounds // 10) if t < self.rounds else -1) - self.again])
        for which, run in zip(*np.nonzero((since >= 0) & (since < self.lengths)), strict=True):
            read[:, run, 0] = self._spoil(FAULTS[self.kinds[which, run]], read[:, run, 0], self.last[:, run])
        self.last = np.nan_to_num(read[..., 0])
        return read

    def _spoil(self, fault: str, read: Floats, last: Floats) -> Floats:
        return {
            "overload code": np.full(2, 9.9e37),
            "garbage": 1e12 * self.random.normal(1, 0.01, 2),
            "stuck": last,
            "spike": read + 100,
            "missing": read * np.nan,
            "limit out of reach": read + np.array([0.0, 1.0]),
        }[fault]


def cone(offset: Floats) -> Floats:
    return np.sqrt(0.1 + (offset * offset).sum(axis=-1))


def soak(setting: Setting, rounds: int = ROUNDS, seed: int = 0, kind: type = dpfoa.ModelDescent) -> Outcome:
    plant, runs, agents = Plant(setting, rounds, seed), setting.runs, setting.agents
    controller = kind(
        dpfoa.Box([0, 0], [1, 1]),
        dpfoa.Network.from_graph(nx.cycle_graph(agents)) if agents > 1 else dpfoa.Network([[1.0]]),
        seed=range(seed * runs, (seed + 1) * runs),
        start=[0.2, 0.8],
        context=dpfoa.Box(0, 1) if setting.context else None,
        delay=setting.delay,
    )
    excess, on_the_way = np.zeros((11, runs)), []
    for t in range(rounds + AFTER_THE_JUMP):
        load = plant.random.random(runs) if setting.context else np.full(runs, 0.5)
        u = controller.ask(load.repeat(agents)[:, None] if setting.context else None).reshape(runs, agents, 2)
        target = plant.target(t, load)
        cost = cone(u - target[:, None])
        beyond = np.maximum(u[..., 0] - LIMIT, 0) * setting.limit  # charged at the cone's steepest slope
        excess[min(10 * t // rounds, 10)] += (cost + beyond).mean(axis=1) - cone(plant.optimum(target) - target)
        on_the_way = [*on_the_way, plant.readings(t, u, cost).reshape(2, -1)][-1 - setting.delay :]
        costs, limits = on_the_way[0]
        controller.tell(costs, constraints=limits[:, None] if setting.limit else None, missing=np.isnan(costs))
    errors = controller.best.reshape(runs, agents, 2) - plant.optimum(plant.target(t, np.full(runs, 0.5)))[:, None]
    off_limit, lost = (
        np.abs(errors[..., 0]).max(axis=1) * setting.limit,
        np.linalg.norm(errors, axis=2).max(axis=1) / 0.4,
    )
    return Outcome(excess[:10] / (rounds // 10), off_limit, lost)


def report() -> None:
    print("| Setting | Runs | Excess cost, second tenth | Last tenth | Ratio | Median run's ratio |", end="")
    print(" Farthest from the limit | Most of the jump not followed |\n|---|" + "--:|" * 7)
    for seed, (name, setting) in enumerate(SETTINGS.items()):
        excess, off_limit, lost = soak(setting, seed=seed)
        young, old = excess[1], excess[-1]
        print(
            f"| {name} | {setting.runs} | {young.mean():.2g} | {old.mean():.2g} | {old.mean() / young.mean():.2f} |",
            f"{np.median(old / young):.2f} | {off_limit.max():.3f} | {lost.max():.0%} |",
            flush=True,
        )
