"""Load series as grid operators, meters and spreadsheets export them."""

from datetime import datetime, timedelta

import pytest
from files.saving import write

from dpfoa import InputError, read_series

pytestmark = pytest.mark.filterwarnings("error")
RISING = [[1.5], [2.5], [3.5]]


@pytest.fixture
def read(tmp_path):
    def read(content, columns=None, width=1, **settings):
        return read_series(write(tmp_path / "load.csv", content), width, columns, **settings).tolist()

    return read


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("Year,Month,1,2\n2020,1,1.5,9\n2020,2,2.5,9\n2020,3,3.5,9", [3]),
        ("Year,Month,1,2\n2020,1,9,1.5\n2020,2,9,2.5\n2020,3,9,3.5", ["2"]),
        ("date,101\n2024-01-01,1.5\n2024-01-02,2.5\n2024-01-03,3.5", None),
        (",0\n2024-01-01,1.5\n2024-01-02,2.5\n2024-01-03,3.5", None),
        ("Month,2019,2020\nJan,1.5,9\nFeb,2.5,9\nMar,3.5,9", ["2019"]),
        ("Year,Month,Day,Hour,load\n2020,12,31,23,1.5\n2020,12,31,24,2.5\n2021,1,1,1,3.5", None),
        ("Date,Hour,load\n1/1/2020,23,1.5\n1/1/2020,24,2.5\n1/2/2020,1,3.5", None),
        ("Date,Time,load\n02/01/2020,00:30,3.5\n02/01/2020,00:00,2.5\n01/01/2020,23:30,1.5", None),
        ("time,load\n23:30,1.5\n00:00,2.5\n00:30,3.5", None),
        ("time,load\n00:30,3.5\n00:00,2.5\n23:30,1.5", None),
        ("date,load\n2020-01-01,1.5\n2020-01-01,2.5\n2020-01-01,3.5", None),
        ("time,load\n2300,1.5\n2330,2.5\n0,3.5", ["load"]),
        ("time,load\n2024-01-01 22:00,1.5\n2024-01-01 23:00,2.5\n2024-01-01 00:00,3.5", None),
        ("DATE,SETTLEMENT_PERIOD,load\n02-JAN-2020,1,3.5\n01-JAN-2020,48,2.5\n01-JAN-2020,47,1.5", None),
        ("quarter,load\n2022Q1,3.5\n2021Q4,2.5\n2021Q3,1.5", None),
        ("name,load\nMarket 3,1.5\nMarket 2,2.5\nMarket 1,3.5", None),
        ("id,load\n3-1,1.5\n2-1,2.5\n1-1,3.5", None),
        ("T,load\n20,1.5\n19,2.5\n18,3.5", ["load"]),
        ("date,load,issued\n2024-01-01,1.5,2024-02-01 10:00\n2024-01-01,2.5,2024-02-01 09:00\n2024-01-02,3.5,", [2]),
        ("hour,load\n1,1.5\n2,2.5\n2,3.5", None),
        ("time,T\n0,1.5\n1,2.5\n2,3.5", None),
        ("t,T\n0,1.5\n1,2.5\n2,3.5", None),
        ("t,T\n0,1.5\n1,2.5\n2,3.5", ["T"]),
        ("k,t,y\n0,0.0,1.5\n1,0.1,2.5\n2,0.2,3.5", None),
        ("T\n1.5\n2.5\n3.5", None),
        ("date,load,sun\n2020-01-01,1.5,\n2020-01-02,2.5,\n2020-01-03,3.5,1", ["load"]),
        ("2020-01-01,1.5,\n2020-01-02,2.5,\n2020-01-03,3.5,1", [2]),
        ("date,sun,load\n2020-01-01,n/e,1.5\n2020-01-02,,2.5\n2020-01-03,1,3.5", ["load"]),
        ("date,load,note\n2020-01-01,1.5,\n2020-01-02,2.5,holiday\n2020-01-03,3.5,", None),
        ('"load"\n"1" 1.5\n"2" 2.5\n"3" 3.5', None),
        (",load\n17,1.5\n18,2.5\n20,3.5", None),
        ("# time,load,sun\n0.0,1.5,9\n0.5,2.5,9\n1.0,3.5,9", ["load"]),
        ("Pump log\n# time,load,\n0.0,1.5,\n0.5,2.5,\n1.0,3.5,", ["load"]),
        ("# time load\n0.0 1.5\n0.5 2.5\n1.0 3.5", None),
        ("# time\n1.5\n2.5\n3.5", None),
        ("time(UTC),T2m\n20150101:0000,1.5\n20150101:0100,2.5\n20150101:0200,3.5\n\nT2m: air at 2 m (C)", ["T2m"]),
        ("step,load\n1,1.5\n2,2.5\n1,3.5", None),
        ("time,load\n08:00,1.5\n09:00,2.5\n08:00,3.5", None),
    ],
)
def test_ways_of_exporting_one_series(read, content, columns):
    assert read(content, columns) == RISING


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize("columns", [None, ["load"]])
@pytest.mark.parametrize(
    "style",
    [
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%Y-%m-%d %H:%M:%S+01:00",
        "%Y%m%d %H:%M",
        "%d.%m.%Y %H:%M",
        "%d.%m.%Y %H:%M - %d.%m.%Y %H:59 (CET)",
        "%m/%d/%Y %I:%M %p",
        "%d/%m/%y %H:%M",
        "%d-%b-%Y %H:%M:%S",
        "%b %d, %Y %H:%M",
        "%a %b %d %H:%M:%S %Y",
        "%Y/%m/%d;%H:%M",
    ],
)
def test_rounds_follow_the_time(read, style, columns, newest_first):
    rows = [f"{datetime(2023, 12, 30, 20) + timedelta(hours=5 * k):{style}};{k}" for k in range(20)]
    header = "when;" * rows[0].count(";") + "load"
    assert read("\n".join([header, *rows[:: -1 if newest_first else 1]]), columns) == [[k] for k in range(20)]
    rows[3], rows[9] = rows[9], rows[3]
    with pytest.raises(InputError, match=r'line 6: .*order = "time"'):
        read("\n".join([header, *rows]), columns)


