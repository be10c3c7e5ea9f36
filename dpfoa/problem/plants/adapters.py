"""Take as a plant what a user already has."""

import copy
import functools
import inspect
import sys

import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.plants.base import Plant
from dpfoa.problem.plants.function import FunctionPlant, SimulatorPlant
from dpfoa.problem.plants.python_control import from_control

_FUNCTIONS = (np.ufunc, functools.partial)


def as_plant(given: object) -> Plant:
    """A plant from a python-control system, a function of u, or an object that steps itself when called with u.

    Such an object, or the owner of a bound method, is copied for each agent and seed; the original is never stepped.
    """
    control = sys.modules.get("control")  # whoever holds one of its systems has imported it
    if control is not None and isinstance(given, control.InputOutputSystem):
        return from_control(given)
    if not callable(given) or isinstance(given, type):
        kind = f"the class {given.__name__}" if isinstance(given, type) else type(given).__name__
        raise InputError(f"a plant must be a dpfoa.Plant, a function of u or a python-control system, not {kind}")
    if inspect.isfunction(inspect.unwrap(given)) or inspect.isbuiltin(given) or isinstance(given, _FUNCTIONS):
        return FunctionPlant(given)
    try:
        original = copy.deepcopy(given)
    except (TypeError, ValueError, copy.Error) as error:
        raise InputError(
            f"each agent needs its own copy of the plant, but it cannot be copied ({error}): "
            "use SimulatorPlant(factory), or FunctionPlant(function) if it has no state"
        ) from None
    return SimulatorPlant(lambda: copy.deepcopy(original))
