"""Compiled kernels on disk, each in a file named by a hash of all that was compiled into it.

numba's own cache misses an edit to a function or constant from another file, falls back to a folder of its own
choice, and stops the program when the disk is full.
"""

import contextlib
import hashlib
import os
import pickle
import secrets
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
import platformdirs
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from dpfoa.compiled.digests import Digest, in_package
from dpfoa.errors import InputError

_CHECKSUM = hashlib.sha256().digest_size


class DiskCache(NullCache):
    """One function's compiled forms. Whatever goes wrong with a file, the function is just compiled again."""

    def __init__(self, function: Callable[..., Any], settings: Any) -> None:
        self._function, self._settings = function, settings
        self._paths: dict[Any, Path | None] = {}

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        path = self._paths[sig] = self._path(sig, target_context)
        if path is not None:
            with contextlib.suppress(OSError):
                content = path.read_bytes()
                if hashlib.sha256(content[_CHECKSUM:]).digest() == content[:_CHECKSUM]:
                    return CompileResult._rebuild(target_context, *pickle.loads(content[_CHECKSUM:]))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        path = self._paths.pop(sig, None)
        if path is None or cres.library.has_dynamic_globals:  # addresses mean nothing to another process
            return
        content, draft = dumps(cres._reduce()), path.with_suffix(f".{secrets.token_hex(4)}.part")
        with contextlib.suppress(OSError):
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(hashlib.sha256(content).digest() + content)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    def _path(self, sig: Any, target_context: Any) -> Path | None:
        """Machine code follows from the function, what it reaches, its arguments' types and their methods, the
        compiler and the processor. A user's class may not exist in the next process, so its code is not kept."""
        arguments = numba.core.sigutils.normalize_signature(sig)[0]
        classes = list(_classes(arguments))
        if not all(in_package(kind.__module__) for kind in classes):
            return None
        switches = sorted(
            item for item in os.environ.items() if item[0].startswith("NUMBA_") and "CACHE" not in item[0]
        )
        compiler = sys.version, numba.__version__, llvmlite.__version__, np.__version__, switches, self._settings
        name = f"{self._function.__module__}.{self._function.__qualname__}"
        code = name, self._function, [str(each) for each in arguments], classes
        try:
            digest = Digest([code, compiler, target_context.codegen().magic_tuple()], "dpfoa").text
        except InputError:
            return None
        root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("dpfoa")
        return Path(root, "kernels", f"{self._function.__name__.strip('<_>')}-{digest[:32]}.bin")


def _classes(types: Iterable[Any]) -> Iterator[Any]:
    """The named tuples and functions among numba's types, at any depth."""
    for each in types:
        if isinstance(each, numba.types.BaseNamedTuple):
            yield each.instance_class
        if isinstance(each, numba.types.Dispatcher):
            yield each.dispatcher.py_func
        if isinstance(each, numba.types.BaseTuple):
            yield from _classes(each.types)
