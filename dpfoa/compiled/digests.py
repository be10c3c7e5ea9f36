"""A hash of code as it is in memory, with every function, class and constant that it can reach.

A function can reach its defaults, its closure, the globals that it names and the modules that it imports. A module
counts whole, so it does not matter how an attribute is got from it. The hash needs no source file, so it serves in a
notebook too. Comments and line numbers are no part of it.
"""

import dis
import functools
import hashlib
import importlib
import site
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np
from numba.extending import is_jitted
from numba.np.ufunc.dufunc import DUFunc

from dpfoa.errors import InputError

_LOOKUPS_BY_TEXT = {"eval", "exec", "globals", "__import__", "import_module"}


def in_package(module: str | None) -> bool:
    """Whether this is the name of one of dpfoa's modules."""
    return _top(module) == "dpfoa"


def globals_of(function: FunctionType) -> list[tuple[str, Any]]:
    """The globals that a function, or one inside it, reads."""
    names = [name for name in _names(function) if name in function.__globals__]
    if not in_package(function.__globals__.get("__name__")):  # in a script, x.T may stand beside a changing global T
        steps = [step for code in _nested(function.__code__) for step in dis.get_instructions(code)]
        read = {step.argval for step in steps if step.opcode in dis.hasname and step.opname != "LOAD_ATTR"}
        names = [name for name in names if name in read]
    return [(name, function.__globals__[name]) for name in names]


class Digest:
    """The hash of a value, as ``text``.

    Code is followed into the user's own modules, which are listed in ``modules``, and into the package ``home``. What
    comes from any other installed package stands for itself by its name and that package's version.

    ``settled`` is False if the user compiled a function with numba that reads their globals. It keeps the values that
    they had when it was compiled, which cannot be seen, so the hash then means nothing to another process.
    """

    def __init__(self, value: Any, home: str | None) -> None:
        self._home, self._hash = _top(home), hashlib.sha256()
        self._seen: dict[int, tuple[int, Any]] = {}  # which also keeps each value alive, so that no id is used twice
        self._whole_modules = 0  # how many are being read
        self.modules: set[str] = set()
        self.settled = True
        try:
            self._add(value)
        except RecursionError:
            raise InputError("it refers to data that is nested too deeply to be checked for changes") from None
        self.text = self._hash.hexdigest()

    def follows(self, module: str | None) -> bool:
        """Whether code from this module is read, and not just named."""
        followed = _top(module) == self._home or not (in_package(module) or _is_installed(module))
        if followed and module in sys.modules:
            self.modules.add(module)
        return followed

    def _add(self, value: Any) -> None:
        if value is None or value is ... or type(value) in (bool, int, float, complex, str, bytes):
            self._hash.update(ascii(value).encode() + b",")
        elif type(value) in (tuple, list):
            self._hash.update(f"{type(value).__name__}{len(value)},".encode())
            for item in value:
                self._add(item)
        elif id(value) in self._seen:
            self._add(("again", self._seen[id(value)][0]))
        else:
            if isinstance(value, type | FunctionType | ModuleType | dict) or hasattr(value, "__dict__"):
                self._seen[id(value)] = len(self._seen), value  # these may refer to themselves
            self._whole_modules += isinstance(value, ModuleType)
            self._add(self._parts(value))
            self._whole_modules -= isinstance(value, ModuleType)

    def _parts(self, value: Any) -> Any:
        if isinstance(value, CodeType):
            shape = value.co_argcount, value.co_kwonlyargcount, value.co_varnames, value.co_freevars
            return "code", shape, value.co_code, value.co_exceptiontable, value.co_consts, value.co_names
        if isinstance(value, FunctionType):
            return self._function(value)
        if isinstance(value, type):
            return self._class(value)
        if isinstance(value, ModuleType):
            return self._module(value)
        if is_jitted(value) or isinstance(value, DUFunc):
            return self._compiled(value)
        if isinstance(value, staticmethod | classmethod):
            return type(value).__name__, value.__func__
        if isinstance(value, property):
            return "property", value.fget, value.fset
        if isinstance(value, functools.cached_property):
            return "property", value.func
        if type(value) in (dict, MappingProxyType):
            return "dict", list(value.items())
        if type(value) in (set, frozenset):  # whose order changes from process to process
            return "set", sorted(Digest(item, self._home).text for item in value)
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            return "array", str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).digest()
        return self._object(value)

    def _function(self, function: FunctionType) -> Any:
        code, space = function.__code__, function.__globals__
        given = function.__defaults__, function.__kwdefaults__, [_held(cell) for cell in function.__closure__ or ()]
        if not self.follows(module := space.get("__name__")):
            # Another package's decorator may hold the user's function in its closure.
            made = "<locals>" in code.co_qualname and self.follows(function.__module__)
            return _release(module), code.co_qualname, given if made or "<" in function.__qualname__ else None
        if (hidden := _LOOKUPS_BY_TEXT.intersection(_names(function))) and not self._whole_modules:
            raise InputError(f"{function.__qualname__} calls {min(hidden)}, which hides what code it runs")
        attributes = {name: each for name, each in vars(function).items() if name != "py_func"}
        return code, given, globals_of(function), list(_imported(code, space)), attributes

    def _compiled(self, compiled: Any) -> Any:
        function = compiled.__wrapped__
        if in_package(function.__module__) or not self.follows(function.__module__):
            return function
        read = [value for _, value in globals_of(function)] + [_held(cell) for cell in function.__closure__ or ()]
        if not all(map(self._is_foreign, read)):
            self.settled = False
        fixed = getattr(compiled, "_frozen", False) or not getattr(compiled, "_can_compile", True)
        signatures = getattr(compiled, "nopython_signatures", None) or getattr(compiled, "types", [])
        return function, compiled.targetoptions, getattr(compiled, "locals", None), str(signatures) if fixed else None

    def _is_foreign(self, value: Any) -> bool:
        """Whether it is a module or a function of another package, and so cannot have been edited."""
        if isinstance(value, ModuleType):
            return not self.follows(value.__name__)
        return callable(value) and not self.follows(getattr(value, "__module__", None))

    def _class(self, kind: type) -> Any:
        if not self.follows(kind.__module__):
            return _release(kind.__module__), kind.__qualname__
        members = [
            (name, member)
            for name, member in sorted(vars(kind).items())
            if (isinstance(member, FunctionType | staticmethod | classmethod) and not name.startswith("__annotate"))
            or not (name.startswith(("__", "_abc_")) or type(member).__name__ == "member_descriptor")
        ]
        return in_package(kind.__module__) and kind.__module__, kind.__qualname__, kind.__bases__, members

    def _module(self, module: ModuleType) -> Any:
        if not self.follows(module.__name__):
            return _release(module.__name__)
        return [item for item in sorted(vars(module).items()) if item[0] == "__getattr__" or item[0][:2] != "__"]

    def _object(self, value: Any) -> Any:
        """What pickle would store of it."""
        if inner := getattr(value, "__dict__", {}).get("__wrapped__"):  # such as a function under functools.cache
            return type(value), inner
        try:
            reduced = value.__reduce_ex__(4)
        except Exception:
            if self._whole_modules:  # such as a lock or an open file, which merely shares a module with the code
                return type(value)
            raise InputError(f"it uses a {type(value).__name__}, which cannot be checked for changes") from None
        if isinstance(reduced, str):
            return _release(getattr(value, "__module__", None)), reduced
        return [list(part) if isinstance(part, Iterator) else part for part in reduced]


