"""Drive any controller through ``ask`` and ``tell``, and give the claims' quantities their values on that run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import sympy as sp

from dpfoa import Domain, Network
from verify import symbols as s
from verify.bounds import constants
from verify.bounds.constants import reach
from verify.checks import Instance, path
from verify.checks.vectors import is_vector
from verify.runs.known_costs import KnownCosts

Adversary = Callable[[int, np.ndarray], np.ndarray]
_AFTER_THE_LAST_ROUND = ("sigma", "w_hat", "w_bar", "h")


@dataclass(frozen=True, eq=False)
class Run:
    """Repeats of one run, measured at steady state.

    Each quantity in `verify.symbols` is also an attribute, which gives the first repeat as ``(round, agent, p)``.

    Attributes:
        label: The run in a few words.
        domain: The set that inputs must stay in.
        feasible: The set in which w moves: `domain`, or `domain` shrunk by delta.
        network: Who talks to whom.
        costs: What was measured.
        steps: Those of rho, eta and delta that the algorithm has, and kept to the end.
        paths: u, v, w, and those of d, g, a and s that the algorithm has, as ``(repeat, round, agent, p)``. Row 0 is
            round 1, and w and d go on to round T + 1.
        draws: As for `verify.checks.Instance`.
    """

    label: str
    domain: Domain
    feasible: Domain
    network: Network
    costs: KnownCosts
    steps: Mapping[str, float]
    paths: Mapping[str, np.ndarray]
    draws: int = 0

    def __getattr__(self, name: str) -> Any:
        if name in vars(self).get("paths", ()):
            return self.paths[name][0]
        if not isinstance(symbol := getattr(s, name, None), sp.Expr):
            raise AttributeError(f"a run has no {name}")
        value = replace(self.instance, rounds=self.instance.rounds + (name in _AFTER_THE_LAST_ROUND)).value(symbol)
        return value if np.ndim(value) == 0 else value[0, :, :, 0, slice(None) if is_vector(symbol) else 0]

    @cached_property
    def instance(self) -> Instance:
        """The run in the claims' symbols. Constants have their least values on it: the sharpest test of a bound."""
        meanings = self._problem() | self._trajectory() | self._free()
        found = Instance(self.label, len(self.costs.slope), meanings, self.network.weights.toarray(), self.draws)
        if "delta" not in self.steps:
            return found
        least = {s.D_T: found.value(s.total(s.mean(s.norm2(s.change)))).max()}
        if "g" in self.paths:
            least[s.beta] = max(found.value(s.length(estimate)).max() for estimate in (s.g, s.auxiliary))
        return found.reading(least)

    def _problem(self) -> dict[sp.Expr, Any]:
        rounds, n, p = self.costs.slope.shape
        delta, costs, feasible = self.steps.get("delta", 0.0), self.costs, self.feasible
        radius, mixing = reach(self.domain, delta), self.network.sigma2

        def of_costs(method: str, *options: float) -> Callable[..., np.ndarray]:
            def meaning(t: np.ndarray, agents: np.ndarray, x: np.ndarray) -> np.ndarray:
                found = getattr(costs[np.clip(t, 1, rounds) - 1, agents], method)(x, *options)
                return found if method == "gradient" else found[..., None]

            return meaning

        smoothed = {s.smoothed(s.x): of_costs("smoothed", delta), s.slope(s.x): of_costs("gradient", delta)}
        return (smoothed if delta else {}) | {
            s.n: n,
            s.p: p,
            s.D: feasible.diameter,
            s.M: costs.lipschitz(radius),
            s.V: costs.drift(radius),
            s.sigma_2: mixing,
            s.alpha: constants.alpha(n**0.5, mixing),
            s.alpha_prime: constants.alpha_prime(n**0.5, mixing),
            s.spread: reach(feasible, 0) ** 2 - norm(project(feasible, np.zeros(p))) ** 2,
            s.cost(s.x): of_costs("value"),
            s.optimum: path(best_replies(feasible, costs)),
            s.nearest(s.x): lambda t, agents, z: project(feasible, z + np.zeros(p)),
            s.support(s.x): _support(feasible),
            s.support(s.x, whole=True): _support(self.domain),
        }

    def _trajectory(self) -> dict[sp.Expr, Any]:
        start = self.paths["w"][:, :1]
        meanings: dict[sp.Expr, Any] = {getattr(s, name): step for name, step in self.steps.items()}
        for name, values in self.paths.items():
            if name in ("u", "a"):  # the proofs speak of their round 0
                values = np.concatenate([start if name == "u" else 0 * start, values], axis=1)
            meanings[s.vertex if name == "s" else getattr(s, name)] = path(values, start=int(name not in ("u", "a")))
        if "d" in self.paths and "eta" in self.steps:  # the last leader, which is the best point for the costs a-bar
            best = project(self.feasible, -self.steps["eta"] / 2 * self.paths["d"][:, -1].mean(axis=(0, 1)))
        else:
            best = best_replies(self.feasible, self.costs).mean(axis=1)
        return meanings | {s.comparator: best.reshape(1, 1, 1, 1, -1)}

    def _free(self) -> dict[sp.Expr, np.ndarray]:
        """Draw the free vectors afresh in each round: near the set and far from it, close together and apart."""
        rounds, _, p = self.costs.slope.shape
        rng = np.random.default_rng(np.abs(self.paths["u"][0, 0]).ravel().view(np.uint32))
        scales = self.feasible.diameter * 10 ** rng.uniform(-1.5, 0.5, (3, 1, rounds, 1, 1, 1))
        x, y, e = scales * rng.normal(size=(3, 1, rounds, 1, 1, p))
        x, y = self.domain.centre + x, self.domain.centre + x + y
        return {s.x: x, s.y: y, s.e: e, s.x_in: project(self.feasible, x), s.y_in: project(self.feasible, y)}


