"""A proof as a chain of certificates, in which every premise has a source and is tested on runs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import sympy as sp

from verify.checks.exact import exact, proof
from verify.checks.instances import Instance
from verify.checks.monitors import holds, tally
from verify.checks.normal_form import is_nonnegative, is_zero, normal, vanishes
from verify.checks.statement import Premise, Statement, premises
from verify.checks.terms import first, later
from verify.checks.vectors import Node
from verify.evidence import Evidence, Kind, Plot

PREMISE_ROUNDS = 20_000
"""The longest run on which premises are tested. Conclusions are tested on all."""


class Derivation:
    """The steps of one proof. Iterating over it gives the evidence: the proof, and the checks on the instances.

    A certificate equals a statement's right side less its left, and is at least 0 by its form: sums, products, sums
    over rounds or agents, and means, of squares, positive symbols and premises.

    A premise is a hypothesis (`assume`), which the conclusion must list in ``given``; a standing assumption or a line
    of the algorithm, marked ``@setting`` in `verify.bounds`; a standard fact from `verify.bounds.facts`; or a proved
    claim's conclusion (`cite`).

    >>> from verify.checks import assume, at_most, samples
    >>> x = sp.Symbol("x", positive=True)
    >>> small = at_most(x, 1)
    >>> steps = Derivation("On the unit interval", [samples("a grid", {x: [0.5, 1, 2]})])
    >>> _ = steps.conclude("A square", at_most(x**2, x, given=[small]), x * assume(small), near=1)
    >>> [item.passed for item in steps]
    [True, True]
    """

    def __init__(self, title: str, instances: Sequence[Instance]) -> None:
        self.title, self.instances = title, tuple(instances)
        self._steps: dict[tuple[str, str, bool], Evidence] = {}
        self._premises: set[Premise] = set()
        self._monitors: list[Evidence] = []

    def step(
        self, title: str, statement: Statement, certificate: Any = 0, by: Sequence[Premise] = (), squared: bool = False
    ) -> Premise:
        """Check one step, and return its slack for later certificates.

        Args:
            title: The step in words.
            statement: What it shows.
            certificate: Its right side less its left. For an equation, each term must have an equation as a factor.
            by: Equations whose left side, one quantity, is replaced by the right first, in this order.
            squared: Whether the certificate is for the squares of the sides. The right side must not be negative.
        """
        certificate, power = exact(certificate), 1 + squared
        gap = normal(statement.right**power - statement.left**power - certificate)
        for equation in by:
            quantity = normal(equation.left)
            if equation.relation != "=" or equation.source == "induction" or not _is_quantity(quantity):
                raise ValueError(f"{title}: {equation.name} does not define one quantity")
            gap = normal(gap.xreplace({quantity: equation.right}))
        faults = []
        if not {"<=": is_nonnegative, "=": vanishes}[statement.relation](certificate):
            faults.append("The certificate's sign does not follow from its form.")
        if squared and not is_nonnegative(statement.right):
            faults.append("The right side may be negative.")
        if squared and statement.relation == "=":
            faults.append("Equal squares do not make equal sides.")
        if not is_zero(gap):
            faults.append(f"The certificate is off by ${sp.latex(gap)}$.")
        used = premises(sp.Tuple(certificate, statement.left, statement.right, *by))
        self._premises |= used
        inherited = {need for premise in used for need in premise.needs}
        details = sorted({_describe(premise) for premise in used - inherited})
        self.add(Evidence(Kind.CERTIFICATE, title, not faults, statement.formula, details + faults))
        return Premise.of("step", title, statement, [premise for premise in used if premise.source != "step"])

    def induction(
        self, title: str, statement: Statement, start: Any, then: Callable[[Premise], Any], by: Sequence[Premise] = ()
    ) -> Premise:
        """Show a statement for every round, and return its slack.

        Args:
            title: The statement in words.
            statement: What holds in round t.
            start: The certificate for round 1.
            then: Gives the certificate for round t + 1, from the slack of round t.
            by: As for `step`, for both certificates.
        """
        so_far = Premise.of("induction", statement.formula, statement)
        base = self.step(f"{title}: round 1", statement.map(first), start, by)
        onward = self.step(f"{title}: the next round", statement.map(later), then(so_far), by)
        others = [need for need in onward.needs if (need.source, need.name) != (so_far.source, so_far.name)]
        return Premise.of("step", title, statement, [*base.needs, *others])

    def conclude(
        self,
        title: str,
        conclusion: Statement,
        certificate: Any = 0,
        by: Sequence[Premise] = (),
        squared: bool = False,
        *,
        near: float = 0.0,
        plot: Plot | None = None,
    ) -> Premise:
        """Check a `step` that is one of the claim's conclusions, and monitor it as `verify.checks.holds` does."""
        slack = self.step(title, conclusion, certificate, by, squared)
        self._declare(title, conclusion, slack, True)
        self._monitors.append(holds(title, conclusion, self.instances, near=near, plot=plot))
        return slack

    def conclude_order(
        self, title: str, conclusion: Statement, bound: Premise, same_order: Callable[[sp.Expr, sp.Expr], bool]
    ) -> None:
        """Conclude an order of growth from a bound on the same left side."""
        self._premises |= premises(bound)
        self._declare(title, conclusion, bound, bound.left == conclusion.left)
        self.add(Evidence(Kind.FACT, title, same_order(bound.right, conclusion.right), conclusion.formula))

    def add(self, *steps: Evidence) -> None:
        """Add exact checks that stand beside the chain."""
        self._steps |= {(step.title, step.summary, step.passed): step for step in steps}

    def __iter__(self) -> Iterator[Evidence]:
        steps = list(self._steps.values())
        whole = proof(self.title, *(step for step in steps if not (step.about and step.passed)))
        cites = sorted({premise.name for premise in self._premises if premise.source == "cited"})
        yield replace(whole, about=[formula for step in steps for formula in step.about], cites=cites)
        yield from self._monitors
        if taken := [each for each in self._premises if each.source in ("standard", "setting", "cited")]:
            yield self._tested(taken)

    def _declare(self, title: str, conclusion: Statement, slack: Premise, follows: bool) -> None:
        declared = {str(hypothesis) for hypothesis in conclusion.given}
        borrowed = [need for need in premises(slack) if need.source in ("hypothesis", "induction")]
        undeclared = sorted({need.name for need in borrowed if need.source == "induction" or need.name not in declared})
        details = [f"It uses {name}, which is not among its hypotheses." for name in undeclared]
        passed = follows and not undeclared
        self.add(Evidence(Kind.FACT, f"{title}: as stated", passed, str(conclusion), details, about=[str(conclusion)]))

    def _tested(self, taken: Sequence[Premise]) -> Evidence:
        short = tuple(instance for instance in self.instances if instance.rounds <= PREMISE_ROUNDS)
        found = {premise: tally(premise.statement, short) for premise in taken}
        faults = sorted(
            f"{'Violated' if result.violations else 'Never tested'}: {_describe(premise)}"
            for premise, result in found.items()
            if result.violations or not result.comparisons
        )
        count, rounds = sum(each.comparisons for each in found.values()), max(each.rounds for each in found.values())
        summary = f"{len(faults)} of {len(found)} fail, in {count:,} comparisons on runs of up to {rounds:,} rounds"
        return Evidence(Kind.MONITOR, "Each premise, as the proof uses it", not faults, summary, faults)


def _is_quantity(x: sp.Expr) -> bool:
    return x.is_Symbol or isinstance(x, Node)


@cache
def _describe(premise: Premise) -> str:
    labels = {"cited": "Cited", "hypothesis": "Hypothesis", "induction": "Induction", "step": "Shown above"}
    return f"{labels.get(premise.source, premise.name.rstrip('.'))}: {premise.statement.formula}"
