"""The introduction's claim that a linear oracle is cheaper than a projection."""

from collections.abc import Mapping

from verify.checks import measurement
from verify.claim import Checks, Claim
from verify.evidence import Plot, Series
from verify.experiments.oracle_cost import Cost, measure

_DECIDING = "nuclear ball, noise"
_SIZES = {
    _DECIDING: (3, 30, 300, 500),
    "nuclear ball, low rank": (3, 30, 300),
    "polytope": (3, 10, 30),
    "l1 ball": (3, 30, 1000),
    "box": (3, 30, 1000),
}


def weigh(costs: Mapping[str, Mapping[int, Cost]]) -> Checks:
    """Judge the claim on the set and size that suit it best, and show the others beside it."""
    disagreement = max(cost.disagreement for family in costs.values() for cost in family.values())
    yield measurement(
        "The quicker routes to a projection give the library's own",
        disagreement < 1e-8,
        "compared to 1e-8 diameters, so the oracle is timed against correct projections",
    )
    side = max(costs[_DECIDING])
    yield measurement(
        f"On {side} x {side} matrices in a nuclear-norm ball, the oracle is quicker than the quickest projection",
        costs[_DECIDING][side].ratio > 1,
        "median CPU time on one thread; the timings vary between runs and machines",
        details=[
            f"Projection over oracle, {name}: "
            + ", ".join(f"{cost.ratio:.2g} at size {size}" for size, cost in family.items())
            for name, family in costs.items()
        ],
        plot=Plot(
            "dimension, or side of the matrix",
            "projection time / oracle time",
            [Series(name, list(family), [cost.ratio for cost in family.values()]) for name, family in costs.items()]
            + [Series("equal cost", [3, side], [1, 1], dashed=True)],
            log_x=True,
            log_y=True,
        ),
    )


@Claim(
    id="projection-free-cost",
    title="A linear oracle is cheaper than a projection",
    statement="Under complex constraints a projection is a computational burden, which the conditional gradient "
    "step (10) avoids.",
    where="Section I",
    order=0.5,
    published="supported",
    importance="wording",
    finding="True for some sets: on large nuclear-norm balls the oracle is several times quicker than even a "
    "projection that is told its rank. It is not true of complex sets in general: on a dense polytope the linear "
    r"program costs more than the projection. On the paper's own $\ell_1$ ball both take nanoseconds.",
)
def projection_free_cost(seed: int) -> Checks:
    yield from weigh({name: {size: measure(name, size, seed) for size in sizes} for name, sizes in _SIZES.items()})
