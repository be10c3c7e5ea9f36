"""The guaranteed preset's quantities, its bounds as the claims print them, and what its proofs take as given.

It shares `verify.bounds.potential` with the proof along every path, apart from the estimate and the update of z.
"""

from dataclasses import replace
from typing import Any

import sympy as sp

from verify import checks
from verify.bounds.anti_windup import ANY, guess, k, room
from verify.bounds.guaranteed import MeanSquare, Problem, Rate
from verify.bounds.paper import D, M, T, delta, n, p
from verify.bounds.potential import z
from verify.bounds.quantities import V, cost, g, opening, sigma_2, u, v, w
from verify.checks import (
    Statement,
    at_most,
    average,
    earlier,
    equal,
    first,
    given_past,
    later,
    length,
    mean,
    mix,
    norm2,
)
from verify.checks.statement import setting
from verify.checks.terms import NONE, Named, UnderName, parts, scalar

nu, omega = sp.symbols("nu omega", nonnegative=True)
B, GRID = sp.Symbol("B", positive=True), sp.Symbol("Delta", nonnegative=True)
PROBLEM = Problem(n, p, sigma_2, M, V, D, ANY.L, ANY.r, ANY.P, nu, omega)
NOISELESS = replace(PROBLEM, nu=0, omega=0)
STEPS = (T, ANY.gamma, delta, ANY.sigma, ANY.kappa)

error, noise = scalar(r"\xi"), scalar(r"\varsigma", nonnegative=True)
"""What a measurement adds to the cost, and the size of the part that is noise."""
told = cost(u) + error
mixes, phase, age = (
    scalar(name, agent=NONE, fixed=True, nonnegative=True) for name in (r"\vartheta", r"\varphi", r"\tau")
)
"""1 in a round with an exchange, and 0 otherwise; the rounds since the last; and the tau_t of step 3."""

LETTERS = ("beta", "mu", "m1", "leash", "m0", "tau", "spread")
"""The theorem's constants that a proof sees as one symbol each, and unfolds only where it must."""


class _WithNamedSums(MeanSquare):
    chi, following_the_mean, following_its_own = map(UnderName, (r"\chi", "{S'}", "{S''}"))


class _Lettered(_WithNamedSums):
    beta, mu, m1, leash, m0, tau, spread = sp.symbols(r"beta mu m_1 \ell m_0 tau \varepsilon", positive=True)


class Printed(_WithNamedSums):
    """The theorem's quantities, each printed as its letter and meaning its definition."""

    beta, mu, m1, leash, m0, tau, spread = (UnderName(sp.latex(getattr(_Lettered, name))) for name in LETTERS)


class PrintedRate(Rate):
    """The same for the constants of the rate."""

    b, mu, leash, G, N, S, C = map(UnderName, ("b", r"\mu_0", r"\ell_0", "G", "N", "S_0", "C_1"))


STATED: MeanSquare = _Lettered(PROBLEM, *STEPS, B)
"""Every problem and every choice of steps at once."""

PACE = (1 + guess) ** sp.Rational(1, 4) / T ** sp.Rational(1, 4)
PRESET = {ANY.sigma: k**2, ANY.kappa: k**3, ANY.gamma: k**3 / 2}


def rate(problem: Problem = NOISELESS, bias: Any = 0, J: Any = 1) -> sp.Expr:
    """Return the preset's bound on R_T/n."""
    return PACE * T * PrintedRate(problem, guess, room, bias, J).constant


def names(*bounds: sp.Expr) -> str:
    """Return the definition of every name within some bounds, each before the names that use it."""
    found = {part for bound in bounds for part in parts(bound) if isinstance(part, Named)}
    return checks.defined(*sorted(found, key=lambda name: (len(name.atoms(Named)), name.args[0].args[0].name)))


def exchanged(x: sp.Expr) -> sp.Expr:
    """Return x after the round's exchange, if it has one."""
    return (1 - mixes) * x + mixes * mix(x)


@setting
def meaning(constant: str) -> Statement:
    """The meaning of a constant."""
    return equal(getattr(STATED, constant), getattr(MeanSquare, constant).fget(STATED))


@setting
def estimate() -> Statement:
    """Line (6), with what was measured."""
    return equal(g, (1 - opening) * p / delta * (told - earlier(told)) * v)


@setting
def z_moves() -> Statement:
    """The update of z."""
    return equal(later(z), exchanged((1 - ANY.kappa) * z + ANY.kappa * w) - ANY.gamma * g)


@setting
def error_size(sign: int) -> Statement:
    """A measurement's error is a bias and a noise."""
    return at_most(sign * error, omega + noise)


@setting
def noise_size() -> Statement:
    """The meaning of nu."""
    return at_most(mean(noise**2), nu**2)


@setting
def uncorrelated() -> Statement:
    """Only the bias may be correlated with the direction."""
    return at_most(length(given_past(error * v)), omega)


@setting
def at_most_once() -> Statement:
    """A round has at most one exchange."""
    return at_most(mixes, 1)


@setting
def phase_starts() -> Statement:
    """The count of rounds since the last exchange."""
    return equal(first(phase), 0)


@setting
def phase_moves() -> Statement:
    """The count of rounds since the last exchange."""
    return equal(later(phase), (1 - mixes) * (phase + 1))


@setting
def within_a_block() -> Statement:
    """A block has B rounds."""
    return at_most(phase + 1, B)


@setting
def ends_a_block() -> Statement:
    """An exchange ends a block."""
    return equal(mixes * (phase + 1), mixes * B)


@setting
def age_is() -> Statement:
    """The meaning of tau_t."""
    return equal(age, 1 + phase + sigma_2 * B / (1 - sigma_2))


@setting
def spread_is(x: sp.Expr) -> Statement:
    """The meaning of the spread."""
    return equal(checks.spread(x) ** 2, average(norm2(x - average(x))))


DRIFTS = {"mean": STATED.m0, "own": STATED.m0 + 2 * STATED.spread * mixes}
"""For the two ways of step 5: the drift in a move of the z that is followed."""
BEHIND = {
    way: scalar(name, agent=NONE, fixed=True, nonnegative=True)
    for way, name in zip(DRIFTS, ("{e'}", "{e''}"), strict=True)
}


@setting
def behind_starts(way: str) -> Statement:
    """The meaning of e_t."""
    return equal(first(BEHIND[way]), ANY.L)


@setting
def behind_moves(way: str) -> Statement:
    """The meaning of e_t."""
    return equal(later(BEHIND[way]), (1 - ANY.sigma / 2) * BEHIND[way] + DRIFTS[way])
