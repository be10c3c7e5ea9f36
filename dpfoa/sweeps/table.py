"""What a sweep found: its cells, and the rates fitted to them."""

from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from dpfoa.errors import InputError
from dpfoa.regret.comparator import Certificate
from dpfoa.sweeps.claims import RateClaim
from dpfoa.sweeps.export import Exportable, Sheet
from dpfoa.sweeps.rates import INTERVAL_COVERS, Rate, judge_rate, no_fit
from dpfoa.sweeps.store import Cell, read_cell
from dpfoa.validation.arguments import Floats


@dataclass(frozen=True, eq=False, repr=False)
class Sweep(Exportable):
    """One algorithm on one scenario, over horizons and seeds. Arrays are indexed ``[horizon, seed, agent]``.

    Attributes:
        name: the scenario's.
        algorithm: its name.
        options: the algorithm's.
        horizons: in increasing order.
        seeds: of the runs at each horizon.
        cells: the runs, horizon by horizon.
        reused: how many of them came from the store.
        claim: what ``rate`` is about.
        inputs: their number p, if it is known.
    """

    name: str
    algorithm: str
    options: dict[str, Any]
    horizons: list[int]
    seeds: list[int]
    cells: list[Cell]
    reused: int
    claim: RateClaim = field(default_factory=RateClaim)
    inputs: int | None = None

    def __repr__(self) -> str:
        return f"<Sweep of {self.algorithm} over {len(self.horizons)} horizons and {len(self.seeds)} seeds>"

    @property
    def regrets(self) -> Floats:
        """The dynamic regret (16); NaN for a run that failed."""
        return self._stacked("regret")

    @property
    def static_regrets(self) -> Floats:
        """The same against the best fixed input in hindsight."""
        return self._stacked("static_regret")

    @property
    def variations(self) -> Floats:
        """D_T."""
        return self._stacked("gradient_variation")

    @property
    def path_lengths(self) -> list[float | None]:
        """P, how far the optimum travels, for each horizon."""
        lengths = {cell.horizon: cell.path_length for cell in self.cells if not cell.failure}
        return [lengths.get(horizon) for horizon in self.horizons]

    @property
    def failures(self) -> list[dict[str, Any]]:
        """The ``horizon``, ``seed`` and ``message`` of each run that diverged or whose optimum was not found."""
        return [{"horizon": c.horizon, "seed": c.seed, "message": c.failure} for c in self.cells if c.failure]

    @cached_property
    def rate(self) -> Rate:
        """The fits and their conclusion. Nothing is fitted if a run failed: the survivors would flatter the method."""
        claim, nothing = self.claim, no_fit(len(self.horizons))
        regrets = self.static_regrets if claim.regret == "static" else self.regrets
        if np.isnan(regrets).any():
            reason = f"{len(self.failures)} of the runs failed" if self.failures else "this regret is unknown"
            return Rate(nothing, nothing, nothing, "inconclusive", reason, str(claim), claim.regret)
        variations = None if np.isnan(self.variations).any() else self.variations
        paths = None if None in self.path_lengths else self.path_lengths
        return judge_rate(self.horizons, regrets, variations, claim=claim, P=paths, n=regrets.shape[2], p=self.inputs)

    @property
    def certificate(self) -> Certificate | None:
        """The worst of the cells' certificates. The seeds of a horizon share their optima, so its audits count once."""
        each = {cell.horizon: cell.certificate for cell in self.cells if cell.certificate}.values()
        if not each:
            return None
        return Certificate(
            " and ".join(sorted({one.solver for one in each})),
            max((one.largest_gap for one in each if one.largest_gap is not None), default=None),
            max((one.largest_disagreement for one in each if one.largest_disagreement is not None), default=None),
            sum(one.audited for one in each),
        )

    def summary(self) -> dict[str, Any]:
        """The figures, ready for JSON. Those with a value a horizon are means over seeds, for the worst agent."""
        rate, certificate = self.rate, self.certificate
        fits = {"regret": rate.regret, "D_T": rate.variation}
        return {
            "scenario": self.name,
            "algorithm": self.algorithm,
            "options": self.options,
            "claim": rate.claim,
            "regret_kind": rate.kind,
            "horizons": self.horizons,
            "seeds": self.seeds,
            "regret": _worst_means(self.regrets),
            "static_regret": _worst_means(self.static_regrets),
            "gradient_variation": _worst_means(self.variations),
            "path_length": self.path_lengths,
            "exponent": rate.regret.exponent,
            "exponent_interval": rate.regret.interval and list(rate.regret.interval),
            "interval_covers": INTERVAL_COVERS,
            "local_slopes": list(rate.regret.local_slopes),
            "last_local_slope": rate.regret.last_slope,
            "variation_exponent": rate.variation.exponent,
            "variation_exponent_interval": rate.variation.interval and list(rate.variation.interval),
            "variation_last_local_slope": rate.variation.last_slope,
            "ratio_to_bound": list(rate.ratio.means) or [None] * len(self.horizons),
            "conclusion": rate.conclusion,
            "reason": rate.reason,
            "notes": [f"{name}: {note}" for name, fit in fits.items() for note in fit.notes],
            "failures": self.failures,
            "certificate": certificate and asdict(certificate),
        }

    def sheet(self) -> Sheet:
        """The rate's figures under the sweep's name, for ``export``."""
        options = ", ".join(f"{name}={value}" for name, value in self.options.items())
        method = f"{self.algorithm} ({options})" if options else self.algorithm
        return replace(
            self.rate.sheet(), title=f"{method} on {self.name or 'a scenario'}, over {len(self.seeds)} seeds"
        )

    def _stacked(self, name: str) -> Floats:
        return np.array([getattr(cell, name) for cell in self.cells]).reshape(len(self.horizons), len(self.seeds), -1)


