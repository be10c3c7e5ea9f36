"""Save a controller's state, and go on from it in another process.

A file holds arrays, which ``restore`` takes, and settings, which it only compares with the caller's.
"""

import copy
import inspect
import pickle
import textwrap
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from dpfoa.errors import InputError
from dpfoa.problem.domains.base import Domain
from dpfoa.storage.archives import read_archive, write_archive
from dpfoa.storage.descriptions import describe
from dpfoa.validation.arguments import Floats

if TYPE_CHECKING:
    from dpfoa.methods.controller import Controller

_KIND = "controller state"
_CLOCK = ("round", "epoch", "epoch_round", "constraint_count")
_PROBES = 16


class Extras(NamedTuple):
    """What a layer around a controller keeps in the same file. ``restore`` fills the arrays in place."""

    arrays: dict[str, Any]
    settings: dict[str, Any]


_NO_EXTRAS = Extras({}, {})


def save_controller(controller: "Controller", path: str | PathLike[str], extras: Extras = _NO_EXTRAS) -> None:
    """See ``Controller.save``."""
    if Path(path).is_file() and Path(path).stat().st_size:
        try:
            read_archive(path, _KIND)
        except InputError as error:
            raise InputError(f"{error}; it was not overwritten") from None
    counters = _counters(controller)
    generators, drawn = controller.streams.snapshot()
    arrays = {"generators": generators, "drawn": drawn, "reach": _reach(controller.domain)}
    arrays |= {f"state.{name}": value for name, value in _arrays(controller, extras).items()}
    arrays |= {f"counter.{name}": value for name, value in counters.items()}
    arrays |= {f"history.{name}": value for name, value in controller._history.arrays()._asdict().items()}
    if controller.pending is not None:
        arrays["pending"] = controller.pending
    settings = {name: value for name, value in controller.saved_settings().items() if name not in counters}
    header = {
        "settings": describe(settings | extras.settings, strict=False),
        "clock": {name: getattr(controller, name) for name in _CLOCK},
        "state_version": controller.state_version,
    }
    write_archive(path, _KIND, header, arrays)


def restore_controller(controller: "Controller", path: str | PathLike[str], extras: Extras = _NO_EXTRAS) -> None:
    """See ``Controller.restore``. All is done on a copy, so a wrong file leaves the controller as it was."""
    header, arrays = read_archive(path, _KIND)
    trial = copy.copy(controller)
    try:
        _restore(trial, header, arrays, extras)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path}: is damaged ({error!r})") from error
    vars(controller).update(vars(trial))


def usual_settings(controller: "Controller") -> dict[str, Any]:
    """See ``Controller.saved_settings``. The seed and the start need not match, as the state replaces them."""
    arguments = {
        name: value
        for name in inspect.signature(type(controller)).parameters
        if name not in ("seed", "start")
        and isinstance(value := vars(controller).get(name, ""), Real | np.ndarray | Domain | tuple | None)
    }
    return {
        "algorithm": type(controller).__name__,
        "network": controller.network.weights,
        "set of agents": [controller.network.local_agents[0], len(controller.network.local_agents), controller.lanes],
        "domain": controller.domain,
        "horizon": controller.horizon,
        "delay": controller.reading_delay,
        **arguments,
        **{name: value for name, value in _fields(controller.state).items() if not isinstance(value, np.ndarray)},
        "shrink": controller.feasible is not controller.domain,
        "epoch length": controller.epoch_length,
    }


def state_arrays(state: Any) -> dict[str, Any]:
    """The state's arrays by name. Those of a named tuple inside it have dotted names."""
    return {name: value for name, value in _fields(state).items() if isinstance(value, np.ndarray)}


