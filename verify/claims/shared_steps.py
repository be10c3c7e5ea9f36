"""Steps that the proofs for both algorithms take."""

from collections.abc import Callable

import sympy as sp

from verify.bounds import facts, setting
from verify.bounds.paper import D, M, beta, delta, p, rho
from verify.bounds.quantities import V, a, a_bar, cost, g, g_bar, gradient, opening, sigma_2, u, w
from verify.checks import Derivation, Premise, at_most, spread
from verify.symbols import as_j, average, dot, earlier, first, j, last, later, length, mean, mix, total

odds = setting.momentum_at_most_1() / rho
"""``(1 - rho) / rho``, for certificates."""


def product(x: Premise, y: Premise) -> sp.Expr:
    """Return a certificate that an inner product is at most the product of two bounds on lengths."""
    return facts.cauchy_schwarz(x.left.args[0], y.left.args[0]) + y.left * x + x.right * y


def within(x: sp.Expr, y: Premise) -> sp.Expr:
    """Return a certificate that ``<x, y>`` is at most the length of x times the bound on that of y."""
    return facts.cauchy_schwarz(x, y.left.args[0]) + length(x) * y


def uncorrelated(unbiased: Premise, y: sp.Expr) -> sp.Expr:
    """Return the vanishing mean of ``<y, m - x>``, where x has the mean m given the past, and the past decides y."""
    x, when = unbiased.left.args
    return mean(dot(y, unbiased)) + facts.tower(dot(y, x), when)


def estimate_bound(proof: Derivation, move: Premise, explores: Premise) -> Premise:
    """Bound g, given bounds on the move of w and on ``|u - w|``."""
    apart = proof.step(
        "Consecutive inputs",
        at_most(length(later(u) - u), move.right + 2 * delta),
        facts.triangle(later(u - w), later(w) - w, w - u) + later(explores) + move + explores,
    )
    rise, fall = (setting.drift(sign) + setting.lipschitz(*(later(u), u)[::sign]) + M * apart for sign in (1, -1))
    bound = p / delta * (M * apart.right + V)
    onward = proof.step(
        "The estimate of the next round",
        at_most(length(later(g)), bound),
        (p / delta) ** 2 * (rise * fall + (later(cost(u)) - cost(u)) ** 2 * later(setting.unit().squared)),
        by=[later(setting.line_6())],
        squared=True,
    )
    return proof.induction(
        "The estimate", at_most(length(g), bound), bound, lambda _: onward, [first(setting.line_6())]
    )


def average_bound(proof: Derivation, onward: Premise, of: Callable[[sp.Expr], sp.Expr] = sp.S) -> Premise:
    """Bound a, or its mean, by the same bound on the next round's g."""
    keep = setting.momentum_at_most_1()
    return proof.induction(
        "The average (7) in the mean" if of is mean else "The average (7)",
        at_most(length(of(a)), onward.right),
        onward.right,
        lambda so_far: facts.triangle((keep, of(a)), (rho, of(later(g)))) + keep * so_far + rho * onward,
        by=[later(setting.line_7()), first(setting.line_7()), setting.a_starts(), first(setting.line_6())],
    )


def spread_bound(proof: Derivation, x: sp.Expr, push: Premise, start: Premise, update: Premise) -> Premise:
    """Bound the spread of an x that starts at 0, and that each round mixes and pushes by a bounded vector."""
    pushed, bound = push.left.args[0], push.right / setting.mixes()
    small = proof.step(
        "The spread of the pushes",
        at_most(spread(pushed), push.right),
        facts.variance(pushed) + average(push.squared),
        squared=True,
    )
    return proof.induction(
        "The spread",
        at_most(spread(x), bound),
        bound,
        lambda so_far: facts.triangle(mix(x), pushed, norm=spread) + facts.contraction(x) + sigma_2 * so_far + small,
        by=[as_j(start), as_j(update)],
    )


def smooth_lipschitz(x: sp.Expr, y: sp.Expr) -> sp.Expr:
    """Return a certificate that agent j's smoothed cost is higher at x than at y by at most ``M |x - y|``."""
    return facts.tangent(x, y, j) + within(x - y, facts.gentle(x, j))


def linearised(proof: Derivation, common: sp.Expr, against: sp.Expr, explores: Premise, close: Premise) -> Premise:
    """Bound agent j's cost at agent i's input by an inner product at a common point.

    `close` bounds agent j's smoothed cost at `against` by the cost itself.
    """
    w_j = as_j(w)
    return proof.step(
        "Smooth the cost, linearise it at agent $j$'s iterate, and compare at the common point",
        at_most(
            cost(u, j) - cost(against, j),
            dot(as_j(gradient), common - against) + 2 * delta * M + M * (length(w - common) + 2 * length(w_j - common)),
        ),
        setting.lipschitz(u, w, j)
        + M * explores
        + facts.smoothing_raises(w, j)
        + smooth_lipschitz(w, w_j)
        + M * facts.triangle(w - common, common - w_j)
        + facts.tangent(w_j, against, j)
        + within(w_j - common, facts.gentle(w_j, j))
        + close,
    )


def estimate_for_gradient(proof: Derivation, unbiased: Premise, common: sp.Expr, against: sp.Expr) -> Premise:
    """Put g for the gradient in a mean inner product with a difference of points that the past decides."""
    y = common - against
    return proof.step(
        "The estimate stands for the gradient from round 2",
        at_most(mean(dot(gradient, y)), mean(dot(g, y)) + opening * M * D),
        opening * mean(product(facts.gentle(w), setting.diameter(common, against))) - uncorrelated(unbiased, y),
    )


def momentum_bound(proof: Derivation, common: sp.Expr, against: sp.Expr, small: Premise, move: Premise) -> Premise:
    """Sum ``<g-bar - a-bar, y>`` by parts, given bounds on a-bar and on the path length of ``y = common - against``."""
    y = common - against
    carried = dot(earlier(a_bar), y)
    one_round = proof.step(
        "By (7), $g - a$ is a difference of $a$",
        at_most(dot(g_bar - a_bar, y), odds * (later(carried) - carried + beta * length(y - later(y)))),
        odds * within(y - later(y), small),
        by=[as_j(setting.line_7())],
    )
    final = last(product(small, later(setting.diameter(common, against))))
    return proof.step(
        "Sum by parts",
        at_most(total(dot(g_bar - a_bar, y)), (1 - rho) / rho * beta * (D + move.right)),
        total(one_round) + odds * (facts.telescope(carried) + final + beta * move),
        by=[as_j(setting.a_starts())],
    )
