"""Set algorithms against the built-in rivals on one scenario, with the same tuning for all."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from os import PathLike
from typing import Any

import numpy as np
from scipy.special import stdtrit

from dpfoa.errors import InputError, RunError
from dpfoa.methods import Method, as_method
from dpfoa.methods.controller import Controller
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.selection import comparator_for
from dpfoa.simulation.loop import ClosedLoop
from dpfoa.simulation.run import run, seed_list
from dpfoa.storage.descriptions import describe
from dpfoa.sweeps.export import Estimate, Exportable, Sheet
from dpfoa.sweeps.store import method_key, remember
from dpfoa.sweeps.tuning import TUNING_SEEDS, steps_of, tune
from dpfoa.validation.arguments import choice

RIVALS = ("dpfoa", "dpfoa-restarts", "d-bbcg", "desa", "residual")
"""The built-in algorithms with steps to tune that, like the paper's, are told only costs."""

Algorithm = str | type[Controller] | Method
_COUNTS = ("oracle_calls", "projections", "numbers_sent", "infeasible_inputs")


@dataclass(frozen=True)
class Entrant:
    """One algorithm's part in a race.

    Attributes:
        options: those that it ran with, with the steps that tuning chose.
        tuned: whether its steps were searched.
        regrets: each seed's dynamic regret, for the agent whose mean is the largest.
        counts: its ``oracle_calls``, ``projections``, ``numbers_sent`` and ``infeasible_inputs``, as in a ``Result``.
    """

    options: dict[str, Any]
    tuned: bool
    regrets: list[float]
    counts: dict[str, int | None]

    @property
    def regret(self) -> float:
        """The mean over seeds."""
        return float(np.mean(self.regrets))

    @property
    def margin(self) -> float | None:
        """Half the width of that mean's 95% interval, by Student's t; None with one seed."""
        count = len(self.regrets)
        return float(stdtrit(count - 1, 0.975) * np.std(self.regrets, ddof=1) / np.sqrt(count)) if count > 1 else None


@dataclass(frozen=True, repr=False)
class Race(Exportable):
    """The standings on one scenario. Printing it gives a table.

    Attributes:
        name: the scenario's.
        horizon: the number of rounds.
        seeds: of the reported runs.
        entrants: by label, from the least regret to the most.
        left_out: by label, why an algorithm could not take part or did not finish.
    """

    name: str
    horizon: int
    seeds: list[int]
    entrants: dict[str, Entrant]
    left_out: dict[str, str]

    def place(self, label: str) -> int:
        """An entrant's place by mean regret, counted from 1.

        Args:
            label: a built-in algorithm's name, or the name of your class.
        """
        return 1 + list(self.entrants).index(choice("entrant", label, self.entrants))

    def summary(self) -> dict[str, Any]:
        """The standings, ready for JSON."""
        return asdict(self)

    def sheet(self) -> Sheet:
        """The standings and the counts, for ``export``."""
        entrants = self.entrants.values()
        regrets = [
            Estimate(e.regret) if e.margin is None else Estimate(e.regret, e.regret - e.margin, e.regret + e.margin)
            for e in entrants
        ]
        counts = {count.replace("_", " "): [Estimate(e.counts[count]) for e in entrants] for count in _COUNTS}
        labels = [label if entrant.tuned else f"{label} (untuned)" for label, entrant in self.entrants.items()]
        notes = ["The worst agent's mean over seeds, with its 95% interval.", *self._absences()]
        return Sheet(self._title(), "entrant", labels, {"dynamic regret": regrets, **counts}, notes, panels=1)

    def _title(self) -> str:
        return f"Regret on {self.name or 'the scenario'} at T = {self.horizon:,}, over {len(self.seeds)} seeds"

    def _absences(self) -> list[str]:
        return [f"Left out: {label}: {reason}" for label, reason in self.left_out.items()]

    def __repr__(self) -> str:
        width = max(map(len, self.entrants), default=0)
        lines = [self._title()]
        for label, entrant in self.entrants.items():
            margin = "" if entrant.margin is None else f" +- {entrant.margin:,.3g} (95%)"
            kind = "tuned" if entrant.tuned else "untuned"
            lines.append(f"{self.place(label):>3}  {label:<{width}}  {kind:<7}  {entrant.regret:,.5g}{margin}")
        return "\n".join([*lines, *self._absences()])


