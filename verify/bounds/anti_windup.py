"""The proof's constants, written once: the certificates read them as symbols and the monitors as numbers."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy as sp

from dpfoa import Domain, Network
from verify.bounds import constants
from verify.bounds.constants import reach
from verify.bounds.paper import eta, rho
from verify.checks.normal_form import normal


def estimate_bound(p: Any, M: Any, V: Any, D: Any, sigma: Any, delta: Any) -> Any:
    """Return beta, the bound of step 1 on a gradient estimate."""
    return constants.estimate_bound(p, delta, M, sigma * D, V)


def preset_estimate_bound(p: Any, M: Any, V: Any, D: Any, room: Any) -> Any:
    """Return b, for which the preset has beta <= b/k. `room` is min(1, r/2)."""
    return 2 * p * M + p * (M * D + V) / room


def network_factor(n: Any, s: Any) -> Any:
    """Return N, by which the network multiplies a round's movement."""
    return (n - 1) ** Fraction(1, 2) / (1 - s)


@dataclass(frozen=True)
class Bounds:
    """A problem's constants and an algorithm's steps, with gamma = eta/2 and lam = (1 - rho)/rho."""

    N: Any
    M: Any
    D: Any
    L: Any
    r: Any
    P: Any
    T: Any
    beta: Any
    gamma: Any
    delta: Any
    lam: Any
    sigma: Any
    kappa: Any

    @classmethod
    def of(cls, domain: Domain, network: Network, steps: Any, *, M: float, V: float, P: float, T: int) -> "Bounds":
        """Return the numbers for a controller's `steps`, on a set that is symmetric about its centre."""
        D = domain.diameter
        return cls(
            N=network_factor(network.size, network.sigma2),
            M=M,
            D=D,
            L=max(D, reach(domain, 0)),
            r=domain.inradius,
            P=P,
            T=T,
            beta=estimate_bound(domain.dim, M, V, D, steps.sigma, steps.delta),
            gamma=steps.eta / 2,
            delta=steps.delta,
            lam=(1 - steps.rho) / steps.rho,
            sigma=steps.sigma,
            kappa=steps.kappa,
        )

    def meanings(self) -> dict[sp.Expr, Any]:
        """Return the value that each symbol of `ANY` has here."""
        return {symbol: getattr(self, name) for name, symbol in vars(ANY).items()}

    def value(self, bound: sp.Expr, others: Mapping[sp.Expr, Any] | None = None) -> float:
        """Return a side of a claim's conclusion for these numbers, and `others` for the quantities of a run."""
        numbers = {part: sp.Float(number) for part, number in (self.meanings() | dict(others or {})).items()}
        return float(normal(bound.xreplace(numbers)))

    def leash(self, size: Any) -> Any:
        """Step 2: how far z gets from any point of the set, when driven by estimates of this size."""
        return self.L + self.gamma * size / self.kappa

    @property
    def m(self) -> Any:
        """Step 3: how far the mean of z moves in a round."""
        return self.kappa * self.L + 2 * self.gamma * self.beta

    @property
    def spread(self) -> Any:
        """Step 3: how far an agent's z is from the mean."""
        return self.N * self.m

    @property
    def mu(self) -> Any:
        """Step 3: how far an agent's z moves in a round."""
        return (1 + 2 * self.N) * self.m

    def gap(self, decay: Any) -> Any:
        """Step 5: the bound on x_t, where `decay` is (1 - sigma/2)^(t - 1)."""
        return self.D * self.sigma ** Fraction(1, 2) + 2 * self.mu / self.sigma + decay * self.L

    @property
    def S(self) -> Any:
        """Step 5: the bound on the sum of an agent's distances from q."""
        return self.T * (self.gap(0) + self.spread) + 2 * self.L / self.sigma

    @property
    def shortfall(self) -> Any:
        """Step 7: how far a point of the set is from the shrunk set."""
        return self.delta * self.D / self.r

    @property
    def linear_regret(self) -> Any:
        """Step 7: the bound on the expected sum of <a-bar, q - c>."""
        potential = self.L * self.D + self.leash(self.M) * self.P
        return (potential + self.kappa * self.D * self.S + self.m**2 * self.T / 2) / self.gamma

    @property
    def momentum(self) -> Any:
        """Step 8: the bound on the sum of <g-bar - a-bar, q - c>."""
        return self.lam * self.beta * (self.D + self.P + self.m * self.T)

    @property
    def bias(self) -> Any:
        """Step 9: what exploring, smoothing and shrinking cost in a round."""
        return self.M * (2 * self.delta + self.shortfall)

    @property
    def regret(self) -> Any:
        """Step 10: the bound on R_T/n."""
        return self.M * self.D + self.bias * self.T + 3 * self.M * self.S + self.linear_regret + self.momentum

    def rate_constants(self, b: Any) -> tuple[Any, Any, Any]:
        """Step 11: C_0, C_1 and C_2, which do not depend on the steps, on T or on P."""
        M, D, L = self.M, self.D, self.L
        G, C2 = L + b, 2 * L + M + b
        C1 = (2 + D / self.r) * M + (3 * M + 2 * D) * (D + (2 + 5 * self.N) * G) + G**2 + b * G
        return 2 * L * (3 * M + 2 * D) + C2 * D, C1, C2

    def rate(self, b: Any, k: Any) -> Any:
        """Step 11: the preset's bound on R_T/n."""
        C0, C1, C2 = self.rate_constants(b)
        return C1 * k * self.T + (C0 + C2 * self.P) / k**4


ANY = Bounds(
    lam=sp.Symbol("lambda", nonnegative=True),
    **{name: sp.Symbol(name, nonnegative=True) for name in ("N", "P")},
    **{symbol.name: symbol for symbol in sp.symbols("M D L r T beta gamma delta sigma kappa", positive=True)},
)
"""Every problem and every choice of steps at once."""

k, room = sp.symbols("k r'", positive=True)
guess = sp.Symbol(r"\hat{P}", nonnegative=True)
PACE = (1 + guess) ** Fraction(1, 5) / ANY.T ** Fraction(1, 5)
"""The k of the proved preset, unless that is above 1."""
PRESET = {ANY.delta: sp.Min(k, ANY.r / 2), ANY.sigma: k**2, ANY.kappa: k**4, eta: k**4, rho: sp.S.One}
ROOM = sp.Min(1, ANY.r / 2)
"""The least delta/k of the preset."""
