"""The library's regret is (16), and its D_T the paper's: both are worked out again from a run's inputs."""

from dataclasses import replace
from typing import cast

import cvxpy as cp
import numpy as np

import dpfoa
from dpfoa.regret.comparator import checkpoints
from dpfoa.simulation.simulator import lanes_of
from verify.checks import Instance, agreement, concerning, equal, mean, norm2, path, solve, total
from verify.claim import Checks, Claim
from verify.evidence import Evidence
from verify.runs.paper import batch
from verify.symbols import D_T, T, change, comparator, cost, excess, n, optimum, scalar, slope, u, w, x

ROUNDS, AGENTS, DELTA, TOLERANCE = 16, 3, 0.4, 1e-6  # past round 11, several rounds are charged at once
LOWER, UPPER = [-0.7, -4.0], [2.3, 1.0]  # off centre and of unequal sides, as the library works in the set's own units
DYNAMIC = equal(scalar("R", when=T), n * mean(excess(optimum)))
STATIC = equal(scalar(r"{R^{\mathrm{static}}}", when=T), n * mean(excess(comparator)))
VARIATION = equal(D_T, mean(total(norm2(change))))


class ByHand:
    """A scenario's steady-state costs, written out from its matrices and weights without the library's regret code."""

    def __init__(self, scenario: dpfoa.Scenario) -> None:
        plants = [cast(dpfoa.LinearPlant, scenario.plant_of(agent)) for agent in range(AGENTS)]
        self.p = scenario.domain.dim
        settled = [plant.C @ np.linalg.inv(np.eye(len(plant.A)) - plant.A) for plant in plants]
        self.gain = np.array([(S @ plant.B)[0] for S, plant in zip(settled, plants, strict=True)])
        self.offset = np.array([(S @ plant.dx + plant.dy)[0] for S, plant in zip(settled, plants, strict=True)])
        terms = next(scenario.cost.blocks(scenario, range(AGENTS)))
        self.a, self.b = (each.T if len(each) else np.zeros((ROUNDS, AGENTS)) for each in (terms.a, terms.b))
        self.target = terms.target[0] if len(terms.target) else np.zeros(ROUNDS)
        self.slope = terms.slope.T if len(terms.slope) else np.zeros((ROUNDS, self.p))
        self.output_slope, self.kink = terms.output_slope.sum(), terms.kink

    def value(self, t: np.ndarray, j: np.ndarray, at: np.ndarray) -> np.ndarray:
        """Return agent j's cost of round t."""
        k = np.maximum(t - 1, 0)
        y = np.vecdot(self.gain[j], at) + self.offset[j]
        tracking = self.a[k, j] * np.vecdot(at, at) + self.b[k, j] * (y - self.target[k]) ** 2
        kinked = np.abs(at - self.kink).sum(axis=-1) if len(self.kink) else 0
        return (tracking + np.vecdot(self.slope[k], at) + self.output_slope * y + kinked)[..., None]

    def gradient(self, t: np.ndarray, j: np.ndarray, at: np.ndarray) -> np.ndarray:
        """Return the smoothed cost's gradient. A difference over delta is exact for a quadratic, and on the line."""
        rises = [self.value(t, j, at + step) - self.value(t, j, at - step) for step in DELTA * np.eye(self.p)]
        return np.concatenate(rises, axis=-1) / (2 * DELTA)

    def best(self, fixed: bool = False) -> np.ndarray:
        """Return the best input of each round, or the best `fixed` one in each round's place."""
        free = cp.Variable((1 if fixed else ROUNDS, self.p))
        at = np.ones((ROUNDS, 1)) @ free if fixed else free
        y = at @ self.gain.T + np.tile(self.offset, (ROUNDS, 1))
        summed = self.a.sum(axis=1) @ cp.sum(cp.square(at), axis=1) + self.output_slope * cp.sum(y)
        summed += cp.sum(cp.multiply(self.b, cp.square(y - self.target[:, None] * np.ones(AGENTS))))
        summed += AGENTS * cp.sum(cp.multiply(self.slope, at) + (cp.abs(at - self.kink[0]) if len(self.kink) else 0))
        low, high = (np.tile(ends[: self.p], (free.shape[0], 1)) for ends in (LOWER, UPPER))
        limits = [low <= free, free <= high]
        solve(cp.Problem(cp.Minimize(summed), limits), tol_gap_abs=1e-10, tol_gap_rel=1e-10)
        return at.value[None, :, None]


