"""The guaranteed preset's bounds, written once: certificates read them as symbols, and runs as numbers."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

_HALF = Fraction(1, 2)


@dataclass(frozen=True)
class Problem:
    """The constants of the setting. `nu` bounds a measurement's noise, and `omega` its bias."""

    n: Any
    p: Any
    s: Any
    M: Any
    V: Any
    D: Any
    L: Any
    r: Any
    P: Any
    nu: Any = 0
    omega: Any = 0


@dataclass(frozen=True)
class Rate:
    """The constants of the preset's rate, for omega <= bias k^2 and room = min(1, r/2).

    J is 1 if the agents mix in every round, and 18 with few messages.
    """

    problem: Problem
    guess: Any
    room: Any
    bias: Any = 0
    J: Any = 1

    @property
    def b(self) -> Any:
        """The most that k beta can be."""
        c = self.problem
        return 2 * c.p * c.M + c.p * (c.M * c.D + c.V + 2 * self.bias + 2 * c.nu) / self.room

    @property
    def mu(self) -> Any:
        """The most that an estimate's mean can be."""
        return self.problem.M + self.problem.p * self.bias / self.room

    @property
    def leash(self) -> Any:
        """The most that the leash can be."""
        return self.problem.L + (self.mu + self.b) / 2

    @property
    def G(self) -> Any:
        """The most that m0 / k^3 can be."""
        return self.leash + self.problem.D + self.mu / 2

    @property
    def N(self) -> Any:
        """What the network multiplies a move by."""
        return self.problem.n**_HALF / (1 - self.problem.s)

    @property
    def S(self) -> Any:
        """The most that the summed tracking errors over kT can be."""
        return self.problem.D + self.b / 2 + 2 * self.G + 2 * self.problem.L + self.J * self.N * (self.G + self.b / 2)

    @property
    def C(self) -> Any:
        """The part of the constant that does not depend on the path."""
        M, D, r = self.problem.M, self.problem.D, self.problem.r
        return self.mu * D + (2 + D / r) * M + self.G**2 + self.b**2 / 4 + (3 * M + 2 * D) * self.S

    @property
    def constant(self) -> Any:
        """R_T/n over T^(3/4) (1 + guess)^(1/4)."""
        c = self.problem
        return self.C + 2 * (c.L * c.D + self.leash * c.P) / (1 + self.guess)


@dataclass(frozen=True)
class MeanSquare:
    """The theorem's quantities, for T rounds that mix in every B-th, with gamma = eta/2.

    `grid` is that of rounded messages. `shaken` says that rounding or failing links may move an agent's z further
    than step 2 allows. `stride` is how far the safe mode's share moves an input in a round.
    """

    problem: Problem
    T: Any
    gamma: Any
    delta: Any
    sigma: Any
    kappa: Any
    B: Any = 1
    grid: Any = 0
    shaken: bool = False
    stride: Any = 0

    @classmethod
    def of(cls, problem: Problem, steps: Any, T: int, B: int = 1, **options: Any) -> "MeanSquare":
        """Return the numbers for a controller's `steps`."""
        return cls(problem, T, steps.eta / 2, steps.delta, steps.sigma, steps.kappa, B, **options)

    def given(self, **constants: Any) -> "MeanSquare":
        """Return the same for a problem with these constants changed."""
        return replace(self, problem=replace(self.problem, **constants))

    @property
    def beta(self) -> Any:
        """Step 1: the root mean square of an estimate."""
        c = self.problem
        move = self.sigma * c.D + 2 * self.delta + self.stride
        return c.p * (c.M * move + c.V + 2 * c.omega + 2 * c.nu) / self.delta

    @property
    def chi(self) -> Any:
        """Step 1: the bias of an estimate."""
        return self.problem.p * self.problem.omega / self.delta

    @property
    def mu(self) -> Any:
        """Step 1: the length of an estimate's mean."""
        return self.problem.M + self.chi

    @property
    def m1(self) -> Any:
        """Step 2: the noise in a move of z."""
        return self.gamma * self.beta

    @property
    def leash(self) -> Any:
        """Step 2: how far z gets from any point of the shrunk set."""
        return self.problem.L + self.gamma * self.mu / self.kappa + self.m1 / self.kappa**_HALF

    @property
    def m0(self) -> Any:
        """Step 2: the drift in a move of z."""
        return self.kappa * (self.leash + self.problem.D) + self.gamma * self.mu

    @property
    def tau(self) -> Any:
        """Step 3: for how many rounds a disagreement lasts."""
        return self.B / (1 - self.problem.s)

    @property
    def spread(self) -> Any:
        """Step 3: how far an agent's z is from the mean."""
        c, tau = self.problem, self.tau
        return c.n**_HALF * (tau * self.m0 + tau**_HALF * self.m1 + c.p**_HALF * self.grid / (1 - c.s))

    @property
    def following_the_mean(self) -> Any:
        """Step 5: S_1, a bound on the summed tracking errors."""
        c = self.problem
        level = (self.sigma * c.D**2 + 2 * c.D * self.spread + self.m1**2 / self.sigma) ** _HALF
        return self.T * level + 2 * (c.L + self.T * self.m0) / self.sigma

    @property
    def following_its_own(self) -> Any:
        """Step 5: S_2, the better bound if the agents seldom mix."""
        c = self.problem
        level = (self.sigma * c.D**2 + self.m1**2 / self.sigma) ** _HALF + self.spread
        push = (
            self.m0 + int(self.shaken) * self.kappa * self.spread + (2 * self.spread + c.p**_HALF * self.grid) / self.B
        )
        return self.T * level + 2 * (c.L + self.T * push) / self.sigma

    @property
    def S(self) -> Any:
        """Step 5: the one of the two that gives the rate."""
        return self.following_the_mean if self.B == 1 else self.following_its_own

    def regret_given(self, S: Any) -> Any:
        """Step 10: the bound on R_T/n, if the tracking errors sum to at most S."""
        c = self.problem
        exploring = c.M * c.D + ((2 + c.D / c.r) * c.M * self.delta + self.chi * c.D) * self.T
        descending = ((self.m0**2 + self.m1**2) * self.T / 2 + c.L * c.D + self.leash * c.P) / self.gamma
        return exploring + (3 * c.M + self.kappa * c.D / self.gamma) * S + descending

    @property
    def regret(self) -> Any:
        """The theorem's bound on R_T/n."""
        return self.regret_given(self.S)


