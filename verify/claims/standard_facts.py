"""The standard facts, each tested where it is tight, so that a wrong constant in one would show."""

import sympy as sp

from verify.bounds import facts
from verify.checks import Instance, Premise, holds, measurement, spread
from verify.checks.statement import STANDARD
from verify.claim import Checks, Claim
from verify.runs.cones import cones
from verify.runs.paper import instances
from verify.symbols import a, average, d, e, g, given_past, h, length, mean, mix, total, w, w_hat, x, x_in, y

ROUNDS = Instance("many rounds", 20_000, {})


def examples() -> dict[str, list[tuple[Premise, float]]]:
    """Return cases of each fact, with how near to its bound some run must come."""
    return {
        "cauchy_schwarz": [(facts.cauchy_schwarz(x, y), 0.999)],
        "triangle": [
            (facts.triangle(x, (2, y)), 0.999),
            *((facts.triangle(d, a, norm=norm), 0.999) for norm in (spread, facts.rms)),
        ],
        "cauchy_schwarz_in_mean": [(facts.cauchy_schwarz_in_mean(a, g), 0.999)],
        "jensen": [(facts.jensen(operator, a), 0.999) for operator in (average, mix, mean, given_past)],
        "mean_square": [(facts.mean_square(operator, length(g)), 0.9) for operator in (total, mean)],
        "tower": [(facts.tower(length(a)), 0)],
        "telescope": [(facts.telescope(h), 0)],
        "power_sum": [(facts.power_sum(sp.Rational(k, 4)), 0.999) for k in (-4, -1, 2)],
        "sine_series": [(facts.sine_series(sp.Rational(1, 100), sign), 0.49) for sign in (1, -1)],
        "projection": [(facts.projection(y, x_in), 0.999)],
        "half_space": [(facts.half_space(e, x_in), 0.999)],
        "contraction": [(facts.contraction(d), 0.999)],
        "one_agent": [(facts.one_agent(d), 0.999)],
        "variance": [(facts.variance(a), 0.999)],
        "centred": [(facts.centred(), 0)],
        "divergence": [(facts.divergence(), 0)],
        "ball_mean": [(facts.ball_mean(x, sign), 0.999) for sign in (1, -1)],
        "smoothing_raises": [(facts.smoothing_raises(w), 0.999)],
        "tangent": [(facts.tangent(w, w_hat), 0.999)],
        "gentle": [(facts.gentle(w), 0.999)],
    }


@Claim(
    id="standard-facts",
    title="The standard facts that the proofs use",
    statement="The facts in verify/bounds/facts.py hold. They are all that a proof takes from outside the ledger.",
    where="Every proof",
    order=0.1,
    published="supported",
    finding="Each holds on every run, and nearly all are attained. Each proof also tests the very cases that it uses.",
)
def standard_facts(seed: int) -> Checks:
    cases = examples()
    untested = sorted(set(STANDARD) - set(cases))
    yield measurement("Every fact has a test", not untested, f"{len(STANDARD)} facts", details=untested)
    apart = {"power_sum": (ROUNDS,), "sine_series": (ROUNDS,), "ball_mean": (*instances(seed), *cones(1), *cones(7))}
    for name, listed in cases.items():
        runs = apart.get(name, instances(seed))
        for fact, near in listed:
            yield holds(fact.name.rstrip("."), fact.statement, runs, near=near)