def scenarios(seed: int) -> dict[str, dpfoa.Scenario]:
    """Return each built-in kind of cost on three unlike plants, which do not settle within a round."""
    rng, network = np.random.default_rng(seed), dpfoa.Network([[0.6, 0.4, 0], [0.4, 0.2, 0.4], [0, 0.4, 0.6]])
    costs = {
        "redrawn weights": (2, dpfoa.TrackingCost("uniform", "uniform", dpfoa.Switch([1.0], [-9.0]))),
        "a switching slope": (2, dpfoa.LinearCost(dpfoa.Switch([3.0, 1.0], [-1.0, -2.0], 0.7), output_slope=[0.2])),
        "a kink": (1, dpfoa.AbsoluteCost([0.3])),
        "a kink above the set": (1, dpfoa.AbsoluteCost([2.35])),
        "a kink below the set": (1, dpfoa.AbsoluteCost([-1.5])),
    }
    found = {}
    for name, (p, kind) in costs.items():
        draws = [[rng.normal(size=shape) for shape in ((1, p), (1, 1), 1, 1)] for _ in range(AGENTS)]
        plants = [dpfoa.LinearPlant(0.5, B, C, None, dx, dy) for B, C, dx, dy in draws]
        found[name] = dpfoa.Scenario(
            network, dpfoa.Box(LOWER[:p], UPPER[:p]), plants, kind, horizon=ROUNDS, instance=seed
        )
    return found


def recomputed(name: str, scenario: dpfoa.Scenario, solver: str, seed: int) -> Checks:
    """Run the library, and hold what it reports against the ledger's own formulas for them."""
    crosses = {"shrink": False, "start": UPPER[:1]} if name == "a kink above the set" else {}
    method, costs = dpfoa.Method("dpfoa", delta=DELTA, eta=0.5, **crosses), ByHand(scenario)
    result = dpfoa.compare(scenario, {"": method}, optimum=solver, record=1, **batch(seed, 3))[""]
    assert result.trajectory is not None
    meanings = {
        n: AGENTS,
        u: path(result.trajectory.inputs.swapaxes(0, 1)),
        w: path(result.trajectory.iterates.swapaxes(0, 1)),
        optimum: path(costs.best()),
        comparator: costs.best(fixed=True)[:, :, None],
        cost(x): costs.value,
        slope(x): costs.gradient,
    }
    run = Instance(name, ROUNDS, meanings, np.eye(AGENTS))
    for title, definition, curves, headline in (
        ("Dynamic regret", DYNAMIC, result.regret_curves, result.regret),
        ("Static regret", STATIC, result.static_regret_curves, result.static_regret),
        ("$D_T$", VARIATION, result.variation_curves, result.gradient_variation),
    ):
        assert curves is not None and headline is not None
        ours = run.value(definition.right)[0, -1].ravel()
        cases = [("each agent", curves[-1].mean(axis=0), ours), ("the worst", headline, ours.max())]
        yield concerning(definition, agreement(f"{title}: {name}, solver '{solver}'", cases, tolerance=TOLERANCE))


def measured(name: str, scenario: dpfoa.Scenario, seed: int) -> Evidence:
    """Hold what an agent measures at steady state, and the gradient that a rival is told, against the same formulas."""
    steady, costs = replace(scenario, measurement=dpfoa.Measurement("steady")), ByHand(scenario)
    simulator, terms = dpfoa.Simulator(steady), next(scenario.cost.blocks(scenario, range(AGENTS)))
    points = np.random.default_rng(seed).uniform(LOWER[: costs.p], UPPER[: costs.p], (ROUNDS, AGENTS, costs.p))
    cases, agents = [], np.arange(AGENTS)
    for k, at in enumerate(points):
        t, gradient = np.full(AGENTS, k + 1), np.empty((costs.p, AGENTS))
        terms.gradient(k, at.T.copy(), DELTA, lanes_of(scenario, 1), gradient)
        cases.append(("the cost", simulator.measure(at), costs.value(t, agents, at).ravel()))
        cases.append(("the gradient", gradient.T, costs.gradient(t, agents, at)))
    return agreement(f"The measured cost and its gradient: {name}", cases)


def floor(scenario: dpfoa.Scenario) -> Evidence:
    """Work out the regret of the input that is best for the mean weights."""
    costs, expected = (
        ByHand(scenario),
        ByHand(replace(scenario, cost=dpfoa.TrackingCost(0.5, 0.5, scenario.cost.target))),
    )
    meanings = {
        n: AGENTS,
        u: lambda t, i: expected.best()[:, :, None],
        optimum: path(costs.best()),
        cost(x): costs.value,
    }
    ours = Instance("the floor", ROUNDS, meanings, np.eye(AGENTS)).value(DYNAMIC.right).ravel()
    return agreement(
        "The floor of Fig. 2", [("", dpfoa.causal_floor(scenario), ours[checkpoints(ROUNDS) - 1])], tolerance=1e-4
    )


@Claim(
    id="library/regret",
    title="The library measures the paper's regret",
    statement=f"For the built-in costs the library reports {DYNAMIC}, which is (16); {STATIC} for the best fixed $u$; "
    f"and {VARIATION}. Each headline figure is the worst agent's.",
    concludes=[DYNAMIC, STATIC, VARIATION],
    where="(16) and the definition of $D_T$, against dpfoa/regret",
    order=16,
    published="supported",
    finding="Every agent's steady-state cost is charged at one agent's applied input, against that round's optimum. A "
    "second computation from the matrices agrees. These are the formulas that the theorem's verdict is about.",
)
def regret(seed: int) -> Checks:
    problems = scenarios(seed)
    for name, scenario in problems.items():
        for solver in ("cvxpy", "certified"):
            yield from recomputed(name, scenario, solver, seed)
        yield measured(name, scenario, seed)
    yield floor(problems["redrawn weights"])
