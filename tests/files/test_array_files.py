import io
import zipfile

import h5py
import numpy as np
import pytest
import scipy.io
import scipy.sparse
from files.saving import write

from dpfoa.errors import InputError
from dpfoa.files.matrices import read_matrix
from dpfoa.files.plant_files import read_plant
from dpfoa.validation import limits

PLANT = {"A": [[0.5, 0.25], [0.0, 0.5]], "B": [[1.0], [2.0]], "C": [[1.0, 0.0]], "D": 0}
GAIN = [[4.0]]


def save_v73(path, variables):
    """As MATLAB's save -v7.3 does: HDF5 behind a 512-byte header, with columns first."""

    def store(group, name, value):
        if isinstance(value, dict):
            child = group.create_group(name)
            for field, entry in value.items():
                store(child, field, entry)
        elif scipy.sparse.issparse(value):
            child = group.create_group(name)
            child.attrs["MATLAB_sparse"] = value.shape[0]
            child.update(data=value.data, ir=value.indices.astype("u8"), jc=value.indptr.astype("u8"))
        else:
            group[name] = np.atleast_2d(value).T
            group[name].attrs["MATLAB_class"] = np.bytes_("double")

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            store(file, name, value)
    with path.open("r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


SAVERS = {
    "v4.mat": lambda path, variables: scipy.io.savemat(path, variables, format="4"),
    "v6.mat": scipy.io.savemat,
    "v7.MAT": lambda path, variables: scipy.io.savemat(path, variables, do_compression=True),
    "v73.mat": save_v73,
    "plain.npz": lambda path, variables: np.savez(path, **variables),
    "packed.npz": lambda path, variables: np.savez_compressed(path, **variables),
}


def saved(folder, name, variables):
    SAVERS[name](folder / name, variables)
    return folder / name


@pytest.mark.parametrize("name", SAVERS)
@pytest.mark.parametrize(
    ("variables", "gain"),
    [
        (PLANT, GAIN),
        ({"A": 0.8, "B": 1, "C": 1}, [[5.0]]),
        ({"a": PLANT["A"], "b": [1.0, 2.0], "c": [1.0, 0.0], "dx": [1.0, 2.0], "dy": 3.0}, GAIN),
        ({"A": np.zeros((2, 2)), "B": [[1, 2], [3, 4]], "C": np.eye(2), "D": 0}, [[1, 2], [3, 4]]),
    ],
    ids=["one-column B", "scalars", "flat vectors in lower case", "D = 0"],
)
def test_a_plant_keeps_its_shapes(tmp_path, name, variables, gain):
    np.testing.assert_allclose(read_plant(saved(tmp_path, name, variables)).gain, gain)


@pytest.mark.parametrize("name", ["v6.mat", "v73.mat"])
def test_structs_and_sparse_matrices(tmp_path, name):
    plant = PLANT | {"A": scipy.sparse.csc_array(PLANT["A"])}
    np.testing.assert_allclose(read_plant(saved(tmp_path, name, {"sys": plant})).gain, GAIN)
    path = saved(tmp_path, name, {"old": PLANT | {"D": 1}, "new": plant})
    with pytest.raises(InputError, match=r"any of (old, new|new, old); say which with variable = '(old|new)'"):
        read_plant(path)
    np.testing.assert_allclose(read_plant(path, variable="old").gain, [[5.0]])
    assert read_matrix(path, "new.A").tolist() == PLANT["A"]


def test_a_stored_sample_time_must_agree_with_the_request(tmp_path):
    path = saved(tmp_path, "v6.mat", {"A": -0.5, "B": 1, "C": 1, "Ts": 0})
    np.testing.assert_allclose(read_plant(path, sample_time=2).gain, [[2.0]])
    with pytest.raises(InputError, match="continuous-time; give a sample_time"):
        read_plant(path)
    with pytest.raises(InputError, match="discrete-time already"):
        read_plant(saved(tmp_path, "v6.mat", PLANT | {"Ts": 0.1}), sample_time=2)


def test_the_wrong_kind_of_time_is_pointed_out(tmp_path, recwarn):
    with pytest.raises(InputError, match=r"unstable.*continuous-time, give a sample_time"):
        read_plant(saved(tmp_path, "v6.mat", {"A": -20, "B": 1, "C": 1}))
    with pytest.raises(InputError, match=r"unstable.*leave sample_time out"):
        read_plant(saved(tmp_path, "v6.mat", PLANT), sample_time=1)
    slow = saved(tmp_path, "v6.mat", {"A": -0.01, "B": 1, "C": 1})  # stable either way, with gains 100 and 0.99
    read_plant(slow, sample_time=1)
    assert not recwarn
    with pytest.warns(UserWarning, match="taken to be discrete.*give a sample_time"):
        read_plant(slow)


@pytest.mark.parametrize("name", ["v6.mat", "v73.mat"])
def test_what_may_be_a_delay_or_a_descriptor_matrix_is_not_dropped_silently(tmp_path, name, recwarn):
    read_plant(saved(tmp_path, name, {"sys": PLANT | {"InputDelay": 0.0, "E": np.eye(2)}}))
    assert not recwarn
    for field, value in {"dead_time": 3.0, "E": 2 * np.eye(2), "e": 2 * np.eye(2)}.items():
        with pytest.warns(UserWarning, match=f"sys.{field} is not used"):
            read_plant(saved(tmp_path, name, {"sys": PLANT | {field: value}}))


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"model": 1.0}, "no A, B or C; the file holds model"),
        ({"A": 0.5, "C": 1}, "B is missing"),
        (PLANT | {"A": "text"}, "A holds text"),
        (PLANT | {"A": 0.5j}, "A must be real"),
        (PLANT | {"A": np.nan}, "A must be finite"),
        (PLANT | {"A": np.zeros((2, 2, 2))}, "A must be a matrix"),
        (PLANT | {"A": np.eye(2)}, "stable"),
    ],
)
@pytest.mark.parametrize("name", ["v6.mat", "plain.npz"])
def test_faulty_plants(tmp_path, name, variables, cause):
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        read_plant(saved(tmp_path, name, variables))


