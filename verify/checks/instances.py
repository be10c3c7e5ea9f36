"""The numerical meaning of a statement: its two sides on a recorded run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from verify.checks.statement import Premise, Statement
from verify.checks.terms import (
    NONE,
    Average,
    GivenPast,
    Mean,
    Mix,
    Named,
    Opening,
    Spread,
    T,
    Term,
    Total,
    i,
    parts,
    put,
    t,
)
from verify.checks.vectors import Inner, Length
from verify.evidence import Evidence, Kind, Plot

REPEAT, ROUND, AGENT_I, AGENT_J, COORDINATE = range(5)
"""The axes of every value."""

TOLERANCE = 1e-7
"""For rounding, relative to the larger of 1 and the right side. A square root turns an error of 1e-16 into 1e-8."""


@dataclass(frozen=True, eq=False)
class Instance:
    """A value for each symbol and term. The horizon T takes each round in turn, so all horizons are checked at once.

    Attributes:
        label: The run in a few words.
        rounds: How many it has.
        meanings: For a symbol, a number or an array on the five axes. For a term, a function of an array of rounds,
            one of agents and the term's arguments. For either, a formula in the others will do.
        weights: The matrix A.
        draws: If not 0, a round has this many equally likely draws, and the repeats are all their sequences in lexical
            order. Expectations are then exact. They are not taken on other instances.
    """

    label: str
    rounds: int
    meanings: Mapping[sp.Expr, Any]
    weights: np.ndarray = field(default_factory=lambda: np.ones((1, 1)))
    draws: int = 0

    def __post_init__(self) -> None:
        heads = {key.args[0] if isinstance(key, Term) else key: key for key in self.meanings}
        vars(self).update(_heads=heads, _kept={})

    def reading(self, meanings: Mapping[sp.Expr, Any]) -> "Instance":
        """Return the instance with further meanings, or other ones."""
        return replace(self, meanings={**self.meanings, **meanings})

    def value(self, x: sp.Expr, known: dict[sp.Expr, Any] | None = None) -> Any:
        """Return an expression's value, as a number or an array on the five axes."""
        known = {} if known is None else known
        store = vars(self)["_kept"] if isinstance(x, Term | Named) else known
        if x not in store:
            store[x] = self._computed(x, lambda part: self.value(part, known))
        return store[x]

    def _computed(self, x: sp.Expr, value: Callable[[sp.Expr], Any]) -> Any:
        if x.is_Add or x.is_Mul:
            return reduce(np.add if x.is_Add else np.multiply, map(value, x.args))
        if x.is_Number or x.is_NumberSymbol:
            return np.float64(x)
        if x in (t, T):
            return np.arange(1.0, self.rounds + 1).reshape(1, -1, 1, 1, 1)
        if x.is_Symbol or isinstance(x, Term):
            return self._meaning(x, value)
        if isinstance(x, Premise):
            return value(x.right) - value(x.left)
        if isinstance(x, Named):
            return value(x.args[1])
        y = value(x.args[0])
        if x.is_Pow:
            return (y if x.exp.is_Integer else np.where(abs(y) < 1e-10, abs(y), y)) ** value(x.exp)
        if isinstance(x, Inner | Length):
            product = _on_all_axes(y * value(x.args[-1])).sum(COORDINATE, keepdims=True)
            return product if isinstance(x, Inner) else np.sqrt(product)
        if isinstance(x, Opening):
            return 1.0 * (y == 1)
        return getattr(np, x.func.__name__)(y) if x.is_Function else self._summed(x, _on_all_axes(y), value)

    def _meaning(self, x: sp.Expr, value: Callable[[sp.Expr], Any]) -> Any:
        key = vars(self)["_heads"].get(x.args[0] if x.args else x)
        if key is None:
            raise KeyError(f"{self.label} gives no meaning to {sp.latex(x)}")
        meaning = self.meanings[key]
        if isinstance(meaning, sp.Expr):
            for index, actual in zip(key.args[1:3], x.args[1:3], strict=True):
                meaning = put(meaning, index, actual)
            return value(meaning.xreplace(dict(zip(key.args[3:], x.args[3:], strict=True))))
        if not x.args:
            return np.float64(meaning) if np.ndim(meaning) == 0 else meaning
        agent, when = x.args[1:3]
        agents = np.arange(1 if agent == NONE else len(self.weights)).reshape((1, -1, 1) if agent == i else (1, 1, -1))
        rounds = np.reshape(1 if when == NONE else value(when), (-1, 1, 1)).astype(int)
        return meaning(rounds, agents, *(_on_all_axes(value(part)) for part in x.args[3:]))

    def _summed(self, x: sp.Expr, y: np.ndarray, value: Callable[[sp.Expr], Any]) -> np.ndarray:
        if isinstance(x, Total):
            return _stretched(y, ROUND, self.rounds).cumsum(ROUND)
        if isinstance(x, Average | Mean):
            return y.mean(AGENT_J if isinstance(x, Average) else REPEAT, keepdims=True)
        if isinstance(x, Spread):
            return np.sqrt(y.var(AGENT_J, keepdims=True).sum(COORDINATE, keepdims=True))
        if isinstance(x, Mix):
            mixed = self.weights @ _stretched(y, AGENT_J, len(self.weights))
            return mixed.swapaxes(AGENT_I, AGENT_J) if x.args[1] == i else mixed
        y = _stretched(_stretched(y, ROUND, self.rounds), REPEAT, self.draws**self.rounds)
        means = np.empty(y.shape)
        for k, when in enumerate(np.broadcast_to(np.ravel(value(x.args[1])), self.rounds)):
            groups = y[:, k].reshape(self.draws ** min(int(when) - 1, self.rounds), -1, *y.shape[2:])
            means[:, k] = groups.mean(axis=1).repeat(groups.shape[1], axis=0)
        return means


