"""The costs that run compiled and whose optimum is found exactly."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.problem.costs.base import Cost
from dpfoa.problem.costs.terms import BuiltinTerms
from dpfoa.problem.signals import Signal, as_signal
from dpfoa.streams import Purpose, generator
from dpfoa.validation.arguments import Floats, array, choice, number

if TYPE_CHECKING:
    from dpfoa.problem.scenario import Scenario

_NOTHING = BuiltinTerms(*np.empty((4, 0, 0)), *np.empty((3, 0)))


class BuiltinCost(Cost):
    """A cost whose blocks are ``BuiltinTerms``."""

    offers_gradients = True

    def expected(self) -> "BuiltinCost":
        """The cost with each redrawn weight at its mean. One that has none returns itself."""
        return self

    @abstractmethod
    def blocks(self, scenario: "Scenario", agents: Sequence[int]) -> Iterator[BuiltinTerms]: ...


class TrackingCost(BuiltinCost):
    """The cost (42): input_weight |u|^2 + output_weight |y - target|^2.

    Args:
        input_weight: a number, or ``"uniform"`` for one redrawn on (0, 1) for each agent and round.
        output_weight: likewise.
        target: a vector, a signal such as ``Switch``, or ``"paper"`` for the moving target of Section IV.
    """

    def __init__(
        self, input_weight: float | str = 0.0, output_weight: float | str = 1.0, target: Signal | ArrayLike = 0.0
    ) -> None:
        self.input_weight, self.output_weight = (
            choice(name, weight, ["uniform"]) if isinstance(weight, str) else number(name, weight, zero=True)
            for name, weight in (("input_weight", input_weight), ("output_weight", output_weight))
        )
        self.target = as_signal("target", target)

    def expected(self) -> "TrackingCost":
        if "uniform" not in (self.input_weight, self.output_weight):
            return self
        a, b = (0.5 if weight == "uniform" else weight for weight in (self.input_weight, self.output_weight))
        return TrackingCost(a, b, self.target)

    def check(self, scenario: "Scenario") -> None:
        if self.target.width not in (1, scenario.outputs):
            raise InputError(f"target has {self.target.width} entries, but the plants have {scenario.outputs} outputs")

    def blocks(self, scenario: "Scenario", agents: Sequence[int]) -> Iterator[BuiltinTerms]:
        all_a = _weights(self.input_weight, Purpose.INPUT_WEIGHT, scenario, agents)
        all_b = _weights(self.output_weight, Purpose.OUTPUT_WEIGHT, scenario, agents)
        for a, b, target in zip(all_a, all_b, self.target.blocks(scenario.spans(), scenario.horizon), strict=True):
            yield _NOTHING._replace(a=a, b=b, target=np.broadcast_to(target, (scenario.outputs, a.shape[1])).copy())


class LinearCost(BuiltinCost):
    """<slope, u> + <output_slope, y>.

    Args:
        slope: a vector, or a signal such as ``Switch``.
        output_slope: a vector; by default the cost ignores y.
    """

    def __init__(self, slope: Signal | ArrayLike, output_slope: ArrayLike | None = None) -> None:
        self.slope = as_signal("slope", slope)
        self.output_slope = None if output_slope is None else array("output_slope", output_slope, (None,))

    def check(self, scenario: "Scenario") -> None:
        _require_one_an_input("slope", self.slope.width, scenario)
        if self.output_slope is not None:
            array("output_slope", self.output_slope, (scenario.outputs,))

    def blocks(self, scenario: "Scenario", agents: Sequence[int]) -> Iterator[BuiltinTerms]:
        constant = _NOTHING if self.output_slope is None else _NOTHING._replace(output_slope=self.output_slope)
        for slope in self.slope.blocks(scenario.spans(), scenario.horizon):
            yield constant._replace(slope=slope.copy())


class AbsoluteCost(BuiltinCost):
    """|u - point|_1, which is not smooth at its minimum.

    Args:
        point: where the cost is least.
    """

    def __init__(self, point: ArrayLike) -> None:
        self.point = array("point", point, (None,))

    def check(self, scenario: "Scenario") -> None:
        _require_one_an_input("point", len(self.point), scenario)

    def blocks(self, scenario: "Scenario", agents: Sequence[int]) -> Iterator[BuiltinTerms]:
        return (_NOTHING._replace(kink=self.point, kink_weight=np.ones(1)) for _ in scenario.spans())


def _require_one_an_input(name: str, entries: int, scenario: "Scenario") -> None:
    if entries != scenario.domain.dim:
        raise InputError(f"{name} has {entries} entries, but the domain has dimension {scenario.domain.dim}")


def _weights(weight: float | str, purpose: Purpose, scenario: "Scenario", agents: Sequence[int]) -> Iterator[Floats]:
    if isinstance(weight, str):
        sources = [generator(scenario.instance, purpose, agent) for agent in agents]
        for span in scenario.spans():
            block = np.empty((len(agents), len(span)))
            for source, row in zip(sources, block, strict=True):
                source.random(out=row)
            yield block
    else:
        block = np.empty((0, 0))
        for span in scenario.spans():
            if block.shape[1] != len(span):
                block = np.full((len(agents), len(span)), weight)
            yield block
