"""The numerical meaning of a formula: its value on a recorded run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp

from verify.checks.statement import Premise
from verify.checks.terms import (
    NONE,
    Average,
    Mean,
    Mix,
    Named,
    Opening,
    Spread,
    T,
    Term,
    Total,
    i,
    put,
    t,
)
from verify.checks.vectors import Inner, Length

REPEAT, ROUND, AGENT_I, AGENT_J, COORDINATE = range(5)
"""The axes of every value."""

_FOLDS = {sp.Add: np.add, sp.Mul: np.multiply, sp.Max: np.maximum, sp.Min: np.minimum}


class UnrecordedError(KeyError):
    """A formula speaks of a quantity that a run does not have."""

    def __init__(self, run: str, quantity: sp.Expr) -> None:
        self.quantity = f"${sp.latex(quantity)}$"
        super().__init__(f"{run} gives no meaning to {self.quantity}")


@dataclass(frozen=True, eq=False)
class Instance:
    """A value for each symbol and term.

    Attributes:
        label: The run in a few words.
        rounds: How many it has.
        meanings: For a symbol, a number or an array on the five axes. For a term, a function of an array of rounds,
            one of agents and the term's arguments. For either, a formula in the others will do.
        weights: The matrix A.
        draws: If not 0, a round has this many equally likely draws, and the repeats are all their sequences in lexical
            order. Expectations are then exact. They are not taken on other instances.
        horizon: The T that the algorithm was told. If None, T takes each round in turn, which checks all horizons at
            once: that suits a statement that is made for any step sizes.
    """

    label: str
    rounds: int
    meanings: Mapping[sp.Expr, Any]
    weights: np.ndarray = field(default_factory=lambda: np.ones((1, 1)))
    draws: int = 0
    horizon: int | None = None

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
        if type(x) in _FOLDS:
            return reduce(_FOLDS[type(x)], map(value, x.args))
        if x.is_Number or x.is_NumberSymbol:
            return np.float64(x)
        if x == T and self.horizon:
            return np.float64(self.horizon)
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
            product = on_all_axes(y * value(x.args[-1])).sum(COORDINATE, keepdims=True)
            return product if isinstance(x, Inner) else np.sqrt(product)
        if isinstance(x, Opening):
            return 1.0 * (y == 1)
        return getattr(np, x.func.__name__.lower())(y) if x.is_Function else self._summed(x, on_all_axes(y), value)

    def _meaning(self, x: sp.Expr, value: Callable[[sp.Expr], Any]) -> Any:
        key = vars(self)["_heads"].get(x.args[0] if x.args else x)
        if key is None or len(key.args) != len(x.args):
            raise UnrecordedError(self.label, x)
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
        return meaning(rounds, agents, *(on_all_axes(value(part)) for part in x.args[3:]))

    def _summed(self, x: sp.Expr, y: np.ndarray, value: Callable[[sp.Expr], Any]) -> np.ndarray:
        if isinstance(x, Total):
            sums = _stretched(y, ROUND, self.rounds).cumsum(ROUND)
            return sums[:, [self.horizon - 1]] if self.horizon else sums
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

    def meaning(rounds: np.ndarray, agents: np.ndarray) -> np.ndarray:
        # With the rounds side by side in memory, numpy's inner loops run over them and not over a few coordinates.
        taken = np.moveaxis(values, ROUND, -1).take(rounds.ravel() - start, axis=-1, mode="clip")
        return np.moveaxis(taken[:, agents[0]], -1, ROUND)

    return meaning


def samples(label: str, values: Mapping[sp.Symbol, Any]) -> Instance:
    """Return an instance of one round, whose repeats are the values listed for some plain symbols."""
    return Instance(label, 1, {symbol: np.reshape(each, (-1, 1, 1, 1, 1)) for symbol, each in values.items()})


def on_all_axes(x: Any) -> np.ndarray:
    """Return a number or an array with all five axes."""
    return np.array(x, ndmin=5, copy=None)


def _stretched(x: np.ndarray, axis: int, size: int) -> np.ndarray:
    return np.broadcast_to(x, (*x.shape[:axis], size, *x.shape[axis + 1 :]))
