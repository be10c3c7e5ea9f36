import threading
import warnings

import numpy as np
import pytest

import dpfoa
from dpfoa import FunctionPlant, InputError, LinearPlant, Measurement, RunError
from dpfoa.problem.plants.function import SimulatorPlant

A, B = np.array([[0.2, 0.1], [0.0, 0.3]]), np.array([[1.0, 0.0], [0.3, 1.0]])
C, D = np.array([[1.0, 0.5]]), np.array([[0.2, -0.1]])


class Simulation:
    def __init__(self, A=A):
        self.A, self.x = A, np.zeros(2)

    def __call__(self, u):
        self.x = self.A @ self.x + B @ u
        return C @ self.x

    step = __call__


def outputs(scenario):
    return dpfoa.run(scenario, seeds=2, record=1).trajectory.outputs


@pytest.mark.parametrize("hold", [1, 3])
@pytest.mark.parametrize("timing", ["after", "before", "steady"])
def test_functions_give_the_run_of_the_same_linear_plant(small, timing, hold):
    def same(plant, linear):
        runs = (outputs(small(each, timing=timing, hold=hold, horizon=15)) for each in (plant, linear))
        np.testing.assert_allclose(*runs, atol=1e-9)

    same(FunctionPlant(lambda x, u: A @ x + B @ u, [0, 0], lambda x, u: C @ x + D @ u), LinearPlant(A, B, C, D))
    same(lambda u: D @ u + 1, LinearPlant.static(D, [1]))


@pytest.mark.parametrize("plant", [SimulatorPlant(Simulation), Simulation(), Simulation().step])
@pytest.mark.parametrize("measurement", [{"hold": 2}, {"timing": "steady"}])
def test_each_agent_and_seed_gets_its_own_simulator(small, plant, measurement):
    runs = (outputs(small(each, horizon=15, **measurement)) for each in (plant, LinearPlant(A, B, C)))
    np.testing.assert_allclose(*runs, atol=1e-9)


def test_the_users_own_object_is_never_stepped(small):
    mine = Simulation()
    outputs(small(mine))
    assert not mine.x.any()


def test_a_simulator_measured_before_reports_the_last_rounds_output():
    ours, linear = (p.start(Measurement("before", 2)) for p in (SimulatorPlant(Simulation), LinearPlant(A, B, C)))
    first, *later = np.random.default_rng(0).normal(size=(5, 2))
    assert ours(first) == pytest.approx(C @ B @ first)
    linear(first)
    np.testing.assert_allclose([ours(u) for u in later], [linear(u) for u in later])


def test_a_function_that_hides_a_state_is_noticed(small):
    shared = Simulation()
    with pytest.warns(UserWarning, match="use SimulatorPlant"):
        outputs(small(lambda u: shared(u)))


def test_a_function_may_overwrite_its_arguments(small):
    def careless(x, u):
        x *= 0.3
        x += u
        u[:] = 99
        return x

    np.testing.assert_allclose(
        outputs(small(FunctionPlant(careless, [0, 0]))), outputs(small(LinearPlant(0.3 * np.eye(2), *[np.eye(2)] * 2)))
    )


def test_a_nonlinear_plant_is_steered_to_its_optimum_and_gets_no_regret(small):
    plant = FunctionPlant(lambda x, u: 0.2 * x + 0.8 * np.tanh(u), [0, 0])
    scenario = small(plant, dpfoa.TrackingCost(0, 1, [0.5, -0.3]), hold=2, horizon=1500)
    result = dpfoa.run(scenario, dpfoa.Method("dpfoa", eta=0.02, delta=0.1))
    assert result.final_iterate == pytest.approx(np.arctanh([0.5, -0.3]), abs=0.05)
    assert result.regret is None


@pytest.mark.parametrize(
    "plant",
    [
        FunctionPlant(lambda x, u: 0.9 * x + u, [5, 5]),
        FunctionPlant(lambda x, u: 0.9 * x + u, [0, 0], decay=0.9),
        Simulation(0.9 * np.eye(2)),
    ],
)
def test_a_slow_plant_is_warned_of_and_the_suggested_hold_cures_it(small, plant):
    with pytest.warns(dpfoa.SlowPlantWarning, match="Try hold = 29"):  # 0.9^28 > 0.05 > 0.9^29
        dpfoa.run(small(plant, horizon=5))
    with warnings.catch_warnings(action="error"):
        dpfoa.run(small(plant, horizon=5, hold=29))


def test_a_delay_counts_as_slow(small):
    line = FunctionPlant(lambda x, u: np.append(x[1:], u[0] - u[1]), np.zeros(7), lambda x, u: x[0])
    with pytest.warns(dpfoa.SlowPlantWarning, match="Try hold = 7"):
        dpfoa.run(small(line, horizon=5))


def test_noise_is_not_taken_for_slowness():
    random = np.random.default_rng(0)
    noisy = FunctionPlant(lambda x, u: u + random.normal(size=1), [0])
    assert noisy.unsettled(1, dpfoa.Box([-1], [1])) == 0


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("step", [lambda x, u: 1.5 * x + u, lambda x, u: u - x])
def test_a_plant_with_no_steady_state_is_refused_one(step, monkeypatch):
    monkeypatch.setattr("dpfoa.problem.plants.stepped._SETTLING_STEPS", 4096)
    with pytest.raises(RunError, match="does not settle"):
        FunctionPlant(step, [0]).start(Measurement("steady"))(np.ones(1))


def test_a_nan_output_names_the_agent_and_the_round(small):
    with pytest.raises(dpfoa.CostError, match="agent 1 in round 1 is NaN"):
        dpfoa.run(small([np.sin, lambda u: u * np.nan, np.sin]))


def test_python_code_has_no_fingerprint(small):
    with pytest.raises(InputError, match="Python code"):
        small(np.sin).fingerprint()


def locked():
    simulation = Simulation()
    simulation.lock = threading.Lock()
    return simulation


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "tank", "a plant must be"),
        (lambda: Simulation, "the class Simulation"),
        (lambda: lambda x, u: x, r"no state must be a function of \(u\)"),
        (lambda: lambda u: None, "returned None"),
        (lambda: lambda u: "high", "real numbers"),
        (lambda: FunctionPlant(lambda u: u, [0, 0]), r"function of \(x, u\)"),
        (lambda: FunctionPlant(lambda x, u: u, [0, 0], lambda x: x), "output must be"),
        (lambda: FunctionPlant(lambda u: u, output=lambda x, u: x), "initial state"),
        (lambda: FunctionPlant(lambda x, u: u, [0, np.nan]), "state must be finite"),
        (lambda: FunctionPlant(lambda x, u: u, [0]), "state has 1 entries"),
        (lambda: FunctionPlant(lambda x, u: u, [0, 0], decay=1), "decay"),
        (lambda: SimulatorPlant(lambda: 3), "what the factory returns"),
        (locked, "cannot be copied"),
    ],
)
def test_a_wrong_plant_is_named(small, make, cause):
    with pytest.raises(InputError, match=cause):
        small(make())
