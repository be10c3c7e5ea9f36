"""Compare the two sides of a statement on runs. The ledger and `verify.check` both count in this way."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
import sympy as sp

from verify.checks.instances import AGENT_I, AGENT_J, COORDINATE, REPEAT, ROUND, Instance, on_all_axes
from verify.checks.statement import Statement
from verify.checks.terms import NONE, GivenPast, Mean, T, Term, has_index, parts, t
from verify.evidence import Evidence, Kind, Plot

TOLERANCE = 1e-7
"""For rounding, relative to the larger of 1 and the right side. A square root turns an error of 1e-16 into 1e-8."""


class Violation(NamedTuple):
    """Where a statement is false. Agents count from 0, and `agent` is None if neither side tells them apart."""

    run: str
    round: int
    agent: int | None
    left: float
    right: float

    def __str__(self) -> str:
        who = "every agent" if self.agent is None else f"agent {self.agent}"
        return f"left side {self.left:.6g}, right side {self.right:.6g} in round {self.round:,}, {who} ({self.run})"

    @property
    def size(self) -> float:
        """How far apart the sides are, relative to the larger of 1 and the right side."""
        return float(np.nan_to_num(abs(self.left - self.right) / max(1, abs(self.right)), nan=np.inf))


class Tally(NamedTuple):
    """How a statement fared on the runs that meet its hypotheses."""

    runs: int = 0
    rounds: int = 0  # of the longest run, as far as the hypotheses held
    comparisons: int = 0
    violations: int = 0
    ratio: float = -np.inf  # the largest left side over right
    label: str = ""  # of the run with that ratio
    worst: Violation | None = None

    def __str__(self) -> str:
        runs = (
            f"{self.runs} runs of up to {self.rounds:,} rounds"
            if self.runs != 1
            else f"a run of {self.rounds:,} rounds"
        )
        text = f"{self.violations:,} violations in {self.comparisons:,} comparisons, on {runs}"
        if self.worst:
            return f"{text}; the worst has the {self.worst}"
        return f"{text}; closest ratio {self.ratio:.4g} ({self.label})" if self.label else text


def compare(statement: Statement, instance: Instance) -> Tally:
    """Compare the sides of a statement wherever its hypotheses have held so far, for all agents.

    An order of growth cannot be violated, and only has a ratio.
    """
    known: dict[sp.Expr, np.ndarray] = {}
    with np.errstate(all="ignore"):
        left, right, fine = _sides(statement, instance, known)
        now = instance.value(t)
        applies = now + _rounds_ahead(statement) <= instance.rounds
        if instance.horizon:
            applies &= now <= instance.horizon if in_each_round(statement) else now == instance.horizon
        across = (AGENT_I, AGENT_J, COORDINATE, *([REPEAT] if means(statement) else []))
        for hypothesis in statement.given:
            met = _sides(hypothesis, instance, known)[2].all(across, keepdims=True)
            applies = applies & np.logical_and.accumulate(met, ROUND)
        if not applies.any():
            return Tally()
        broken = applies & ~fine
        count = int(np.count_nonzero(applies)) * (broken.size // applies.size)
        rounds = int((now * applies).max()) + (0 if instance.horizon else _rounds_ahead(statement))
        found = Tally(1, rounds, count, int(np.count_nonzero(broken)))
        # Ratios of two rounding errors would mean nothing.
        if statement.relation != "=" and (sizeable := applies & (right > 1e3 * TOLERANCE)).any():
            found = found._replace(ratio=float(np.where(sizeable, left / right, -np.inf).max()), label=instance.label)
        return found._replace(worst=_worst(instance, left, right, broken)) if found.violations else found


def together(tallies: Iterable[Tally]) -> Tally:
    """Return the tally of all the runs in several."""
    runs, rounds, comparisons, violations, ratios, labels, worst = zip(Tally(), *tallies, strict=True)
    closest = max(zip(ratios, labels, strict=True))
    farthest = max(filter(None, worst), key=lambda violation: violation.size, default=None)
    return Tally(sum(runs), max(rounds), sum(comparisons), sum(violations), *closest, farthest)


@lru_cache(maxsize=4096)
def tally(statement: Statement, instances: tuple[Instance, ...]) -> Tally:
    """Compare the sides of a statement on each run, or if it takes a mean, on each where means are known."""
    return together(compare(statement, each) for each in instances if each.draws or not means(statement))


def holds(
    title: str, statement: Statement, instances: Sequence[Instance], *, near: float = 0.0, plot: Plot | None = None
) -> Evidence:
    """Monitor a statement. It fails on a violation, and if no instance meets its hypotheses.

    Args:
        title: What is monitored.
        statement: The formula.
        instances: The runs.
        near: How near, as left side over right, some instance must come. A constant that is too small then shows.
        plot: A picture of it.
    """
    if statement.relation == "O":
        raise ValueError(f"{title}: no run can violate an order of growth")
    found, faults = tally(statement, tuple(instances)), []
    numbers: dict[str, float] = {name: getattr(found, name) for name in ("comparisons", "violations", "runs", "rounds")}
    if found.label:
        numbers["closest ratio"] = found.ratio
    if not found.comparisons:
        faults.append("No instance meets its hypotheses.")
    if near and found.ratio < near:
        faults.append(f"No instance comes within {near} of the bound.")
    passed, details = not (faults or found.violations), [str(statement), *faults]
    return Evidence(Kind.MONITOR, title, passed, str(found), details, numbers, plot=plot, about=[str(statement)])


@cache
def means(statement: Statement) -> frozenset[type]:
    """Return the kinds of expectation that a statement takes."""
    return frozenset(type(part) for part in _parts(statement) if isinstance(part, Mean | GivenPast))


def in_each_round(statement: Statement) -> bool:
    """Return whether a statement speaks of round t, and not only of the whole run."""
    return has_index(statement.left, t) or has_index(statement.right, t)


@cache
def _rounds_ahead(statement: Statement) -> int:
    whens = [part.args[2] for part in _parts(statement) if isinstance(part, Term) and part.args[2] != NONE]
    return max([0, *(int(when.xreplace({t: 1, T: 1})) - 1 for when in whens)])


def _parts(statement: Statement) -> Iterable[sp.Basic]:
    return parts(sp.Tuple(*(side for each in (statement, *statement.given) for side in (each.left, each.right))))


def _sides(statement: Statement, instance: Instance, known: dict[sp.Expr, np.ndarray]) -> tuple[np.ndarray, ...]:
    left, right = (on_all_axes(instance.value(side, known)) for side in (statement.left, statement.right))
    room = TOLERANCE * np.maximum(1, np.abs(right))
    match statement.relation:
        case "<=":
            fine = left <= right + room
        case "<":
            fine = left < right
        case "=":
            fine = np.abs(left - right) <= room
        case "O":
            fine = np.isfinite(left)
    return left, right, fine & np.isfinite(right)


def _worst(run: Instance, left: np.ndarray, right: np.ndarray, broken: np.ndarray) -> Violation:
    apart = np.nan_to_num(np.abs(left - right) / np.maximum(1, np.abs(right)), nan=np.inf)
    place = np.unravel_index(np.where(broken, apart, -1).argmax(), broken.shape)
    agent = next((int(place[axis]) for axis in (AGENT_I, AGENT_J) if broken.shape[axis] == len(run.weights)), None)
    sides = (float(np.broadcast_to(side, broken.shape)[place]) for side in (left, right))
    return Violation(run.label, int(place[ROUND]) + 1, agent, *sides)
