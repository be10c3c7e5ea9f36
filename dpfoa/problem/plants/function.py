"""Plants written as Python functions, with or without a state."""

import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dpfoa.errors import InputError
from dpfoa.problem.plants.stepped import Running, SteppedPlant
from dpfoa.validation.arguments import Floats, array, real_array
from dpfoa.validation.callables import require_signature


class FunctionPlant(SteppedPlant):
    """y = function(u); or, given a ``state``, x+ = function(x, u) and y = output(x, u).

    Args:
        function: the steady-state map, or one step of the dynamics. It takes and returns flat arrays.
        state: the initial x. Each agent of each seed gets its own copy.
        output: what is measured; the whole state if left out.
        decay: the share of a transient that outlives a step, if you know it.

    >>> from dpfoa import Measurement
    >>> plant = FunctionPlant(lambda x, u: 0.5 * x + np.tanh(u), state=[0.0])
    >>> plant.start(Measurement("steady"))(np.array([100.0])).round(6)
    array([2.])
    """

    def __init__(
        self,
        function: Callable[..., ArrayLike],
        state: ArrayLike | None = None,
        output: Callable[[Floats, Floats], ArrayLike] | None = None,
        *,
        decay: float | None = None,
    ) -> None:
        if state is None:
            require_signature("a plant that is given no state", function, "u")
            if output is not None:
                raise InputError("output is a function of the state: give the initial state too")
        else:
            require_signature("a plant with a state", function, "x", "u")
            if output is not None:
                require_signature("output", output, "x", "u")
        super().__init__(0.0 if state is None and decay is None else decay)
        self.function, self.output = function, output
        self.state = None if state is None else array("state", state, (None,))

    def fresh(self) -> Running:
        return _Memoryless(self.function) if self.state is None else _Recursion(self.function, self.state, self.output)


class SimulatorPlant(SteppedPlant):
    """A plant that keeps its own state, such as a closure or a wrapper around a simulator.

    There is no output before the first step, so under the timing ``before`` round 1 gets that step's.

    Args:
        factory: called for each agent of each seed. It returns a function that applies u for one step and returns
            the output.
        decay: the share of a transient that outlives a step, if you know it.
    """

    def __init__(self, factory: Callable[[], Callable[[Floats], ArrayLike]], *, decay: float | None = None) -> None:
        require_signature("factory", factory)
        super().__init__(decay)
        self.factory = factory

    def fresh(self) -> Running:
        step = self.factory()
        require_signature("what the factory returns", step, "u")
        return _Simulation(step)


def as_output(value: ArrayLike) -> Floats:
    """What a plant returned, as a flat array of its own. A NaN is left for the loop, which names agent and round."""
    if value is None:
        raise InputError("the plant returned None, where numbers were expected")
    return real_array("what the plant returns", value).ravel()


class _Memoryless:
    def __init__(self, function: Callable[[Floats], ArrayLike]) -> None:
        self.function, self.checked = function, False

    def advance(self, u: Floats, steps: int) -> None:
        pass

    def output(self, u: Floats) -> Floats:
        y = as_output(self.function(u.copy()))
        if not self.checked:
            self.checked = True
            if not np.array_equal(y, as_output(self.function(u.copy())), equal_nan=True):
                warnings.warn(
                    "the plant gave two different outputs for one input. If it keeps a state, all agents and seeds "
                    "share that state: use SimulatorPlant. If it adds noise, the seed does not fix that noise: "
                    "use Measurement(output_noise=...)",
                    stacklevel=1,
                )
        return y


class _Recursion:
    def __init__(self, step: Callable[..., ArrayLike], x: Floats, measure: Callable[..., ArrayLike] | None) -> None:
        self.step, self.x, self.measure = step, x.copy(), measure

    def advance(self, u: Floats, steps: int) -> None:
        for _ in range(steps):
            x = as_output(self.step(self.x, u.copy()))
            if len(x) != len(self.x):
                raise InputError(f"the plant's state has {len(self.x)} entries, but its function returned {len(x)}")
            self.x = x

    def output(self, u: Floats) -> Floats:
        return self.x.copy() if self.measure is None else as_output(self.measure(self.x.copy(), u.copy()))


class _Simulation:
    def __init__(self, step: Callable[[Floats], ArrayLike]) -> None:
        self.step, self.ahead = step, 0
        self.y: Floats | None = None

    def advance(self, u: Floats, steps: int) -> None:
        for _ in range(steps - self.ahead):
            self.y = as_output(self.step(u.copy()))
        self.ahead = 0

    def output(self, u: Floats) -> Floats:
        if self.y is None:
            self.y, self.ahead = as_output(self.step(u.copy())), 1
        return self.y
