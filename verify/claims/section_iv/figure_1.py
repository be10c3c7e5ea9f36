"""What the paper reads from Figs. 1 and 2 about tracking and about DESA."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

import dpfoa
from verify.checks import measurement, missing, monitor
from verify.claim import Claim
from verify.evidence import Evidence
from verify.experiments import failures_expected
from verify.experiments.seeds import with_interval
from verify.runs.paper import batch

_SET_UP = ("the matrices $A_i$, $B_i$, $C_i$, and their dimensions", "the graph, its weights and the horizon")
SEEDS = 20
GRID = tuple(product((0.1, 1, 10), (0.25, 0.5, 1)))
"""The multiples of an algorithm's default eta and delta that are compared."""


def off_target(scenario: dpfoa.Scenario, seed: int) -> Evidence:
    """Compare the mean output with the target over the last quarter of the rounds, at the theorem's step sizes."""
    with failures_expected():
        trajectory = dpfoa.run(scenario, optimum="certified", record=1, **batch(seed, SEEDS)).trajectory
    assert trajectory is not None and trajectory.optimum is not None and scenario.steady_states is not None
    late, (gains, offsets) = slice(3 * scenario.horizon // 4, None), scenario.steady_states
    target = scenario.cost.target.values(scenario.horizon)[late].mean()
    offset, low, high = with_interval(trajectory.outputs[late].mean(axis=(0, 2, 3)) - target)
    best = (trajectory.optimum[late] @ gains.mean(axis=0)[0]).mean() + offsets.mean() - target
    return measurement(
        "On our plants the output stays further from the target than the target is from 0",
        max(low, -high) > abs(target),
        f"in the last quarter the target is {target:.3f}, the output is {offset:+.3f} off (95% interval {low:+.3f} to "
        f"{high:+.3f}), and the optimum's output {best:+.3f}",
        numbers={"offset": offset, "optimum's offset": best},
    )


def regrets_on_grid(scenario: dpfoa.Scenario, seed: int) -> dict[str, np.ndarray]:
    """Return R_T/T for DPFOA and DESA at each point of `GRID`."""
    methods = {}
    for name in ("dpfoa", "desa"):
        usual = dpfoa.Method(name).build(scenario, [seed]).steps  # type: ignore[attr-defined]
        for eta, delta in GRID:
            methods[f"{name} {eta} {delta}"] = dpfoa.Method(name, eta=eta * usual.eta, delta=delta * usual.delta)
    results = dpfoa.compare(scenario, methods, optimum="certified", **batch(seed, 8))
    regrets = np.array([result.regret for result in results.values()]) / scenario.horizon
    return dict(zip(("DPFOA", "DESA"), regrets.reshape(2, -1), strict=True))


def either_order(regrets: dict[str, np.ndarray]) -> Evidence:
    """Check that the step sizes decide which algorithm has less regret."""
    ours, theirs = regrets.values()
    return measurement(
        f"On our plants either algorithm can be ahead, over {len(ours)} choices of steps for each",
        ours.min() < theirs.max() and theirs.min() < ours.max(),
        "; ".join(f"{name}: $R_T/T$ from {found.min():.3f} to {found.max():.3f}" for name, found in regrets.items()),
        details=[r"Each takes 0.1, 1 or 10 times its default $\eta$, and 0.25, 0.5 or 1 times its default $\delta$."],
        numbers=regrets,
    )


@Claim(
    id="figure-1",
    title="The mean output tracks the target",
    statement=r"Under both algorithms $\bar y_t$ approaches $c_t$, and sooner under DPFOA.",
    where="Section IV, Fig. 1",
    order=42.4,
    published="unspecified",
    importance="repairable",
    finding="The paper's plants are not given, and plants of high gain could look like this. On ours even the "
    "optimum stays off the target, as inputs are penalised. With the printed timing the algorithm cannot see the "
    "target at all.",
)
def figure_1(seed: int) -> Iterator[Evidence]:
    yield missing("The experiment cannot be rerun", *_SET_UP)
    yield off_target(dpfoa.builtin_scenario("paper"), seed)


@Claim(
    id="figure-1/repaired",
    title="Where the iterate settles, for each timing",
    statement=r"$w$ settles where $\sum_i \partial_u\Psi_i + S_i^\top\partial_y\Psi_i$ pushes nowhere. $S_i$ is $0$ "
    r"with the printed timing, $C_iB_i$ if $y$ is measured a step later, and the true gain only in steady state.",
    where="Section IV, Fig. 1",
    order=42.5,
    published="supported",
    finding="The output follows the optimum's output if each input is held until the plant has settled.",
)
def figure_1_repaired(seed: int) -> Iterator[Evidence]:
    paper = dpfoa.builtin_scenario("paper")
    fixed = replace(paper, cost=dpfoa.TrackingCost(0.5, 0.5, [1.5]), horizon=50_000)
    predicted, found = {}, {}
    for timing, hold in (("before", 1), ("after", 1), ("after", 2), ("steady", 1)):
        scenario, label = replace(fixed, measurement=dpfoa.Measurement(timing, hold)), f"{timing}, hold {hold}"
        with failures_expected():
            result = dpfoa.run(scenario, dpfoa.Method("dpfoa", delta=0.3), record=100, **batch(seed, 4))
        assert result.trajectory is not None
        found[label] = result.trajectory.iterates[250:].mean(axis=(0, 1, 2))
        predicted[label] = dpfoa.settling_point(scenario, 0.3)
    yield monitor(
        "The mean iterate is under half as far from its own prediction as from any other timing's",
        (
            (label, np.linalg.norm(w - predicted[label]), np.linalg.norm(w - point) / 2)
            for label, w in found.items()
            for other, point in predicted.items()
            if other != label
        ),
    )


@Claim(
    id="figure-2",
    title="DPFOA has much less regret than DESA",
    statement="DPFOA's $R_t/t$ falls faster than DESA's, and to a much lower level.",
    where="Section IV, Fig. 2",
    order=42.6,
    published="unspecified",
    importance="repairable",
    finding="Neither DESA nor any step size is given, and the order of the two depends on them. The regenerated "
    "Fig. 2 compares them with equal tuning.",
)
def figure_2(seed: int) -> Iterator[Evidence]:
    yield missing("The comparison cannot be rerun", *_SET_UP, "DESA's equations", "either algorithm's step sizes")
    yield either_order(regrets_on_grid(dpfoa.builtin_scenario("paper"), seed))
