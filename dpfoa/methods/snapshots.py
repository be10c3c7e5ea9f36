"""Save a controller's state, and go on from it in another process."""

import copy
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from dpfoa.errors import InputError
from dpfoa.storage.archives import read_archive, write_archive
from dpfoa.storage.descriptions import describe

if TYPE_CHECKING:
    from dpfoa.methods.controller import Controller

_KIND = "controller state"


def save_controller(controller: "Controller", path: str | PathLike[str]) -> None:
    """See ``Controller.save``."""
    if Path(path).is_file() and Path(path).stat().st_size:
        try:
            read_archive(path, _KIND)
        except InputError as error:
            raise InputError(f"{error}; it was not overwritten") from None
    generators, drawn = controller.streams.snapshot()
    arrays = {f"state.{name}": value for name, value in _fields(controller.state).items() if _is_array(value)}
    if controller.pending is not None:
        arrays["pending"] = controller.pending
    clock = {name: getattr(controller, name) for name in ("round", "epoch", "epoch_round")}
    if controller.constraint_count:
        clock["constraint_count"] = controller.constraint_count
    header = {"settings": _settings(controller), "clock": clock}
    write_archive(path, _KIND, header, {**arrays, "generators": generators, "drawn": drawn})


def restore_controller(controller: "Controller", path: str | PathLike[str]) -> None:
    """See ``Controller.restore``. All is checked on a copy, so a wrong file leaves the controller as it was."""
    header, arrays = read_archive(path, _KIND)
    trial = copy.copy(controller)
    vars(trial).update({"constraint_count": 0, **header["clock"]})
    if trial.constraint_count and not trial.takes_constraints:
        raise InputError(f"{path}: was saved by a controller that kept constraints; build this one the same way")
    trial.state = trial.begin(controller.state.w.copy())
    for name, value in _settings(trial).items():
        if header["settings"].get(name) != value:
            raise InputError(f"{path}: was saved by a controller with another {name}; build this one the same way")
    for name, value in _fields(trial.state).items():
        if _is_array(value):
            if getattr(arrays.get(f"state.{name}"), "shape", None) != value.shape:
                raise InputError(f"{path}: is damaged: {name} is missing or has the wrong shape")
            value[...] = arrays[f"state.{name}"]
    trial.pending = arrays.get("pending")
    trial.streams.resume(arrays["generators"], arrays["drawn"])
    vars(controller).update(vars(trial))


def _is_array(value: object) -> bool:
    return isinstance(value, np.ndarray)


def _fields(state: Any) -> dict[str, Any]:
    """The state's arrays and numbers by name, with those of any tuple inside it."""
    fields = {}
    for name, value in (state._asdict() if isinstance(state, tuple) else vars(state)).items():  # type: ignore[attr-defined]
        if hasattr(value, "_asdict"):
            fields.update({f"{name}.{inner}": part for inner, part in _fields(value).items()})
        else:
            fields[name] = value
    return fields


def _settings(controller: "Controller") -> dict[str, Any]:
    """What must match for a saved state to mean the same thing. The seed need not: the generators are restored."""
    numbers = {name: value for name, value in _fields(controller.state).items() if not _is_array(value)}
    settings = {
        "algorithm": type(controller).__name__,
        "network": controller.network.weights,
        "set of agents": [controller.network.local_agents[0], len(controller.network.local_agents), controller.lanes],
        "domain": controller.domain,
        "horizon": controller.horizon,
        **numbers,
        "shrink": controller.feasible is not controller.domain,
        "epoch length": controller.epoch_length,
    }
    return {name: describe(value, strict=False) for name, value in settings.items()}
