"""Check a caller's argument and convert it, or raise an error that names it."""

import difflib
import math
import sys
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dpfoa.errors import InputError
from dpfoa.validation.limits import require_at_most

Floats = NDArray[np.float64]


def whole(name: str, value: object, least: int = 1, most: int | None = None) -> int:
    """A whole number; ``1e6`` counts as one."""
    integral = isinstance(value, Integral) or (isinstance(value, Real) and float(value).is_integer())
    if isinstance(value, bool) or not integral:
        raise InputError(f"{name} must be a whole number, not {value!r}")
    count = int(value)  # type: ignore[call-overload]
    if count < least:
        raise InputError(f"{name} must be at least {least}, not {count}")
    if most is not None:
        require_at_most(name, count, most)
    return count


def number(name: str, value: object, *, zero: bool = False, most: float = math.inf) -> float:
    """A finite positive number up to ``most``; with ``zero``, 0 is accepted too."""
    if isinstance(value, bool) or not isinstance(value, Real) or not abs(value) <= sys.float_info.max:  # type: ignore[operator]
        raise InputError(f"{name} must be a finite number, not {value!r}")
    real = float(value)
    if real < 0 or (real == 0 and not zero):
        raise InputError(f"{name} must be {'zero or more' if zero else 'positive'}, not {real:g}")
    if real > most:
        raise InputError(f"{name} must be at most {most:g}, not {real:g}")
    return real


def real_array(name: str, value: ArrayLike) -> Floats:
    """A float copy, which may hold NaN and infinities. An entry that is masked or missing becomes NaN."""
    try:
        given = np.asarray(_with_gaps_as_nan(value))
        if given.dtype.kind in "biufO":
            return np.array(given, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be real numbers, in rows of equal length")


def _with_gaps_as_nan(value: Any) -> Any:
    """``np.asarray`` alone would uncover the number behind a mask."""
    if isinstance(value, list | tuple):
        return [entry if type(entry) is float else _with_gaps_as_nan(entry) for entry in value]
    if isinstance(value, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(value), np.nan, value.data)
    return np.where(value.isna(), np.nan, value) if hasattr(value, "isna") else value


def array(name: str, value: ArrayLike, shape: tuple[int | None, ...] | None = None) -> Floats:
    """A finite float copy. ``None`` in ``shape`` stands for any length; a scalar may stand for a single entry."""
    values = real_array(name, value)
    if shape is not None:
        if values.ndim == 0 and all(length in (None, 1) for length in shape):
            values = values.reshape((1,) * len(shape))
        if values.ndim != len(shape) or any(want not in (None, n) for want, n in zip(shape, values.shape, strict=True)):
            raise InputError(f"{name} must have shape {str(shape).replace('None', 'any')}, not {values.shape}")
    if not np.isfinite(values).all():
        raise InputError(f"{name} must be finite, but holds NaN, a masked entry or an infinity")
    return values


def choice(name: str, value: object, known: Iterable[str]) -> str:
    """One of the ``known`` words; the error suggests the nearest."""
    words = list(known)
    if isinstance(value, str) and value in words:
        return value
    folded = {word.lower(): word for word in words}
    nearest = difflib.get_close_matches(str(value).lower(), folded, n=1)
    hint = f"did you mean {folded[nearest[0]]!r}? " if nearest else ""
    raise InputError(f"unknown {name} {value!r}: {hint}choose from {', '.join(words)}")


def flag(name: str, value: object) -> bool:
    """True or False, and nothing that merely looks like one."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be true or false, not {value!r}")
    return bool(value)