def path(values: np.ndarray, start: int = 1) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
    """Return the meaning of a term from its values ``(repeat, round, agent, p)``, which begin in round `start`.

    The first and last values stand for the rounds beyond them.
    """
    return lambda rounds, agents: values[:, np.clip(rounds - start, 0, values.shape[1] - 1), agents]


def samples(label: str, values: Mapping[sp.Symbol, Any]) -> Instance:
    """Return an instance of one round, whose repeats are the values listed for some plain symbols."""
    return Instance(label, 1, {symbol: np.reshape(each, (-1, 1, 1, 1, 1)) for symbol, each in values.items()})


class Tally(NamedTuple):
    """How a statement fared: the comparisons, the violations, and the largest left side over right with its run."""

    comparisons: int
    violations: int
    ratio: float
    label: str


@lru_cache(maxsize=4096)
def tally(statement: Statement, instances: tuple[Instance, ...]) -> Tally:
    """Compare the sides of a statement wherever its hypotheses have held so far, for all agents."""
    ahead, expects = _reach(statement)
    count, violations, closest = 0, 0, (-np.inf, "")
    for instance in instances:
        if expects and not instance.draws:
            continue
        known: dict[sp.Expr, Any] = {}
        with np.errstate(all="ignore"):
            left, right, fine = _sides(statement, instance, known)
            applies = _on_all_axes(np.arange(1, instance.rounds + 1) + ahead <= instance.rounds).swapaxes(ROUND, -1)
            for hypothesis in statement.given:
                met = _sides(hypothesis, instance, known)[2].all((REPEAT,) * expects + (2, 3, 4), keepdims=True)
                applies = applies & np.logical_and.accumulate(met, ROUND)
            left, right, fine, applies = np.broadcast_arrays(left, right, fine, applies)
            count, violations = count + int(applies.sum()), violations + int((applies & ~fine).sum())
            # Ratios of two rounding errors would mean nothing.
            if statement.relation != "=" and (sizeable := applies & (right > 1e3 * TOLERANCE)).any():
                closest = max(closest, (float((left[sizeable] / right[sizeable]).max()), instance.label))
    return Tally(count, violations, *closest)


def holds(
    title: str, statement: Statement, instances: Sequence[Instance], *, near: float = 0.0, plot: Plot | None = None
) -> Evidence:
    """Monitor a statement. It fails on a violation, and if no instance meets its hypotheses.

    Args:
        title: What is monitored.
        statement: The formula.
        instances: The runs.
        near: How near, as left side over right, some instance must come. A constant that is too small then shows.
        plot: A picture of it.
    """
    found = tally(statement, tuple(instances))
    numbers: dict[str, float] = {"comparisons": found.comparisons, "violations": found.violations}
    summary = f"{found.violations:,} violations in {found.comparisons:,} comparisons"
    if found.label:
        numbers["closest ratio"] = found.ratio
        summary += f"; closest ratio {found.ratio:.4g} ({found.label})"
    faults = ["No instance meets its hypotheses."] * (not found.comparisons)
    faults += [f"No instance comes within {near} of the bound."] * bool(near and found.ratio < near)
    passed = not (faults or found.violations)
    details = [str(statement), *faults]
    return Evidence(Kind.MONITOR, title, passed, summary, details, numbers, plot=plot, about=[str(statement)])


def _sides(statement: Statement, instance: Instance, known: dict[sp.Expr, Any]) -> tuple[np.ndarray, ...]:
    left, right = (_on_all_axes(instance.value(side, known)) for side in (statement.left, statement.right))
    room = TOLERANCE * np.maximum(1, np.abs(right))
    fine = {"<=": left <= right + room, "<": left < right, "=": np.abs(left - right) <= room}[statement.relation]
    return left, right, fine & np.isfinite(right)


@cache
def _reach(statement: Statement) -> tuple[int, bool]:
    """Return how many rounds past t a statement looks, and whether it takes an expectation."""
    found = list(parts(sp.Tuple(*(side for each in (statement, *statement.given) for side in (each.left, each.right)))))
    whens = [part.args[2] for part in found if isinstance(part, Term) and part.args[2] != NONE]
    ahead = max((int(when.xreplace({t: 1, T: 1})) - 1 for when in whens), default=0)
    return max(ahead, 0), any(isinstance(part, Mean | GivenPast) for part in found)


def _on_all_axes(x: Any) -> np.ndarray:
    return np.array(x, ndmin=5, copy=None)


def _stretched(x: np.ndarray, axis: int, size: int) -> np.ndarray:
    return np.broadcast_to(x, (*x.shape[:axis], size, *x.shape[axis + 1 :]))