@pytest.mark.parametrize("name", SAVERS)
def test_a_file_cut_short_is_refused(tmp_path, name):
    whole = saved(tmp_path, name, {"A": np.random.default_rng(0).normal(size=(9, 9))}).read_bytes()
    for length in range(1, len(whole), 37):
        with pytest.raises(InputError, match=name):
            read_matrix(write(tmp_path / name, whole[:length]))


def test_objects_are_not_unpickled(tmp_path):
    class Trap:
        def __reduce__(self):
            return (tmp_path / "sprung").touch, ()

    np.save(tmp_path / "a.npy", np.array([Trap()]))
    for path in (tmp_path / "a.npy", saved(tmp_path, "plain.npz", {"A": np.array([Trap()])})):
        with pytest.raises(InputError, match="never unpickled"):
            read_matrix(path)
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize("name", ["v7.MAT", "packed.npz"])
def test_the_unpacked_size_is_limited(tmp_path, name, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    with pytest.raises(InputError, match="unpacked size"):
        read_matrix(saved(tmp_path, name, {"A": np.zeros((100, 100))}))


def test_a_huge_declared_shape_takes_no_memory(tmp_path):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)})
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.writestr("A.npy", header.getvalue())
    with h5py.File(saved(tmp_path, "v73.mat", {}), "r+") as file:
        file.create_dataset("A", (10**6, 10**6), "f8", chunks=(10, 10))
    saved(tmp_path, "v7.MAT", {"A": scipy.sparse.csc_array((10**5, 10**5))})
    for name in ("a.npz", "v73.mat", "v7.MAT"):
        with pytest.raises(InputError, match="past the limit"):
            read_matrix(tmp_path / name)
