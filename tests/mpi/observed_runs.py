"""A program for mpiexec: run each case, and record every call that each rank makes of MPI and of a plant."""

import json
import sys
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np

import dpfoa
import dpfoa.mpi

ROUNDS = 60
IRREGULAR = nx.Graph([*nx.path_graph(10).edges, (0, 7), (0, 4), (2, 9), (4, 8)])


class CountedPlant(dpfoa.Plant):
    """A black box that counts how often it is driven in this process."""

    driven = Counter()  # noqa: RUF012

    def __init__(self, agent):
        self.agent = agent

    def count_outputs(self, u):
        return 1

    def start(self, measurement):
        def respond(u):
            self.driven[self.agent] += 1
            return np.tanh(u[:1] + self.agent / 10)

        return respond


def cases():
    """Each case's arguments of run."""
    paper = dpfoa.builtin_scenario("paper").over(ROUNDS)
    irregular = replace(paper, network=dpfoa.Network.from_graph(IRREGULAR))
    noisy = replace(irregular, measurement=dpfoa.Measurement(output_noise=0.1, cost_noise=0.1))
    black_box = replace(irregular, domain=dpfoa.Simplex(3), plants=[CountedPlant(agent) for agent in range(10)])
    limited = replace(noisy, cost=dpfoa.LinearCost([1, 0.5, 0]), limits=dpfoa.Limits(output_lower=-3.0))
    settled = replace(irregular, plants=dpfoa.LinearPlant.static(np.eye(3)), limits=dpfoa.Limits(output_upper=1.0))
    guaranteed = partial(dpfoa.Method, "anti-windup", preset="guaranteed")
    everything = guaranteed(messages="few", rounding="changes", epochs=True, hold="auto", limit_mode="noisy")
    return {
        "paper": {"scenario": paper},
        "dpfoa": {"scenario": irregular, "algorithm": "dpfoa"},
        "anti-windup": {"scenario": irregular, "algorithm": "anti-windup"},
        "seeds": {"scenario": noisy, "algorithm": "anti-windup", "seeds": [5, 1, 3], "record": 7},
        "restarts": {"scenario": noisy, "algorithm": "dpfoa-restarts", "seeds": 2},
        "black box": {"scenario": black_box, "algorithm": "anti-windup"},
        "model descent": {"scenario": settled, "algorithm": "model-descent", "record": 1},
        "few": {"scenario": irregular, "algorithm": guaranteed(messages="few"), "record": 1},
        "exact limits": {"scenario": settled, "algorithm": guaranteed(rounding="values"), "record": 1},
        "safe": {"scenario": settled, "algorithm": guaranteed(limit_mode="safe", margin=1, constraint_slope=1)},
        "all options": {"scenario": limited, "algorithm": everything, "seeds": 2, "record": 1},
    }


class Tap:
    """A communicator that logs its calls, and taps the communicators made from it."""

    def __init__(self, communicator, log):
        self.communicator, self.log = communicator, log

    def __getattr__(self, name):
        member = getattr(self.communicator, name)
        if not callable(member):
            return member

        def call(*arguments, **keywords):
            self.log["calls"][name] += 1
            if name == "Neighbor_alltoallv":
                _, counts = arguments[0]
                self.log["messages"].update(map("{} {}".format, self.communicator.outedges, counts))
            made = member(*arguments, **keywords)
            return Tap(made, self.log) if hasattr(made, "Barrier") else made

        return call


def main(folder):
    from mpi4py import MPI

    log = {"calls": Counter(), "messages": Counter(), "plants": CountedPlant.driven}
    MPI.COMM_WORLD = Tap(MPI.COMM_WORLD, log)
    for name, arguments in cases().items():
        result = dpfoa.mpi.run(**arguments)
        assert (result is None) == (dpfoa.mpi.rank() > 0)
        if result is not None:
            result.save(folder / name)
        (folder / f"{name} {dpfoa.mpi.rank()}.json").write_text(json.dumps(log))
        for counts in log.values():
            counts.clear()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
