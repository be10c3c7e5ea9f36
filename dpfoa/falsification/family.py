"""The problems that are searched: convex, with slopes and a diameter of order 1, on a connected network.

A problem is a few choices from short lists, and is defined at every horizon, so one scenario file states it whole.
"""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from dpfoa.files.scenario.load import parse_scenario
from dpfoa.problem.scenario import Scenario

CHOICES: dict[str, tuple[Any, ...]] = {
    "agents": (1, 2, 3, 6),
    "inputs": (1, 2, 3),
    "noise": (0, 0.1, 0.5),
    "dissent": (0, 0.2, 0.5, 0.8),
    "motion": ("none", "switch", "wave"),
    "shape": ("slope", "bowl", "kink"),
    "fade": (0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5),
    "size": (1, 0.5, 0.2, 0.1),
    "domain": ("box", "ball"),
    "graph": ("path", "star"),
    "leaders": ("one", "half"),
    "direction": ("even", "uneven"),
    "sign": (1, -1),
    "reach": (0, 0.2, 0.5, 0.8, 1, 1.5),
    "lean": (0, -0.6, -0.3, -0.1, 0.1, 0.3, 0.6),
    "at": (0.5, 0.1, 0.25, 0.75, 0.9),
    "power": (1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.25, 0),
    "frequency": (3, 5, 8, 12, 20),
}
"""The values of each field, the simplest first. A witness is simplified in the order of the fields."""

_CHANCES = {"fade": 0.3, "size": 0.3, "noise": 0.7, "lean": 0.5, "at": 0.5}
"""How often these fields are drawn, and not left at their simplest. Most faults cost the most at full size."""

_DIRECTIONS = {"even": ([1], [0.7, 0.7], [0.6, 0.6, 0.6]), "uneven": ([1], [0.3, -1], [0.1, -0.3, 1])}


