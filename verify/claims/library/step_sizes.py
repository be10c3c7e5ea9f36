"""The library's step sizes are those that the proofs and the witnesses reason about."""

from itertools import product

import dpfoa
from dpfoa.step_sizes import Steps
from verify.checks import agreement, concerning, equal
from verify.claim import Checks, Claim
from verify.symbols import PAPER_POWERS, D, T, beta, remark_eta

HORIZONS = (1, 2, 1000, 12_345, 10**8)
# As ratios, so that the comparison is as strict for a small step as for a large one.
CHOICES = [equal(size * T**power, 1) for size, power in PAPER_POWERS.items()]


def in_epochs(rounds: int) -> list[Steps]:
    """Return the steps of each round of a controller that is not told the horizon."""
    controller, steps = dpfoa.DPFOA(dpfoa.Box(-5, 5), dpfoa.Network([[1.0]])), []
    for _ in range(rounds):
        inputs = controller.ask()
        steps.append(controller.steps)
        controller.tell(inputs[:, 0])
    return steps


@Claim(
    id="library/step-sizes",
    title="The library takes the paper's step sizes",
    statement=f"By default the library has {', '.join(map(str, CHOICES))}, as Theorem III.1 says. With no horizon, $T$ "
    "is the length of the current epoch of Remark III.2. It can also give the step of Remark III.1.",
    concludes=CHOICES,
    where="Theorem III.1 and Remarks III.1 and III.2, against dpfoa/step_sizes.py",
    order=35.9,
    published="supported",
    finding="They agree to rounding, so the runs beside the verdicts are runs of the theorem's algorithm.",
)
def step_sizes(seed: int) -> Checks:
    told = [dpfoa.DPFOA(dpfoa.Box(-5, 5), dpfoa.Network([[1.0]]), horizon).steps for horizon in HORIZONS]
    epochs = [2**k for k in range(6) for _ in range(2**k)]
    horizons, taken = [*HORIZONS, *epochs], [*told, *in_epochs(len(epochs))]
    sizes = {size: [getattr(steps, size.name) for steps in taken] for size in PAPER_POWERS}
    for size, choice in zip(PAPER_POWERS, CHOICES, strict=True):
        values = [
            float(choice.left.subs({size: step, T: horizon}))
            for step, horizon in zip(sizes[size], horizons, strict=True)
        ]
        yield concerning(
            choice, agreement(f"{size.name}, with a horizon and without", [("", values, float(choice.right))])
        )
    cases = []
    for horizon, n, s in product(HORIZONS, (1, 7), (0, 0.9)):
        printed = float(remark_eta(n**0.5, s).subs({T: horizon, D: 3, beta: 5}))
        cases.append(("", dpfoa.remark_eta(horizon, n, s, diameter=3, beta=5) / printed, 1))
    yield agreement(r"The $\eta$ of Remark III.1", cases)
