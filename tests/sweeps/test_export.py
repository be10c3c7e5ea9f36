"""Figures and tables of races, and of any sheet."""

import csv
import re

import matplotlib
import numpy as np
import pytest

import dpfoa
from dpfoa.sweeps.export import Estimate, Exportable, Sheet
from dpfoa.sweeps.race import Entrant

COUNTS = {"oracle_calls": 1000, "projections": 0, "numbers_sent": None, "infeasible_inputs": 0}
AWKWARD = [r"$\frac$ 50% & a_b #1", "=1+1", " @SUM(A1)", r"[x] \input{f} ^^M~", "*a\n\nb", '-"quoted", <b>']


def race(labels=("mine", "desa"), name="switch", regrets=(1.0, 2.0, 3.0)):
    entrants = {label: Entrant({}, True, [r * 10**k for r in regrets], COUNTS) for k, label in enumerate(labels)}
    return dpfoa.Race(name, 1000, list(range(len(regrets))), entrants, {"d-bbcg": "it needs a projection"})


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file))


def test_a_race_is_written_in_each_form_with_students_interval(tmp_path):
    race().export(*(tmp_path / "new" / f"race.{suffix}" for suffix in ("pdf", "PNG", "tex", "csv")))
    assert (tmp_path / "new/race.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "new/race.PNG").read_bytes().startswith(b"\x89PNG")
    margin = 4.302653 / np.sqrt(3)
    head, first, *others = rows_of(tmp_path / "new/race.csv")
    assert (head, first[:2]) == (["quantity", "entrant", "value", "low", "high"], ["dynamic regret", "mine"])
    assert list(map(float, first[2:])) == pytest.approx([2, 2 - margin, 2 + margin], rel=1e-5)
    assert ["numbers sent", "desa", "", "", ""] in others
    table = (tmp_path / "new/race.tex").read_text()
    assert r"mine & $2.000$ ($-0.4841$ to $4.484$) & $1{,}000$ & $0$ & unknown & $0$ \\" in table
    assert "it needs a projection" in table


def test_the_figure_draws_each_interval():
    (panel,) = race().figure().axes
    bars = np.array(panel.collections[0].get_segments())[:, :, 0]
    assert bars == pytest.approx(np.array([[-0.48414, 4.48414], [-4.8414, 44.8414]]), rel=1e-4)


def test_one_seed_has_no_interval(tmp_path):
    race(regrets=[2.0]).export(tmp_path / "a.csv", tmp_path / "a.png")
    assert rows_of(tmp_path / "a.csv")[1] == ["dynamic regret", "mine", "2.0", "", ""]


def test_users_text_stays_text(tmp_path):
    found = race(AWKWARD, name=AWKWARD[0])
    with matplotlib.rc_context({"text.usetex": True}):  # $\frac$ would stop TeX, and mathtext too
        found.export(tmp_path / "a.csv", tmp_path / "a.tex", tmp_path / "a.pdf")
    labels = [row[1] for row in rows_of(tmp_path / "a.csv")[1:7]]
    assert labels == [AWKWARD[0], "'=1+1", "' @SUM(A1)", AWKWARD[3], AWKWARD[4], "'" + AWKWARD[5]]
    table = (tmp_path / "a.tex").read_text()
    assert r"\$\textbackslash{}frac\$ 50\% \& a\_b \#1 &" in table
    assert not re.search(r"\\input|\^\^|^[\[*]|\n\n", table, re.MULTILINE)


def test_curves_come_with_their_exponents(tmp_path):
    class Curve(Exportable):
        def sheet(self):
            column = [Estimate(3e7, 2e7, 4e7), Estimate(None)]
            return Sheet("$^$", "horizon", [10, 1000], {"$_$": column}, ["$^$"], {"$_$": Estimate(0.5, 0.25, 0.75)})

    Curve().export(tmp_path / "a.csv", tmp_path / "a.tex", tmp_path / "a.png")
    assert rows_of(tmp_path / "a.csv")[-1] == ["exponent of $_$", "", "0.5", "0.25", "0.75"]
    table = (tmp_path / "a.tex").read_text()
    assert r"$10$ & $3.000 \times 10^{7}$ (" in table
    assert r"exponent & $0.500$ ($0.250$ to $0.750$)" in table


@pytest.mark.parametrize(("name", "cause"), [("a.xlsx", "must end in"), ("file/a.csv", "no file can be written")])
def test_nothing_is_written_unless_all_can_be(tmp_path, name, cause):
    (tmp_path / "file").touch()
    with pytest.raises(dpfoa.InputError, match=cause):
        race().export(tmp_path / "good.csv", tmp_path / name)
    assert not (tmp_path / "good.csv").exists()
