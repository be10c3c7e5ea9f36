"""A year of load, read from the installed ``simbench`` package.

The data are SimBench's (simbench.de), under the Open Database License 1.0; none are copied into this project.
"""

import functools
from importlib.resources import files

import numpy as np

from dpfoa.validation.arguments import Floats
from dpfoa.validation.extras import optional_module

PROFILES = (
    "mv_rural",
    "mv_semiurb",
    "mv_urban",
    "mv_comm",
    "lv_rural1",
    "lv_rural2",
    "lv_rural3",
    "lv_semiurb4",
    "lv_semiurb5",
    "lv_urban6",
)
DAY = 96
YEAR = 366 * DAY
"""Quarter hours in 2016, the year of the profiles."""

# Of SimBench's three scenarios, 0 is the present-day grid; 1 and 2 are forecasts.
_FILE = "networks/1-complete_data-mixed-all-0-sw/LoadProfile.csv"


@functools.cache
def load_profiles() -> Floats:
    """Each profile's active power divided by its peak: read-only, a row a quarter hour and a column a feeder."""
    with (files(optional_module("simbench", "grid")) / _FILE).open(encoding="utf-8") as lines:
        header = lines.readline().strip().split(";")
        power = np.loadtxt(lines, delimiter=";", usecols=[header.index(f"{name}_pload") for name in PROFILES])
    profiles = power / power.max(axis=0)
    profiles.flags.writeable = False
    return profiles
