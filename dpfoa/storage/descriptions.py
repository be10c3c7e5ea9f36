"""Plain-data descriptions of the objects that determine a run, for result files and the keys of sweeps."""

import hashlib
import inspect
import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from dpfoa.errors import InputError

_LISTED_NUMBERS = 100


def describe(value: Any, strict: bool = True) -> Any:
    """JSON-able data that differs whenever the value does.

    An object of this package is its class and its constructor's arguments, and a large array is its hash. Anything
    else holds code, whose edits cannot be seen: that is an error, or without ``strict`` just the type's name.

    >>> import dpfoa
    >>> describe(dpfoa.L1Ball(3, 2.0))
    {'type': 'L1Ball', 'dim': 3, 'radius': 2.0}
    """
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)  # JSON has no such number
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, list | tuple):
        return [describe(item, strict) for item in value]
    if isinstance(value, Mapping):
        return {str(key): describe(item, strict) for key, item in value.items()}
    if sparse.issparse(value):
        return describe({"starts": value.indptr, "columns": value.indices, "values": value.data})
    if isinstance(value, np.ndarray):
        if value.size <= _LISTED_NUMBERS:
            return describe(value.tolist(), strict)
        return {"shape": list(value.shape), "sha256": hashlib.sha256(value.astype("<f8").tobytes()).hexdigest()}
    kind = type(value)
    if kind.__module__.startswith("dpfoa."):
        names = getattr(value, "determined_by", None) or inspect.signature(kind).parameters
        if all(hasattr(value, name) for name in names):
            return {"type": kind.__name__, **{name: describe(getattr(value, name), strict) for name in names}}
    if strict:
        raise InputError(f"a {kind.__name__} is Python code, so a stored result could not tell when it has changed")
    return {"type": kind.__name__}


def fingerprint(value: Any) -> str:
    """A hash of the strict description."""
    return hashlib.sha256(json.dumps(describe(value), sort_keys=True).encode()).hexdigest()
