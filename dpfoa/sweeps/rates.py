"""How fast regret grows with the horizon, and whether that is within a claimed bound."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from dpfoa.errors import InputError, RunError
from dpfoa.sweeps.claims import THEOREM, RateClaim
from dpfoa.sweeps.export import Estimate, Exportable, Sheet
from dpfoa.validation.arguments import Floats, array, whole

INTERVAL_COVERS = "the noise of the seeds only, not the distance to the asymptotic rate"
RESAMPLES = 1000
MARGIN = 0.02
"""A ratio to the bound that grows no faster than ``T**MARGIN`` (under 5% a decade) counts as level."""


@dataclass(frozen=True)
class Fit:
    """A power law fitted by least squares on logarithms. What cannot be estimated is ``None``, and ``notes`` say why.

    Attributes:
        exponent: the slope over all horizons at which the mean is positive.
        interval: its 95% interval. It covers the noise of the seeds, not the distance to the asymptotic rate.
        local_slopes: the slope between each horizon and the next; they drift when the fit is pre-asymptotic.
        means: the fitted values, one a horizon: the mean over seeds, then the worst agent.
        notes: why something is ``None``, or was left out.
        horizons: the values of T.
        bands: the 95% interval of each of the means; empty with one seed.
    """

    exponent: float | None
    interval: tuple[float, float] | None
    local_slopes: tuple[float | None, ...]
    means: tuple[float, ...]
    notes: tuple[str, ...] = ()
    horizons: tuple[int, ...] = ()
    bands: tuple[tuple[float, float], ...] = ()

    @property
    def last_slope(self) -> float | None:
        """The slope between the two longest horizons: the nearest to the asymptotic rate that was measured."""
        return self.local_slopes[-1] if self.local_slopes else None

    def __str__(self) -> str:
        if self.exponent is None:
            return "-"
        last = "unknown" if self.last_slope is None else f"{self.last_slope:.3f}"
        interval = "; 95% interval {:.3f} to {:.3f}, for the seeds' noise only"
        return (
            f"{self.exponent:.3f} (last local slope {last}{interval.format(*self.interval) if self.interval else ''})"
        )


def no_fit(horizons: int) -> Fit:
    """Of a quantity that is unknown at this many horizons."""
    return Fit(None, None, (None,) * (horizons - 1), ())


@dataclass(frozen=True)
class Rate(Exportable):
    """Fits of R_T, of D_T and of the ratio of R_T to the claimed bound, with what follows from them.

    Attributes:
        regret: the fit of R_T.
        variation: the fit of D_T.
        ratio: the fit of the ratio.
        conclusion: ``within the bound``, ``exceeds it``, ``bound vacuous`` or ``inconclusive``.
        reason: the conclusion's grounds, in words.
        claim: the bound.
        kind: of the regret, ``dynamic`` or ``static``.
    """

    regret: Fit
    variation: Fit
    ratio: Fit
    conclusion: str
    reason: str
    claim: str = THEOREM
    kind: str = "dynamic"

    def sheet(self) -> Sheet:
        """The means and the exponents, for ``export``."""
        if not self.regret.means:
            raise RunError(f"there is nothing to export: {self.reason}")
        fits = {f"{self.kind} regret": self.regret, "regret / bound": self.ratio, "D_T": self.variation}
        fits = {heading: fit for heading, fit in fits.items() if fit.means}
        columns = {
            heading: [Estimate(mean, *fit.bands[k] if fit.bands else ()) for k, mean in enumerate(fit.means)]
            for heading, fit in fits.items()
        }
        exponents = {heading: Estimate(fit.exponent, *fit.interval or ()) for heading, fit in fits.items()}
        notes = [
            f"Against the bound {self.claim}: {self.conclusion} ({self.reason}).",
            f"The worst agent's mean over seeds. The 95% intervals cover {INTERVAL_COVERS}.",
        ]
        return Sheet("Regret against the horizon", "horizon", self.regret.horizons, columns, notes, exponents)


class _Curve(NamedTuple):
    """A value a horizon in row 0 of ``values``, and its bootstrap replicates in the other rows."""

    horizons: Floats
    values: Floats
    seeds: int

    def last_step(self) -> "_Curve":
        return _Curve(self.horizons[-2:], self.values[:, -2:], self.seeds)


def fit_exponent(horizons: ArrayLike, regrets: ArrayLike, seed: int = 0) -> Fit:
    """Fit regret = C T^exponent, with a bootstrap interval over seeds.

    Args:
        horizons: increasing values of T.
        regrets: indexed ``[horizon]``, ``[horizon, seed]`` or ``[horizon, seed, agent]``. A seed is resampled as a
            whole, because its runs at different horizons share their random numbers.
        seed: of the resampling.

    >>> fit = fit_exponent([100, 10_000], [[9.0, 11.0], [90.0, 110.0]])
    >>> round(fit.exponent, 6), fit.means
    (0.5, (10.0, 100.0))
    """
    return _fit(_bootstrap(horizons, "regrets", regrets, seed))


def judge_rate(
    horizons: ArrayLike,
    regrets: ArrayLike,
    variations: ArrayLike | None,
    seed: int = 0,
    claim: RateClaim | None = None,
    **known: Any,
) -> Rate:
    """Hold measured regret against a claim's bound B_T, by default Theorem III.1's.

    ``variations`` is D_T, indexed like ``regrets``. ``known`` gives P for each horizon, n and p.

    A conclusion needs two seeds, three horizons and two decades. Its condition must hold over the whole 95% interval,
    both for the fit over all horizons and for the slope between the last two. The first that holds is taken:

    - ``bound vacuous``: B_T grows at least like T, as the regret of any Lipschitz cost is free to do.
    - ``exceeds it``: R_T / B_T grows faster than T^0.02.
    - ``within the bound``: R_T / B_T grows no faster than T^0.02, or no run at the last two horizons has any regret.
    - ``inconclusive``: anything else.
    """
    claim, regret = claim or RateClaim(), _bootstrap(horizons, "regrets", regrets, seed)
    nothing = no_fit(len(regret.horizons))
    rate = Rate(_fit(regret), nothing, nothing, "inconclusive", "", str(claim), claim.regret)
    if variations is not None:
        variation = _bootstrap(horizons, "variations", variations, seed)
        if variation.seeds != regret.seeds or np.min(np.asarray(variations)) < 0:
            raise InputError("variations must be zero or more, and come from the same seeds as regrets")
        rate, known["D_T"] = replace(rate, variation=_fit(variation)), variation.values.clip(min=0)
    if unknown := [name for name in sorted(claim.bound.names - {"T"}) if known.get(name) is None]:
        return replace(rate, reason=f"{unknown[0]} is unknown for this cost")
    bound = regret._replace(values=np.broadcast_to(claim.bound(T=regret.horizons, **known), regret.values.shape))
    if not (np.isfinite(bound.values) & (bound.values > 0)).all():
        return replace(rate, reason="on this problem the bound is not a positive number")
    ratio = regret._replace(values=regret.values / bound.values)
    conclusion, reason = _conclude(bound, ratio, regretless=bool(np.max(np.asarray(regrets)[-2:]) <= 0))
    return replace(rate, ratio=_fit(ratio), conclusion=conclusion, reason=reason)


def _conclude(bound: _Curve, ratio: _Curve, regretless: bool) -> tuple[str, str]:
    if ratio.seeds < 2 or len(ratio.horizons) < 3 or ratio.horizons[-1] < 100 * ratio.horizons[0]:
        return "inconclusive", "a conclusion needs at least two seeds, and three horizons that span two decades"
    if (slopes := _slope_range(bound)) and slopes[0] >= 1 - 1e-9:
        return "bound vacuous", f"on this problem the bound rises at least like T^{slopes[0]:.3f}"
    if regretless:
        return "within the bound", "regret is zero or negative in every run at the two longest horizons"
    if not (slopes := _slope_range(ratio)):
        return "inconclusive", "regret is too near zero for its growth to be measured"
    growth = f"the ratio of regret to the bound has a slope between {slopes[0]:.3f} and {slopes[1]:.3f}"
    if slopes[0] > MARGIN:
        return "exceeds it", growth
    if slopes[1] <= MARGIN:
        return "within the bound", growth
    return "inconclusive", f"{growth}, on both sides of {MARGIN}"


def _slope_range(curve: _Curve) -> tuple[float, float] | None:
    """The span of two intervals: that of all horizons and that of the last two."""
    overall, last = _fit(curve).interval, _fit(curve.last_step()).interval
    return (min(overall[0], last[0]), max(overall[1], last[1])) if overall and last else None


def _bootstrap(horizons: ArrayLike, name: str, samples: ArrayLike, seed: int) -> _Curve:
    """The worst agent's mean at each horizon, of the seeds as given and as resampled."""
    lengths = array("horizons", horizons, (None,))
    if not len(lengths) or lengths[0] <= 0 or (np.diff(lengths) <= 0).any():
        raise InputError("horizons must be positive and increasing, and at least one")
    runs = array(name, samples)
    if runs.ndim not in (1, 2, 3) or len(runs) != len(lengths) or not runs.size:
        raise InputError(f"{name} must have shape ({len(lengths)}[, seeds[, agents]]), not {runs.shape}")
    runs = np.atleast_3d(runs[:, None] if runs.ndim == 1 else runs)
    seeds = runs.shape[1]
    means = runs.mean(axis=1)
    worst = means.max(axis=1)
    if seeds == 1:
        return _Curve(lengths, worst[None], seeds)

    # A resample of n seeds has (n - 1)/n of their variance, which the factor gives back.
    deviations = (runs - means[:, None]) * np.sqrt(seeds / (seeds - 1))
    # The largest of several equal means is biased upwards, and plain resampling sees little of that. So agents that
    # cannot be told from the worst are resampled as its equals.
    lead = np.take_along_axis(deviations, means.argmax(axis=1)[:, None, None], axis=2) - deviations
    tied = worst[:, None] - means <= _student(seeds) * lead.std(axis=1) / np.sqrt(seeds)
    centres = np.where(tied, worst[:, None], means)

    random = np.random.default_rng(whole("seed", seed, least=0))
    rows = [worst[None]]
    for _ in range(10):  # in parts, to bound the memory that many agents or seeds take
        shares = random.multinomial(seeds, np.full(seeds, 1 / seeds), size=RESAMPLES // 10) / seeds
        rows.append((centres[:, None] + shares @ deviations).max(axis=2).T)
    return _Curve(lengths, np.concatenate(rows), seeds)


def _fit(curve: _Curve) -> Fit:
    horizons, means = curve.horizons, curve.values[0]
    positive = means > 0
    notes = []
    if not positive.all():
        left_out = ", ".join(f"{horizon:,.0f}" for horizon in horizons[~positive])
        notes.append(f"the mean is zero or negative at T = {left_out}: it has no logarithm and is left out of the fit")
    local_slopes = tuple(
        float(_slopes(horizons[[i, j]], means[[i, j]])) if positive[i] and positive[j] else None
        for i, j in pairwise(range(len(means)))
    )
    exponent = interval = None
    usable = curve.values[:, positive]
    if positive.sum() < 2:
        notes.append("an exponent needs two horizons with a positive mean")
    else:
        exponent = float(_slopes(horizons[positive], usable[0]))
        if curve.seeds == 1:
            notes.append("an interval needs at least two seeds")
        elif (usable <= 0).any():
            notes.append("there is no interval, because the mean is zero or negative in some resamples of the seeds")
        else:
            interval = _interval(exponent, _slopes(horizons[positive], usable[1:]), curve.seeds)
    bands = tuple(_interval(float(at[0]), at[1:], curve.seeds) for at in curve.values.T if curve.seeds > 1)
    return Fit(
        exponent, interval, local_slopes, tuple(means.tolist()), tuple(notes), tuple(map(round, horizons)), bands
    )


def _interval(estimate: float, replicates: Floats, seeds: int) -> tuple[float, float]:
    # Percentiles of the replicates cover far under 95% with few seeds; Student's t on their spread does not.
    # The bias depends on ties that the data cannot settle, so the interval holds with it and without it.
    errors = replicates - estimate
    reach, bias = _student(seeds) * float(errors.std()), float(errors.mean())
    return estimate - max(bias, 0) - reach, estimate - min(bias, 0) + reach


def _slopes(horizons: Floats, values: Floats) -> Floats:
    """The least-squares slope of each row of ``values`` against the horizon, both on logarithmic scales."""
    centred = np.log(horizons) - np.log(horizons).mean()
    return np.log(values) @ centred / (centred @ centred)


def _student(seeds: int) -> float:
    return float(stdtrit(seeds - 1, 0.975))
