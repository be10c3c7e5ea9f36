"""Experiments: each returns plain numbers, for claims to judge and figures to draw."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import dpfoa
from dpfoa.validation.arguments import choice


def scale() -> str:
    """``quick``, or ``full`` if the environment variable DPFOA_SCALE says so."""
    return choice("DPFOA_SCALE", os.environ.get("DPFOA_SCALE", "quick"), ["quick", "full"])


def full_scale() -> bool:
    """Whether to take the long horizons behind the manual."""
    return scale() == "full"


def store() -> Path:
    """The folder of finished parts, from which a long experiment resumes: DPFOA_STORE, or ``build/store``."""
    return Path(os.environ.get("DPFOA_STORE", "build/store"))


@contextmanager
def failures_expected() -> Iterator[None]:
    """For runs that are there to show a failure: no warning that idling was better, or that the hold is too short."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dpfoa.WorseThanIdleWarning)
        warnings.simplefilter("ignore", dpfoa.SlowPlantWarning)
        yield
