"""Rewrite a cvxpy expression so that a solver meets only numbers near 1, and its value stays the same.

cvxpy gives each atom's argument a variable of its own, in the user's units, and a solver's tolerances are the same for
all variables. So |x| is rewritten as s |x / s|, where s is the size of x at some sample points, and so on.
"""

from collections.abc import Sequence
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from dpfoa.problem.costs.batched import batched
from dpfoa.problem.domains.scaling import power_of_two
from dpfoa.validation.arguments import Floats

_ENTRYWISE = {"abs", "maximum", "minimum", "power", "rel_entr", "kl_div"}
_DEGREE_ONE = {"norm1", "pnorm", "max", "min", "sum_largest", "geomean", "geo_mean", "normnuc", "sigma_max"}
_LINEAR = {"mulexpression", "multiply", "divexpression", "negexpression", "sum", "index"}


def balanced(expression: Any, leaves: Sequence[Any], samples: Sequence[Floats]) -> Any:
    """The same function of the leaves, given a batch of typical values for each. Unknown atoms are left as they are.

    >>> x = cp.Variable(name="x")
    >>> print(balanced(cp.abs(x), [x], [np.array([-1000.0, 30.0])]))
    1024.0 * abs(0.0009765625 * x)
    """
    if not expression.args or not expression.variables():
        return expression
    kinds, arguments = _kinds(expression), [balanced(each, leaves, samples) for each in expression.args]
    first, *others = arguments

    def size(*places: int, entrywise: bool = False) -> Any:
        largest = 0.0
        for place in places:
            values = np.abs(batched(expression.args[place], leaves)(samples))
            largest = np.maximum(largest, np.where(np.isfinite(values), values, 0).max(axis=-1 if entrywise else None))
        return power_of_two(np.where(largest > 0, largest, 1.0))

    if kinds & (_ENTRYWISE | _DEGREE_ONE):
        s = size(*range(len(arguments)), entrywise=bool(kinds & _ENTRYWISE))
        factor = expression.numeric([s]) if "power" in kinds else s
        return cp.multiply(factor, expression.copy([cp.multiply(1 / s, each) for each in arguments]))
    if "norm_inf" in kinds:  # which, unlike this form, has no gradient in cvxpy
        return size(0) * cp.max(cp.abs(first / size(0)), axis=expression.axis, keepdims=expression.keepdims)
    if "quad_over_lin" in kinds:
        s, divisor = size(0), size(1)
        return s**2 / divisor * expression.copy([first / s, others[0] / divisor])
    if "huber" in kinds and not expression.M.parameters():
        s = size(0)
        return s**2 * cp.huber(first / s, expression.M.value / s)
    if "quadform" in kinds and first.ndim == 1 and not others[0].parameters() and not others[0].variables():
        s, matrix = size(0, entrywise=True), others[0].value
        matrix = s[:, None] * (matrix.toarray() if sparse.issparse(matrix) else matrix) * s
        largest = np.abs(matrix).max() * np.sign(np.trace(matrix)) or 1.0
        return largest * cp.quad_form(cp.multiply(1 / s, first), matrix / largest, assume_PSD=True)
    if "log_sum_exp" in kinds:
        top = float(batched(expression.args[0], leaves)(samples).max())
        return expression.copy([first - top]) + top
    if "log1p" in kinds:
        return balanced(cp.log(1 + expression.args[0]), leaves, samples)
    if kinds & {"log", "entr"}:
        s = size(0, entrywise=True)
        scaled = expression.copy([cp.multiply(1 / s, first)])
        return scaled + np.log(s) if "log" in kinds else cp.multiply(s, scaled) - cp.multiply(np.log(s), first)
    return expression.copy(arguments)


def balanced_rule(rule: Any, leaves: Sequence[Any], samples: Sequence[Floats]) -> Any:
    """The same constraint, with each entry of an inequality divided by its largest size at the samples."""
    if not isinstance(rule, cp.constraints.Inequality):
        return rule
    values = np.abs(batched(rule.expr, leaves)(samples))
    sides = sum(np.abs(batched(side, leaves)(samples)).max(axis=-1) for side in rule.args)
    largest = np.maximum(np.where(np.isfinite(values), values, 0).max(axis=-1), 1e-9 * sides)
    return cp.multiply(1 / np.where(largest > 0, largest, 1.0), balanced(rule.expr, leaves, samples)) <= 0


def without_level(expression: Any) -> Any:
    """The expression less the terms that no variable moves, whose size would drown the rest in rounding."""
    kinds, moving = _kinds(expression), [each for each in expression.args if each.variables()]
    if "addexpression" in kinds and moving and all(each.shape == expression.shape for each in moving):
        first, *others = map(without_level, moving)
        return sum(others, first)
    if kinds & _LINEAR and len(moving) == 1:
        return expression.copy([without_level(each) if each is moving[0] else each for each in expression.args])
    return expression


def _kinds(atom: Any) -> set[str]:
    """By name, as cvxpy moves and renames these classes between releases.

    A base class counts only if it computes the same function: ``log1p`` is a subclass of ``log``.
    """
    own = getattr(type(atom), "numeric", None)
    return {kind.__name__.lower() for kind in type(atom).__mro__ if getattr(kind, "numeric", None) is own}
