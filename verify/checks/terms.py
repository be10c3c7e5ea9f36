"""The quantities of a run, indexed by agent and round, and their sums and means.

A formula holds for every agent i, every agent j, every round t from 1, every horizon T and every draw.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

import sympy as sp

from verify.checks.vectors import Node, Vector, is_vector

i, j, NONE = sp.symbols("i j none")
t, T = sp.symbols("t T", positive=True)


class Term(Node):
    """``Term(head, agent, round, *arguments)``: a quantity, or a function's value, that a run gives a meaning."""

    @property
    def is_a_vector(self) -> bool:  # type: ignore[override]
        return is_vector(self.args[0])

    def _latex(self, printer: Any) -> str:
        head, *indices = self.args[:3]
        below = ",".join(printer._print(index) for index in indices if index != NONE)
        arguments = ", ".join(map(printer._print, self.args[3:]))
        return head.name + (f"_{{{below}}}" if below else "") + (rf"({arguments})" if arguments else "")


class Named(Node):
    """``Named(name, definition)`` prints as its name, and means its definition."""

    @property
    def is_a_vector(self) -> bool:  # type: ignore[override]
        return is_vector(self.args[1])

    def _latex(self, printer: Any) -> str:
        return printer._print(self.args[0])


class Opening(Node):
    """1 in round 1, and 0 after it."""

    is_nonnegative = True

    def __new__(cls, when: sp.Expr) -> sp.Expr:  # type: ignore[misc, unused-ignore]
        return sp.S.One if when == 1 else sp.S.Zero if (when - 1).is_positive else super().__new__(cls, when)

    def _latex(self, printer: Any) -> str:
        return rf"[{printer._print(self.args[0])} = 1]"


class Operator(Node):
    """A sum or mean of its first argument: linear, and not negative on what is not negative."""

    binds: sp.Symbol | None = None
    tex = ""
    precedence = 50  # that of a product, so that a power of it is bracketed

    @property
    def is_a_vector(self) -> bool:  # type: ignore[override]
        return is_vector(self.args[0])

    def _latex(self, printer: Any) -> str:
        body = printer._print(self.args[0])
        sign = self.tex % tuple(map(printer._print, self.args[1:]))
        return rf"{sign}\left[{body}\right]" if self.args[0].is_Add else f"{sign} {body}"


class Total(Operator):
    """The sum over the rounds 1 to T."""

    binds, tex = t, r"\sum_{t=1}^{T}"


class Average(Operator):
    """The mean over the agents j."""

    binds, tex = j, r"\frac{1}{n}\sum_j"


class Mix(Operator):
    """``Mix(x, agent)``: the mean over j that the agent's row of A takes."""

    binds, tex = j, r"\sum_j A_{%sj}"


class Mean(Operator):
    """The expectation."""

    tex = r"\mathbb{E}"


class GivenPast(Operator):
    """``GivenPast(x, round)``: the expectation given the draws before that round."""

    tex = r"\mathbb{E}_{%s}"


class Spread(Node):
    """The root mean square, over the agents j, of a vector's distance from its mean."""

    binds = j
    is_nonnegative = True

    def _latex(self, printer: Any) -> str:
        return rf"\mathrm{{spread}}({printer._print(self.args[0])})"


def scalar(name: str, *arguments: Any, agent: Any = i, when: Any = t, **traits: bool) -> Term:
    """Return a number of a run. `NONE` leaves an index out.

    The traits are sympy's, such as ``nonnegative``, and these: ``fixed``, not random; ``known``, decided before its
    round's draw; ``point``, in the set where w moves.
    """
    return Term(sp.Symbol(name, **traits), agent, when, *map(sp.S, arguments))


def vector(name: str, *arguments: Any, agent: Any = i, when: Any = t, **traits: bool) -> Term:
    """Return a vector of a run, as `scalar` does a number."""
    return Term(Vector(name, **traits), agent, when, *map(sp.S, arguments))


def named(name: str, definition: sp.Expr, *arguments: Any, **traits: bool) -> Named:
    """Return the definition under a name, which shows the indices that it has outside `arguments`."""
    rest = definition.xreplace({argument: sp.Dummy() for argument in arguments if not sp.S(argument).is_number})
    agent, when = (index if has_index(rest, index) else NONE for index in (i, t))
    return Named(scalar(name, *arguments, agent=agent, when=when, **traits), definition)


