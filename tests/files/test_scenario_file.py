import copy
import json
import tracemalloc
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import scipy.io
from files.saving import SEEDED, write
from hypothesis import given
from hypothesis import strategies as st

from dpfoa.errors import InputError
from dpfoa.files.scenario.load import load_scenario, read_scenario
from dpfoa.problem.costs.builtin import AbsoluteCost, LinearCost, TrackingCost
from dpfoa.problem.domains.balls import L1Ball, L2Ball
from dpfoa.problem.domains.box import Box
from dpfoa.problem.domains.nuclear_ball import NuclearBall
from dpfoa.problem.domains.polytope import Polytope
from dpfoa.problem.domains.simplex import Simplex
from dpfoa.problem.network.graphs import named_graph
from dpfoa.problem.network.weights import Network
from dpfoa.problem.output_limits import Limits
from dpfoa.problem.plants.base import Measurement
from dpfoa.problem.plants.linear import LinearPlant
from dpfoa.problem.scenario import Scenario
from dpfoa.problem.signals import Circle, PaperTarget, Switch, Table

PLANT = {"A": [[0.5, 0], [0, 0.25]], "B": [[1, 0], [0, 1]], "C": [[1, 2]]}
TRACKING = {"kind": "tracking", "input_weight": 1, "output_weight": 2, "target": [0.5]}
DOCUMENT = {
    "format": 1,
    "horizon": 3,
    "network": {"graph": "ring", "agents": 4},
    "domain": {"kind": "l1-ball", "dim": 2, "radius": 2.0},
    "plant": [PLANT],
    "cost": TRACKING,
    "measurement": {"timing": "after", "hold": 1},
}


def toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(entry)}" for key, entry in value.items() if entry is not None) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return repr(value) if isinstance(value, float) else json.dumps(value)


def saved(folder, **changes):
    lines = (f"{key} = {toml(value)}\n" for key, value in (DOCUMENT | changes).items() if value is not None)
    return write(folder / "case.toml", "".join(lines))


def built(**changes):
    parts = {
        "network": Network.from_graph(nx.cycle_graph(4)),
        "domain": L1Ball(2, 2.0),
        "plants": LinearPlant(**PLANT),
        "cost": TrackingCost(1, 2, [0.5]),
    }
    return Scenario(**parts | changes, horizon=3)


def test_format_1_still_means_the_same():
    scenario, method = read_scenario(Path(__file__).parent / "format-1" / "scenario.toml")
    plants = [
        LinearPlant([[0.25, 0.125], [0, 0.5]], [[1, 0], [0, 2]], [[1, 1]], [[0.5, 0]], "normal", [0.25]),
        LinearPlant.sampled(-2, [[1, 3]], 1, sample_time=5),
        LinearPlant.static([[1, -1]], [2]),
    ]
    cost = TrackingCost("uniform", 2, Table([0.5, 1, 1.5, 2]))
    network, measurement = Network.from_graph(nx.path_graph(3)), Measurement("before", 3, 0.125, 0.5)
    expected = Scenario(network, Box([-2, -2], [2, 3]), plants, cost, measurement, instance=7, link_loss=0.25)
    assert scenario.fingerprint() == expected.fingerprint()
    assert (scenario.name, scenario.horizon, method.name, method.options) == ("fixture", 4, "dpfoa", {"delta": 0.25})


TRIANGLE = {"A": [[-1, 0], [0, -1], [1, 1]], "b": [0, 0, 1]}
SWITCH = {"before": [1, 0], "after": [0, 1], "at": 0.25}
AVERAGE = [[0.5, 0.5], [0.5, 0.5]]
RANDOM = {"agents": 9, "seed": 3, "probability": 0.5}


