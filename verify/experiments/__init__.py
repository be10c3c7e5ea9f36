"""Experiments: each returns plain numbers, for claims to judge and figures to draw."""

import os
import warnings
from pathlib import Path

from dpfoa.errors import WorseThanIdleWarning
from dpfoa.validation.arguments import choice

# Many experiments are there to show an algorithm failing, and their results say so.
warnings.filterwarnings("ignore", category=WorseThanIdleWarning)


def scale() -> str:
    """``quick``, or ``full`` if the environment variable DPFOA_SCALE says so."""
    return choice("DPFOA_SCALE", os.environ.get("DPFOA_SCALE", "quick"), ["quick", "full"])


def store() -> Path:
    """The folder of finished parts, from which a long experiment resumes: DPFOA_STORE, or ``build/store``."""
    return Path(os.environ.get("DPFOA_STORE", "build/store"))
