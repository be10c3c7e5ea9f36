"""The named arrays in a MATLAB or NumPy file. Sizes are checked before anything is unpacked."""

import math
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
from dpfoa.files.source import require_readable
from dpfoa.validation import limits

_MAT_HEADER_BYTES = 128
_MAT_COMPRESSED = 15
_MAT_IN_HDF5 = b"\x00\x02IM"
_MATLAB_NUMBERS = ("double", "single", "logical", "int", "uint")


def holds_variables(path: Path) -> bool:
    """Whether the file's name says that it holds binary arrays, not text."""
    return path.suffix.lower() in (".mat", ".npz", ".npy")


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
            if opening.startswith(b"# Created by Octave"):
                raise InputError("this is Octave's own text format: write it with save -v7")
            if path.suffix.lower() != ".mat":
                raise InputError("this is not a file written by numpy.save or numpy.savez")
            return _read_mat(stream, opening)
        except InputError:
            raise
        except Exception as error:  # The three libraries raise a dozen unrelated types for a damaged file.
            raise InputError(f"the file is damaged, or not a {path.suffix} file ({error})") from None


def _require_room(unpacked_bytes: int) -> None:
    limits.require_at_most("the unpacked size in bytes", unpacked_bytes, limits.FILE_BYTES)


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
    stream.seek(0)
    # Nothing is squeezed, so that a one-column B stays a column.
    loaded = scipy.io.loadmat(stream)
    return dict(field for name, value in loaded.items() if not name.startswith("__") for field in _fields(name, value))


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
    if type(value) is np.ndarray and value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            yield from _fields(f"{name}.{field}", value[field].item())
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
