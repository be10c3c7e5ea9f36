import contextlib

import numpy as np
import pytest
from files.saving import SEEDED, habits, write
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from dpfoa.errors import InputError
from dpfoa.files.graphs import read_network
from dpfoa.files.matrices import read_matrix
from dpfoa.files.series import read_series
from dpfoa.files.text import cells
from dpfoa.validation import limits

MATRIX = [[0.5, -1200.25], [2.0, 3.0]]
matrices = arrays(float, array_shapes(min_dims=2, max_dims=2), elements=st.floats(-1e300, 1e300))


@SEEDED
@given(matrices, habits(), st.booleans())
def test_a_matrix_survives_any_way_of_saving(tmp_path_factory, matrix, habit, headed):
    header = [f"größe{k}" for k in range(matrix.shape[1])] if headed else None
    path = habit.save(tmp_path_factory.getbasetemp() / "saved.csv", matrix.tolist(), header)
    np.testing.assert_array_equal(read_series(path, matrix.shape[1], decimal=habit.decimal), matrix)
    if habit.decimal == "." or matrix.shape[1] > 1:
        np.testing.assert_array_equal(read_matrix(path), matrix)


@SEEDED
@given(st.text('0123 ,;.\t\n"#-eab{}', max_size=30).map(str.encode) | st.binary(max_size=30))
@pytest.mark.filterwarnings("ignore")
def test_any_bytes_are_read_or_refused(tmp_path_factory, content):
    path = write(tmp_path_factory.getbasetemp() / "any.csv", content)
    with contextlib.suppress(InputError):
        assert np.isfinite(read_matrix(path)).all()
    with contextlib.suppress(InputError):
        assert read_series(path, 1).shape[1] == 1
    with contextlib.suppress(InputError):
        assert read_network(path).sigma2 < 1


@pytest.mark.parametrize(
    "content",
    [
        "Plant A, run 3;\n\nx;y\n0,5;-1.200,25\n2;3\n;\n",
        "Exported,2024-05-01\nRows,2\n\nx,y\nkW,kvar\n0.5,-1200.25\n2,3",
        'sep=,\n0.5,"-1,200.25"\n2,3',
        '"0,5","-1200,25"\n"2","3"',
        "0,5 -1200,25\n2,0 3",
        "0,5\t\u22121\u00a0200,25\n2\t3",
        "% MATLAB\n   5.0000000e-01  -1.2002500e+03\n   2.0000000e+00\t 3.0000000e+00 \n",
        ",0,1\n0,0.5,-1200.25\n1,2.0,3.0",
        '"","V1","V2"\n"1",0.5,-1200.25\n"2",2,3',
        "state,u,v,note\nlevel,0.5,-1200.25,fitted\nflow,2,3,guessed",
        ",,\n,0.5,-1200.25\n,2,3",
        "```csv\n0.5,-1200.25 # first\n2,3\n```\n\x1a",
        ",heater,valve\nhall; north,0.5,-1200.25\nstudy,2,3",
        "0.5,-1200.25\n2,3\n,\nMeasured at 10 m; see the log\n\n(c) the works, 2001-2024\n",
        "2024 survey\n\nthe main hall of A,0.5,-1200.25\n\nthe back room of B,2,3\n\nSource: the works",
        "x1,x2,\n2,3,x2\n0.5,-1200.25,x1",
        "x1 x2\nx2 2 3\nx1 0.5 -1200.25",
        "Матрица\n0.5,-1200.25\n2,3".encode("cp1251"),
    ],
)
def test_untidy_files_give_the_clean_matrix(tmp_path, content):
    assert read_matrix(write(tmp_path / "A.CSV", content)).tolist() == MATRIX


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("# only a comment\n", "no data"),
        ("x,y\n", "no data below 'x,y'"),
        ("1,2\n3\n4,5", "line 2 has 1 cells where others have 2"),
        ("x,y\n\n1,2\n3,nan", "line 4: 'nan' is not a finite number"),
        ("1,2\n3,1e999", "'1e999' is not a finite number"),
        ("#N/A,2\n3,4", "line 1: '#N/A'"),
        ("abc,2\n3,4", "line 1: 'abc'.*skip_rows = 1"),
        (",1,0\n1,0,1\n0,1,0", "line 1: a cell is empty"),
        ("1,2\n3,__import__('os')", "is not a finite number"),
        ("0.5;1\n0,25;2", "'0.5' on line 1 has a point but '0,25' on line 2 a comma"),
        ("1.234;1\n0,25;2", 'decimal = "."'),
        ("1,234\t5\n6\t7", "decimals or thousands"),
        ("a,1\nb,2\nTotal,3", "line 3 sums up"),
        ("a,1\nb,2\n\nTotal,3", "line 4 sums up"),
        ("1,2\n3,4\n\nerror,5", "line 4: 'error'"),
        (b"PK\x03\x04rest", "save the sheet as CSV"),
        (b"\xff\xfe1\x00,", "not utf-16"),
        (bytes(range(256)), "binary"),
    ],
)
def test_faulty_tables_name_the_file_and_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=f"faulty.csv: .*{cause}"):
        read_matrix(write(tmp_path / "faulty.csv", content))


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("1,234\t5", {"decimal": ","}, [[1.234, 5]]),
        ("1,234\t5", {"decimal": "."}, [[1234, 5]]),
        ("2024,5\n1,2", {"skip_rows": 1}, [[1, 2]]),
        ("1:2", {"delimiter": ":"}, [[1, 2]]),
        ("1,2".encode("cp500"), {"encoding": "cp500"}, [[1, 2]]),
    ],
)
def test_options_settle_what_the_file_leaves_open(tmp_path, content, options, expected):
    assert read_matrix(write(tmp_path / "a.csv", content), **options).tolist() == expected


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    write(tmp_path / "Links.CSV", "1")
    with pytest.raises(InputError, match=r"no such file; did you mean 'Links.CSV'"):
        read_matrix(tmp_path / "link.csv")
    with pytest.raises(InputError, match="folder"):
        read_matrix(tmp_path)