@pytest.mark.parametrize(
    ("keys", "parts"),
    [
        ({"format": None, "measurement": None, "plant": PLANT}, {}),
        ({"network": {"graph": " Ring", "agents": 4.0}, "measurement": {"timing": "AFTER"}}, {}),
        ({"network": {"weights": AVERAGE}}, {"network": Network(AVERAGE)}),
        ({"network": {"graph": "ring", "agents": 1}}, {"network": Network([[1.0]])}),
        (
            {"network": {"graph": "erdos-renyi"} | RANDOM},
            {"network": Network.from_graph(named_graph("erdos-renyi", **RANDOM))},
        ),
        ({"domain": {"kind": "L2-Ball", "dim": 2, "radius": 1}}, {"domain": L2Ball(2, 1)}),
        ({"domain": {"kind": "box", "dim": 2, "lower": 0, "upper": 1}}, {"domain": Box([0, 0], [1, 1])}),
        ({"domain": {"kind": "simplex", "dim": 2}}, {"domain": Simplex(2)}),
        ({"domain": {"kind": "polytope"} | TRIANGLE}, {"domain": Polytope(**TRIANGLE)}),
        ({"domain": {"kind": "nuclear-ball", "shape": [1, 2], "radius": 3}}, {"domain": NuclearBall((1, 2), 3)}),
        ({"plant": None}, {"plants": None}),
        ({"domain": {"kind": "box", "lower": [0, 1], "upper": [2, 1]}}, {"domain": Box([0, 1], [2, 1])}),
        ({"limits": {"output_upper": 1.5}}, {"limits": Limits(output_upper=1.5)}),
        ({"limits": {"output_lower": [-np.inf], "output_upper": [2]}}, {"limits": Limits([-np.inf], [2])}),
        (
            {"plant": PLANT | {"input_delay": [1, 2], "output_delay": 1}},
            {"plants": LinearPlant(**PLANT, io_delay=[[2, 3]])},
        ),
        (
            {"plant": {"gain": [[1, 2]], "io_delay": [[0, 3]]}},
            {"plants": LinearPlant.static([[1, 2]], input_delay=[0, 3])},
        ),
        (
            {"plant": {"A": -1, "B": [[1, 2]], "C": 1, "sample_time": 0.5, "input_delay": 0.7}},
            {"plants": LinearPlant.sampled(-1, [[1, 2]], 1, sample_time=0.5, input_delay=0.7)},
        ),
        ({"cost": TRACKING | {"target": "Paper"}}, {"cost": TrackingCost(1, 2, PaperTarget())}),
        ({"cost": TRACKING | {"target": [[1], [2], [3]]}}, {"cost": TrackingCost(1, 2, Table([1, 2, 3]))}),
        (
            {"cost": {"kind": "linear", "slope": {"kind": "switch"} | SWITCH, "output_slope": 2}},
            {"cost": LinearCost(Switch(**SWITCH), [2])},
        ),
        (
            {"cost": {"kind": "linear", "slope": {"kind": "circle", "radius": 2, "turns": 3}}},
            {"cost": LinearCost(Circle(2, 3))},
        ),
        ({"cost": {"kind": "absolute", "point": [0.5, 0]}}, {"cost": AbsoluteCost([0.5, 0])}),
    ],
)
def test_a_file_gives_what_python_would(tmp_path, keys, parts):
    assert load_scenario(saved(tmp_path, **keys)).fingerprint() == built(**parts).fingerprint()


def test_data_files_are_found_beside_the_scenario(tmp_path):
    (tmp_path / "data").mkdir()
    scipy.io.savemat(tmp_path / "data" / "plant.mat", PLANT | {"C": [[9, 9]]})
    for name, content in {"w": "0.5 0.5\n0.5 0.5", "C": "1;2", "dx": "1,2", "dy": "0,5", "y": "0,5\n0,25\n1"}.items():
        write(tmp_path / f"{name}.csv", content)
    plant = {"file": "data\\plant.mat", "C": "C.csv", "dx": "dx.csv", "dy": "dy.csv"}
    path = saved(tmp_path, network={"weights": "w.csv"}, plant=[plant], cost=TRACKING | {"target": "y.csv"})
    cost = TrackingCost(1, 2, Table([0.5, 0.25, 1]))
    expected = built(network=Network(AVERAGE), plants=LinearPlant(**PLANT, dx=[1, 2], dy=[0.5]), cost=cost)
    assert load_scenario(path).fingerprint() == expected.fingerprint()
    with pytest.raises(InputError, match=r"cost: target: .*y.csv has 3 rows, too few for a horizon of 4"):
        read_scenario(path, horizon=4)


