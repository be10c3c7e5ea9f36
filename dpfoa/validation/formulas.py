"""Arithmetic that a user writes as text, such as a claim. It is parsed, and never run as Python."""

import ast
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NoReturn

import numpy as np

from dpfoa.errors import InputError

_LONGEST = 200
_SIGNS = {ast.USub: np.negative, ast.UAdd: np.positive}
_OPERATORS = {ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide, ast.Pow: np.power}
_FUNCTIONS = {"sqrt": np.sqrt, "log": np.log}


class Formula:
    """Numbers, some names, ``+ - * / **``, brackets, ``sqrt`` and ``log``.

    Args:
        role: what it stands for, as errors call it.
        text: the formula.
        known: the names that it may use.

    >>> float(Formula("delta", "2 * T**-0.5", ["T"])(T=100))
    0.2
    """

    def __init__(self, role: str, text: str, known: Iterable[str]) -> None:
        if not isinstance(text, str) or len(text) > _LONGEST:
            raise InputError(f"{role} must be a formula of at most {_LONGEST} characters, not {repr(text)[:40]}")
        self.role, self.text, self.known = role, " ".join(text.split()), tuple(known)
        self.names: set[str] = set()
        for column, mark in enumerate(self.text):
            if not mark.isascii() or not (mark.isalnum() or mark in " _.,+-*/()"):
                self._refuse("a power is written **" if mark == "^" else f"{mark!r} has no meaning here", column)
        try:
            self._tree = ast.parse(self.text, mode="eval").body
        except SyntaxError as error:
            cause = error.msg if "'('" in error.msg or "')'" in error.msg else "an operator or a number is missing"
            self._refuse(cause, error.offset - 1 if error.offset else len(self.text))
        self(**dict.fromkeys(self.known, 1.0))  # which visits every part

    def __call__(self, **values: Any) -> Any:
        """Its value, for numbers or arrays. Outside a function's domain that is NaN."""
        with np.errstate(all="ignore"):
            return self._value(self._tree, values)

    def _value(self, node: ast.expr, values: Mapping[str, Any]) -> Any:
        apply: Callable[..., Any]
        match node:
            case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
                return np.float64(value)
            case ast.Name(id=name) if name in self.known:
                self.names.add(name)
                return np.asarray(values[name], float)
            case ast.UnaryOp(op, operand) if type(op) in _SIGNS:
                apply, parts = _SIGNS[type(op)], [operand]
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                apply, parts = _OPERATORS[type(op)], [left, right]
            case ast.Call(ast.Name(id=name), [argument], []) if name in _FUNCTIONS:
                apply, parts = _FUNCTIONS[name], [argument]
            case _:
                allowed = f"numbers, {', '.join(self.known)}, + - * / **, sqrt(...) and log(...)"
                self._refuse(f"{ast.get_source_segment(self.text, node)} is none of {allowed}", node.col_offset)
        return apply(*(self._value(part, values) for part in parts))

    def _refuse(self, cause: str, column: int) -> NoReturn:
        raise InputError(f"{self.role} cannot be read: {cause}\n    {self.text}\n    {' ' * column}^") from None
