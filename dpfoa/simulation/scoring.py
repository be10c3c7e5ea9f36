"""The scoring of one run, in one process or on MPI's rank 0: a comparator, and a recorder for each algorithm."""

import warnings
from collections.abc import Mapping, Sequence

from dpfoa.errors import WorseThanIdleWarning
from dpfoa.methods import Method
from dpfoa.methods.controller import Controller
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.selection import comparator_for
from dpfoa.simulation.recorder import Recorder
from dpfoa.simulation.result import Result


class Scoring:
    """The caller gives the comparator each block, and each recorder its algorithm's chunks."""

    def __init__(
        self, scenario: Scenario, methods: Mapping[str, Method], seeds: Sequence[int], optimum: str, record: int
    ) -> None:
        self.scenario, self.comparator = scenario, comparator_for(scenario, optimum)
        self.recorders = {
            label: Recorder(scenario, method, seeds, self.comparator, record) for label, method in methods.items()
        }

    def close(self, controllers: Mapping[str, Controller]) -> dict[str, Result]:
        """Each algorithm's result."""
        finished = None if self.comparator is None else self.comparator.finish()
        rounds, linked = self.scenario.horizon, self.scenario.network.link_count > 0
        return {
            label: self.recorders[label].close(each.work(rounds), finished, each.exchanges(rounds) if linked else 0)
            for label, each in controllers.items()
        }

    def warn_if_worse_than_idle(self, results: Mapping[str, Result]) -> None:
        """Not if the start breaks the limits, as it may then be cheap but is no option."""
        for label, result in results.items():
            regret, idle = result.regret, result.regret_if_idle
            if regret is None or idle is None or not self.recorders[label].idle_keeps_limits:
                continue
            if regret > idle + 1e-6 * abs(idle) + 1e-3 * (getattr(self.comparator, "allowed_error", None) or 0):
                warnings.warn(
                    f"{result.algorithm} did worse than holding its start: its regret is {regret:.4g}, and that of "
                    f"doing nothing {max(idle, 0):.4g}. Try a longer horizon, less exploration or another algorithm",
                    WorseThanIdleWarning,
                    stacklevel=3,
                )
