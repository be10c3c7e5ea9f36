"""The language of a claim: the paper's constants, the quantities of a run, and the operations on them.

A formula holds for every agent i, every agent j, every round t and every horizon T.
"""

# ruff: noqa: F401, F403
from sympy import log, sqrt

from verify.bounds.paper import *
from verify.bounds.quantities import *
from verify.checks.terms import as_j, average, earlier, first, given_past, i, j, last, later, mean, mix, t, total
from verify.checks.vectors import dot, length, norm2
