"""The quadruple tank of Johansson (2000) at its minimum-phase point, as python-control systems.

Two pumps fill four tanks. Each pump feeds one lower tank directly, and the other through the tank above it.
The inputs are the pump voltages and the outputs the two lower levels as their sensors report them, all in volts.
"""

from typing import Any

import numpy as np

from dpfoa.validation.arguments import Floats
from dpfoa.validation.extras import optional_module

LEVELS = (12.4, 12.7, 1.8, 1.4)
"""The published operating point, in cm."""
VOLTAGES = (3.0, 3.0)

_AREAS = np.array([28.0, 32.0, 28.0, 32.0])  # cm^2
_OUTLETS = np.array([0.071, 0.057, 0.071, 0.057])  # cm^2
_PUMP_GAINS = np.array([3.33, 3.35])  # cm^3 / (V s)
_SPLITS = np.array([0.7, 0.6])  # the share of each pump's flow that goes straight to its lower tank
_SENSOR_GAIN = 0.5  # V / cm
_GRAVITY = 981.0  # cm / s^2


def quadruple_tank() -> Any:
    """The nonlinear, continuous-time model; its states are the four levels."""
    control = optional_module("control", "control")
    return control.nlsys(_rise, _sensors, inputs=2, outputs=2, states=4)


def linearised_tank() -> Any:
    """The continuous-time ``StateSpace`` of deviations from the operating point."""
    return quadruple_tank().linearize(LEVELS, VOLTAGES)


def _rise(time: float, levels: Floats, voltages: Floats, params: object) -> Floats:
    drained = _OUTLETS * np.sqrt(2 * _GRAVITY * np.maximum(levels, 0))
    pumped = _PUMP_GAINS * voltages
    into_lower, into_upper = _SPLITS * pumped + drained[2:], ((1 - _SPLITS) * pumped)[::-1]
    return (np.concatenate([into_lower, into_upper]) - drained) / _AREAS


def _sensors(time: float, levels: Floats, voltages: Floats, params: object) -> Floats:
    return _SENSOR_GAIN * levels[:2]
