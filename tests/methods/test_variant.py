"""A variant differs from Algorithm 1 in what it replaces, and in nothing else."""

import numpy as np
import pytest

import dpfoa

SCENARIO = dpfoa.builtin_scenario("circle-inside").over(60)


class Retyped(dpfoa.Variant):
    def line_6(x):
        return x.p / x.delta * (x.cost - x.last_cost) * x.v

    def line_7(x):
        return (1 - x.rho) * x.a + x.rho * x.g

    def line_8(x):
        return x.mixed + x.a

    def line_9(x):
        return x.eta * x.d + 2 * x.w

    def line_10(x):
        return x.s

    def line_11(x):
        return (1 - x.sigma) * x.w + x.sigma * x.s

    def line_12(x):
        return x.w + x.delta * x.v

    def sigma(t, T):
        return 1 / np.sqrt(t)


class Clipped(dpfoa.Variant):
    def line_7(x):
        return x.g / max(1.0, x.length.g)

    def line_12(x):
        return x.w + x.delta * x.v * x.t / x.T

    def sigma(t, T):
        return T**-0.5


def played(kind, horizon=60):
    controller, simulator = kind(SCENARIO.domain, SCENARIO.network, horizon), dpfoa.Simulator(SCENARIO)
    inputs = []
    for _ in range(60):
        inputs.append(controller.ask())
        controller.tell(simulator.measure(inputs[-1]))
    return np.array(inputs), controller


@pytest.mark.parametrize("horizon", [60, None])
@pytest.mark.parametrize("kind", [dpfoa.Variant, Retyped])
def test_the_papers_lines_give_the_papers_run(kind, horizon):
    np.testing.assert_array_equal(played(kind, horizon)[0], played(dpfoa.DPFOA, horizon)[0])


@pytest.mark.parametrize("name", [*(f"line_{number}" for number in range(6, 13)), "rho", "eta", "delta"])
def test_each_replacement_acts(name):
    changed = type("Changed", (dpfoa.Variant,), {name: lambda x: 0.01})
    assert not np.array_equal(played(changed)[0], played(dpfoa.DPFOA)[0])


@pytest.mark.filterwarnings("error::dpfoa.SlowAlgorithmWarning")
def test_it_runs_compiled_as_it_does_in_python():
    inputs, controller = played(Clipped)
    ran = dpfoa.run(SCENARIO, Clipped, record=1, optimum="certified")
    np.testing.assert_allclose(ran.trajectory.inputs[:, 0], inputs, rtol=1e-12)
    lengths = np.linalg.norm(controller.state.g, axis=0)
    np.testing.assert_allclose(np.linalg.norm(controller.state.a, axis=0), np.minimum(lengths, 1))
    assert lengths.min() < 1 < lengths.max()


def test_an_option_overrides_a_rule():
    kind = type("Ruled", (dpfoa.Variant,), {"eta": lambda T: 1 / T, "delta": lambda T: 0.2})
    steps = kind(SCENARIO.domain, SCENARIO.network, 100, delta=0.1).steps
    assert (steps.eta, steps.delta) == (0.01, 0.1)


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"line8": lambda x: 0.0}, "line_8"),
        ({"line_8": lambda self, x: 0.0}, r"def line_8\(x\)"),
        ({"sigma": lambda t: 0.1}, r"def sigma\(t, T\)"),
        ({"eta": 0.1}, r"def eta\(T\)"),
        ({"rho": lambda T: 2.0}, "rho"),
    ],
)
def test_a_slip_is_refused_and_not_ignored(members, cause):
    with pytest.raises(dpfoa.InputError, match=cause):
        type("Slip", (dpfoa.Variant,), members)(SCENARIO.domain, SCENARIO.network, 100)
