"""Long runs, each kept in the store once it has finished."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import dpfoa
from dpfoa.sweeps.store import remember
from dpfoa.sweeps.table import Sweep
from verify.experiments import failures_expected, store

_SOURCE = hashlib.sha256(b"".join(map(Path.read_bytes, sorted(Path(__file__).parent.rglob("[!.]*.py"))))).hexdigest()


def swept(scenario: dpfoa.Scenario, horizons: Sequence[int], seeds: int, name: str = "dpfoa", **options: Any) -> Sweep:
    """A sweep in this process, by default of DPFOA at Theorem III.1's steps. A run that fails is an error."""
    method = dpfoa.Method(name, **options)
    with failures_expected():
        found = dpfoa.sweep(scenario, horizons, method, seeds=seeds, optimum="certified", jobs=1, out=store() / "cells")
    if found.failures:
        raise dpfoa.RunError("{name}, horizon {horizon:,}: {message}".format(name=scenario.name, **found.failures[0]))
    return found


def remembered(measure: Callable[..., Any], scenario: dpfoa.Scenario, **settings: Any) -> Any:
    """``measure(scenario, **settings)``, which must be JSON data, taken from the store if the same code put it there.

    The same code means the whole source of the library and of this package, of which ``measure`` must be a function.
    """
    if not measure.__module__.startswith(__package__):
        raise dpfoa.InputError(f"{measure.__name__} is not in {__package__}, so an edit to it would go unnoticed")
    key = [_SOURCE, measure.__module__, measure.__qualname__, scenario.fingerprint(), scenario.horizon, settings]
    return remember(store(), key, lambda: measure(scenario, **settings))


def floor(scenario: dpfoa.Scenario) -> float:
    """The regret that no causal algorithm avoids. It is the same for every timing, so they share it in the store."""
    return remembered(_floor, replace(scenario, measurement=dpfoa.Measurement("steady")))


def _floor(scenario: dpfoa.Scenario) -> float:
    return float(dpfoa.causal_floor(scenario)[-1])