def race(
    scenario: Scenario,
    *algorithms: Algorithm,
    rivals: Sequence[Algorithm] = RIVALS,
    untuned: Sequence[Algorithm] = ("anti-windup",),
    horizon: int | None = None,
    seeds: int | Sequence[int] = 8,
    budget: int = 30,
    rehearsals: Sequence[tuple[int, int]] = (),
    until: float | None = 0.05,
    out: str | PathLike[str] | None = None,
) -> Race:
    """Tune your algorithms and the rivals by the same search, then rank them by their regret on other seeds.

    Args:
        scenario: a problem whose regret is known.
        *algorithms: each a ``Controller`` class, a name, or a ``Method``, whose options are held as they are.
        rivals: tuned likewise. One that the scenario does not suit, as for lack of a projection, is left out.
        untuned: entrants that run as they are given; by default the self-scaling preset of the anti-windup variant.
        horizon: in place of the scenario's.
        seeds: how many seeds to report on, counted from 0; or the seeds themselves. Tuning uses 1000 and 1001.
        budget: as for ``tune``.
        rehearsals: as for ``tune``.
        until: as for ``tune``.
        out: a folder in which each entrant's steps and regret are kept, so that only what changed is run again.
    """
    if not isinstance(scenario, Scenario):
        raise InputError(f"a race needs a dpfoa.Scenario, not {type(scenario).__name__}")
    for name, given in (("rivals", rivals), ("untuned", untuned)):
        if isinstance(given, str) or not isinstance(given, Sequence):
            raise InputError(f"{name} must be a list of algorithms, not {given!r}")
    scenario, seeds = scenario.over(horizon), seed_list(seeds)
    if set(seeds) & set(TUNING_SEEDS):
        raise InputError(f"the seeds {TUNING_SEEDS} are for tuning; report on others")
    if comparator_for(scenario, "certified") is None:
        raise InputError("a race ranks by regret, which is unknown here: it needs linear plants and a known optimum")
    search = {"budget": budget, "rehearsals": rehearsals, "until": until}
    entrants: dict[str, Entrant] = {}
    left_out: dict[str, str] = {}
    for place, algorithm in enumerate([*algorithms, *rivals, *untuned]):
        method, tuned = as_method(algorithm), place < len(algorithms) + len(rivals)
        label = method.name
        if label in entrants | left_out:
            label = f"{label} ({place + 1})"
        if place >= len(algorithms) and (reason := _unsuited(scenario, method, tuned)):
            left_out[label] = reason
            continue
        try:
            entrants[label] = enter(scenario, method, seeds, search if tuned else None, out)
        except RunError as error:
            left_out[label] = str(error)
    ranked = dict(sorted(entrants.items(), key=lambda item: item[1].regret))
    return Race(scenario.name, scenario.horizon, seeds, ranked, left_out)


def enter(
    scenario: Scenario, method: Method, seeds: list[int], search: dict[str, Any] | None, out: str | PathLike[str] | None
) -> Entrant:
    """Tune with the arguments ``search``, unless that is None or there is no step to tune, and run on the seeds."""

    def kept(part: str, settings: Any, measure: Any) -> Any:
        if out is None:
            return measure()
        return remember(out, [part, scenario.fingerprint(), scenario.horizon, method_key(method), settings], measure)

    def tuned_steps() -> dict[str, Any]:
        options = tune(scenario, method, **search or {}).options
        return {step: value for step, value in options.items() if step not in method.options}

    def entry() -> dict[str, Any]:
        result = run(scenario, method, seeds=seeds, optimum="certified")
        assert result.regret_curves is not None
        final = result.regret_curves[-1]
        regrets = final[:, final.mean(axis=0).argmax()].tolist()
        return {"regrets": regrets, "counts": {count: getattr(result, count) for count in _COUNTS}}

    tuned = search is not None and bool(steps_of(method, scenario))
    if tuned:
        method = method.with_options(**kept("steps", search, tuned_steps))
    return Entrant(describe(method.options, strict=False), tuned, **kept("entry", seeds, entry))


def _unsuited(scenario: Scenario, method: Method, tuned: bool) -> str | None:
    """Why a rival cannot run here. A default delta that does not fit the set is no reason, if tuning may change it."""
    try:
        if tuned and "delta" in steps_of(method, scenario) and scenario.domain.inradius:
            method = method.with_options(delta=scenario.domain.inradius / 2)
        ClosedLoop(scenario, method, [0])
    except InputError as error:
        return str(error)
    return None
