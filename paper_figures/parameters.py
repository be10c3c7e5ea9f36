"""A notebook's parameters, by papermill's convention.

The cell tagged ``parameters`` assigns the defaults. Other values go in a cell tagged ``injected-parameters``, after it.
"""

import ast
import contextlib
import math
from collections.abc import Mapping
from typing import Any

from dpfoa import InputError

Notebook = dict[str, Any]
"""The JSON of an ``.ipynb`` file."""

INJECTED = "injected-parameters"


def source(cell: Mapping[str, Any]) -> str:
    """A cell's text, which a file may hold as a list of lines."""
    return "".join(cell["source"])


def tagged(notebook: Notebook, tag: str) -> list[dict[str, Any]]:
    """The cells that have a tag."""
    return [cell for cell in notebook["cells"] if tag in cell["metadata"].get("tags", [])]


def defaults(notebook: Notebook) -> dict[str, Any]:
    """Each parameter, with its value at the quick scale."""
    lines = [line for cell in tagged(notebook, "parameters") for line in ast.parse(source(cell)).body]
    return {
        ast.unparse(line.targets[0]): ast.literal_eval(line.value) for line in lines if isinstance(line, ast.Assign)
    }


def read_values(name: str, notebook: Notebook, texts: Mapping[str, str]) -> dict[str, Any]:
    """From what a user typed for each parameter, a value of the same kind as its default."""
    known = defaults(notebook)
    if unknown := [key for key in texts if key not in known]:
        listed = ", ".join(f"{key}={value!r}" for key, value in known.items()) or "none"
        raise InputError(f"the notebook {name} has no parameter {unknown[0]!r}; its parameters are {listed}")
    return {key: _like(known[key], key, text) for key, text in texts.items()}


def with_values(notebook: Notebook, values: Mapping[str, Any]) -> Notebook:
    """A copy in which these values override the defaults."""
    cells = list(notebook["cells"])
    if values:
        code = "\n".join(f"{key} = {value!r}" for key, value in values.items())
        cell = {"cell_type": "code", "id": INJECTED, "metadata": {"tags": [INJECTED]}, "source": code}
        place = cells.index(tagged(notebook, "parameters")[-1]) + 1
        cells.insert(place, cell | {"outputs": [], "execution_count": None})
    return notebook | {"cells": cells}


def _like(default: Any, key: str, text: str) -> Any:
    """A whole number, a number, a word, or a list of one of these.

    >>> _like(10, "horizon", "1e3"), _like([0.5], "gaps", "[1, 0.1]"), _like([], "claims", "eq-22,eq-40")
    (1000, [1.0, 0.1], ['eq-22', 'eq-40'])
    """
    if isinstance(default, list):
        items = [item.strip() for item in text.strip("[]").split(",") if item.strip()]
        if default and not items:
            raise InputError(f"{key} must have at least one value, such as {default[0]!r}")
        return [_like(default[0] if default else "", key, item) for item in items]
    if isinstance(default, str):
        return text.strip("'\"")
    with contextlib.suppress(ValueError, OverflowError):
        number = float(text)
        if isinstance(default, float) and math.isfinite(number):
            return number
        if number == int(number):
            return int(number)
    kind = "a number" if isinstance(default, float) else "a whole number"
    raise InputError(f"{key} must be {kind}, such as {default!r}, not {text!r}")
