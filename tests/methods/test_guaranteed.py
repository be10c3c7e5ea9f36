"""The guaranteed preset: its recursion, its options, and that every way of running it gives the same numbers."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import dpfoa
from dpfoa.errors import InputError
from dpfoa.problem.output_limits import Limits
from dpfoa.problem.settling import hold_for_decay, hold_for_plants
from dpfoa.simulation.loop import ClosedLoop

SQUARE, PATH = dpfoa.Box([-1, -1], [1, 1]), dpfoa.Network.from_graph(nx.path_graph(3))
STATIC = [dpfoa.LinearPlant.static([[1.0, gain]]) for gain in (0.0, 0.5, 1.0)]
FREE = dpfoa.Scenario(PATH, SQUARE, STATIC, dpfoa.LinearCost([-1, -0.5]), horizon=150)
LIMITED = replace(FREE, limits=Limits(-0.9, 0.4))
NOISY = replace(LIMITED, measurement=dpfoa.Measurement(output_noise=0.2))
SLOW = replace(LIMITED, plants=dpfoa.LinearPlant(0.5, [[0.5, 0.25]], 1))
UNDECLARED_LAG = dpfoa.FunctionPlant(lambda x, u: 0.9 * x + 0.1 * u[:1], state=[0.0])
SAFE = {"limit_mode": "safe", "margin": 0.4, "constraint_slope": 1.5}
SETUPS = {
    "plain": (FREE, {"path_length": 2}),
    "epochs": (FREE, {"epochs": True}),
    "exact": (LIMITED, {}),
    "few": (LIMITED, {"messages": "few"}),
    "changes": (LIMITED, {"messages": "few", "rounding": "changes", "epochs": True}),
    "values": (LIMITED, {"rounding": "values"}),
    "held": (SLOW, {"decay": 0.5, "messages": "few", "epochs": True}),
    "fixed hold": (SLOW, {"hold": 4}),
    "noisy": (NOISY, {"limit_mode": "noisy"}),
    "safe": (LIMITED, SAFE),
    "safe epochs": (LIMITED, {**SAFE, "epochs": True}),
}


def build(scenario, seed=0, **options):
    return dpfoa.AntiWindupDPFOA.for_scenario(scenario, [seed], preset="guaranteed", **options)


def drive(controller, simulator, rounds):
    inputs = []
    for _ in range(rounds):
        inputs.append(controller.ask())
        controller.tell(simulator.measure(inputs[-1]), constraints=simulator.constraints)
    return np.array(inputs)


def compiled(scenario, **options):
    loop = ClosedLoop(scenario, dpfoa.Method("anti-windup", preset="guaranteed", **options), [0])
    blocks = zip(scenario.cost.blocks(scenario, scenario.network.local_agents), scenario.spans(), strict=True)
    return np.concatenate([chunk.u for block in blocks for chunk in loop.run_block(*block)]).transpose(0, 2, 1), loop


@pytest.mark.parametrize("name", SETUPS)
def test_ask_and_tell_the_compiled_loop_and_a_restored_controller_agree(name, tmp_path):
    scenario, options = SETUPS[name]
    expected, loop = compiled(scenario, **options)
    simulator, controller, found = dpfoa.Simulator(scenario), build(scenario, **options), []
    for rounds in (0, 1, 37, 112):
        found.extend(drive(controller, simulator, rounds))
        controller.ask()
        controller.save(tmp_path / "state.npz")
        controller = build(scenario, seed=99, **options)
        controller.restore(tmp_path / "state.npz")
    assert np.array_equal(found, expected) and np.ptp(expected) > 0.1
    assert np.array_equal(controller.bits_sent, loop.controller.bits_sent)


@pytest.mark.parametrize(
    ("few", "rounding", "hold", "mode"),
    [(0, None, 1, "exact"), (1, None, 3, "exact"), (1, "changes", 1, "noisy"), (0, "values", 1, "exact")],
)
def test_the_library_runs_the_recursion_of_the_theorem(few, rounding, hold, mode):
    T, A, generator = 240, PATH.weights.toarray(), np.random.default_rng(0)
    options = {"messages": "few" if few else "every-round", "rounding": rounding, "hold": hold, "limit_mode": mode}
    controller = dpfoa.AntiWindupDPFOA(SQUARE, PATH, T, preset="guaranteed", path_length=1, margin=4, **options)
    k, penalty = (2 / (T / hold)) ** 0.25, 2 * 3 * math.sqrt(8) / 4
    w, z, mean, last, sent, bits = np.zeros((3, 2)), np.zeros((3, 2)), np.zeros((3, 2)), None, 0, 0
    for t in range(1, T // hold + 1):
        u = controller.ask()
        v = (u - w) / k
        assert np.allclose(np.linalg.norm(v, axis=1), 1)
        for _ in range(hold):
            assert np.array_equal(controller.ask(), u)
            f, c = generator.normal(size=3), generator.normal(size=(3, 2))
            controller.tell(f, constraints=c)
        told = [f + penalty * (c * ((c if mode == "exact" else mean) > 0)).sum(1) for f, c in ((f, c), last or (f, c))]
        y, last, mean = (1 - k**3) * z + k**3 * w, (f, c), mean + k**2 * (c - mean)
        if not few or t % math.ceil(k**-2) == 0:
            grid = k if few else k**2
            rounded = grid * np.rint(y / grid) if rounding else y
            change, sent = np.rint((rounded - sent) / grid), rounded * (rounding == "changes")
            bits += np.array([sum(1 + 2 * int(x).bit_length() if rounding else 64 for x in row) for row in change])
            y = y + A @ rounded - rounded
        w = w + k**2 * (np.array([SQUARE.shrink(k).lmo(row) for row in w - z]) - w)
        z = y - k**3 / 2 * (2 / k) * (told[0] - told[1])[:, None] * v
        assert np.allclose(controller.w, w)
    assert np.array_equal(controller.bits_sent, bits)


class CountingLinks:
    def __init__(self, links):
        self.links, self.messages = links, []

    def mix(self, x, out):
        self.messages.append(x.copy())
        self.links.mix(x, out)


@pytest.mark.parametrize("name", ["plain", "epochs", "few", "changes", "held", "fixed hold"])
def test_exchanges_counts_the_messages_that_are_sent(name):
    scenario, options = SETUPS[name]
    controller, simulator = build(scenario, **options), dpfoa.Simulator(scenario)
    controller.links = links = CountingLinks(controller.links)
    for rounds in range(1, 151):
        silent, before = controller.silent_rounds(controller.epoch_round), len(links.messages)
        drive(controller, simulator, 1)
        assert len(links.messages) == before + (not silent) == controller.exchanges(rounds)
    assert controller.work(150).numbers_sent == 2 * len(links.messages) > 0
    assert all(np.array_equal(x, x.round()) for x in links.messages) == ("rounding" in options)


@pytest.mark.parametrize(("horizon", "path"), [(1, 0), (10, 50), (10**4, 0), (10**7, 2), (10**12, 1000)])
def test_few_exchanges_are_at_most_the_root_of_the_horizon(horizon, path):
    root = math.sqrt(horizon * (1 + path))
    exchanges = build(FREE.over(horizon), messages="few", path_length=path).exchanges(horizon)
    assert min(root, horizon) / 2 <= exchanges <= root


def test_a_square_horizon_has_exactly_its_root_of_exchanges():
    assert build(FREE.over(10**6), messages="few").exchanges(10**6) == 1000


def test_with_no_horizon_each_epoch_has_the_steps_of_its_length():
    controller = dpfoa.AntiWindupDPFOA(SQUARE, PATH, preset="guaranteed", path_length=1)
    inputs = drive(controller, dpfoa.Simulator(FREE), 127)
    assert controller.epoch_length == 128 and controller.steps.sigma == pytest.approx(1 / 8)
    assert np.array_equal(inputs, compiled(FREE, epochs=True, path_length=1)[0][:127])


def test_delta_does_not_widen_when_a_hold_grows_faster_than_the_epochs():
    options = {"preset": "guaranteed", "hold": lambda rounds: 1 if rounds < 128 else 64, "start": [3.0]}
    controller = dpfoa.AntiWindupDPFOA(dpfoa.Box(-4, 4), PATH, **options)
    for _ in range(260):
        inputs = controller.ask()
        assert inputs.max() <= 4
        controller.tell(-100 * inputs[:, 0])
    assert controller.delta == pytest.approx(64**-0.25)


@pytest.mark.parametrize("decay", [0, 0.3, 0.9, 0.999])
@pytest.mark.parametrize("horizon", [1, 50, 10**5, 10**9])
def test_the_hold_is_the_least_that_the_theorem_allows(decay, horizon):
    hold = hold_for_decay(decay, horizon)
    allowed = [decay ** (2 * each) * math.ceil(horizon / each) <= 1 for each in range(1, hold + 1)]
    assert allowed == [False] * (hold - 1) + [True]


def test_the_hold_of_a_known_plant_waits_for_its_poles_and_delays():
    slow = SLOW.over(10**6)
    assert build(slow, hold="auto").rounds_held == hold_for_decay(0.5, 10**6) == 9
    assert hold_for_plants(replace(slow, measurement=dpfoa.Measurement("before"))) == 10
    assert hold_for_plants(replace(slow, measurement=dpfoa.Measurement(hold=5))) == 2
    assert hold_for_plants(replace(slow, measurement=dpfoa.Measurement("steady"))) == 1
    chain = dpfoa.LinearPlant(np.eye(20, k=-1), np.eye(20, 2), np.eye(1, 20, 19))
    assert hold_for_plants(replace(slow, plants=chain)) == 20


@pytest.mark.parametrize("seed", range(6))
def test_the_safe_mode_breaks_no_convex_constraint_whatever_the_costs(seed):
    generator = np.random.default_rng(seed)
    centres, start = generator.uniform(-0.3, 0.3, (3, 2, 2)), generator.uniform(-0.1, 0.1, (3, 2))

    def constraints(u):
        return 3 * (np.linalg.norm(u[:, None] - centres, axis=2) - 0.7)

    options = {"limit_mode": "safe", "margin": -constraints(start).max(), "constraint_slope": 3, "start": start}
    controller = dpfoa.AntiWindupDPFOA(SQUARE, PATH, [None, 10**5][seed % 2], preset="guaranteed", **options)
    worst = -np.inf
    for t in range(600):
        u = controller.ask()
        worst = max(worst, constraints(u).max())
        controller.tell(1e5 * u[:, t // 200 % 2], constraints=constraints(u))
    assert worst <= 0
    assert worst > -0.3 or controller.horizon is None  # only short epochs keep far from the limit


@pytest.mark.parametrize(
    ("scenario", "options", "message"),
    [
        (FREE, {"messages": "some"}, "unknown messages"),
        (FREE, {"rounding": True}, "unknown rounding"),
        (FREE, {"hold": 0}, "hold must be at least 1"),
        (FREE, {"hold": "long"}, "hold must be a whole number"),
        (FREE, {"decay": 1}, "decay must be below 1"),
        (FREE, {"hold": 2, "decay": 0.5}, "not both"),
        (FREE, {"limit_mode": "noisy"}, "is given no constraints"),
        (replace(FREE, link_loss=0.1), {"rounding": "changes"}, "use rounding='values'"),
        (LIMITED, {"penalty": -1}, "penalty must be positive"),
        (LIMITED, {"limit_mode": "safe"}, "needs margin"),
        (LIMITED, {**SAFE, "margin": 0.5}, "the start has a margin of 0.4"),
        (LIMITED, {**SAFE, "constraint_slope": 1}, "slope of 1.41421"),
        (LIMITED, {**SAFE, "delta": 0.3}, "to be safe, delta"),
        (LIMITED, {**SAFE, "hold": 2}, "neither hold nor decay"),
        (NOISY, SAFE, "settled and without noise"),
        (SLOW, SAFE, "settled and without noise"),
        (replace(LIMITED, plants=UNDECLARED_LAG), SAFE, "settled and without noise"),
    ],
)
def test_a_setup_that_cannot_work_is_refused(scenario, options, message):
    with pytest.raises(InputError, match=message):
        build(scenario, **options)
        compiled(scenario, **options)


@pytest.mark.parametrize("preset", ["default", "proved"])
def test_the_other_presets_refuse_these_options_and_limits(preset):
    with pytest.raises(InputError, match="messages belongs to preset='guaranteed'"):
        dpfoa.AntiWindupDPFOA(SQUARE, PATH, 10, preset=preset, messages="few")
    with pytest.raises(InputError, match="cannot keep output limits"):
        ClosedLoop(LIMITED, dpfoa.Method("anti-windup", preset=preset), [0])
