"""The text format that Octave's ``save`` writes unless it is told otherwise."""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.sparse

from dpfoa.errors import InputError
from dpfoa.validation import limits

OPENING = re.compile(r"^ *[#%] name: *(\S+) *\n *[#%] type: *(.*?) *$", re.MULTILINE)
_KEYWORD = re.compile(r"^ *[#%] *(\w+):(.*)$|^ *[#%].*$", re.MULTILINE)
_NUMBERS = re.compile(
    r"(float |u?int\d+ |bool |null_|diagonal |float diagonal |sparse |sparse bool )?(scalar|matrix)|bool"
)


def read_octave(text: str) -> dict[str, Any]:
    """Each variable as an array, or as None if it holds no real numbers. A struct's fields are ``sys.A``."""
    pieces = OPENING.split(text)[1:]
    blocks = zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True)
    return {path: value for name, kind, body in blocks for path, value in _fields(name, kind, body, blocks)}


def _fields(name: str, kind: str, body: str, rest: Iterator[tuple[str, str, str]]) -> list[tuple[str, Any]]:
    """A container states how many of the blocks after it are its own."""
    kind = kind.removeprefix("global ")
    keywords = {key: value.strip() for key, value in _KEYWORD.findall(body)}
    words = _KEYWORD.sub("", body).split()
    axes = int(keywords.get("ndims", 0))
    shape = tuple(map(int, words[:axes] or (keywords.get("rows", 1), keywords.get("columns", 1))))

    def inner(count: int) -> Iterator[tuple[str, Any]]:
        for _ in range(count):
            yield from _fields(*next(rest), rest)

    if kind in ("scalar struct", "struct", "class"):
        return [(f"{name}.{field}", value) for field, value in inner(int(keywords["length"]))]
    if kind == "cell":
        held = [(field.replace("<cell-element>", name, 1), value) for field, value in inner(math.prod(shape))]
        return held if math.prod(shape) == 1 else [(name, None)]
    if kind.endswith("handle"):
        list(inner(int(keywords.get("length", 0))))  # the variables that an anonymous function has captured
    if kind.endswith("range"):
        base, limit, step = map(float, words[:3])
        count = math.floor((limit - base) / step + 1e-10) + 1 if step else int(limit)
        limits.require_at_most(f"the number of entries in {name}", count, limits.FILE_BYTES // 8)
        return [(name, base + step * np.arange(count)[None])]
    if kind == "permutation matrix":
        swap = scipy.sparse.eye_array(len(words), format="csr")[list(map(int, words))]
        return [(name, swap.T if keywords["orient"] == "c" else swap)]
    if not _NUMBERS.fullmatch(kind):
        return [(name, None)]
    values = np.array(["nan" if word == "NA" else word for word in words[axes:]], dtype=float)
    sparse, diagonal = "sparse" in kind, "diagonal" in kind
    expected = 3 * int(keywords["nnz"]) if sparse else min(shape) if diagonal else math.prod(shape)
    if len(values) != expected:
        raise InputError(f"{name} should have {expected:,} numbers below its heading, but has {len(values):,}")
    if sparse:
        return [(name, scipy.sparse.coo_array((values[2::3], values.reshape(-1, 3).T[:2].astype(int) - 1), shape))]
    if diagonal:
        return [(name, scipy.sparse.coo_array((values, (np.arange(expected),) * 2), shape))]
    return [(name, values.reshape(shape, order="F" if axes else "C"))]
