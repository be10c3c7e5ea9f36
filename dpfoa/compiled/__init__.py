"""How one piece of code comes to run both from Python and inside the compiled loop."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload_method, register_jitable

from dpfoa.compiled.cache import DiskCache
from dpfoa.compiled.digests import in_package

Function = TypeVar("Function", bound=Callable[..., Any])
Part = TypeVar("Part", bound=type)

# Without numba's runtime a kernel cannot allocate, and passing it an array costs no atomic reference count.
# There is no fast-math, so a lane's numbers do not depend on which lanes run beside it.
_OPTIONS = {"_nrt": False, "forceinline": True, "error_model": "numpy"}
_parts: set[type] = set()


def kernel(function: Function) -> Function:
    """Compile a function over plain arrays on first use, and keep the result on disk.

    A function from outside this package stays Python. It is compiled together with each state that calls it.

    Args:
        function: of numbers, arrays and named tuples of these.
    """
    if not in_package(function.__module__):
        function.py_func = function  # type: ignore[attr-defined]
        return cast(Function, register_jitable(function))
    dispatcher = numba.njit(**_OPTIONS)(function)
    if numba.config.DISABLE_JIT:  # numba has given the function back
        dispatcher.py_func = function
    else:
        dispatcher._cache = DiskCache(function, [_OPTIONS, _register.__code__])
    return cast(Function, dispatcher)


def allocating_subroutine(function: Function) -> Function:
    """A subroutine that may make arrays. It must return none to a kernel, which could not free them.

    Args:
        function: of numbers, arrays and named tuples of these.
    """
    return _called_by_kernels(function, allocates=True, forceinline=False)


def inlined_subroutine(function: Function) -> Function:
    """An ``allocating_subroutine`` that is copied into its caller, as its arguments are too large to pass quickly.

    Args:
        function: of numbers, arrays and named tuples of these.
    """
    return _called_by_kernels(function, allocates=True, forceinline=True)


def subroutine(function: Function) -> Function:
    """A function that only kernels call. It compiles far faster than a kernel, which also needs a way in from Python.

    Args:
        function: of numbers, arrays and named tuples of these.
    """
    return _called_by_kernels(function, allocates=False)


def _called_by_kernels(function: Function, allocates: bool, **inlining: bool) -> Function:
    options = {"_nrt": allocates, "error_model": "numpy", "no_cfunc_wrapper": True, **inlining}
    vars(function)["compiled_with"] = options  # which puts them in the key of each kernel that calls it
    return cast(Function, register_jitable(**options)(function))


def _register(name: str, example: Callable[..., Any]) -> None:
    """Teach numba a method's name. All parts with a method of that name give it the same number of arguments."""

    @overload_method(numba.types.BaseNamedTuple, name, jit_options=_OPTIONS, strict=False)
    @functools.wraps(example)  # numba reads the signature
    def method_of(self: Any, *arguments: Any) -> Any:
        return getattr(self.instance_class, name, None) if self.instance_class in _parts else None


def compiled_methods(part: Part) -> Part:
    """Let an algorithm's state run inside the compiled loop. Called from Python, its methods stay ordinary methods.

    Args:
        part: a ``NamedTuple`` class whose fields are numbers, arrays and such tuples. numba compiles its methods and
            the functions that they call.
    """
    if not in_package(part.__module__):
        part._wants_compiling = True  # type: ignore[attr-defined]
        return part
    for name, member in vars(part).items():
        if callable(member) and not name.startswith("_") and not any(name in vars(other) for other in _parts):
            _register(name, member)
    _parts.add(part)
    return part


def is_compiled(part: object) -> bool:
    """Whether a kernel can take this object as it is."""
    return type(part) in _parts
