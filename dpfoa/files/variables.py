"""The named arrays in a MATLAB, Octave, NumPy or Matrix Market file. Sizes are checked before unpacking."""

import contextlib
import io
import math
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np
import scipy.io
import scipy.sparse

from dpfoa.errors import InputError
from dpfoa.files import octave
from dpfoa.files.source import read_opening, read_text, require_readable
from dpfoa.validation import limits

_MAT_HEADER_BYTES = 128
_MAT_COMPRESSED = 15
_MAT_IN_HDF5 = b"\x00\x02IM"
_MATLAB_NUMBERS = ("double", "single", "logical", "int", "uint")
_MATRIX_MARKET = re.compile(r"\s*%+ ?MatrixMarket(.*)", re.IGNORECASE)
_DECIMAL = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_LISTED_STRUCTS = 100


def holds_variables(path: Path) -> bool:
    """Whether the file holds arrays in a format of their own, and is no plain table."""
    opening = read_opening(path)
    if is_matrix_market(path) or octave.OPENING.search(opening):
        return True
    if path.suffix.lower() == ".mat":
        return not re.fullmatch(r"[-+.,\deE\s]+", opening)  # MATLAB's save -ascii writes a table
    return path.suffix.lower() in (".npz", ".npy")


def is_matrix_market(path: Path) -> bool:
    """Whether the file's first line says that it is in the Matrix Market format."""
    return bool(_MATRIX_MARKET.match(read_opening(path)))


def read_variables(path: Path) -> dict[str, Any]:
    """Each variable as a dense or sparse array, or as None if it holds no numbers. A struct's fields are ``sys.A``."""
    require_readable(path)
    with path.open("rb") as stream:
        opening = stream.read(_MAT_HEADER_BYTES)
        stream.seek(0)
        try:
            if opening.startswith(b"PK"):
                return _read_npz(stream)
            if opening.startswith(np.lib.format.MAGIC_PREFIX):
                return {path.stem: _read_npy(stream)}
            if opening.endswith(_MAT_IN_HDF5):
                return _read_hdf5(stream)
            if is_matrix_market(path):
                return {path.stem: _read_matrix_market(read_text(path).content)}
            if octave.OPENING.search(read_opening(path)):
                return octave.read_octave(read_text(path).content)
            if opening.startswith((b"Octave-1-", b"\x89HDF", b"\x1f\x8b")):
                raise InputError("Octave's -binary, -hdf5 and -zip formats are not read: write it with save -v7")
            if path.suffix.lower() != ".mat":
                raise InputError("this is not a file written by numpy.save or numpy.savez")
            return _read_mat(stream, opening)
        except InputError:
            raise
        except Exception as error:  # The libraries raise a dozen unrelated types for a damaged file.
            raise InputError(f"the file is damaged, or not a {path.suffix} file ({error})") from None


def _require_room(unpacked_bytes: int) -> None:
    limits.require_at_most("the unpacked size in bytes", unpacked_bytes, limits.FILE_BYTES)


def _read_matrix_market(text: str) -> Any:
    banner, _, body = text.lstrip().partition("\n")
    body = re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", re.sub(r"(?m)^\s*%.*\n?", "", body))
    kind = re.sub(r"\S*integer", "real", banner.lower().partition("matrixmarket")[2])
    content = f"%%MatrixMarket{kind}\n{body.strip()}\n".encode()
    try:
        rows, columns, entries, layout, field, symmetry = scipy.io.mminfo(io.BytesIO(content))
        _require_room(8 * max(entries, rows, columns))
        _require_entries(body.strip().partition("\n")[2], rows, columns, layout, field, symmetry)
        matrix = scipy.io.mmread(io.BytesIO(content), spmatrix=False)
    except (ValueError, OverflowError) as error:
        raise InputError(f"this is not a valid Matrix Market file: {error}") from None
    if scipy.sparse.issparse(matrix):
        listed = matrix.nnz
        matrix.sum_duplicates()
        if field == "pattern":
            matrix.data[:] = 1
        elif symmetry != "general" and matrix.nnz < listed:
            raise InputError(
                f'a {symmetry} Matrix Market file lists one triangle; for both, its first line says "general"'
            )
    return matrix


def _require_entries(lines: str, rows: int, columns: int, layout: str, field: str, symmetry: str) -> None:
    """SciPy reads a line as far as it can (to it 0,5 is 0), fills a short triangle with zeros, and dies on 0 x 0."""
    if not rows * columns or (symmetry != "general" and rows != columns):
        raise ValueError(f"a {symmetry} matrix cannot be {rows} x {columns}")
    if field == "complex":
        raise ValueError("it is complex, and only real numbers are read")
    entry, wanted = _DECIMAL, "one finite number"
    if layout == "coordinate":
        value = rf"[ \t]+{_DECIMAL}"
        entry = r"\d+[ \t]+\d+" + (f"(?:{value})*" if field == "pattern" else value)
        wanted = "a row, a column and a finite number"
    if stray := re.search(rf"(?m)^(?![ \t]*(?:{entry}[ \t]*)?$).*", lines):
        raise ValueError(f"a line holds {wanted}, with decimal points, not {stray[0][:60]!r}")
    triangle = rows * (rows - 1 if symmetry == "skew-symmetric" else rows + 1) // 2
    if layout == "array" and symmetry != "general" and (count := len(lines.split())) != triangle:
        raise ValueError(f"it has {count} entries, where the triangle of a {symmetry} matrix has {triangle}")