def test_size_limits(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match=r"size in bytes .* past the limit"):
        read_matrix(tmp_path / "huge.csv")
    monkeypatch.setattr(cells, "MOST_CELLS", 3)
    with pytest.raises(InputError, match="number of cells"):
        read_matrix(write(tmp_path / "a.csv", "1,2\n3,4"))


@pytest.mark.parametrize(
    "content",
    [
        "0,5\r\n1,25\r\n-2\r\n",
        "Sollwert\n0,5\n1,25\n-2,0\n",
        'Targets\n""\nlevel\n0.5\n1.25\n-2',
        "Round;Target\n1;0,5\n2;1,25\n3;-2",
        "0,0.5\n1,1.25\n2,-2",
        "target,time (s)\n0.5,0\n1.25,60\n-2,120",
        "stamp,target\n2024-01-01 00:00,0.5\n2024-01-01 00:15,1.25\n2024-01-01 00:30,-2",
        ",0\n0,0.5\n1,1.25\n2,-2.0",
    ],
)
def test_a_series_of_one_value_a_round(tmp_path, content):
    assert read_series(write(tmp_path / "target.csv", content), 1).tolist() == [[0.5], [1.25], [-2]]


def test_columns_are_picked_by_name_or_number(tmp_path):
    path = write(tmp_path / "log.csv", "Level,Flow,Heat\n1,2,3\n4,5,6")
    assert read_series(path, 2, ["HEAT", 1]).tolist() == [[3, 1], [6, 4]]
    with pytest.raises(InputError, match="did you mean 'flow'"):
        read_series(path, 1, ["flwo"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1,5\n2,7\n3,9", "row's number and a value, or one value with a decimal comma"),
        ("a,b\n5,1\n7,2", "columns = "),
        ("t,y\n2,0.5\n1,0.7", "line 3: the rows are not in order of time"),
        ("date,y\n2024-01-01,\n2024-01-02,1\n2024-01-03,2", "line 2: a cell is empty"),
        ("n/a\n1\n2", "line 1: 'n/a'"),
        ('level\n""\n1.5\n2', "line 2: a cell is empty"),
        ('level\n1.5\n""\n2', "line 3: a cell is empty"),
        ("level\nabout 1.5\n1.75\n2", "line 2 has 2 cells"),
    ],
)
def test_doubtful_series_are_refused(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_series(write(tmp_path / "target.csv", content), 1)
