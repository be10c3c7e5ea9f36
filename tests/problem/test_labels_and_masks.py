"""What pandas and NumPy say about an array's entries: their names, their gaps and their precision."""

import numpy as np
import pytest

import dpfoa
from dpfoa import Box, InputError, LinearPlant
from dpfoa.storage.descriptions import fingerprint
from dpfoa.validation.arguments import real_array
from dpfoa.validation.labels import require_one_order

pd = pytest.importorskip("pandas")

X, U, Y = ["air", "floor"], ["valve", "heater"], ["north", "south"]
A, B = pd.DataFrame([[0.5, 0.1], [0.2, 0.3]], X, X), pd.DataFrame([[1.0, 2], [3, 4]], X, U)
C, D = pd.DataFrame([[5.0, 6], [7, 8]], Y, X), pd.DataFrame([[9.0, 10], [11, 12]], Y, U)
LOW, HIGH = pd.Series([0.0, 10], U), pd.Series([100.0, 50], U)


def turned(labelled):
    return labelled.iloc[(slice(None, None, -1),) * labelled.ndim]


@pytest.mark.parametrize(
    "build",
    [
        lambda later: Box(LOW, later(HIGH)),
        lambda later: Box(LOW.reset_index(drop=True), later(HIGH.reset_index(drop=True))),
        lambda later: dpfoa.Limits(LOW, later(HIGH)),
        lambda later: dpfoa.Polytope(
            pd.DataFrame([[-1, 0], [0, -1], [1, 1]], [*"abc"]), later(pd.Series([0, 1, 2], [*"abc"]))
        ),
        lambda later: LinearPlant(A, later(B)[U], later(C).loc[Y], later(D), later(A["air"]), later(C["air"])),
        lambda later: LinearPlant.static(D, later(D["valve"]), input_delay=later(pd.Series([0, 2], U))),
        lambda later: LinearPlant.sampled(-A, later(B)[U], C, later(D), sample_time=2, io_delay=later(D)),
    ],
)
def test_the_same_labels_in_another_order_build_the_same_object(build):
    assert fingerprint(build(turned)) == fingerprint(build(lambda labelled: labelled))


def test_a_square_table_is_matched_to_itself():
    assert LinearPlant(A[X[::-1]], B, C).A.tolist() == A.to_numpy().tolist()
    weights = pd.DataFrame([[0.75, 0.25], [0.25, 0.75]], X, X)
    assert dpfoa.Network(weights[X[::-1]]).weights[0, 0] == 0.75


def test_points_and_outputs_are_matched_to_what_is_built():
    box = Box(LOW, turned(HIGH))
    assert box.upper.tolist() == [100, 50]
    assert box.contains(pd.Series({"heater": 20, "valve": 90}))
    assert box.as_points("start", turned(B)).tolist() == [[3, 4], [1, 2]]
    assert dpfoa.Limits(output_upper=HIGH).values(turned(LOW)).tolist() == [-100, -40]


def test_labels_that_cannot_be_matched_are_refused():
    with pytest.raises(InputError, match="'pump' is none of those"):
        Box(LOW, pd.Series({"heater": 50, "pump": 100}))
    require_one_order([Box(LOW, HIGH), LinearPlant(A, B, C), None])
    with pytest.raises(InputError, match="inputs are labelled heater, valve in a LinearPlant, but valve, heater"):
        require_one_order([Box(LOW, HIGH), LinearPlant(A, turned(B), C)])


@pytest.mark.parametrize(
    "gapped",
    [
        np.ma.masked_values([20, -9999], -9999),
        [np.ma.masked_values([20.0, -9999.0], -9999.0)],
        (20, np.ma.masked),
        pd.DataFrame({"a": [20], "b": [None]}, dtype="Int64"),
    ],
)
def test_a_gap_is_never_the_number_behind_it(gapped):
    np.testing.assert_array_equal(real_array("rows", gapped).ravel(), [20, np.nan])
    with pytest.raises(InputError, match="masked"):
        dpfoa.Table(gapped)


@pytest.mark.parametrize(("domain", "point"), [(Box(0.1, [0.3, 0.3]), [0.2, 0.3]), (dpfoa.Simplex(3), [0.1, 0.2, 0.7])])
def test_single_precision_does_not_carry_a_point_out_of_its_set(domain, point):
    assert not domain.contains(np.float32(point))
    assert domain.contains(domain.as_points("start", np.float32(point)))
    assert domain.as_points("start", np.float32(point)) == pytest.approx(point, abs=1e-7)
    assert not domain.contains(domain.as_points("start", np.float32(point) * np.float32(1.00001)))


def test_weights_in_single_precision_are_made_stochastic():
    ring = (np.eye(4) + np.roll(np.eye(4), 1, 0) + np.roll(np.eye(4), -1, 0)) / 3
    network = dpfoa.Network(np.float32(ring))
    assert network.sigma2 == pytest.approx(1 / 3)
    assert network.weights.sum(axis=0) == pytest.approx(1, abs=1e-15)
    with pytest.raises(InputError, match=r"sums to 0\.999.*rounded"):
        dpfoa.Network(ring.round(3))
    with pytest.raises(InputError, match="do not mix"):
        dpfoa.Network(np.float32(np.kron([[0, 1], [1, 0]], np.full((3, 3), 1 / 3))))
