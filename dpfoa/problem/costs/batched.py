"""Evaluate a cvxpy expression at many points at once; cvxpy itself takes one point a call.

A batch has the shape of its expression and one more axis, the last, for the points. That axis may have length 1.
"""

from collections.abc import Callable, Sequence
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.add_expr import AddExpression
from cvxpy.atoms.affine.binary_operators import DivExpression, MulExpression
from cvxpy.atoms.affine.index import index, special_index
from cvxpy.atoms.affine.promote import Promote
from cvxpy.atoms.affine.sum import Sum
from cvxpy.atoms.affine.unary_operators import NegExpression
from cvxpy.atoms.elementwise.elementwise import Elementwise
from cvxpy.atoms.quad_form import QuadForm
from scipy import sparse, special

from dpfoa.validation.arguments import Floats

Batched = Callable[[Sequence[Floats]], Floats]


def batched(expression: Any, leaves: Sequence[Any]) -> Batched:
    """The expression as a function of a batch for each of its variables and parameters, in the order of ``leaves``.

    >>> x = cp.Variable(2)
    >>> batched(cp.norm1(x - 1), [x])([np.array([[0.0, 1.0, 4.0], [0.0, 1.0, 1.0]])])
    array([2., 0., 3.])
    """
    for place, leaf in enumerate(leaves):
        if expression is leaf:
            return lambda batches: batches[place]
    if not expression.variables() and not expression.parameters():
        value = expression.value
        constant = np.asarray(value.toarray() if sparse.issparse(value) else value).reshape(*expression.shape, 1)
        return lambda batches: constant
    arguments = [batched(argument, leaves) for argument in expression.args]
    rule = _rule(expression) or _point_by_point(expression)
    return lambda batches: rule(*[argument(batches) for argument in arguments])


def _rule(atom: Any) -> Callable[..., Floats] | None:
    """How the atom acts on batches, for the atoms that costs are mostly made of."""
    if isinstance(atom, AddExpression):
        return lambda first, *others: sum(others, first)
    if isinstance(atom, Elementwise | NegExpression):
        return lambda *arguments: atom.numeric(arguments)
    if isinstance(atom, cp.multiply):
        return np.multiply
    if isinstance(atom, DivExpression):
        return np.divide
    if isinstance(atom, Promote | index | special_index | cp.reshape | cp.transpose):
        # These only move entries, so applying one to the entries' numbers shows where each comes from.
        numbers = np.arange(atom.args[0].size).reshape(atom.args[0].shape)
        sources = np.asarray(atom.numeric([numbers]), dtype=int).reshape(atom.shape)
        return lambda x: x.reshape(-1, x.shape[-1])[sources]
    ranks = tuple(argument.ndim for argument in atom.args)
    if isinstance(atom, MulExpression) and set(ranks) <= {1, 2}:
        left, right = "ij"[2 - ranks[0] :], "jk"[: ranks[1]]
        return lambda a, b: np.einsum(f"{left}...,{right}...->{left[:-1]}{right[1:]}...", a, b)
    if atom.shape != () or any(argument.is_complex() for argument in atom.args):  # the rules below do not conjugate
        return None
    if isinstance(atom, QuadForm) and ranks[0] == 1:
        return lambda x, matrix: np.einsum("i...,ij...,j...->...", x, matrix, x)
    for kind, reduce in _REDUCTIONS.items():
        if isinstance(atom, kind):
            return lambda x, *others: reduce(x.reshape(-1, x.shape[-1]), *others)
    if isinstance(atom, cp.Pnorm) and atom.p >= 1:
        return lambda x: np.linalg.norm(x.reshape(-1, x.shape[-1]), float(atom.p), axis=0)
    return None


_REDUCTIONS: dict[type, Callable[..., Floats]] = {
    Sum: lambda x: x.sum(axis=0),
    cp.max: lambda x: x.max(axis=0),
    cp.min: lambda x: x.min(axis=0),
    cp.norm1: lambda x: np.abs(x).sum(axis=0),
    cp.norm_inf: lambda x: np.abs(x).max(axis=0),
    cp.log_sum_exp: lambda x: special.logsumexp(x, axis=0),
    cp.quad_over_lin: lambda x, divisor: (x * x).sum(axis=0) / divisor.ravel(),
}


def _point_by_point(atom: Any) -> Callable[..., Floats]:
    def rule(*arguments: Floats) -> Floats:
        points = range(max(x.shape[-1] for x in arguments))
        values = [atom.numeric([x[..., point % x.shape[-1]] for x in arguments]) for point in points]
        return np.moveaxis(np.reshape(values, (-1, *atom.shape)), 0, -1)

    return rule
