"""Check a user's function before a run depends on it."""

import inspect
from collections.abc import Callable
from typing import Any

from dpfoa.errors import InputError


def require_signature(role: str, function: object, *positional: str, keywords: tuple[str, ...] = ()) -> None:
    """Raise ``InputError`` unless the function can be called with these arguments."""
    wanted = f"{role} must be a function of ({', '.join([*positional, *keywords])})"
    if not callable(function):
        raise InputError(f"{wanted}, not {type(function).__name__}")
    signature = _signature(function)
    try:
        signature.bind(*positional, **dict.fromkeys(keywords))
    except TypeError as error:
        raise InputError(f"{wanted}, but it takes {signature}: {error}") from None


def named_by(function: object, *names: str) -> tuple[str, ...]:
    """Those of the names that the function has among its parameters.

    >>> named_by(lambda u, y, t: 0, "t", "agent")
    ('t',)
    """
    return tuple(name for name in names if callable(function) and name in _signature(function).parameters)


def _signature(function: Callable[..., Any]) -> inspect.Signature:
    try:
        return inspect.signature(function)
    except ValueError:  # some compiled functions publish none
        return inspect.signature(lambda *arguments, **keywords: None)
