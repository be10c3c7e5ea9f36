"""Stored arrays with a JSON header: ``.npz`` files that NumPy opens without pickle or this package."""

import glob
import json
import os
import secrets
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from dpfoa.errors import InputError
from dpfoa.validation import limits

FORMAT = 1


def write_archive(path: str | PathLike[str], kind: str, header: Mapping[str, Any], arrays: Mapping[str, Any]) -> None:
    """Write the file whole or not at all. The header goes in the entry ``header``, with ``kind`` and ``format``.

    It is written as a draft, and then renamed. The drafts that killed writers of this file left are removed.
    """
    path = Path(path)
    text = json.dumps({"kind": kind, "format": FORMAT, **header}, allow_nan=False)
    draft = path.with_name(f".{path.name}.{secrets.token_hex(4)}.part")
    try:
        abandoned = list(path.parent.glob(f".{glob.escape(path.name)}.{'[0-9a-f]' * 8}.part"))
        with draft.open("xb") as file:
            np.savez(file, header=np.array(text), **arrays)
            file.flush()
            os.fsync(file.fileno())
        try:
            draft.replace(path)
        except FileNotFoundError:  # another writer removed the draft, so it finished meanwhile, and its file stands
            path.stat()
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        _remove(draft)
    for each in abandoned:
        _remove(each)


def _remove(draft: Path) -> None:
    with suppress(OSError):
        draft.unlink()


def read_archive(path: str | PathLike[str], kind: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The header and arrays of a file of this kind."""
    try:
        with Path(path).open("rb") as file:
            size = sum(entry.file_size for entry in zipfile.ZipFile(file).infolist())
            limits.require_at_most("its size in numbers", size // 8, 4 * limits.ARRAY_NUMBERS)
            file.seek(0)
            arrays = dict(np.load(file, allow_pickle=False))
        header = json.loads(str(arrays.pop("header")))
        found, version = header.pop("kind"), header.pop("format")
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except (ValueError, KeyError, TypeError, AttributeError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path}: not a saved {kind}, or damaged ({error})") from None
    if found != kind:
        raise InputError(f"{path}: holds a {found}, not a {kind}")
    if version != FORMAT:
        raise InputError(f"{path}: has format {version}, and this release reads format {FORMAT}")
    return header, arrays
