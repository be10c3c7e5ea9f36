"""The step sizes that a caller may give to an algorithm, and what each must satisfy."""

import contextlib
import math
import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args, get_type_hints

from dpfoa.errors import InputError
from dpfoa.validation import limits
from dpfoa.validation.arguments import choice, number, whole
from dpfoa.validation.formulas import Formula


@dataclass(frozen=True, kw_only=True)
class StepRange:
    """The values that a step may take, declared as ``Annotated[float, StepRange(...)]``.

    A step that is declared only as ``float`` may be any number from 0 up, and one declared as ``int`` is a number of
    rounds.

    Args:
        most: the largest value. ``"inradius"`` and ``"horizon"`` stand for the scenario's, and bind ``tune`` only.
        whole: whether it is a whole number.
        zero: whether it may be 0. Otherwise it must be positive.
        off_below: ``tune`` tries 0 in place of any value below this one.
        decades: how many powers of ten ``tune`` surveys on either side of the default. It may go further afterwards.

    >>> from typing import NamedTuple
    >>> class Steps(NamedTuple):
    ...     momentum: Annotated[float, StepRange(most=1)]
    >>> given_steps(Steps, momentum=2)
    Traceback (most recent call last):
    dpfoa.errors.InputError: momentum must be at most 1, not 2
    """

    most: float | Literal["inradius", "horizon"] = math.inf
    whole: bool = False
    zero: bool = False
    off_below: float = 0.0
    decades: float = 1.5

    def __post_init__(self) -> None:
        if isinstance(self.most, str):
            choice("most", self.most, ("inradius", "horizon"))
        elif self.most != math.inf:
            number("most", self.most)
        number("off_below", self.off_below, zero=True)
        number("decades", self.decades)


Gain = Annotated[float, StepRange(decades=2.0)]
"""A step that multiplies costs or gradients, whose size is not known in advance."""
Radius = Annotated[float, StepRange(most="inradius")]
"""How far inputs lie from w."""
Fraction = Annotated[float, StepRange(most=1)]

_NUMBER, _ROUNDS = StepRange(zero=True), StepRange(most="horizon", whole=True)


def range_of(owner: Any, name: str) -> StepRange:
    """What a type of steps declares for one of its fields, or a constructor for one of its arguments."""
    with contextlib.suppress(NameError, TypeError, KeyError):  # no annotation, or one that cannot be evaluated
        hint = get_type_hints(owner, include_extras=True)[name]
        kinds = [hint, *get_args(hint), *(inner for outer in get_args(hint) for inner in get_args(outer))]
        return next((kind for kind in kinds if isinstance(kind, StepRange)), _ROUNDS if int in kinds else _NUMBER)
    return _NUMBER


def given_steps(kind: type | None = None, /, **steps: float | None) -> dict[str, Any]:
    """The steps that are not None, checked against the ranges that the fields of ``kind`` declare."""
    return {name: _checked(name, step, range_of(kind, name)) for name, step in steps.items() if step is not None}


def formula_in(name: str, value: object) -> Formula | None:
    """The formula in T that an option's value is, if it is one. Other words are the algorithm's to read."""
    if not isinstance(value, str) or value.isidentifier() or not re.search(r"\bT\b", value):
        return None
    try:
        return Formula(name, value, ["T"])
    except InputError:
        if re.search(r"[*^]|\(T\)", value):
            raise
        return None


def at_horizon(controller: Any, options: dict[str, Any], horizon: int) -> dict[str, Any]:
    """The options with each formula worked out. One that counts rounds is rounded."""
    values = dict(options)
    for name, given in options.items():
        if formula := formula_in(name, given):
            values[name] = number(f"{name} = {given}", float(formula(T=horizon)), zero=True)
            if any(
                range_of(owner, name).whole for owner in (getattr(controller, "step_type", None), controller.__init__)
            ):
                values[name] = max(1, round(values[name]))
    return values


def _checked(name: str, step: float, allowed: StepRange) -> float:
    most = math.inf if isinstance(allowed.most, str) else allowed.most
    zero = allowed.zero or allowed.off_below > 0
    if allowed.whole:
        return whole(name, step, least=0 if zero else 1, most=int(min(most, limits.HORIZON)))
    return number(name, step, zero=zero, most=most)
