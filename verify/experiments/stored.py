"""Long runs, each kept in the store once it has finished."""

import json
from collections.abc import Callable, Sequence
from typing import Any

import dpfoa
from dpfoa.storage.archives import read_archive, write_archive
from dpfoa.storage.descriptions import fingerprint
from dpfoa.sweeps.table import Sweep
from verify.experiments import store

_KIND = "experiment part"


def decades(first: int, last: int) -> list[int]:
    """Powers of ten.

    >>> decades(3, 5)
    [1000, 10000, 100000]
    """
    return [10**power for power in range(first, last + 1)]


def swept(scenario: dpfoa.Scenario, horizons: Sequence[int], seeds: int, name: str = "dpfoa", **options: Any) -> Sweep:
    """A sweep in this process, by default of DPFOA at Theorem III.1's steps. A run that fails is an error."""
    method = dpfoa.Method(name, **options)
    found = dpfoa.sweep(scenario, horizons, method, seeds=seeds, optimum="certified", jobs=1, out=store() / "cells")
    if found.failures:
        raise dpfoa.RunError("{name}, horizon {horizon:,}: {message}".format(name=scenario.name, **found.failures[0]))
    return found


def remembered(measure: Callable[..., Any], scenario: dpfoa.Scenario, probe: Any, **settings: Any) -> Any:
    """``measure(scenario, **settings)``, which must be JSON data, taken from the store if it is there.

    ``probe`` is what ``measure`` gives today on some tiny problem. Its first nine digits are part of the key, so
    a change to the code that alters it also retires what the old code stored.
    """
    digits = json.loads(json.dumps(probe), parse_float=lambda number: f"{float(number):.8e}")
    key = fingerprint([measure.__name__, scenario.fingerprint(), scenario.horizon, settings, digits])
    path = store() / "parts" / f"{key[:32]}.npz"
    try:
        return read_archive(path, _KIND)[0]["value"]
    except dpfoa.InputError:  # missing or damaged
        value = measure(scenario, **settings)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_archive(path, _KIND, {"value": value}, {})
    return value
