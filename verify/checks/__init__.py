"""The ways to state a claim, and to gather evidence on it, from exact to sampled."""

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

__all__ = [
    "Derivation",
    "Gram",
    "Instance",
    "Premise",
    "Statement",
    "agreement",
    "as_j",
    "assume",
    "at_most",
    "average",
    "average_stays_within",
    "below",
    "broken_step",
    "cauchy",
    "cite",
    "concerning",
    "defined",
    "dot",
    "earlier",
    "equal",
    "exceeds",
    "expectation",
    "fact",
    "first",
    "given_past",
    "holds",
    "identity",
    "inequality",
    "last",
    "later",
    "length",
    "mean",
    "measurement",
    "missing",
    "mix",
    "monitor",
    "named",
    "norm2",
    "of_order",
    "path",
    "proof",
    "samples",
    "solve",
    "spread",
    "suppose",
    "total",
    "vectors",
    "violates",
    "within",
    "witness",
    "worst_case",
]
