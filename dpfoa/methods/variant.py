"""Algorithm 1 with some of its numbered lines, or of its step rules, replaced by a user's formulas."""

import functools
import inspect
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from dpfoa.algorithm import add_scaled, direction, estimate, move_toward
from dpfoa.compiled import compiled_methods, kernel
from dpfoa.errors import InputError
from dpfoa.methods.options import given_steps
from dpfoa.methods.paper import DPFOA, AllowedSteps
from dpfoa.protocols import Exchange, Oracle
from dpfoa.step_sizes import Steps
from dpfoa.validation.arguments import Floats, choice

_RULES = {"rho": ("T",), "eta": ("T",), "delta": ("T",), "sigma": ("t", "T")}
_LINES = {f"line_{number}": ("x",) for number in range(6, 13)}


class Lengths(NamedTuple):
    """The Euclidean lengths of one agent's vectors."""

    g: float
    a: float
    d: float
    mixed: float
    w: float


class Symbols(NamedTuple):
    """What a replaced line sees: the round's numbers, and one coordinate of one agent's vectors."""

    t: int
    T: float
    n: int
    p: int
    rho: float
    eta: float
    delta: float
    sigma: float
    cost: float
    last_cost: float
    v: float
    g: float
    a: float
    mixed: float
    grad_F: float
    s: float
    d: float
    w: float
    length: Lengths


class _Lines(NamedTuple):
    """The paper's state and round, with a method for each line. Arguments that a line ignores serve its replacement."""

    steps: Steps
    p: int
    w: Floats
    d: Floats
    a: Floats
    g: Floats
    last_cost: Floats
    grad_F: Floats
    s: Floats
    mixed: Floats
    T: float
    n: int
    clock: Floats  # t, which ``explore`` is not told
    costs: Floats  # (2, lanes): the last two measurements, the newer first

    def explore(self, v: Floats, u: Floats) -> None:
        self.line_12(int(self.clock[0]), v, u)

    def update(self, t: int, v: Floats, cost: Floats, links: Exchange, domain: Oracle) -> None:
        _shift(t, cost, self.costs)
        links.mix(self.d, self.mixed)
        self.line_6(t, v, self.g)
        self.line_7(t, v, self.a)
        self.line_9(t, v, self.grad_F)  # it reads d_t, so (8) comes later
        domain.lmo(self.grad_F, self.s)
        self.line_10(t, v, self.s)
        self.line_8(t, v, self.d)
        self.line_11(t, v, self.w)
        for i in range(len(cost)):
            self.last_cost[i] = cost[i]
        self.clock[0] = t + 1

    def sigma(self, t: int) -> float:
        return 1 / math.sqrt(t)

    def line_6(self, t: int, v: Floats, g: Floats) -> None:
        estimate(t, self.p / self.steps.delta, v, self.costs[0], self.last_cost, g)

    def line_7(self, t: int, v: Floats, a: Floats) -> None:
        move_toward(a, self.steps.rho, self.g)

    def line_8(self, t: int, v: Floats, d: Floats) -> None:
        add_scaled(self.mixed, 1.0, self.a, d)

    def line_9(self, t: int, v: Floats, grad_F: Floats) -> None:
        direction(self.steps.eta, self.d, self.w, grad_F)

    def line_10(self, t: int, v: Floats, s: Floats) -> None:
        """The oracle's answer stands."""

    def line_11(self, t: int, v: Floats, w: Floats) -> None:
        move_toward(w, self.sigma(t), self.s)

    def line_12(self, t: int, v: Floats, u: Floats) -> None:
        add_scaled(self.w, self.steps.delta, v, u)


class Variant(DPFOA):
    """Algorithm 1, to be subclassed with the lines or step rules that differ. It takes the arguments of ``DPFOA``.

    A line is a function ``line_6(x)`` to ``line_12(x)`` that gives one coordinate of its left side, from the paper's
    symbols in ``x``. A step rule is ``rho(T)``, ``eta(T)``, ``delta(T)`` or ``sigma(t, T)``.

    >>> import dpfoa
    >>> class Forgetting(dpfoa.Variant):
    ...     def line_8(x):
    ...         return (1 - x.T**-0.8) * x.mixed + x.a
    ...     def delta(T):
    ...         return T**-0.25
    >>> Forgetting(dpfoa.Box(-1, 1), dpfoa.Network([[1.0]]), horizon=10_000).steps.delta
    0.1
    """

    def __init_subclass__(cls, **settings: Any) -> None:
        super().__init_subclass__(**settings)
        forms = _LINES | _RULES
        for name in vars(cls):
            member = getattr(cls, name)
            if name.startswith("_") or hasattr(Variant, name) or not (name in forms or inspect.isfunction(member)):
                continue
            wanted = forms[choice(f"line or step rule in {cls.__name__}", name, forms)]
            if not inspect.isfunction(member) or len(inspect.signature(member).parameters) != len(wanted):
                raise InputError(f"{cls.__name__}.{name} must be written as def {name}({', '.join(wanted)})")

    @classmethod
    def usual_steps(cls, horizon: int) -> Steps:
        rules = {name: rule(float(horizon)) for name in Steps._fields if (rule := getattr(cls, name, None))}
        return super().usual_steps(horizon)._replace(**given_steps(AllowedSteps, **rules))

    def begin(self, w: Floats) -> Any:
        paper, T = super().begin(w), float(self.epoch_length or self.horizon or 1)
        return self._state_type(*paper, T, self.network.size, np.ones(1), np.zeros((2, self.lanes)))

    @functools.cached_property
    def _state_type(self) -> type:
        kind = type(self)
        methods = {name: _applying(getattr(kind, name)) for name in _LINES if hasattr(kind, name)}
        if rule := getattr(kind, "sigma", None):
            methods["sigma"] = lambda state, t: rule(t, state.T)
        return compiled_methods(type(kind.__name__, (_Lines,), {"__module__": kind.__module__, **methods}))


def _applying(formula: Callable[[Symbols], float]) -> Callable[..., None]:
    def line(state: _Lines, t: int, v: Floats, out: Floats) -> None:
        # Once compiled, what the formula does not read is never computed.
        rho, eta, delta = state.steps
        numbers = t, state.T, state.n, state.p, rho, eta, delta, state.sigma(t)
        g, a, mixed, d, w = state.g, state.a, state.mixed, state.d, state.w
        for i in range(out.shape[1]):
            length = Lengths(_length(g, i), _length(a, i), _length(d, i), _length(mixed, i), _length(w, i))
            costs = state.costs[0, i], state.costs[1, i]
            for k in range(out.shape[0]):
                vectors = v[k, i], g[k, i], a[k, i], mixed[k, i], state.grad_F[k, i], state.s[k, i], d[k, i], w[k, i]
                out[k, i] = formula(Symbols(*(numbers + costs + vectors + (length,))))

    return line


@kernel
def _length(x: Floats, lane: int) -> float:
    square = 0.0
    for k in range(x.shape[0]):
        square += x[k, lane] ** 2
    return math.sqrt(square)


@kernel
def _shift(t: int, cost: Floats, costs: Floats) -> None:
    """Round 1 has no earlier cost, and counts as its own."""
    for i in range(len(cost)):
        costs[1, i] = costs[0, i] if t > 1 else cost[i]
        costs[0, i] = cost[i]
