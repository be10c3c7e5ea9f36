from dataclasses import replace

import numpy as np
import pytest

import dpfoa
from dpfoa.problem.output_limits import Limits
from dpfoa.storage.descriptions import describe


def test_rows_are_the_finite_lower_limits_then_the_upper():
    C, d = Limits([0.5, -np.inf], [np.inf, 2.0]).rows(2)
    assert (C.tolist(), d.tolist()) == ([[-1, 0], [0, 1]], [-0.5, 2.0])


def test_one_number_limits_every_output():
    assert Limits(output_upper=1).values([[0.0, 3.0], [1.0, 1.5]]).tolist() == [[-1, 2], [0, 0.5]]


@pytest.mark.parametrize(
    ("sides", "message"),
    [
        ((None, None), "limit nothing"),
        (([-np.inf], [np.inf]), "limit nothing"),
        (([0, 2], [1, 1]), "output 1 has output_lower 2 above"),
        (([np.inf], None), "nothing satisfies"),
        ((None, [np.nan]), "NaN"),
        (([0, 0], [1, 1, 1]), "output_lower must have an entry for each of the 3"),
        (([[0.0]], None), "shape"),
        (("low", None), "real numbers"),
    ],
)
def test_bad_limits_are_refused(sides, message):
    with pytest.raises(dpfoa.InputError, match=message):
        Limits(*sides)


def test_a_scenario_checks_its_limits_and_is_described_by_them_only_if_it_has_them():
    free = dpfoa.builtin_scenario("switch")
    low, high = (replace(free, limits=Limits(output_upper=[top])) for top in (0.1, 0.2))
    assert "limits" not in describe(free)
    assert describe(low)["limits"] == {"type": "Limits", "output_lower": None, "output_upper": [0.1]}
    assert len({each.fingerprint() for each in (free, low, high)}) == 3
    with pytest.raises(dpfoa.InputError, match="each of the 1 outputs"):
        replace(free, limits=Limits([0, 0]))
    with pytest.raises(dpfoa.InputError, match=r"dpfoa\.Limits"):
        replace(free, limits=(0, 1))