def _restore(trial: "Controller", header: dict[str, Any], arrays: dict[str, Any], extras: Extras) -> None:
    settings = {"delay": 0, **header["settings"]}
    _require_same(settings, {"algorithm": type(trial).__name__})
    clock = {"constraint_count": 0, **header["clock"]}
    vars(trial).update({name: int(clock[name]) for name in _CLOCK}, pending=None, _asked=None)
    if trial.constraint_count and not trial.takes_constraints:
        raise InputError("was saved by a controller that kept constraints; build this one the same way")
    trial.state = trial.begin(trial.state.w.copy())

    saved, version = _under("state.", arrays), header.get("state_version", 0)
    if version > trial.state_version:
        raise InputError(f"has a state of version {version}, and this release reads up to {trial.state_version}")
    if version < trial.state_version:
        trial.upgrade_saved(version, saved, settings)
    _require_same(settings, extras.settings | trial.saved_settings())
    _require_same_reach(arrays.get("reach", np.empty(0)), trial.domain)

    for name, value in _arrays(trial, extras).items():
        if getattr(saved.get(name), "shape", None) != value.shape:
            raise InputError(f"is damaged, or was saved with other options: {name} is missing or has the wrong shape")
        value[...] = saved[name]
    for name, value in _under("counter.", arrays).items():
        setattr(trial.state, name, value.item())
    trial.pending = arrays.get("pending")
    trial.streams = copy.deepcopy(trial.streams)
    trial.streams.resume(arrays["generators"], arrays["drawn"])
    trial._history.resume(_under("history.", arrays))  # last, as the caller's controller shares it


def _require_same(saved: dict[str, Any], present: dict[str, Any]) -> None:
    """A setting that the file does not have, as an older one may not, cannot be compared."""
    for name, value in present.items():
        then, now = describe(saved.get(name, value), strict=False), describe(value, strict=False)
        if then != now:
            then, now = (textwrap.shorten(str(each), 200) for each in (then, now))
            raise InputError(
                f"was saved by a controller with another {name}: {then}, where this one has {now}. "
                "Build this one the same way"
            )


def _reach(domain: Domain) -> Floats:
    """How far a set that is given by code reaches in some fixed directions. Other sets have a full description."""
    try:
        describe(domain)
    except InputError:
        directions = np.random.default_rng(0).standard_normal((_PROBES, domain.dim))
        return np.array([domain.lmo(-each) @ each / np.linalg.norm(each) for each in directions])
    return np.empty(0)


def _require_same_reach(saved: Floats, domain: Domain) -> None:
    for then, now in zip(saved, _reach(domain), strict=False):
        if abs(then - now) > 1e-6 * domain.diameter:  # the oracle may be a solver with tolerances of its own
            raise InputError(
                f"was saved by a controller with another domain: in one direction it reached {then:.7g}, "
                f"where this one reaches {now:.7g}. Build this one the same way"
            )


def _counters(controller: "Controller") -> dict[str, Any]:
    """The numbers that a state written in Python has changed since ``begin``. Any other such change is refused."""
    fields = _fields(controller.state)
    if isinstance(controller.state, tuple) and all(isinstance(value, np.ndarray | Real) for value in fields.values()):
        return {}
    fresh, counters = _fields(copy.copy(controller).begin(controller.state.w.copy())), {}
    for name, value in fields.items():
        if name in fresh and _comes_back(value, fresh[name]):
            continue
        if not isinstance(value, Real) or "." in name or isinstance(controller.state, tuple):
            raise InputError(
                f"the state of {type(controller).__name__} cannot be saved: its {name} is a {type(value).__name__} "
                "that has changed since begin. Keep what changes in numbers, or in arrays of a fixed shape"
            )
        counters[name] = value
    return counters


def _comes_back(value: Any, fresh: Any) -> bool:
    """Whether ``restore``, which fills the arrays of a fresh state, would give this field its value."""
    if isinstance(value, np.ndarray):
        return isinstance(fresh, np.ndarray) and value.shape == fresh.shape and value.dtype != object
    try:
        return pickle.dumps(value) == pickle.dumps(fresh)
    except (pickle.PicklingError, AttributeError, TypeError):  # such as a local function
        return describe(value, strict=False) == describe(fresh, strict=False)


def _arrays(controller: "Controller", extras: Extras) -> dict[str, Any]:
    side = {} if controller.side_state is None else state_arrays(controller.side_state)
    return state_arrays(controller.state) | {f"side.{name}": value for name, value in (side | extras.arrays).items()}


def _under(prefix: str, arrays: dict[str, Any]) -> dict[str, Any]:
    return {name.removeprefix(prefix): value for name, value in arrays.items() if name.startswith(prefix)}


def _fields(state: Any) -> dict[str, Any]:
    """The state's arrays and numbers by name, with those of any tuple inside it."""
    fields = {}
    for name, value in (state._asdict() if isinstance(state, tuple) else vars(state)).items():  # type: ignore[attr-defined]
        if hasattr(value, "_asdict"):
            fields.update({f"{name}.{inner}": part for inner, part in _fields(value).items()})
        else:
            fields[name] = value
    return fields
