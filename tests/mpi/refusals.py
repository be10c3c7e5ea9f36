"""A program for mpiexec on two ranks: make each mistake, and print what every rank was told."""

import json
from dataclasses import replace

import networkx as nx

import dpfoa
import dpfoa.mpi


def main():
    from mpi4py import MPI

    rank, scenario = dpfoa.mpi.rank(), dpfoa.builtin_scenario("linear").over(10)
    mistakes = [
        lambda: dpfoa.mpi.RankNetwork(dpfoa.Network([[1.0]])),
        lambda: dpfoa.mpi.RankNetwork(dpfoa.Network.from_graph(nx.path_graph(4 + rank))),
        lambda: dpfoa.mpi.run(scenario, seed=rank),
        lambda: dpfoa.mpi.run(replace(scenario, link_loss=0.1)),
        lambda: dpfoa.mpi.run(scenario, optimum="guess"),  # which rank 0 alone looks at
        lambda: dpfoa.run(replace(scenario, network=dpfoa.mpi.RankNetwork(scenario.network))),
    ]
    told = []
    for mistake in mistakes:
        try:
            mistake()
        except dpfoa.InputError as error:
            told.append(str(error))
    everyone = MPI.COMM_WORLD.gather(told)
    if rank == 0:
        print(json.dumps(everyone))


if __name__ == "__main__":
    main()
