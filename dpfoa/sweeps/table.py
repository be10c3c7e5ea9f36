"""What a sweep found: its cells, and the rates fitted to them."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from dpfoa.regret.comparator import Certificate
from dpfoa.sweeps.rates import Fit, Rate, fit_exponent, judge_rate
from dpfoa.sweeps.store import Cell
from dpfoa.validation.arguments import Floats


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """One algorithm on one scenario, over horizons and seeds. Arrays are indexed ``[horizon, seed, agent]``."""

    name: str
    algorithm: str
    options: dict[str, Any]
    horizons: list[int]
    seeds: list[int]
    cells: list[Cell]  # horizon by horizon
    reused: int  # how many of them came from the store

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
    def failures(self) -> list[dict[str, Any]]:
        """The ``horizon``, ``seed`` and ``message`` of each run that diverged or whose optimum was not found."""
        return [{"horizon": c.horizon, "seed": c.seed, "message": c.failure} for c in self.cells if c.failure]

    @cached_property
    def rate(self) -> Rate:
        """The fits and their conclusion. Nothing is fitted if a run failed: the survivors would flatter the method."""
        nothing = Fit(None, None, (None,) * (len(self.horizons) - 1), ())
        if self.failures:
            return Rate(nothing, nothing, nothing, "inconclusive", f"{len(self.failures)} of the runs failed")
        if np.isnan(self.variations).any():
            regret = fit_exponent(self.horizons, self.regrets)
            return Rate(regret, nothing, nothing, "inconclusive", "D_T is unknown for this cost")
        return judge_rate(self.horizons, self.regrets, self.variations)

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
            "horizons": self.horizons,
            "seeds": self.seeds,
            "regret": _worst_means(self.regrets),
            "static_regret": _worst_means(self.static_regrets),
            "gradient_variation": _worst_means(self.variations),
            "exponent": rate.regret.exponent,
            "exponent_interval": rate.regret.interval and list(rate.regret.interval),
            "local_slopes": list(rate.regret.local_slopes),
            "variation_exponent": rate.variation.exponent,
            "variation_exponent_interval": rate.variation.interval and list(rate.variation.interval),
            "ratio_to_bound": list(rate.ratio.means) or [None] * len(self.horizons),
            "conclusion": rate.conclusion,
            "reason": rate.reason,
            "notes": [f"{name}: {note}" for name, fit in fits.items() for note in fit.notes],
            "failures": self.failures,
            "certificate": certificate and asdict(certificate),
        }

    def _stacked(self, name: str) -> Floats:
        return np.array([getattr(cell, name) for cell in self.cells]).reshape(len(self.horizons), len(self.seeds), -1)


def _worst_means(values: Floats) -> list[float | None]:
    return [float(mean) if np.isfinite(mean) else None for mean in values.mean(axis=1).max(axis=1)]
