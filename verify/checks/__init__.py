"""The ways to state a claim, and to gather evidence on it, from exact to sampled."""

# ruff: noqa: F401
from verify.checks.derivation import Derivation
from verify.checks.exact import exceeds, fact, identity, inequality, proof, suppose
from verify.checks.instances import Instance, path, samples
from verify.checks.lengths import average_stays_within, cauchy, within
from verify.checks.monitors import holds
from verify.checks.objections import broken_step, concerning, missing, violates, witness
from verify.checks.sampled import agreement, expectation, measurement, monitor
from verify.checks.statement import Premise, Statement, assume, at_most, below, cite, defined, equal, of_order
from verify.checks.terms import as_j, average, earlier, first, given_past, last, later, mean, mix, named, spread, total
from verify.checks.vectors import dot, length, norm2, vectors
from verify.checks.worst_case import Gram, solve, worst_case
