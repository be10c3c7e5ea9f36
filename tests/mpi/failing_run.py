"""A program for mpiexec in which agent 2 goes wrong in round 5 of a run that would otherwise take days."""

import os
import signal
import sys
import time

import networkx as nx
import numpy as np

import dpfoa
import dpfoa.mpi

FOR_EVER = 10**10


def measure(fault, agent, round_):
    if (agent, round_) != (2, 5):
        return np.zeros(1)
    print(time.time(), flush=True)
    if fault == "raise":
        raise OSError("the sensor is offline")
    if fault == "kill":
        time.sleep(0.2)  # for mpiexec to forward that line
        os.kill(os.getpid(), signal.SIGKILL)
    if fault == "exit":
        sys.exit()
    return np.full(1, np.nan)


class FaultyPlant(dpfoa.Plant):
    def __init__(self, fault, agent):
        self.outputs = (measure(fault, agent, round_) for round_ in range(1, FOR_EVER))

    def count_outputs(self, u):
        return 1

    def start(self, measurement):
        return lambda u: next(self.outputs)


def main(interface, fault):
    network, domain = dpfoa.Network.from_graph(nx.path_graph(3)), dpfoa.Box(-1, 1)
    if interface == "run":
        plants = [FaultyPlant(fault, agent) for agent in range(3)]
        dpfoa.mpi.run(dpfoa.Scenario(network, domain, plants, dpfoa.TrackingCost()), horizon=FOR_EVER)
    elif interface == "ask-tell":  # with no job() around it
        controller = dpfoa.DPFOA(domain, dpfoa.mpi.RankNetwork(network), FOR_EVER)
        while True:
            controller.ask()
            controller.tell([measure(fault, agent, controller.round)[0] for agent in controller.network.local_agents])
    else:
        with dpfoa.mpi.job(), dpfoa.mpi.executor() as pool:
            if pool is not None:
                task = pool.submit(time.sleep, 10**6)
                while not task.running():
                    time.sleep(0.01)
                measure(fault, 2, 5)


if __name__ == "__main__":
    main(*sys.argv[1:])
