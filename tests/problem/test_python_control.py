import sys

import numpy as np
import pytest
import scipy.signal

import dpfoa
from dpfoa import InputError, LinearPlant, Measurement, RunError, from_control
from dpfoa.cases.tank import LEVELS, VOLTAGES, linearised_tank, quadruple_tank
from dpfoa.storage.descriptions import fingerprint

control = pytest.importorskip("control")

A, B = np.array([[-1.0, 0.5], [-0.5, -2.0]]), np.array([[1.0, 0.0], [0.3, 1.0]])
C, D = np.array([[1.0, 0.5]]), np.array([[0.2, -0.1]])
INPUTS = np.random.default_rng(0).normal(size=(6, 2))


def responses(plant, **measurement):
    respond = plant.start(Measurement(**measurement))
    return np.array([respond(u) for u in INPUTS])


def as_nonlinear(system):
    return control.nlsys(
        lambda t, x, u, params: system.A @ x + system.B @ u,
        lambda t, x, u, params: system.C @ x + system.D @ u,
        inputs=2,
        outputs=1,
        states=2,
        dt=system.dt,
    )


def test_the_tank_has_its_published_gain():
    assert from_control(linearised_tank(), 10).gain == pytest.approx(np.array([[2.61, 1.50], [1.41, 2.84]]), abs=5e-3)


@pytest.mark.parametrize(("seconds", "radius"), [(1, 0.989), (10, 0.895), (60, 0.515), (300, 0.036)])
def test_the_sampled_tank_has_the_outside_spectral_radius(seconds, radius):
    assert from_control(linearised_tank(), seconds).decay == pytest.approx(radius, abs=5e-4)


def test_the_nonlinear_tank_settles_where_python_control_finds_its_equilibrium():
    tank = quadruple_tank()
    settled = from_control(tank, 10, state=LEVELS).start(Measurement("steady"))(np.array(VOLTAGES))
    assert settled == pytest.approx(control.find_operating_point(tank, LEVELS, VOLTAGES, return_outputs=True).outputs)
    assert settled == pytest.approx(0.5 * np.array(LEVELS[:2]), abs=0.1)


def test_sampling_agrees_with_python_controls_own_simulation():
    system = control.ss(A, B, C, D)
    expected = control.forced_response(system.sample(0.7), U=INPUTS.T).outputs.T
    np.testing.assert_allclose(responses(from_control(system, 0.7), timing="before"), expected, atol=1e-12)


@pytest.mark.parametrize("timing", ["after", "before", "steady"])
@pytest.mark.parametrize("discrete", [False, True])
def test_a_simulated_system_agrees_with_its_matrices(timing, discrete):
    system = control.ss(A, B, C, D).sample(0.7) if discrete else control.ss(A, B, C, D)
    simulated, linear = from_control(as_nonlinear(system), 0.7), from_control(system, 0.7)
    assert isinstance(linear, LinearPlant)
    np.testing.assert_allclose(*(responses(each, timing=timing, hold=2) for each in (simulated, linear)), atol=1e-8)


def test_a_transfer_matrix_is_realised_entry_by_entry():
    system = control.tf([[[1], [2, 1]], [[3], [0]]], [[[1, 2], [1, 3, 4]], [[2], [1]]])
    assert from_control(system, 0.1).gain == pytest.approx(np.array([[0.5, 0.25], [1.5, 0]]))
    assert from_control(control.tf(1, [1, -0.8], True)).gain == pytest.approx(5)
    assert from_control(control.tf(3, 1)).gain == 3


def test_a_discrete_system_goes_straight_into_a_scenario(small):
    system = control.ss(A, B, C, D).sample(2.0)
    direct, by_hand = (dpfoa.run(small(plant)) for plant in (system, LinearPlant(system.A, system.B, C, D)))
    assert direct.regret == by_hand.regret > 0


def test_parameters_time_and_interconnections_reach_the_system():
    ramp = control.nlsys(lambda t, x, u, p: p["k"] * t, inputs=1, outputs=1, states=1, params={"k": 1})
    respond = from_control(ramp, 1, state=[1], params={"k": 2}).start(Measurement())
    assert [respond(np.zeros(1))[0] for _ in range(3)] == pytest.approx([2, 5, 10])
    saturation = control.nlsys(None, lambda t, x, u, p: np.tanh(u), inputs=1, outputs=1)
    assert from_control(saturation).start(Measurement())(np.ones(1)) == np.tanh(1)
    chain = from_control(control.ss(-1, 2, 1, 0) * saturation, 0.5)
    assert chain.start(Measurement("steady"))(np.ones(1)) == pytest.approx(2 * np.tanh(1))


def test_a_stiff_system_is_integrated():
    stiff = control.nlsys(lambda t, x, u, p: [1e7 * (u[0] - x[0]), x[0] - x[1]], inputs=1, outputs=2, states=2)
    assert from_control(stiff, 1).start(Measurement())(np.ones(1)) == pytest.approx([1, 1 - np.exp(-1)])