class UnderName:
    """Takes the place of a property in a subclass, and gives the base class's value under a name."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __set_name__(self, owner: type, attribute: str) -> None:
        self._owner, self._attribute = owner, attribute

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        return named(self._name, sp.S(getattr(super(self._owner, instance), self._attribute)))


def has_trait(expression: sp.Expr, trait: str) -> bool:
    """Return whether a symbol, a term or a name was declared with this trait."""
    if isinstance(expression, Named | Term):
        parts = expression.args[: 1 + isinstance(expression, Named)]
        return any(has_trait(part, trait) for part in parts)
    return bool(expression.is_Symbol and expression.assumptions0.get(trait))


@cache
def has_index(expression: sp.Basic, index: sp.Symbol) -> bool:
    """Return whether an index occurs in an expression, outside the sums over it."""
    if getattr(expression, "is_premise", False):  # what it needs holds for every index, whatever that is called
        return has_index(expression.left, index) or has_index(expression.right, index)
    bound = getattr(expression, "binds", None) == index
    return expression == index or any(has_index(part, index) for part in expression.args[bound:])


@cache
def is_random(expression: sp.Basic, since: sp.Expr | None = None) -> bool:
    """Return whether an expression may depend on the draws: on any, or on those from round `since` on."""
    if isinstance(expression, Mean):
        return False
    if isinstance(expression, Named):
        return is_random(expression.args[1], since)
    if isinstance(expression, Total):
        return is_random(expression.args[0])
    if since is not None and isinstance(expression, GivenPast) and (expression.args[1] - since).is_nonpositive:
        return False
    if isinstance(expression, Term) and not has_trait(expression, "fixed"):
        drawn = expression.args[2] - int(has_trait(expression, "known"))
        if since is None or not (drawn - since).is_negative:
            return True
    return any(is_random(part, since) for part in expression.args)


def parts(expression: sp.Basic) -> Iterator[sp.Basic]:
    """Yield each distinct subexpression once."""
    seen, waiting = {expression}, [expression]
    while waiting:
        yield (part := waiting.pop())
        waiting += (new := [each for each in dict.fromkeys(part.args) if each not in seen])
        seen.update(new)


@cache
def put(expression: sp.Basic, index: sp.Symbol, value: sp.Expr) -> sp.Expr:
    """Replace an index wherever it is not summed over."""
    if expression == index:
        return value
    if not has_index(expression, index):
        return expression
    binds = getattr(expression, "binds", None)
    if binds is not None and binds != index and value.has(binds) and has_index(expression.args[0], index):
        raise ValueError(f"{value} for {index} would be caught by the sum in {expression}")
    kept = expression.args[: binds == index]
    return expression.func(*kept, *(put(part, index, value) for part in expression.args[len(kept) :]))


def later(x: Any) -> sp.Expr:
    """Return x a round later."""
    return put(_in_every_round(x), t, t + 1)


def earlier(x: sp.Expr) -> sp.Expr:
    """Return x a round earlier. No premise can be taken back, as none speaks of round 0."""
    if any(getattr(part, "is_premise", False) for part in parts(x)):
        raise ValueError("a premise holds from round 1, and so not a round earlier")
    return put(x, t, t - 1)


def first(x: Any) -> sp.Expr:
    """Return x in round 1."""
    return put(_in_every_round(x), t, sp.S.One)


def last(x: Any) -> sp.Expr:
    """Return x in round T."""
    return put(_in_every_round(x), t, T)


def as_j(x: Any) -> sp.Expr:
    """Return for agent j what x says of agent i."""
    if has_index(sp.S(x), j):
        raise ValueError(f"{x} already speaks of agent j")
    return put(sp.S(x), i, j)


def total(x: Any) -> sp.Expr:
    """Return the sum of x over the rounds 1 to T."""
    if has_index(sp.S(x), T):
        raise ValueError(f"the horizon may not occur within a sum over the rounds: {x}")
    return Total(_in_every_round(x))


def average(x: Any) -> sp.Expr:
    """Return the agents' mean of what x says of agent i."""
    return Average(as_j(x))


def mix(x: Any) -> sp.Expr:
    """Return agent i's weighted mean of x over its neighbours."""
    return Mix(as_j(x), i)


def mean(x: Any) -> sp.Expr:
    """Return the expectation of x."""
    return Mean(sp.S(x))


def given_past(x: Any, when: Any = t) -> sp.Expr:
    """Return the expectation of x given the draws before a round."""
    return GivenPast(sp.S(x), when)


def spread(x: sp.Expr) -> sp.Expr:
    """Return the root mean square distance of the agents' x from their mean."""
    return Spread(as_j(x))


def _in_every_round(x: Any) -> sp.Expr:
    if any(getattr(part, "source", None) == "induction" for part in parts(sp.S(x))):
        raise ValueError("an induction hypothesis holds in round t alone")
    return sp.S(x)
