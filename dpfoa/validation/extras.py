"""Import a package that belongs to an optional extra, or say what to install."""

import importlib
from types import ModuleType

from dpfoa.errors import InputError


def optional_module(name: str, extra: str) -> ModuleType:
    """The module ``name``, which ``dpfoa[extra]`` installs."""
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        raise InputError(
            f"the package {error.name!r} is missing: install the extra {extra!r}, "
            f"with pip install '.[{extra}]' in the source folder of dpfoa"
        ) from error
