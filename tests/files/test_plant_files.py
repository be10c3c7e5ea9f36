"""Workspaces, saved models, and the text formats of Octave and Matrix Market."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from files.saving import write

from dpfoa import InputError, LinearPlant, read_matrix, read_plant
from dpfoa.storage.descriptions import fingerprint

pytestmark = pytest.mark.filterwarnings("error")
LAG = {"A": 0.5, "B": 1.0, "C": 1.0}
PAIR = {"A": [[0.5, 0.0], [0.0, 0.25]], "B": [[1.0, 0.0], [1.0, 2.0]], "C": [[1.0, 1.0], [0.0, 1.0]]}
LOWER = {name.lower(): value for name, value in PAIR.items()}
EMPTY = {"A": np.zeros((0, 0)), "B": np.zeros((0, 2)), "C": np.zeros((1, 0)), "D": [[1.0, 2.0]]}
HALVED = LinearPlant(np.divide(PAIR["A"], 2), np.divide(PAIR["B"], 2), PAIR["C"])


@pytest.fixture
def read(tmp_path):
    def read(variables, **settings):
        scipy.io.savemat(tmp_path / "plant.mat", variables)
        return read_plant(tmp_path / "plant.mat", **settings)

    return read


@pytest.mark.parametrize(
    ("variables", "settings", "plant"),
    [
        (LAG | {"pid": {"P": 1.0, "D": 3.0, "Ts": 0.0}}, {}, LinearPlant(**LAG)),
        ({"sys": LAG, "pipe": {"d": 3.0, "dx": 0.1, "A": 0.2}}, {}, LinearPlant(**LAG)),
        ({"sys": PAIR, "A": 0.3}, {}, LinearPlant(**PAIR)),
        ({"sys": PAIR, "a": 0.3, "b": 1.0, "c": 2.0}, {}, LinearPlant(**PAIR)),
        (LOWER | {"A": 0.3}, {}, LinearPlant(**PAIR)),
        ({"A": 0.5, "b": 1.0, "c": 1.0, "d": 3.0}, {}, LinearPlant(**LAG, D=3)),
        (LAG | {"d": 3.0}, {"D": "d"}, LinearPlant(**LAG, D=3)),
        (LAG | {"d": 3.0}, {"D": 0}, LinearPlant(**LAG)),
        (PAIR | {"dx": 0.1}, {"dx": 0}, LinearPlant(**PAIR)),
        ({"Ad": 0.5, "Bd": 1.0, "C": 1.0, "A": -7.0}, {"A": "Ad", "B": "Bd"}, LinearPlant(**LAG)),
        (LAG | {"A": -2, "Ts": 0.1}, {"Ts": 0, "sample_time": 1}, LinearPlant.sampled(-2, 1, 1, sample_time=1)),
        (
            {"s": np.array([(0.1, 1, 1), (0.5, 1, 1)], [(k, object) for k in "ABC"])},
            {"variable": "s(2)"},
            LinearPlant(**LAG),
        ),
        (EMPTY | {"Ts": 0}, {}, LinearPlant.static([[1, 2]])),
        (EMPTY | {"InputDelay": [0, 2]}, {}, LinearPlant.static([[1, 2]], input_delay=[0, 2])),
        (LOWER | {"e": 2 * np.eye(2)}, {"E": "e"}, HALVED),
        (PAIR | {"E": 2 * np.eye(2)}, {"E": 1}, LinearPlant(**PAIR)),
        ({"sys": LOWER | {"e": 2 * np.eye(2), "InputDelay": [0, 0]}}, {}, HALVED),
        ({"sys": PAIR | {"InputDelay": [[1], [2]], "OutputDelay": 1}}, {}, LinearPlant(**PAIR, input_delay=[2, 3])),
        ({"sys": PAIR | {"Delay": {"Output": [1, 2]}}}, {}, LinearPlant(**PAIR, output_delay=[1, 2])),
        (PAIR | {"ioDelay": [[1, 2], [0, 3]]}, {}, LinearPlant(**PAIR, io_delay=[[1, 2], [0, 3]])),
        (
            LAG | {"A": -2, "Ts": 0, "IODelay": 0.7},
            {"sample_time": 0.5},
            LinearPlant.sampled(-2, 1, 1, sample_time=0.5, io_delay=0.7),
        ),
    ],
)
def test_a_workspace_gives_its_plant_and_nothing_else(read, variables, settings, plant):
    assert fingerprint(read(variables, **settings)) == fingerprint(plant)


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        (LAG | {"d": 3.0}, 'D="d"; if not, set D = 0'),
        ({"A": 0.2, "a": 0.5, "b": 1.0, "c": 1.0}, "both A and a"),
        ({"sys": {"A": 0.5, "B": 1.0}, "tank": {"C": 4.0}}, "C is missing"),
        ({"one": LOWER, "two": LOWER}, "variable = 'one'"),
        (PAIR | {"dx": 0.1}, "set dx = 0"),
        (LAG | {"InternalDelay": 2.0}, "InternalDelay.*absorbDelay"),
        (LAG | {"InputDelay": 0.5}, "whole numbers"),
        (EMPTY | {"Ts": 0, "InputDelay": 1}, "give a sample_time"),
        ({"sys": PAIR | {"E": [[1, 0], [0, 0]], "InputDelay": 0}}, "E is singular"),
        (LAG | {"A": scipy.sparse.eye_array(14_000)}, "states is 14,000, past the limit of 2,000"),
    ],
)
def test_a_doubtful_workspace_is_refused(read, variables, cause):
    with pytest.raises(InputError, match=cause):
        read(variables)


@pytest.mark.parametrize("name", ["D", "dy", "InputDelay"])
def test_a_part_outside_the_struct_is_pointed_out(read, name):
    with pytest.warns(UserWarning, match=f"{name} is not used: it lies outside sys"):
        assert fingerprint(read({"sys": LAG, name: 3.0})) == fingerprint(LinearPlant(**LAG))


def test_an_unreadable_variable_beside_the_plant_does_no_harm(tmp_path):
    path = tmp_path / "plant.mat"
    scipy.io.savemat(path, {"other": np.ones((7, 9))} | LAG)
    write(path, path.read_bytes().replace(np.int32([7, 9]).tobytes(), np.int32([8, 9]).tobytes()))
    assert fingerprint(read_plant(path)) == fingerprint(LinearPlant(**LAG))
    with pytest.raises(InputError, match="damaged"):
        read_matrix(path, "other")


def block(name, kind, body="", **keywords):
    return f"# name: {name}\n# type: {kind}\n" + "".join(f"# {k}: {v}\n" for k, v in keywords.items()) + f"{body}\n\n\n"


OCTAVE = [
    block("A", "diagonal matrix", "0.5\n0.25", rows=2, columns=2),
    block("note", "string", "two tanks", elements=1, length=9),
    block("B", "sparse matrix", "1 1 1\n2 1 1\n2 2 2", nnz=3, rows=2, columns=2),
    block("names", "cell", rows=1, columns=2) + 2 * block("<cell-element>", "scalar", "1"),
    block("pid", "scalar struct", "# ndims: 2\n 1 1\n# length: 1") + block("D", "scalar", "3"),
    block("C", "matrix", " 1 1\n 0 1", rows=2, columns=2),
    block("D", "null_matrix", rows=0, columns=0),
    block("t", "double_range", "# base, limit, increment\n0 0.3 0.1"),
    block("P", "permutation matrix", "1\n2\n0", size=3, orient="c"),
    block("counts", "int32 matrix", " 2 2\n 1\n 2\n 3\n 4", ndims=2),
]


@pytest.mark.parametrize("name", ["plant.mat", "plant.txt"])
@pytest.mark.parametrize("opening", ["", block("sys", "class", classname="ss", length=len(OCTAVE))])
def test_octaves_text_format(tmp_path, name, opening):
    text = "# Created by Octave 9.2.0\n" + opening + "".join(OCTAVE)
    path = write(tmp_path / name, text.replace("\n", "\r\n"))
    assert fingerprint(read_plant(path)) == fingerprint(LinearPlant(**PAIR))
    assert read_matrix(path, "counts").tolist() == [[1, 3], [2, 4]]
    assert read_matrix(path, "P").tolist() == np.eye(3)[:, [1, 2, 0]].tolist()
    np.testing.assert_allclose(read_matrix(path, "t"), [[0, 0.1, 0.2, 0.3]])
    with pytest.raises(InputError, match="C should have 4 numbers"):
        read_plant(write(path, text.replace(" 1 1\n 0 1", " 1 1")))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.mtx", "%%MatrixMarket matrix coordinate real general\n% note\n2 2 3\n1 1 0.5\n1 2 2\n2 1 2\n"),
        ("a.txt", "%MatrixMarket matrix coordinate real symmetric\n\n2 2 2\n1 1 5.0D-01\n2 1 2"),
        ("a.mtx", "%%MatrixMarket matrix array integer general\r\n2 2\r\n0.5\r\n2\r\n2\r\n0\r\n"),
        ("a.mat", "   5.0000000e-01   2.0000000e+00\n   2.0000000e+00   0.0000000e+00\n"),
    ],
)
def test_matrices_in_text_formats(tmp_path, name, content):
    assert read_matrix(write(tmp_path / name, content)).tolist() == [[0.5, 2], [2, 0]]


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("general\n2 2 2\n1 1 0.5", "not a valid Matrix Market"),
        ("general\n2 2 1\n0 1 0.5", "not a valid Matrix Market"),
        ("general\n2 2 1\n1 1 0,5", "decimal points, not '1 1 0,5'"),
        ("symmetric\n2 2 2\n1 2 1\n2 1 1", "one triangle"),
        ("general\n2 2 99999999999\n1 1 1", "past the limit"),
    ],
)
def test_faulty_matrix_market_files(tmp_path, rest, cause):
    with pytest.raises(InputError, match=cause):
        read_matrix(write(tmp_path / "a.mtx", f"%%MatrixMarket matrix coordinate real {rest}"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("array real symmetric\n3 3\n1\n2\n3\n4", "has 4 entries, where the triangle of a symmetric matrix has 6"),
        ("array real symmetric\n3 3\n1 2 3\n4 5\n6", "one finite number, with decimal points, not '1 2 3'"),
        ("array real symmetric\n3 2\n1\n2\n3\n4\n5", "cannot be 3 x 2"),
        ("array real general\n0 0", "cannot be 0 x 0"),
        ("coordinate real general\n2 2 1\n1 1.0 0.5", "not '1 1.0 0.5'"),
        ("coordinate real general\n1 1 1\n1 1 0.5-101", "not '1 1 0.5-101'"),
    ],
)
def test_no_matrix_market_entry_is_dropped_or_filled_in(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_matrix(write(tmp_path / "a.mtx", f"%%MatrixMarket matrix {content}\n"))