def test_labels_are_matched_within_and_between_files(tmp_path):
    files = {
        "lower": "pump,fan\n0,-1",
        "upper": "name,most\nFan,3\nPump,2",
        "A": ",air,floor\nfloor,0.25,0.5\nair,0.125,0",
        "B": ",fan,pump\nair,4,3\nfloor,2,1",
        "C": ",air,floor\nwarm,0,1\ndry,2,0",
        "dy": "dry,warm\n6,5",
        "y": "time,dry,warm\n0,2,1\n1,4,3\n2,6,5",
    }
    paths = {name: write(tmp_path / f"{name}.csv", content).name for name, content in files.items()}
    domain = {"kind": "box", "lower": paths["lower"], "upper": paths["upper"]}
    keys = {"domain": domain, "plant": {key: paths[key] for key in ("A", "B", "C", "dy")}}
    plant = LinearPlant([[0.5, 0.25], [0, 0.125]], [[1, 2], [3, 4]], [[1, 0], [0, 2]], dy=[5, 6])
    expected = built(
        domain=Box([0, -1], [2, 3]), plants=plant, cost=TrackingCost(1, 2, Table([[1, 2], [3, 4], [5, 6]]))
    )
    path = saved(tmp_path, **keys, cost=TRACKING | {"target": "y.csv"})
    assert load_scenario(path).fingerprint() == expected.fingerprint()
    write(tmp_path / "B.csv", files["B"].replace("floor", "flor"))
    with pytest.raises(InputError, match=r"B.csv: .*but 'flor' is none of those"):
        load_scenario(path)


def test_options_of_any_type_reach_the_algorithm(tmp_path):
    options = {"preset": "proved", "start": [0.5, 0.25]}
    assert read_scenario(saved(tmp_path, algorithm={"name": "anti-windup"} | options))[1].options == options


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_saved_on_windows(tmp_path, encoding):
    text = "# Kühlung\n" + saved(tmp_path, name="cooling").read_text().replace("cooling", "Kühlung")
    scenario = load_scenario(write(tmp_path / "case.TOML", text.replace("\n", "\r\n").encode(encoding)))
    assert (scenario.name, scenario.fingerprint()) == ("Kühlung", built().fingerprint())


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"horizn": 5}, "unknown key 'horizn': did you mean 'horizon'"),
        ({"format": 2, "novelty": 1}, "format is 2, and this release reads format 1"),
        ({"horizon": 0}, "horizon must be at least 1"),
        ({"horizon": True}, "horizon must be a whole number"),
        ({"horizon": 1e13}, "horizon is .* past the limit"),
        ({"cost": None}, "cost is missing"),
        ({"network": "ring"}, "network: this must be a table"),
        ({"network": {"graph": "ring", "agent": 4}}, "network: unknown key 'agent': did you mean 'agents'"),
        ({"network": {"graph": "rign", "agents": 4}}, "network: .*did you mean 'ring'"),
        ({"network": {"graph": "ring"}}, "network: agents is missing"),
        ({"network": {"graph": "ring", "weights": AVERAGE}}, "network: .*not graph and weights"),
        ({"network": {"graph": "ring", "agents": 4, "seed": 1}}, "network: seed applies only"),
        ({"network": {"weights": AVERAGE, "agents": 3}}, "network: agents is 3, but weights gives 2"),
        ({"network": {"weights": [[1, 1], [1, 1]]}}, "network: weights.*doubly stochastic"),
        ({"network": {"file": "gone.csv"}}, "network: file: .*gone.csv: no such file"),
        ({"network": {"file": {"path": "a", "layot": "x"}}}, "network.file: .*did you mean 'layout'"),
        ({"network": {"weights": AVERAGE, "link_loss": 2}}, "network.link_loss: this must be less than or equal to 1"),
        ({"domain": {"knid": "box"}}, "domain: .*did you mean 'kind'"),
        ({"domain": {"kind": "l1_ball"}}, "domain: .*did you mean 'l1-ball'"),
        ({"domain": {"kind": "l1-ball", "dim": 2}}, "domain.radius is missing"),
        ({"domain": {"kind": "l1-ball", "dim": 2, "radius": "2"}}, "domain.radius: this must be a valid number"),
        ({"domain": {"kind": "l1-ball", "dim": 2, "radius": float("nan")}}, "domain.radius: .*finite"),
        ({"domain": {"kind": "l1-ball", "dim": 2, "radius": -1}}, "domain: radius must be positive"),
        ({"plant": [PLANT, PLANT | {"DX": 1}]}, r"plant\[2\]: unknown key 'DX': did you mean 'dx'"),
        ({"plant": [PLANT, PLANT | {"B": [[1], [1]]}]}, r"plant\[2\]: B has 1 columns, but the domain has dimension 2"),
        ({"plant": [PLANT, PLANT | {"C": PLANT["B"]}]}, r"plant\[2\]: C gives 2 outputs"),
        ({"plant": [PLANT | {"A": [[1, 2], [3]]}]}, r"plant\[1\].A: .*rows of equal length"),
        ({"plant": [PLANT | {"A": PLANT["B"]}]}, r"plant\[1\]: the plant is unstable"),
        ({"plant": [PLANT | {"dx": [1, 2, 3]}]}, r"plant\[1\]: dx must have shape"),
        ({"plant": [PLANT | {"dx": "norml"}]}, r"plant\[1\].dx: .*did you mean 'normal'"),
        ({"plant": [PLANT | {"gain": [[1, 1]]}]}, r"plant\[1\]: .*A does not apply"),
        ({"plant": [PLANT | {"C": "gone.csv"}]}, r"plant\[1\]: C: .*gone.csv: no such file"),
        ({"cost": TRACKING | {"target": [1, 2]}}, "target has 2 entries, but the plants have 1"),
        ({"cost": TRACKING | {"input_weight": -1}}, "cost.input_weight: .*zero or more"),
        ({"measurement": {"timing": "afterwards"}}, "measurement: unknown timing"),
        ({"limits": {"output_upper": [1, 2]}}, "limits: output_upper must have an entry for each of the 1 outputs"),
        ({"limits": {"upper": 1}}, "limits: unknown key 'upper'"),
        ({"plant": PLANT | {"input_delay": 0.5}}, r"plant\[1\]: .*whole numbers of its steps"),
        ({"algorithm": {"name": "mine:Controller"}}, "algorithm: .*never runs code.*--algorithm module:Class"),
        ({"algorithm": {"detla": 1}}, "algorithm: .*did you mean 'delta'"),
    ],
)
def test_a_fault_names_the_file_the_key_and_the_cause(tmp_path, keys, message):
    with pytest.raises(InputError, match=f"case.toml: (\\w+: )?{message}") as caught:
        load_scenario(saved(tmp_path, **keys))
    assert "\n" not in str(caught.value)


