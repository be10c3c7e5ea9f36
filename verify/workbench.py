"""Judge an inequality, or each of the paper's, on the recorded runs of any algorithm. Runs are evidence, not proof."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import sympy as sp

from dpfoa import InputError
from verify.checks import Instance, Statement
from verify.checks.instances import UnrecordedError
from verify.checks.monitors import Tally, Violation, compare, in_each_round, means, together
from verify.checks.terms import Mean
from verify.evidence import plain
from verify.runs.any_algorithm import LEAST_LONG, Runs
from verify.runs.hard import problem_of

CLIMB = 0.05
"""A ratio climbs from one horizon to the next if it grows faster than this power of the horizon."""
ATTAINED = 0.99
"""A ratio that ends between this and 1 has met a sharp bound, and is not on its way past it."""

_WORST_FIRST = ("violated", "rising", "holds", "does not apply")


@dataclass(frozen=True, repr=False)
class Finding:
    """How one statement fared.

    Attributes:
        statement: The formula.
        tally: The count over the runs that could violate it.
        ratios: For each horizon from 1,000 rounds on, the largest left side over right.
        rising: Whether that ratio still climbs at the longest horizon, with no term on the right that keeps up.
        missing: What the statement speaks of and the runs lack, if anything.
    """

    statement: Statement
    tally: Tally
    ratios: Mapping[int, float]
    rising: bool = False
    missing: str = ""

    @property
    def verdict(self) -> str:
        """One of "holds", "violated", "rising" and "does not apply"."""
        if self.violation:
            return "violated"
        if self.rising:
            return "rising"
        return "holds" if self.tally.comparisons else "does not apply"

    @property
    def violation(self) -> Violation | None:
        """The worst violation, with its `run`, `round`, `agent`, `left` and `right`."""
        return self.tally.worst

    @property
    def ratio(self) -> float:
        """The largest left side over right on any run."""
        return self.tally.ratio

    def __repr__(self) -> str:
        if self.verdict == "does not apply":
            return f"does not apply: {self.missing or 'no run meets its hypotheses'}"
        trend = ", ".join(f"{ratio:.3g} at T = {horizon:,}" for horizon, ratio in self.ratios.items())
        grounds = [] if self.statement.relation == "O" else [str(self.tally)]
        return f"{self.verdict}: " + "; ".join([*grounds, f"the ratio is {trend}"] if trend else grounds)

    def to_json(self) -> dict[str, object]:
        """Return the verdict and its grounds as plain data."""
        counts = {name: getattr(self.tally, name) for name in ("runs", "rounds", "comparisons", "violations")}
        worst = self.violation and self.violation._asdict()
        found = {"ratio": self.ratio, "ratios": self.ratios, "violation": worst}
        return plain({"statement": str(self.statement), "verdict": self.verdict, **counts, **found})


class Lemmas(dict[str, str]):
    """The verdict on each of the paper's claims, by id.

    Attributes:
        findings: For each id, how the worst of its formulas fared.
        changed: The lines of Algorithm 1 that the algorithm does not follow.
    """

    def __init__(self, findings: Mapping[str, Finding], changed: Sequence[str], runs: str) -> None:
        super().__init__({name: finding.verdict for name, finding in findings.items()})
        self.findings, self.changed, self._runs = findings, changed, runs

    def __repr__(self) -> str:
        changed = ", ".join(self.changed) or "none, as far as its recorded fields show"
        lines = [self._runs, f"Lines of Algorithm 1 that it changes: {changed}", ""]
        width = max(map(len, self))
        for name, finding in sorted(self.findings.items(), key=lambda item: _severity(item[1])[0]):
            rounds = max(finding.ratios, default=0) if finding.statement.relation == "O" else finding.tally.rounds
            brief = f"holds, on runs of up to {rounds:,} rounds"
            lines.append(f"{name:{width}}  {brief if finding.verdict == 'holds' else finding}")
        return "\n".join(lines)


def check(statement: Statement, runs: Sequence[Instance]) -> Finding:
    """Compare the two sides of a statement in every round of every run, for every agent.

    Args:
        statement: From `verify.at_most` or `verify.equal`, in `verify.symbols`.
        runs: From `verify.record`.
    """
    if not isinstance(statement, Statement):
        raise InputError(f"check takes a statement such as at_most(left, right), not {type(statement).__name__}")
    return _findings([statement], runs)[statement]


def lemmas(runs: Sequence[Instance]) -> Lemmas:
    """Check each formula of the paper, as printed and as repaired, on the runs of any algorithm.

    Args:
        runs: From `verify.record`.
    """
    from verify import ledger
    from verify.claims.library.algorithm_1 import LINES

    claims = [entry.claim for entry in ledger.entries().values()]
    stated = {claim.id: _sharpest(claim.concludes) for claim in claims if claim.concludes and _is_the_papers(claim.id)}
    found = _findings([*LINES.values(), *(each for formulas in stated.values() for each in formulas)], runs)
    worst = {name: min((found[each] for each in formulas), key=_severity) for name, formulas in stated.items()}
    changed = [line for line, statement in LINES.items() if found[statement].violation]
    return Lemmas(worst, changed, repr(runs) if isinstance(runs, Runs) else f"{len(runs)} runs")


def _is_the_papers(name: str) -> bool:
    return "/" not in name.removesuffix("/repaired")


def _sharpest(formulas: Sequence[Statement]) -> Sequence[Statement]:
    """Leave out orders of growth beside an explicit bound: they are that bound at step sizes given in words."""
    return [formula for formula in formulas if formula.relation != "O"] or formulas


def _severity(finding: Finding) -> tuple[int, float]:
    return _WORST_FIRST.index(finding.verdict), -finding.ratio


def _findings(statements: Iterable[Statement], runs: Sequence[Instance]) -> dict[Statement, Finding]:
    if not isinstance(runs, Sequence) or not runs or not all(isinstance(run, Instance) for run in runs):
        raise InputError("the runs must be those that verify.record returns")
    tallies: dict[Statement, dict[Instance, Tally]] = {statement: {} for statement in statements}
    missing = {}
    for run in sorted(runs, key=lambda run: run.rounds):
        fresh = replace(run)  # it keeps the values of its terms, which for a long run take much memory
        for statement, found in tallies.items():
            try:
                if _is_exact(statement, run) or (_is_long(run) and _can_be_estimated(statement)):
                    found[run] = compare(statement, fresh)
            except UnrecordedError as error:
                missing[statement] = f"the runs have no {error.quantity}"
    return {each: replace(_finding(each, found), missing=missing.get(each, "")) for each, found in tallies.items()}


def _finding(statement: Statement, tallies: Mapping[Instance, Tally]) -> Finding:
    exact = together(found for run, found in tallies.items() if _is_exact(statement, run))
    long = {run: found.ratio for run, found in tallies.items() if _is_long(run) and found.label}
    ratios = _largest(long)
    if not _climbs(ratios) or (statement.relation != "O" and ATTAINED <= ratios[max(ratios)] <= 1):
        return Finding(statement, exact, ratios)
    # A true bound's ratio climbs too while its largest term takes over, and so may one problem's in a long transient.
    # So each term must fall behind: on the worst problem, and in the worst case over all of them.
    worst = max(long, key=lambda run: (run.horizon, long[run]))
    series = [run for run in long if problem_of(run.label) == problem_of(worst.label)]
    return Finding(statement, exact, ratios, all(_outgrows_each_term(statement, runs) for runs in (series, long)))


def _outgrows_each_term(statement: Statement, runs: Iterable[Instance]) -> bool:
    ratios: dict[sp.Expr, dict[Instance, float]] = {term: {} for term in _terms(statement.right)}
    for run in runs:
        fresh = replace(run)
        for term, found in ratios.items():
            found[run] = compare(replace(statement, right=term), fresh).ratio
    return all(_climbs(trend) for trend in map(_largest, ratios.values()) if min(trend.values()) > 0)


def _largest(ratios: Mapping[Instance, float]) -> dict[int, float]:
    """Return the largest ratio at each horizon."""
    return {run.horizon or 0: max(ratios[each] for each in ratios if each.horizon == run.horizon) for run in ratios}


def _is_exact(statement: Statement, run: Instance) -> bool:
    return bool(run.draws) or not means(statement)


def _is_long(run: Instance) -> bool:
    return (run.horizon or 0) >= LEAST_LONG


def _can_be_estimated(statement: Statement) -> bool:
    """One long path stands for the mean of a sum over the rounds: well enough for a trend, not for a violation."""
    return means(statement) == {Mean} and not in_each_round(statement)


def _climbs(ratios: Mapping[int, float]) -> bool:
    """Return whether a ratio climbs between each two of the three longest horizons. One step may be chance."""
    steps = list(pairwise(sorted(ratios.items())[-3:]))
    return len(steps) == 2 and all(new > old * (longer / T) ** CLIMB > 0 for (T, old), (longer, new) in steps)


def _terms(x: sp.Expr) -> list[sp.Expr]:
    """Multiply out the sums and products of an expression, and nothing within its quantities."""
    if x.is_Add:
        return [term for part in x.args for term in _terms(part)]
    return [sp.Mul(*factors) for factors in product(*map(_terms, x.args))] if x.is_Mul else [x]