class Problem(NamedTuple):
    """One problem of the family. The defaults are the simplest: one agent, and the cost u on [-1, 1]."""

    agents: int = 1
    inputs: int = 1
    noise: float = 0  # the deviation of each measured cost
    dissent: float = 0  # how hard the others pull against the leaders, as a share of the leaders' pull
    motion: str = "none"  # of the slope, or of the bowl's target
    shape: str = "slope"
    fade: float = 0  # the costs are multiplied by size x T^-fade
    size: float = 1
    domain: str = "box"
    graph: str = "path"
    leaders: str = "one"  # the first agents, who have the cost as it is described
    direction: str = "even"
    sign: int = 1
    reach: float = 0  # how far from the start the bowl's target or the kink lies; 1 is the boundary
    lean: float = 0  # what the motion swings around: it goes from lean + (1 - |lean|) to lean - (1 - |lean|)
    at: float = 0.5  # the share of the horizon before a switch
    power: float = 1  # a wave is cos(frequency t / T^power)
    frequency: float = 3

    def plain(self) -> "Problem":
        """The same problem, with the default in each field that has no effect."""
        unused = {
            "dissent": self.agents == 1,
            "graph": self.agents < 3,
            "leaders": self.agents < 6 or not self.dissent,
            "domain": self.inputs == 1 or self.shape == "kink",  # for which only a box has a closed form
            "direction": self.inputs == 1,
            "reach": self.shape == "slope",
        }
        motion = "none" if self.shape == "kink" or (self.shape == "bowl" and not self.reach) else self.motion
        unused |= {"motion": motion == "none", "lean": motion == "none", "at": motion != "switch"}
        unused |= {"power": motion != "wave", "frequency": motion != "wave"}
        return self._replace(**{name: self._field_defaults[name] for name in unused if unused[name]})

    def neighbours(self) -> Iterator["Problem"]:
        """The problems that differ in one choice: by one step, if the choice is a number."""
        for name, values in CHOICES.items():
            near = values
            if not isinstance(values[0], str):
                place = sorted(values).index(getattr(self, name))
                near = tuple(sorted(values)[max(place - 1, 0) : place + 2])
            yield from (other for value in near if (other := self._replace(**{name: value}).plain()) != self)

    def scenario(self, horizon: int | None = None) -> Scenario:
        """What its file states."""
        return parse_scenario(self.toml()).over(horizon)

    def toml(self) -> str:
        """Its scenario file."""
        ball = {"kind": "l2-ball", "radius": 1}
        domain = (ball if self.domain == "ball" else {"kind": "box", "lower": -1, "upper": 1}) | {"dim": self.inputs}
        costs = self._costs()
        tables: list[tuple[str, Any]] = [
            ("[network]", {"graph": self.graph, "agents": self.agents}),
            ("[domain]", domain),
            ("[measurement]", {"timing": "steady"} | ({"cost_noise": self.noise} if self.noise else {})),
            *(("[cost]" if len(costs) == 1 else "[[cost]]", cost) for cost in costs),
        ]
        return "\n".join(toml_table(*table) for table in tables)

    def sentence(self) -> str:
        """What it is, in words."""
        team = f"{self.agents} agents on a {self.graph} choose" if self.agents > 1 else "One agent chooses"
        sets = {"box": f"[-1, 1]^{self.inputs}".removesuffix("^1"), "ball": f"the unit ball of R^{self.inputs}"}
        cost = {"slope": "<c, u>", "bowl": "|u - c|^2 / 4", "kink": "|u - c|_1"}[self.shape]
        high, low = (_point(self._vector(self.lean + side * (1 - abs(self.lean)))) for side in (1, -1))
        path = {
            "none": f"is {high}",
            "switch": f"switches from {high} to {low} at {self.at} T",
            "wave": f"swings between {high} and {low} like cos({self.frequency} t / T**{self.power})",
        }[self.motion]
        factor = "" if self._weight(1) == 1 else f"{self._weight(1)} times "
        text = f"{team} u in {sets[self.domain]}. The cost is {factor}{cost}, where c {path}."
        if self.dissent:
            holders = "the first agent" if self._leaders == 1 else f"the first {self._leaders} agents"
            text += f" That is for {holders}: the rest pull the other way, in all {self.dissent} times as hard."
        return text + (f" Readings have noise of deviation {self.noise}." if self.noise else "")

    @property
    def _leaders(self) -> int:
        return self.agents // 2 if self.leaders == "half" else 1

    def _costs(self) -> list[dict[str, Any]]:
        """One for all agents, or one for each."""
        leading = self._cost(self.shape, 1, 1)
        if not self.dissent:
            return [leading]
        others = self.agents - self._leaders
        opposed = self._cost("bowl" if self.shape == "bowl" else "slope", -1, self.dissent * self._leaders / others)
        return [leading] * self._leaders + [opposed] * others

    def _cost(self, shape: str, side: int, share: float) -> dict[str, Any]:
        weight = {} if self._weight(share) == 1 else {"weight": self._weight(share)}
        if shape == "kink":
            return {"kind": "absolute", "point": self._vector(side)} | weight
        if shape == "bowl":
            return {"kind": "tracking", "input_weight": 0, "output_weight": 0.25, "target": self._signal(side)} | weight
        if self.shape == "kink":  # kinks cannot lie apart, so the others have a slope
            return {"kind": "linear", "slope": self._replace(shape="slope")._vector(1)} | weight
        return {"kind": "linear", "slope": self._signal(side)} | weight

    def _signal(self, side: int) -> Any:
        centre, swing = side * self.lean, side * (1 - abs(self.lean))
        if self.motion == "switch":
            before, after = self._vector(centre + swing), self._vector(centre - swing)
            return {"kind": "switch", "before": before, "after": after, "at": self.at}
        if self.motion == "wave":
            wave = {"kind": "wave", "amplitude": self._vector(swing), "frequency": self.frequency, "power": self.power}
            return wave | ({"centre": self._vector(centre)} if centre else {})
        return self._vector(side)

    def _vector(self, factor: float) -> list[float]:
        length = self.sign * factor * (1 if self.shape == "slope" else self.reach)
        return [_round(length * entry) for entry in _DIRECTIONS[self.direction][self.inputs - 1]]

    def _weight(self, share: float) -> float | str:
        size = _round(self.size * share)
        return f"{size} * T**-{self.fade}".removeprefix("1 * ") if self.fade else size


def drawn(generator: np.random.Generator) -> Problem:
    """A random problem."""
    picks = {
        name: values[generator.integers(len(values))]
        for name, values in CHOICES.items()
        if generator.random() < _CHANCES.get(name, 1)
    }
    return Problem(**picks).plain()


def toml_table(heading: str, table: dict[str, Any]) -> str:
    """A table of numbers, words, lists and inline tables."""
    return "".join([f"{heading}\n", *(f"{key} = {_toml(value)}\n" for key, value in table.items())])


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value)


def _round(value: float) -> float:
    """Without the rounding error of a product, and a whole number as one."""
    return int(rounded) if (rounded := round(float(value), 6)).is_integer() else rounded


def _point(entries: list[float]) -> str:
    return str(entries[0] if len(entries) == 1 else tuple(entries))
