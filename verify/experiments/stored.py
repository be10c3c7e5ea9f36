"""Long runs, each kept in the store once it has finished."""

from collections.abc import Callable, Sequence
from typing import Any

import dpfoa
from dpfoa.compiled.digests import Digest
from dpfoa.sweeps.store import remember
from dpfoa.sweeps.table import Sweep
from verify.experiments import store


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


def remembered(measure: Callable[..., Any], scenario: dpfoa.Scenario, **settings: Any) -> Any:
    """``measure(scenario, **settings)``, which must be JSON data, taken from the store if the same code put it there.

    The same code means the library's whole source, and all of this package that ``measure`` can reach.
    """
    key = [Digest(measure, "verify").text, scenario.fingerprint(), scenario.horizon, settings]
    return remember(store(), key, lambda: measure(scenario, **settings))