def test_a_syntax_error_shows_its_line(tmp_path):
    with pytest.raises(InputError, match=r"case.toml: this is not valid TOML: .*line 2.*radius = 2,5"):
        load_scenario(write(tmp_path / "case.toml", "[domain]\nradius = 2,5\n"))


@pytest.mark.parametrize(
    "keys",
    [
        {"network": {"graph": "complete", "agents": 1e9}},
        {"network": {"graph": "complete", "agents": 1e5}},
        {"domain": {"kind": "box", "dim": 10**12, "lower": 0, "upper": 1}},
        {"domain": {"kind": "nuclear-ball", "shape": [10**6, 10**6], "radius": 1}},
        {"domain": {"kind": "l1-ball", "dim": 10**5, "radius": 1}, "plant": None},
    ],
)
def test_a_request_past_the_limits_takes_no_memory(tmp_path, keys):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="past the limit"):
            load_scenario(saved(tmp_path, **keys))
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


ODD_VALUES = [None, True, -1, 0, 0.5, 10**400, float("inf"), "", "paper", "a.csv", [], [[]], [[[1]]], {}, {"path": 1}]


@SEEDED
@given(st.integers(0, len(list(places(DOCUMENT))) - 1), st.sampled_from(ODD_VALUES))
def test_any_value_is_taken_or_refused_in_words(tmp_path_factory, place, value):
    document = copy.deepcopy(DOCUMENT)
    node, key = list(places(document))[place]
    node[key] = value
    path = saved(tmp_path_factory.getbasetemp(), **document)
    try:
        scenario = load_scenario(path)
    except InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert all(np.isfinite(part).all() for part in scenario.steady_states)


def test_built_in_names():
    assert read_scenario("Paper", horizon=7)[0].horizon == 7
    with pytest.raises(InputError, match="did you mean 'paper'"):
        load_scenario("papre")