@dataclass(frozen=True)
class Constraints:
    """An agent's m constraints: their Lipschitz constant, their margin, their size and their change in a round."""

    m: Any
    Mc: Any
    s0: Any
    size: Any
    Vc: Any = 0

    def penalty(self, c: Problem, safe: bool = False) -> Any:
        """Return Lambda."""
        return 2 * (c.n + 2 * int(safe)) * c.M * c.D / self.s0

    def penalised(self, c: Problem) -> Problem:
        """Return the constants of the cost that the recursion is told."""
        weight = self.penalty(c) * self.m
        return replace(c, M=c.M + weight * self.Mc, V=c.V + weight * self.Vc)

    def exact(self, run: MeanSquare) -> Any:
        """Return the bound on regret plus Lambda times violation, over n, for exact measurements."""
        return replace(run, problem=self.penalised(run.problem)).regret

    def under_noise(self, run: MeanSquare) -> MeanSquare:
        """Return the theorem's quantities for the cost that is told, if the constraints are noisy too."""
        c = run.problem
        return replace(run, problem=replace(self.penalised(c), nu=(1 + self.penalty(c) * self.m) * c.nu))

    def lag(self, run: MeanSquare) -> Any:
        """Return the bound on the summed errors of a running mean."""
        told, root = self.under_noise(run), run.sigma**_HALF
        each = run.problem.nu * root + self.Mc * (2 * run.delta + told.m0 / run.sigma + told.m1 / root)
        return run.T * each + 2 * self.Mc * told.S + self.size / run.sigma

    def noisy(self, run: MeanSquare) -> Any:
        """Return the bound on regret plus Lambda times violation, over n, for noisy measurements."""
        return self.under_noise(run).regret + self.penalty(run.problem) * self.m * self.lag(run)

    def guard(self, run: MeanSquare) -> Any:
        """Return xi, which the safe mode adds to a measured constraint."""
        return self.Mc * (2 * run.delta + run.sigma * run.problem.D)

    def nearness(self, run: MeanSquare) -> Any:
        """Return zeta: the safe mode holds an agent back only this near its limit."""
        return self.guard(run) * (2 + 4 * self.Mc * run.problem.D / self.s0)

    def safe(self, run: MeanSquare) -> Any:
        """Return the safe mode's bound on R_T/n, which needs nearness + guard <= s0/2."""
        penalty, zeta = self.penalty(run.problem, safe=True), self.nearness(run)
        told = replace(run.given(M=run.problem.M + penalty * self.Mc), stride=zeta / self.Mc)
        return told.regret + penalty * zeta * run.T