def _read_npy(stream: IO[bytes]) -> Any:
    first_version = np.lib.format.read_magic(stream) == (1, 0)
    read_header = np.lib.format.read_array_header_1_0 if first_version else np.lib.format.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.kind not in "biufcS":
        return None
    _require_room(math.prod(shape) * dtype.itemsize)
    stream.seek(0)
    return np.lib.format.read_array(stream, allow_pickle=False)


def _read_npz(stream: IO[bytes]) -> dict[str, Any]:
    with zipfile.ZipFile(stream) as archive:
        members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
        _require_room(sum(member.file_size for member in members))
        variables = {member.filename.removesuffix(".npy"): _read_npy(archive.open(member)) for member in members}
    if {"format", "shape", "data"} <= variables.keys():
        stream.seek(0)
        return {"matrix": scipy.sparse.load_npz(stream)}
    return variables


def _read_mat(stream: IO[bytes], opening: bytes) -> dict[str, Any]:
    if order := {b"IM": "<", b"MI": ">"}.get(opening[-2:]):
        _require_room(sum(_mat_variable_sizes(stream, order)))
    whole = order and stream.tell() == stream.seek(0, io.SEEK_END)
    stream.seek(0)
    try:
        # Nothing is squeezed, so that a one-column B stays a column.
        loaded = scipy.io.loadmat(stream, spmatrix=False)
    except (ValueError, TypeError):
        if not whole:
            raise
        # SciPy fails on some of Octave's text and logical arrays, which must not cost a workspace its plant.
        loaded = {}
        for name, single in scipy.io.matlab.varmats_from_mat(stream):
            loaded[name] = None
            with contextlib.suppress(ValueError, TypeError):
                loaded[name] = scipy.io.loadmat(single, spmatrix=False).get(name)
    return dict(field for name, value in loaded.items() if name and name[:2] != "__" for field in _fields(name, value))


def _mat_variable_sizes(stream: IO[bytes], order: str) -> Iterator[int]:
    """A compressed variable states its unpacked size in its first eight bytes."""
    position = _MAT_HEADER_BYTES
    while stream.seek(position) and len(tag := stream.read(8)) == 8:
        kind, size = struct.unpack(f"{order}II", tag)
        position += 8 + size
        if kind == _MAT_COMPRESSED:
            _, size = struct.unpack(f"{order}II", zlib.decompressobj().decompress(stream.read(1024), 8))
        yield size


def _fields(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    plain = type(value) in (np.ndarray, scipy.io.matlab.MatlabObject)
    if plain and value.dtype.names and 1 <= value.size <= _LISTED_STRUCTS:
        for number, entry in enumerate(np.asarray(value).ravel("F"), 1):
            for field in value.dtype.names:
                yield from _fields(f"{name}({number}).{field}" if value.size > 1 else f"{name}.{field}", entry[field])
    elif plain and value.dtype == object and value.size == 1:  # a cell around one value
        yield from _fields(name, value.item())
    else:
        yield name, value if hasattr(value, "dtype") and value.dtype.kind in "biufc" else None


def _read_hdf5(stream: IO[bytes]) -> dict[str, Any]:
    import h5py

    with h5py.File(stream, "r") as file:
        nodes: dict[str, Any] = {}
        file.visititems(nodes.__setitem__)
        nodes = {name: node for name, node in nodes.items() if not name.startswith("#")}
        datasets = {name: node for name, node in nodes.items() if isinstance(node, h5py.Dataset)}
        if any(node.external or node.is_virtual for node in datasets.values()):
            raise InputError("its arrays are stored in other files, which are not followed")
        _require_room(sum(node.nbytes for node in datasets.values()))
        variables = {name: _hdf5_sparse(node) for name, node in nodes.items() if "MATLAB_sparse" in node.attrs}
        dense = {name: node for name, node in datasets.items() if name.rpartition("/")[0] not in variables}
        variables |= {name: _hdf5_dense(node) for name, node in dense.items()}
    return {name.replace("/", "."): value for name, value in variables.items()}


def _hdf5_dense(node: Any) -> Any:
    kind = node.attrs.get("MATLAB_class", "double")
    if not (kind.decode() if isinstance(kind, bytes) else kind).startswith(_MATLAB_NUMBERS):
        return None
    if node.attrs.get("MATLAB_empty"):
        return np.empty((0, 0))
    # MATLAB stores columns first, so HDF5 sees the transpose.
    values = np.asarray(node).T
    return values["real"] + 1j * values["imag"] if values.dtype.names else values


def _hdf5_sparse(group: Any) -> Any:
    starts = np.asarray(group["jc"], dtype=np.int64)
    entries = (np.asarray(group.get("data", [])), np.asarray(group.get("ir", []), dtype=np.int64), starts)
    matrix = scipy.sparse.csc_array(entries, shape=(int(group.attrs["MATLAB_sparse"]), len(starts) - 1))
    matrix.check_format()
    return matrix
