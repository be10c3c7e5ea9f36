"""Whether a committed notebook shows what today's code prints.

Another machine rounds differently, and a long run or a search for steps magnifies that. So outputs are compared only
if the source has changed since the notebook was executed: an untouched checkout passes on every machine.
"""

import base64
import hashlib
import io
import json
import re
from collections.abc import Callable
from itertools import zip_longest
from pathlib import Path

import numpy as np
from PIL import Image

from paper_figures.parameters import Notebook, source
from verify.experiments import scale

_ROUNDING = re.compile(r"-?\d(\.\d+)?e-(0[7-9]|[1-9]\d+)")
"""A printed number below 1e-6 is a solver's gap or the like, whose digits mean nothing."""
_CHANGED_PIXELS = 0.002
"""The share of a picture that may differ, as the edges of letters do between builds of matplotlib."""


def code_digest() -> str:
    """A hash of the three packages' source, which is the same on every system."""
    root = Path(__file__).parents[1]
    files = [file for package in ("dpfoa", "verify", "paper_figures") for file in (root / package).rglob("[!.]*.py")]
    return _digest({file.relative_to(root).as_posix(): file.read_text(encoding="utf-8") for file in files})


def stamp(notebook: Notebook, code: str) -> dict[str, str]:
    """What a notebook's metadata says of its execution."""
    return {"code": code, "cells": _digest(_code_and_outputs(notebook)), "scale": scale()}


def is_current(notebook: Notebook) -> bool:
    """Whether the runner executed these very cells with today's source."""
    return not edited(notebook) and notebook["metadata"]["dpfoa"]["code"] == code_digest()


def can_stand_for(copy: Notebook, committed: Notebook) -> bool:
    """Whether executing the committed notebook now, at the quick scale, would only repeat this copy."""
    ours, theirs = ([code for code, _ in _code_and_outputs(each)] for each in (copy, committed))
    return ours == theirs and is_current(copy) and copy["metadata"]["dpfoa"]["scale"] == "quick"


def edited(notebook: Notebook) -> bool:
    """Whether code or an output has changed since the runner executed the notebook. Its text is free to."""
    return notebook["metadata"].get("dpfoa", {}).get("cells") != _digest(_code_and_outputs(notebook))


def why_stale(committed: Notebook, executed_now: Callable[[], Notebook]) -> str | None:
    """The first sign that a notebook is stale, or None. ``executed_now`` is called only if the source has changed."""
    if edited(committed):
        return "it was edited after dpfoa-figures executed it"
    if is_current(committed):
        return None
    cells = zip(_code_and_outputs(committed), _code_and_outputs(executed_now()), strict=True)
    for number, ((_, old), (_, new)) in enumerate(cells, start=1):
        if [kind for kind, _ in old] != [kind for kind, _ in new]:
            return f"code cell {number} now has other outputs"
        for (kind, shown), (_, printed) in zip(old, new, strict=True):
            if difference := (_in_pictures if kind == "image/png" else _in_texts)(shown, printed):
                return f"code cell {number} {difference}"
    return None


def _code_and_outputs(notebook: Notebook) -> list[tuple[str, list[tuple[str, str]]]]:
    """For each code cell its source, and the type and content of everything that it shows."""
    cells = []
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            bundles = [output.get("data") or {"text": output.get("text", "")} for output in cell["outputs"]]
            outputs = [(kind, "".join(bundle[kind]).strip()) for bundle in bundles for kind in sorted(bundle)]
            cells.append((source(cell), outputs))
    return cells


def _in_texts(old: str, new: str) -> str | None:
    for shown, printed in zip_longest(old.split(), new.split(), fillvalue=""):
        if _ROUNDING.sub("0", shown) != _ROUNDING.sub("0", printed):
            return f"shows {shown!r} where the code now gives {printed!r}"
    return None


def _in_pictures(old: str, new: str) -> str | None:
    before, after = (
        np.asarray(Image.open(io.BytesIO(base64.b64decode(each))).convert("L"), int) for each in (old, new)
    )
    same = before.shape == after.shape and (np.abs(before - after) > 32).mean() <= _CHANGED_PIXELS
    return None if same else "now draws another picture"


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:16]