def recording(
    controller: Any, costs: KnownCosts, adversary: Adversary | None = None, every: bool = False, label: str = ""
) -> Run:
    """Run a controller for as many rounds as `costs` has.

    Args:
        controller: Any `dpfoa.Controller`, with a seed for each repeat.
        costs: What it measures.
        adversary: From a round's index and the exploration ``u - w`` of the one repeat, gives a constant to add to
            each cost. The recorded costs hold it. A statement about every path cannot tell that it came late.
        every: Whether to give the repeats every sequence of directions along the axes, in place of random ones. For
            p = 1 those are the sphere, and for any p they have its moments up to the third.
        label: The run in a few words.
    """
    horizon, (n, p) = len(costs.slope), costs.slope.shape[-2:]
    costs, steps = replace(costs, level=costs.level.copy()), _steps(controller)
    axes = np.array(list(product([*np.eye(p), *-np.eye(p)], repeat=n))) if every else np.empty(0)
    if every:
        sequences = np.array(list(product(range(len(axes)), repeat=horizon)))
        v = axes[sequences.T].reshape(horizon, -1, p).swapaxes(1, 2).copy()
    else:
        v = controller.directions(horizon)
    paths = {
        name: values.swapaxes(1, 2).reshape(len(values), -1, n, p).swapaxes(0, 1)
        for name, values in _played(controller, costs, v, adversary).items()
    }
    steps = {name: step for name, step in _steps(controller).items() if step == steps.get(name)}
    # From the options, as the controller's own set would hide a failure to shrink.
    shrunk = getattr(controller, "shrink", False) and "delta" in steps
    feasible = controller.domain.shrink(steps["delta"]) if shrunk else controller.feasible
    return Run(label, controller.domain, feasible, controller.network, costs, steps, paths, len(axes))


def side_by_side(controller: Any, problems: Mapping[str, KnownCosts]) -> list[Run]:
    """Give each of the controller's seeds a problem of its own, which takes hardly longer than one alone."""
    fields = zip(*(vars(costs).values() for costs in problems.values()), strict=True)
    whole = recording(controller, KnownCosts(*(np.stack(arrays, axis=1) for arrays in fields)))
    return [
        replace(whole, label=label, costs=costs, paths={name: each[k : k + 1] for name, each in whole.paths.items()})
        for k, (label, costs) in enumerate(problems.items())
    ]


def _played(controller: Any, costs: KnownCosts, v: np.ndarray, adversary: Adversary | None) -> dict[str, np.ndarray]:
    """Play a round for each of the directions. Arrays are ``(round, p, lane)``, like the state's own."""
    fields = [name for name in ("d", "g", "a", "s") if np.shape(getattr(controller.state, name, ())) == v.shape[1:]]
    paths = {name: np.empty((len(v) + (name in ("w", "d")), *v.shape[1:])) for name in ("u", "w", *fields)}
    w, by_repeat = controller.w, (-1, *costs.slope.shape[-2:])
    paths["w"][0] = w.T
    if "d" in fields:
        fields.remove("d")
        paths["d"][0] = controller.state.d
    for t in range(len(v)):
        state, controller.pending = controller.state, v[t]
        u = controller.ask()
        if adversary:
            costs.level[t] += adversary(t, u - w)
        told = [costs[t].value(u.reshape(by_repeat)).ravel()]
        if controller.needs_gradients:
            told.append(costs[t].gradient(w.reshape(by_repeat), 1e-9).reshape(w.shape))
        controller.tell(*told)
        w = controller.w
        paths["u"][t], paths["w"][t + 1] = u.T, w.T
        for name in fields:  # from the state that played the round, as a restart makes a new one
            paths[name][t] = getattr(state, name)
        if "d" in paths:
            paths["d"][t + 1] = controller.state.d
    return paths | {"v": v}


def _steps(controller: Any) -> dict[str, float]:
    declared = getattr(controller, "steps", None)
    defaults = {"rho": None, "eta": None, "delta": controller.delta}
    return {name: step for name, default in defaults.items() if (step := getattr(declared, name, default))}


def seeds_for_every_path(costs: KnownCosts) -> list[int]:
    """Return as many seeds as `recording` needs to take every sequence of directions."""
    horizon, n, p = costs.slope.shape
    return [0] * (2 * p) ** (n * horizon)


def norm(x: np.ndarray) -> np.ndarray:
    """Return the length of each vector along the last axis."""
    return np.linalg.norm(x, axis=-1)


def at_each_point(domain: Domain, operation: str, points: np.ndarray) -> np.ndarray:
    """Apply the set's ``"project"`` or ``"lmo"`` to each vector along the last axis."""
    columns = points.reshape(-1, domain.dim).T.copy()
    out = np.empty_like(columns)
    getattr(domain.oracle(columns.shape[1]), operation)(columns, out)
    return out.T.reshape(points.shape)


def project(domain: Domain, points: np.ndarray) -> np.ndarray:
    """Return the nearest point of the set to each vector along the last axis."""
    return at_each_point(domain, "project", points)


def best_replies(domain: Domain, costs: KnownCosts) -> np.ndarray:
    """Return ``(1, T, 1, p)``: the best points for the costs linearised at the centre, which no draw decides."""
    centre = np.broadcast_to(domain.centre, costs.slope.shape)
    return at_each_point(domain, "lmo", costs.gradient(centre, 1e-9).sum(axis=1, keepdims=True))[None]


def _support(domain: Domain) -> Callable[..., np.ndarray]:
    return lambda t, agents, e: np.vecdot(e, at_each_point(domain, "lmo", -e))[..., None]
