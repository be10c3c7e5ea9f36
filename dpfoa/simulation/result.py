"""What a run found, and its file."""

from dataclasses import asdict, dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dpfoa.errors import InputError
from dpfoa.regret.comparator import Certificate
from dpfoa.storage.archives import read_archive, write_archive
from dpfoa.validation.arguments import Floats

FILE_NAME = "result.npz"


class Trajectory(NamedTuple):
    """The recorded rounds. The arrays are (round, seed, agent, ...) unless said otherwise.

    Args:
        rounds: their numbers, counted from 1.
        inputs: the applied inputs u_t.
        iterates: the points w_t that they explore around.
        outputs: the measured outputs.
        costs: the measured costs.
        optimum: u_t*, of shape (round, p); None where it is unknown.
    """

    rounds: NDArray[np.int64]
    inputs: Floats
    iterates: Floats
    outputs: Floats
    costs: Floats
    optimum: Floats | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """One algorithm on one scenario, for each seed.

    Curves are running sums of shape (checkpoint, seed, agent). What needs the optimum is None for a black box.

    Args:
        name: the scenario's.
        scenario: its description, as plain data.
        algorithm: the algorithm's name.
        options: those that it was given.
        horizon: the number of rounds.
        seeds: the exploration seeds.
        checkpoints: the rounds at which the curves are kept.
        cost_curves: of the agent's own measured cost.
        final_iterates: w_T, of shape (seed, agent, p).
        infeasible_inputs: how many lay outside the set, over all rounds, seeds and agents.
        oracle_calls: of the linear oracle, by one agent.
        projections: by one agent.
        numbers_sent: by one agent to each neighbour.
        regret_curves: of the dynamic regret.
        static_regret_curves: of the regret against the best fixed input.
        variation_curves: of D_T.
        final_optimum: u_T*.
        certificate: how far the optima can be trusted.
        trajectory: the recorded rounds, if any.
        exchanges: the rounds in which an agent sent a message.
        regret_if_idle: the dynamic regret of holding the start in every round, for the worst agent.
        violation_curves: of the applied inputs' excess over the limits; None with no limits.
        path_length: P, the sum of |u_t* - u_(t-1)*|.
    """

    name: str
    scenario: dict[str, Any]
    algorithm: str
    options: dict[str, Any]
    horizon: int
    seeds: list[int]
    checkpoints: NDArray[np.int64]
    cost_curves: Floats
    final_iterates: Floats
    infeasible_inputs: int | None
    oracle_calls: int
    projections: int
    numbers_sent: int
    regret_curves: Floats | None = None
    static_regret_curves: Floats | None = None
    variation_curves: Floats | None = None
    final_optimum: Floats | None = None
    certificate: Certificate | None = None
    trajectory: Trajectory | None = None
    exchanges: int | None = None
    regret_if_idle: float | None = None
    violation_curves: Floats | None = None
    path_length: float | None = None

    @property
    def regret(self) -> float | None:
        """The dynamic regret R_T of (16): the mean over seeds, for the worst agent."""
        return _worst_mean(self.regret_curves)

    @property
    def static_regret(self) -> float | None:
        """The same against the best fixed input in hindsight."""
        return _worst_mean(self.static_regret_curves)

    @property
    def gradient_variation(self) -> float | None:
        """D_T: the mean over seeds, for the worst agent."""
        return _worst_mean(self.variation_curves)

    @property
    def violation(self) -> float | None:
        """An input's excess over every agent's limits, summed over rounds: the mean over seeds, for the worst agent."""
        return _worst_mean(self.violation_curves)

    @property
    def final_iterate(self) -> Floats:
        """w_T, averaged over agents and seeds."""
        return self.final_iterates.mean(axis=(0, 1))

    def __repr__(self) -> str:
        regret = "unknown" if self.regret is None else f"{self.regret:.6g}"
        return f"<Result of {self.algorithm} over {self.horizon} rounds and {len(self.seeds)} seeds: regret {regret}>"

    def summary(self) -> dict[str, Any]:
        """The headline figures, ready for JSON."""
        return {
            "scenario": self.name,
            "algorithm": self.algorithm,
            "options": self.options,
            "horizon": self.horizon,
            "agents": self.cost_curves.shape[2],
            "seeds": self.seeds,
            "regret": self.regret,
            "static_regret": self.static_regret,
            "regret_if_idle": self.regret_if_idle,
            "violation": self.violation,
            "gradient_variation": self.gradient_variation,
            "path_length": self.path_length,
            "mean_cost": float(self.cost_curves[-1].mean() / self.horizon),
            "final_iterate": self.final_iterate.tolist(),
            "final_optimum": None if self.final_optimum is None else self.final_optimum.tolist(),
            "certificate": None if self.certificate is None else asdict(self.certificate),
            "infeasible_inputs": self.infeasible_inputs,
            "oracle_calls": self.oracle_calls,
            "projections": self.projections,
            "numbers_sent": self.numbers_sent,
            "exchanges": self.exchanges,
        }

    def save(self, folder: str | PathLike[str], overwrite: bool = False) -> Path:
        """Write ``result.npz`` in the folder, and return its path.

        Args:
            folder: made if it is missing.
            overwrite: whether to replace a result that is already there.
        """
        path = Path(folder, FILE_NAME)
        if path.exists() and not overwrite:
            raise InputError(f"{path} already exists: choose another folder, or ask to overwrite it")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{path.parent}: cannot be made a folder: {error.strerror}") from None
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        if trajectory := values.pop("trajectory"):
            values |= {f"trajectory.{name}": part for name, part in trajectory._asdict().items() if part is not None}
        arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
        header = {name: value for name, value in values.items() if name not in arrays}
        write_archive(path, "result", header | {"certificate": self.certificate and asdict(self.certificate)}, arrays)
        return path

    @staticmethod
    def load(folder: str | PathLike[str]) -> "Result":
        """Read a saved result.

        Args:
            folder: the folder that it was saved in, or its file.
        """
        path = Path(folder, FILE_NAME) if Path(folder).is_dir() else Path(folder)
        header, arrays = read_archive(path, "result")
        recorded = {name.partition(".")[2]: arrays.pop(name) for name in list(arrays) if name.startswith("trajectory.")}
        try:
            header["certificate"] = header["certificate"] and Certificate(**header["certificate"])
            return Result(**header, **arrays, trajectory=Trajectory(**recorded) if recorded else None)
        except (TypeError, KeyError) as error:
            raise InputError(f"{path}: is damaged ({error})") from None


def _worst_mean(curves: Floats | None) -> float | None:
    return None if curves is None else float(curves[-1].mean(axis=0).max())
