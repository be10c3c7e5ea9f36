"""Steps in mean square that the proof takes more than once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy as sp

from verify.bounds import facts
from verify.bounds.facts import Operator, rms
from verify.bounds.guaranteed_setting import STATED, at_most_once, exchanged, mixes
from verify.checks import Derivation, Premise, as_j, at_most, average, dot, mean, mix, norm2
from verify.checks.terms import Mix, i


def among_agents(x: Any) -> sp.Expr:
    """Return the mean over the agents and the draws."""
    return mean(average(x))


@dataclass(frozen=True)
class Small:
    """A vector, and the slack of a bound on its root mean square."""

    x: sp.Expr
    slack: Premise
    over: Operator = mean

    @property
    def bound(self) -> sp.Expr:
        """What the root mean square is at most."""
        return self.slack.right

    def against(self, other: "Small") -> sp.Expr:
        """Return a certificate that the mean of ``-<x, other>`` is at most the product of the bounds."""
        cross = facts.cauchy_schwarz_in_mean(-self.x, other.x, self.over)
        return cross + other.slack.left * self.slack + self.bound * other.slack


@dataclass(frozen=True)
class Sizes:
    """Adds to a proof the steps that carry a bound from one vector to another."""

    proof: Derivation

    def always(self, title: str, bound: Premise) -> Small:
        """From a bound on a length on every path."""
        return self.squared(title, bound.left.args[0], bound.right, mean(bound.squared))

    def squared(self, title: str, x: sp.Expr, bound: Any, certificate: Any, over: Operator = mean) -> Small:
        """From a certificate for the squares."""
        return Small(x, self.proof.step(title, at_most(rms(x, over), bound), certificate, squared=True), over)

    def summed(self, title: str, *terms: tuple[Any, Small]) -> Small:
        """To a sum with weights that are not negative."""
        over, x = terms[0][1].over, sum(weight * each.x for weight, each in terms)
        certificate = facts.triangle(*((weight, each.x) for weight, each in terms), norm=lambda y: rms(y, over))
        statement = at_most(rms(x, over), sum(weight * each.bound for weight, each in terms))
        slacks = sum(weight * each.slack for weight, each in terms)
        return Small(x, self.proof.step(title, statement, certificate + slacks), over)

    def among(self, each: Small) -> Small:
        """To the mean square over the agents too."""
        return self.squared("Over the agents", each.x, each.bound, average(each.slack.squared), among_agents)

    def averaged(self, each: Small) -> Small:
        """To the agents' mean."""
        variance = among_agents(norm2(each.x - average(each.x)))
        return self.squared("The agents' mean", average(each.x), each.bound, average(each.slack.squared) + variance)

    def mixed(self, each: Small) -> Small:
        """To an agent's mix."""
        variance = mean(Mix(norm2(as_j(each.x) - mix(each.x)), i))
        return self.squared("Mixing", mix(each.x), each.bound, mix(each.slack.squared) + variance)

    def exchanged(self, each: Small) -> Small:
        """To the vector after the round's exchange, if it has one."""
        either = self.summed("With an exchange or without", (at_most_once(), each), (mixes, self.mixed(each)))
        return Small(
            exchanged(each.x), self.proof.step("So", at_most(rms(exchanged(each.x)), each.bound), either.slack)
        )


@dataclass(frozen=True)
class Estimate:
    """Bounds on g, or on the agents' mean of it, and on its mean given the past."""

    size: Small
    drift: Small

    def each(self, change: Callable[[Small], Small]) -> "Estimate":
        """Return both bounds after one of the steps of `Sizes`."""
        return Estimate(change(self.size), change(self.drift))

    def kick(self, known: Small) -> sp.Expr:
        """Return a certificate that the mean square of ``x - gamma g`` is at most ``(c + gamma mu)^2 + m1^2``.

        The past must decide x, and c is its bound.
        """
        gamma, tower = STATED.gamma, facts.tower(dot(known.x, self.size.x))
        cross = known.against(self.drift) - (tower if known.over is mean else average(tower))
        return known.slack.squared + gamma**2 * (self.size.slack.squared + self.drift.bound**2) + 2 * gamma * cross
