"""Run the state of an algorithm from outside this package in the compiled loop.

numba tells tuples apart by their names, and fixes a function's constants when it first compiles it. So a class that
is edited or defined again, as in a notebook, would run its old code. What is compiled is therefore a copy of the
class and of the Python functions that it calls, made anew whenever their digest changes, and never kept on disk.
A function that the user has compiled with numba is called as it is.
"""

import collections
import inspect
import re
import warnings
from types import CellType, FunctionType, ModuleType
from typing import Any

import numba
import numpy as np
from numba.extending import is_jitted, models, overload_attribute, overload_method, register_model, typeof_impl

from dpfoa.compiled import is_compiled
from dpfoa.compiled.digests import Digest, globals_of, in_package
from dpfoa.errors import InputError

_OPTIONS = {"_nrt": True, "forceinline": True, "error_model": "numpy", "no_cfunc_wrapper": True}
"""With numba's runtime, so that a user's code may allocate arrays."""

_copies: dict[str, Any] = {}
_obstacles: dict[Any, str | None] = {}


class SlowAlgorithmWarning(UserWarning):
    """An algorithm of your own runs in Python, because its state could not be compiled."""


class Rounds:
    """Calls a kernel whose first argument is an algorithm's state: compiled if possible, and else in Python."""

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel
        self._classes: dict[type, Any] = {}
        self._compiles: dict[type, bool] = {}

    def __call__(self, others_compiled: bool, state: Any, *others: Any) -> Any:
        if numba.config.DISABLE_JIT or (others_compiled and is_compiled(state)):
            return self._kernel(state, *others)
        if others_compiled and not in_package(type(state).__module__):
            if type(state) not in self._compiles:
                obstacle = self._obstacle(state, others)
                self._compiles[type(state)] = obstacle is None
                if obstacle is not None:
                    message = f"{type(state).__name__} runs in Python, about ten times slower than compiled: {obstacle}"
                    warnings.warn(message, SlowAlgorithmWarning, stacklevel=2)
            if self._compiles[type(state)]:
                return self._kernel(self._copied(state), *others)
        return self._kernel.py_func(state, *others)

    def _obstacle(self, state: Any, others: tuple[Any, ...]) -> str | None:
        """Why the state cannot be compiled; None once it is. No round is run here, so no error of a run is hidden."""
        if not _is_named_tuple(state):
            return "it is not a NamedTuple. Make it one, and mark it with @dpfoa.compiled_methods"
        if not hasattr(state, "_wants_compiling"):
            return "it is not marked with @dpfoa.compiled_methods"
        try:
            copy = self._copied(state)
        except InputError as error:
            return str(error)
        for name, value in state._asdict().items():
            if isinstance(value, list | dict | set) or self._kernel.typeof_pyval(value) == numba.types.pyobject:
                return f"its field {name} is a {type(value).__name__}, and not a number, an array or a named tuple"
        signature = tuple(map(self._kernel.typeof_pyval, (copy, *others)))
        if signature not in _obstacles:
            try:
                self._kernel.compile(signature)
                _obstacles[signature] = None
            except Exception as error:  # numba reports what it cannot do by many kinds of error
                _obstacles[signature] = _in_brief(error)
        return _obstacles[signature]

    def _copied(self, value: Any) -> Any:
        """The same arrays, in the copy of their class."""
        kind = type(value)
        if not _is_named_tuple(value) or in_package(kind.__module__):
            return value
        if kind not in self._classes:
            digest = Digest(kind, kind.__module__)
            if digest.text not in _copies:
                _copies[digest.text] = _copy_class(kind, digest)
            self._classes[kind] = _copies[digest.text]
        return self._classes[kind](*map(self._copied, value))


def _is_named_tuple(value: Any) -> bool:
    return isinstance(value, tuple) and hasattr(value, "_fields")


def _copy_class(kind: Any, digest: Digest) -> type:
    """A tuple with a numba type of its own, so that its methods' names and arguments can clash with no others.

    It stays in the user's module, as only kernels over this package's types are kept on disk.
    """
    name = f"{kind.__name__}_{digest.text[:12]}"
    copy: Any = collections.namedtuple(name, kind._fields, module=kind.__module__)  # type: ignore[misc]
    own_type = type(name, (numba.types.NamedTuple,), {})
    register_model(own_type)(models.TupleModel)
    typeof_impl.register(copy)(lambda value, context: own_type([typeof_impl(item, context) for item in value], copy))
    copier = _Copier(digest)
    for name in dir(kind):
        member = inspect.getattr_static(kind, name)
        function = member.fget if isinstance(member, property) else member.py_func if is_jitted(member) else member
        if isinstance(function, FunctionType) and not name.startswith("__") and not hasattr(copy, name):
            overload = overload_attribute if isinstance(member, property) else overload_method
            overload(own_type, name, jit_options=_OPTIONS, strict=False)(_always(copier.function(function)))
    return copy


def _always(function: FunctionType) -> Any:
    def chosen(*arguments: Any, **named: Any) -> FunctionType:
        return function

    chosen.__signature__ = inspect.signature(function, follow_wrapped=False)  # type: ignore[attr-defined]
    return chosen


class _Copier:
    """Copies a function with all that the compiler can read from it, so that nothing compiled earlier is reached."""

    def __init__(self, digest: Digest) -> None:
        self._digest = digest
        self._done: dict[Any, Any] = {}

    def function(self, function: FunctionType) -> FunctionType:
        space, cells = {"__name__": function.__module__}, tuple(CellType() for _ in function.__closure__ or ())
        copy = FunctionType(function.__code__, space, None, function.__defaults__, cells)
        self._done[function] = numba.njit(**_OPTIONS, no_cpython_wrapper=True)(copy)
        space.update({name: self._value(value) for name, value in globals_of(function)})
        for cell, original in zip(cells, function.__closure__ or (), strict=True):
            cell.cell_contents = self._value(original.cell_contents)
        return copy

    def _value(self, value: Any) -> Any:
        if isinstance(value, FunctionType) and self._digest.follows(value.__globals__.get("__name__")):
            if value not in self._done:
                self.function(value)
            return self._done[value]
        if isinstance(value, ModuleType) and self._digest.follows(value.__name__):
            if value not in self._done:
                self._done[value] = ModuleType(value.__name__)
                vars(self._done[value])["__getattr__"] = lambda name: self._value(getattr(value, name))
            return self._done[value]
        if type(value) is tuple:
            return tuple(map(self._value, value))
        return value.copy() if isinstance(value, np.ndarray) else value


def _in_brief(error: Exception) -> str:
    """The innermost complaint of numba's long message, and the line that it is about."""
    text = re.sub(r"\x1b\[[\d;]*m", "", str(error))
    found = text.rpartition("Failed in nopython mode pipeline")[2].splitlines()[1:] or text.splitlines() or [""]
    cause = next((line.strip() for line in found if line.strip()), type(error).__name__)
    place = re.search(r'File "([^"]+)", line (\d+)', "\n".join(found))
    return f"numba says: {cause}" + (f" ({place[1]}, line {place[2]})" if place else "")