def stored_sweeps(out: str | PathLike[str]) -> dict[str, Sweep]:
    """What a store holds, by subfolder, as it was measured by whichever code made it. Nothing is run.

    A sweep needs every seed at every horizon. Where a subfolder's horizons have different seeds, it gives one sweep
    for each set of seeds, over the horizons that have them all, with ``-2``, ``-3``, ... after the later names.

    A cell is ``OUT/KEY/T{horizon}-seed{seed}.npz``, which NumPy opens without pickle. Its arrays ``regret``,
    ``static_regret`` and ``gradient_variation`` have a number for each agent, or NaN. Its ``header`` is JSON, with
    ``kind``, ``format``, ``key``, ``code``, ``scenario``, ``algorithm``, ``options``, ``optimum``, ``horizon``,
    ``seed``, ``certificate``, ``path_length`` and ``failure``.

    Args:
        out: the folder that ``sweep`` was given.
    """
    if not Path(out).is_dir():
        raise InputError(f"{out}: no such folder")
    sweeps = {}
    for folder in sorted(Path(out).iterdir()):
        found = list(filter(None, map(read_cell, sorted(folder.glob("T*-seed*.npz")))))
        keys = [header["key"] for _, header in found]
        found = [pair for pair in found if pair[1]["key"] == max(keys, key=keys.count)]  # not strays from elsewhere
        cells = {(cell.horizon, cell.seed): cell for cell, _ in found}
        seeds_at = {horizon: {seed for at, seed in cells if at == horizon} for horizon, _ in sorted(cells)}
        for count, seeds in enumerate(sorted({tuple(sorted(each)) for each in seeds_at.values()}), start=1):
            horizons = [horizon for horizon, held in seeds_at.items() if held.issuperset(seeds)]
            ordered = [cells[horizon, seed] for horizon in horizons for seed in seeds]
            name, algorithm, options = (found[0][1][key] for key in ("scenario", "algorithm", "options"))
            label = folder.name if count == 1 else f"{folder.name}-{count}"
            sweeps[label] = Sweep(name, algorithm, options, horizons, list(seeds), ordered, len(ordered))
    return sweeps


def _worst_means(values: Floats) -> list[float | None]:
    return [float(mean) if np.isfinite(mean) else None for mean in values.mean(axis=1).max(axis=1)]
