import numpy as np
import pytest
from scipy.optimize import minimize

from dpfoa.cases.load_profiles import YEAR, load_profiles
from dpfoa.cases.power_flow import BUSES, losses, lowest_voltage
from dpfoa.errors import InputError, RunError


def test_without_control_the_feeder_gives_its_published_values():
    assert losses([0, 0, 0]) == pytest.approx(202.677, abs=5e-4)
    assert lowest_voltage([0, 0, 0]) == pytest.approx(0.91309, abs=5e-6)


@pytest.mark.parametrize(
    ("budget", "least", "setpoints"),
    [(10.0, 132.173, (0.3787, 0.5442, 1.0367)), (1.0, 142.620, (0.2296, 0, 0.7704))],
)
def test_a_search_finds_the_outside_optima(budget, least, setpoints):
    within_budget = {"type": "ineq", "fun": lambda q: budget - q.sum()}
    found = minimize(
        losses, [0.1] * 3, method="SLSQP", jac="3-point", bounds=[(0, 2)] * 3, constraints=within_budget, tol=1e-9
    )
    assert found.fun == pytest.approx(least, abs=5e-4)
    assert found.x == pytest.approx(setpoints, abs=2e-4)


@pytest.mark.parametrize(
    ("setpoints", "load"), [((0, 0, 0), 1.0), ((0.2296, 0, 0.7704), 1.0), ((-0.6, 0.3, 0.1), 0.4), ((1, 0, 0), 0.06)]
)
def test_pandapower_agrees(setpoints, load):
    import pandapower
    from pandapower.networks import case33bw

    net = case33bw()
    net.load.scaling = load
    pandapower.create_sgens(net, list(BUSES), p_mw=0.0, q_mvar=list(setpoints))
    pandapower.runpp(net, tolerance_mva=1e-10, numba=False)
    assert losses(setpoints, load) == pytest.approx(1e3 * net.res_line.pl_mw.sum(), abs=1e-5)
    assert lowest_voltage(setpoints, load) == pytest.approx(net.res_bus.vm_pu.min(), abs=1e-8)


def test_a_flow_does_not_depend_on_its_batch():
    random = np.random.default_rng(0)
    setpoints, loads = random.uniform(-0.3, 0.3, (420, 1, 3)), random.uniform(0.1, 1, 10)
    together = losses(setpoints, loads)
    assert together.shape == (420, 10)
    for row, column in [(0, 0), (17, 3), (419, 9)]:
        assert together[row, column] == losses(setpoints[row, 0], loads[column])


@pytest.mark.parametrize(
    ("setpoints", "load", "cause"),
    [([0, 0], 1, "shape"), ([0, 0, np.nan], 1, "finite"), (np.zeros((2, 3)), [1, 1, 1], "does not fit")],
)
def test_bad_arguments_are_named(setpoints, load, cause):
    with pytest.raises(InputError, match=cause):
        losses(setpoints, load)


def test_voltage_collapse_is_an_error_and_leaves_the_model_usable():
    with pytest.raises(RunError, match="did not converge"):
        losses([0, 0, 0], 10)
    assert losses([0, 0, 0]) == pytest.approx(202.677, abs=5e-4)


def test_the_profiles_are_simbenchs_divided_by_their_peaks():
    import simbench

    table = simbench.read_csv_data(simbench.complete_data_path(0), ";", "LoadProfile")
    profiles = load_profiles()
    assert profiles.shape == (YEAR, 10)
    for column, name in [(0, "mv_rural_pload"), (9, "lv_urban6_pload")]:
        np.testing.assert_allclose(profiles[:, column], table[name] / table[name].max(), rtol=1e-12)