@pytest.mark.filterwarnings("ignore")
def test_an_escape_in_finite_time_is_an_error(monkeypatch):
    monkeypatch.setattr("dpfoa.problem.plants.python_control._SOLVER_STEPS", 3000)
    runaway = control.nlsys(lambda t, x, u, p: x**2, inputs=1, outputs=1, states=1)
    with pytest.raises(RunError, match="cannot be integrated past time"):
        from_control(runaway, 2, state=[1]).start(Measurement())(np.zeros(1))


def test_the_nonlinear_tank_is_too_slow_for_a_hold_of_one(small):
    scenario = small(from_control(quadruple_tank(), 30, state=LEVELS), domain=dpfoa.Box([2, 2], [4, 4]), horizon=3)
    with pytest.warns(dpfoa.SlowPlantWarning, match=r"Try hold = 1\d"):
        dpfoa.run(scenario)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"system": control.ss(A, B, C, D)}, "needs from_control"),
        ({"system": as_nonlinear(control.ss(A, B, C, D))}, "needs from_control"),
        ({"system": control.ss(0.5, 1, 1, 0, 0.1), "sample_time": 1}, "already sampled every 0.1"),
        ({"system": control.ss(A, B, C, D), "sample_time": -1}, "sample_time must be positive"),
        ({"system": control.tf(1, [1, 0]), "sample_time": 1}, "unstable"),
        ({"system": control.ss(1, 1, 1, 0, True)}, "unstable"),
        ({"system": control.tf([1, 0], 1), "sample_time": 1}, "no state-space form"),
        ({"system": control.ss(0.5, 1, 1, 0, True), "state": [1]}, "state cannot be given for a linear"),
        ({"system": quadruple_tank(), "dx": "normal"}, "dx cannot be given for a nonlinear"),
        ({"system": quadruple_tank(), "sample_time": 1, "state": [1]}, "state must have shape"),
        ({"system": control.frd([1, 1], [1, 2])}, "not FrequencyResponseData"),
    ],
)
def test_a_wrong_system_is_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        from_control(**arguments)


def test_without_the_extra_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "control", None)
    with pytest.raises(InputError, match=r"pip install '.\[control\]'"):
        quadruple_tank()


@pytest.mark.parametrize("order", [4, 8, 12])
@pytest.mark.parametrize("scale", [1e-5, 1e-2, 1e3, 1e6])
def test_a_transfer_function_is_the_same_plant_in_any_unit_of_time(order, scale):
    def steps(rate):
        numerator, denominator = scipy.signal.butter(order, rate, analog=True)
        plant = from_control(
            control.tf(np.polymul(numerator, [3 / rate, 1]), denominator), 2 / rate, input_delay=1 / rate
        )
        respond = plant.start(Measurement())
        return [plant.gain.item(), *(respond(np.ones(1)).item() for _ in range(8))]

    assert steps(scale) == pytest.approx([1, *steps(1)[1:]], abs=1e-8)


def test_a_transfer_function_has_the_states_that_python_control_gives_it():
    system = control.tf([2, 0, 3], [4, 1, 2], True)
    assert fingerprint(from_control(system)) == fingerprint(from_control(control.tf2ss(system, method="scipy")))


def test_poles_that_a_loop_cancels_are_no_instability():
    s, z = control.tf("s"), control.tf([1, 0], 1, 1.0)
    for loop in [(2 + 1 / s) / (s + 1), (4 + 1 / s) / (s - 1), (s + 1) / s**2, 0.1 * z / (z - 1) / (z - 0.3)]:
        assert from_control(loop / (1 + loop), 1.0).gain == pytest.approx(1)
    with pytest.raises(InputError, match=r"unstable.*minreal"):
        from_control((s - 1.01) / (s - 1) / (s + 1), 1.0)


@pytest.mark.parametrize("step", [1, 0.1, 0.05, 0.01, 1e-3, 1e-4])
def test_a_sampled_transfer_function_has_its_true_gain_or_is_refused(step):
    s = control.tf("s")
    lag, slow = (control.c2d(loop, step) for loop in [(1 + 0.2 / s) / (4 * s + 1) / (s + 1), (2 + 0.02 / s) / (s + 1)])
    systems = [(lag / (1 + lag), 1), (control.feedback(lag), 1), (slow / (1 + slow), 1), (lag / (1 + 2 * lag), 0.5)]
    systems += [(control.c2d(((s + 2) / (s + 1)) ** 4, step), 16), (control.c2d((s + 0.02) / (s + 0.01), step), 2)]
    for system, gain in systems:
        try:
            assert from_control(system).gain == pytest.approx(gain, rel=1e-3)
        except InputError as error:
            assert step < 0.05
            assert "rounding" in str(error)


@pytest.mark.parametrize("step", [0.1, 0.01, 0.005, 0.002, 0.001])
@pytest.mark.parametrize("form", ["tf", "ss"])
def test_a_sampled_integrator_has_no_steady_state(step, form):
    system = control.c2d(control.tf(1, [1, 4, 3, 0]), step)
    with pytest.raises(InputError, match="An integrator has no steady state"):
        from_control(getattr(control, form)(system))
