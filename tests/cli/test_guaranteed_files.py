"""Each option of the guaranteed preset, from a scenario file to the command's answer."""

import json

import networkx as nx
import pytest
from cli.invoking import answer, invoke

import dpfoa

FILE = """
horizon = 400
network = {{ graph = "ring", agents = 4 }}
domain = {{ kind = "box", lower = [-1], upper = [1] }}
cost = {{ kind = "tracking", input_weight = 0.0, output_weight = 1.0, target = 1.5 }}
measurement.timing = "{timing}"
[[plant]]
A = 0.5
B = 1.0
C = 1.0
[limits]
{limits}
[algorithm]
{algorithm}
"""
GUARANTEED = {"name": "anti-windup", "preset": "guaranteed"}


def written(folder, algorithm, timing="steady", limits="output_upper = [1.0]"):
    lines = "\n".join(f"{key} = {json.dumps(value)}" for key, value in algorithm.items())
    (folder / "plant.toml").write_text(FILE.format(timing=timing, limits=limits, algorithm=lines))
    return folder / "plant.toml"


@pytest.mark.parametrize(
    ("options", "timing", "exchanges"),
    [
        ({"path_length": 3}, "steady", 400),
        ({"epochs": True}, "steady", 400),
        ({"hold": "auto"}, "after", 100),
        ({"decay": 0.5, "messages": "few"}, "after", 10),
        ({"messages": "few", "rounding": "changes", "path_length": 2}, "steady", 33),
        ({"limit_mode": "noisy", "penalty": 8}, "steady", 400),
        ({"limit_mode": "safe", "margin": 1, "constraint_slope": 2, "start": [0]}, "steady", 400),
    ],
)
def test_a_file_gives_the_run_that_python_gives(options, timing, exchanges, tmp_path):
    found = answer("run", written(tmp_path, GUARANTEED | options, timing))
    parts = dpfoa.Box(-1, 1), dpfoa.LinearPlant(0.5, 1, 1), dpfoa.TrackingCost(0, 1, 1.5), dpfoa.Measurement(timing)
    scenario = dpfoa.Scenario(dpfoa.Network.from_graph(nx.cycle_graph(4)), *parts, 400, limits=dpfoa.Limits(None, 1.0))
    expected = dpfoa.compare(scenario, {"": dpfoa.Method("anti-windup", preset="guaranteed", **options)})[""]
    assert (found["regret"], found["violation"]) == pytest.approx((expected.regret, expected.violation))
    assert found["exchanges"] == exchanges
    assert (found["violation"] == 0) == ("margin" in options)


@pytest.mark.parametrize(
    ("algorithm", "limits", "message"),
    [
        (GUARANTEED, "output_lower = [2.5]", "no input satisfies the limits"),
        (GUARANTEED, "output_lower = [1]\noutput_upper = [0]", "nothing satisfies the limits"),
        ({"name": "dpfoa"}, "output_upper = [1]", "cannot keep output limits"),
        ({"name": "d-bbcg"}, "output_upper = [1]", "cannot keep output limits"),
        ({"name": "anti-windup"}, "output_upper = [1]", "preset='guaranteed'"),
    ],
)
def test_limits_that_cannot_be_kept_are_refused(algorithm, limits, message, tmp_path):
    done = invoke("run", written(tmp_path, algorithm, limits=limits))
    assert done.exit_code == 2 and message in " ".join(done.stderr.split())
