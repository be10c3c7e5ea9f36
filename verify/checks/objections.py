"""Evidence against a claim, against a step toward it, or that it cannot be checked."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy as sp

from verify.checks.exact import exceeds, fact
from verify.checks.statement import Statement, in_one_dimension
from verify.evidence import Evidence, Kind, Plot


def witness(
    title: str, hypotheses: Mapping[str, Any], *violation: Evidence, instance: str = "", plot: Plot | None = None
) -> Evidence:
    """Refute a claim by an instance that meets its hypotheses and violates its conclusion.

    Args:
        title: The instance's name.
        hypotheses: For each hypothesis of the claim, whether the instance meets it, as computed from the instance.
        violation: The checks that show the conclusion false: `exceeds`, or the steps of a lower bound.
        instance: The instance in words, complete enough to rebuild it.
        plot: A picture of the violation.
    """
    if not hypotheses or not violation:
        raise ValueError(f"{title}: a witness needs hypotheses and a violation")
    steps = (*(fact(f"Hypothesis: {name}", holds) for name, holds in hypotheses.items()), *violation)
    return Evidence(Kind.WITNESS, title, all(step.passed for step in steps), instance, steps=steps, plot=plot)


def broken_step(
    title: str, hypotheses: Mapping[str, Any], *violation: Evidence, instance: str = "", plot: Plot | None = None
) -> Evidence:
    """Show that a printed step does not follow: a `witness` against the step, which leaves the statement standing."""
    return replace(witness(title, hypotheses, *violation, instance=instance, plot=plot), kind=Kind.BROKEN_STEP)


def violates(title: str, statement: Statement, values: Mapping[sp.Expr, Any]) -> Evidence:
    """Check that a statement is false at exact values of its quantities, with numbers for its vectors."""
    left, right = (in_one_dimension(side, values) for side in (statement.left, statement.right))
    if statement.relation == "=" and right > left:
        left, right = right, left
    return concerning(statement, exceeds(title, left, right))


def concerning(statement: Statement, evidence: Evidence) -> Evidence:
    """Mark evidence that was computed from this statement's own sides."""
    return replace(evidence, about=[str(statement)])


def missing(title: str, *items: str) -> Evidence:
    """List what the paper would have to say before its claim could be checked."""
    return Evidence(Kind.MISSING, title, bool(items), "The paper does not give:", items)