def _top(module: str | None) -> str:
    return (module or "").partition(".")[0]


def _release(module: str | None) -> tuple[str | None, str]:
    return module, str(getattr(sys.modules.get(_top(module)), "__dict__", {}).get("__version__"))


def _is_installed(name: str | None) -> bool:
    if name == "__main__" or name not in sys.modules:
        return False
    file = getattr(sys.modules[name], "__file__", None) or getattr(sys.modules.get(_top(name)), "__file__", None)
    return _top(name) in sys.stdlib_module_names if file is None else _is_installed_file(file)


@functools.cache
def _is_installed_file(file: str) -> bool:
    folders = [sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    path = Path(file).resolve()
    within = any(path.is_relative_to(Path(folder).resolve()) for folder in [*folders, site.getusersitepackages()])
    return within or bool({"site-packages", "dist-packages"} & set(path.parts))


def _held(cell: Any) -> Any:
    try:
        return cell.cell_contents
    except ValueError:  # not yet assigned
        return None


def _names(function: FunctionType) -> list[str]:
    return sorted({name for inner in _nested(function.__code__) for name in inner.co_names})


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _imported(code: CodeType, space: dict[str, Any]) -> Iterator[tuple[str, ModuleType]]:
    """The modules that a function imports when it is called."""
    for inner in _nested(code):
        if dis.opmap["IMPORT_NAME"] not in inner.co_code[::2]:
            continue
        steps = [step for step in dis.get_instructions(inner) if step.opname != "EXTENDED_ARG"]
        for level, wanted, step in zip(steps, steps[1:], steps[2:], strict=False):
            if step.opname == "IMPORT_NAME":
                try:
                    yield step.argval, importlib.__import__(step.argval, space, None, wanted.argval, level.argval)
                except ImportError:
                    continue
