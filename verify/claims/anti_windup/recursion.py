"""The algorithm that the proof is about is the one that the library runs."""

from collections.abc import Iterator

from verify.bounds import potential, setting
from verify.bounds.potential import scaled
from verify.bounds.quantities import nearest, vertex, w, x_in
from verify.checks import equal, holds
from verify.claim import Claim
from verify.evidence import Evidence
from verify.runs.anti_windup import trials

LINES = {
    "The start of z": potential.z_starts().statement,
    "The direction": setting.unit().statement,
    "The input": setting.line_12().statement,
    "The estimate": setting.line_6().statement,
    "Its average": setting.line_7().statement,
    "The oracle's answer": potential.oracle(x_in).statement,
    "The update of w": potential.w_moves().statement,
    "The update of z": potential.z_moves().statement,
}


@Claim(
    id="anti-windup/recursion",
    title="The library runs the recursion of the proof",
    statement=r"With the proved preset, $\gamma = \eta/2$, $z = -\gamma d$ and any $x$ in the shrunk set: "
    + "; ".join(map(str, LINES.values()))
    + ".",
    concludes=list(LINES.values()),
    where="docs/findings/repair-proof.md, the setting",
    order=0,
    published="supported",
    finding="Every line that the proof uses matches the library's runs to rounding.",
    group="repair",
)
def recursion(seed: int) -> Iterator[Evidence]:
    runs = trials(seed)
    yield from (holds(title, line, runs) for title, line in LINES.items())
    for name, inside in (("w", w), ("the oracle's answer", vertex), ("the scaled comparator", scaled)):
        yield holds(f"The shrunk set holds {name}", equal(nearest(inside), inside), runs)