@pytest.mark.parametrize("newest_first", [False, True])
@pytest.mark.parametrize(
    "times",
    [
        "01:00 02:00 02:00 03:00",
        "01:30 02:00 02:30 02:00 02:30 03:00",
        "02:00+02:00 02:30+02:00 02:00+01:00 02:30+01:00",
        "00:00 01:00 03:00 04:00",
    ],
)
def test_a_change_of_the_clocks_keeps_every_row_in_place(read, times, newest_first):
    rows = [f"2023-10-29 {time},{k}" for k, time in enumerate(times.split())]
    assert read("\n".join(rows[:: -1 if newest_first else 1])) == [[k] for k in range(len(rows))]


def test_a_typical_year_takes_its_months_from_several(read):
    rows = [f"{month:02}/15/{1990 + 7 * month % 11},{month}" for month in range(1, 13)]
    assert read("\n".join(rows)) == [[month] for month in range(1, 13)]


@pytest.mark.parametrize(
    ("content", "columns", "cause", "settings"),
    [
        ("2024-01-02,2.5\n2024-01-03,3.5\n2024-01-01,1.5", None, "line 3: .*order of time", {"order": "time"}),
        ("2024-01-02,1.5\n2024-01-03,2.5\n2024-01-01,3.5", None, 'order = "file"', {"order": "file"}),
        ("time,y,z\n30,3.5,0\n20,2.5,0\n10,1.5,0", ["y"], "order of time", {"order": "time"}),
        ("step,y,z\n3,3.5,0\n1,1.5,0\n2,2.5,0", ["y"], "line 3: .*order of time", {"order": "time"}),
        ("time,y\n30,3.5\n10,1.5\n20,2.5", None, "order of time", {"order": "time"}),
        ("hour,y\n3,3.5\n1,1.5\n2,2.5", None, "order of time", {"order": "time"}),
        ("time,y\n12:00,3.5\n10:00,1.5\n11:00,2.5", None, "order of time", {"order": "time"}),
        ("03/01/2024,1.5\n02/02/2024,2.5\n01/03/2024,3.5", None, "days or months", {"order": "file"}),
        ("date,zone,y\n2024-01-01,N,1.5\n2024-01-01,S,2.5\n2024-01-01,W,3.5", None, "same time", {"order": "file"}),
        ("case,1,2\nlow,1.5,0.5\nmid,2.5,0.5\nhigh,3.5,0.5", [2], "skip_rows = 1", {"skip_rows": 1}),
        ("meter,7,8\n1,1.5,0\n2,2.5,0\n3,3.5,0", [2], "skip_rows = 1", {"skip_rows": 1}),
        (",101,205\n2024-01-01,1.5,0\n2024-01-02,2.5,0\n2024-01-03,3.5,0", [2], "skip_rows = 1", {"skip_rows": 1}),
        ("01.01.2023;1.500\n02.01.2023;2.500\n03.01.2023;3.500", None, "decimal = ", {"decimal": "."}),
        ("time,T,P\n0,21,1.5\n1,20,2.5\n2,23,3.5", None, "columns = ", {"columns": ["P"]}),
    ],
)
def test_a_doubt_is_refused_and_its_setting_settles_it(read, content, columns, cause, settings):
    with pytest.raises(InputError, match=cause):
        read(content, columns)
    assert read(content, **{"columns": columns} | settings) == RISING


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Wind;Preis\n1.346;12,5\n977;13,25", [1346, 977]),
        ("Wind;Summe\n1.346;1.200.000\n2.977;13", [1346, 2977]),
        ('Wind,Price\n"1,346",12.5\n977,13.25', [1346, 977]),
        ("Wind;Price\n1,346;12.5\n977;13.25", [1346, 977]),
        ("Wind;Price\n1.346;12.5\n977;13.25", [1.346, 977]),
    ],
)
def test_other_columns_show_the_decimal_mark(read, content, expected):
    assert read(content, ["Wind"]) == [[value] for value in expected]


def test_a_lone_column_of_thousands_is_in_doubt(read):
    with pytest.raises(InputError, match="decimals or thousands"):
        read("Wind\n1.346\n977\n1.040")


@pytest.mark.parametrize("gap", ["NaN", "", "#N/A", "-", "n/e"])
@pytest.mark.parametrize("header", ["time,load\n", ""])
def test_a_gap_in_the_first_row_is_not_taken_for_a_heading(read, gap, header):
    with pytest.raises(InputError, match=f"line {1 + bool(header)}") as caught:
        read(f"{header}0,{gap}\n1,2.5\n2,3.5", [2])
    assert "skip_rows" not in str(caught.value)


def test_short_first_rows_are_not_taken_for_titles(read):
    with pytest.raises(InputError, match="line 2 has 2 cells"):
        read("date,a,b\n2020-01-01,1\n2020-01-02,2\n2020-01-03,3,1\n2020-01-04,4,1\n2020-01-05,5,1", ["a"])


def test_a_first_row_that_counts_is_pointed_out(read):
    with pytest.warns(UserWarning, match="skip_rows = 1"):
        read("0,1\n0.5,2.0\n1.5,2.5", width=2)
