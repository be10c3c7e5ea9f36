"""Look for a problem on which an algorithm's regret outgrows a claim."""

import time
import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path

from threadpoolctl import threadpool_limits

from dpfoa.compiled import is_compiled
from dpfoa.compiled.digests import in_package
from dpfoa.compiled.outside import SlowAlgorithmWarning
from dpfoa.errors import InputError, RunError
from dpfoa.falsification.envelope import HORIZON, LAST, PARTS, Envelope
from dpfoa.falsification.family import Problem
from dpfoa.falsification.finding import Counterexample, Finding
from dpfoa.falsification.scoring import measure
from dpfoa.methods import Method, as_method
from dpfoa.methods.controller import Controller
from dpfoa.sweeps.claims import RateClaim
from dpfoa.sweeps.export import require_exportable
from dpfoa.validation import limits
from dpfoa.validation.arguments import number, whole


def falsify(
    algorithm: str | type[Controller] | Method,
    claim: str | None = None,
    regret: str = "dynamic",
    seed: int = 0,
    out: str | PathLike[str] | None = None,
    *,
    horizon: int | None = None,
    effort: float = 1.0,
    progress: Callable[[str], object] | None = None,
) -> Finding:
    """Search a family of convex problems for one that breaks a claimed bound on regret.

    The claim's constant is free. So it is ``violated`` only if one problem, on fresh seeds and at ten times the longest
    horizon searched, has a clearly larger ratio of regret to claim than any problem had before.

    Args:
        algorithm: a name, a ``Controller`` class, or a ``Method`` with options.
        claim: a formula in ``T``, ``P``, ``D_T``, ``n`` and ``p``; by default the bound of Theorem III.1.
        regret: ``dynamic`` or ``static``.
        seed: of the search and its runs.
        out: the folder for a witness's scenario file and plot; by default a new temporary one.
        horizon: at which a find is confirmed: by default 1e7. An algorithm that runs outside the compiled loop gets
            1e6 by default, and then half the effort.
        effort: multiplies the number of problems tried.
        progress: called with a line of text after each stage, as ``print`` can be.
    """
    method, judged, seed = as_method(algorithm), RateClaim(claim, regret), whole("seed", seed, least=0)
    effort, tell = number("effort", effort, most=1000), progress or (lambda line: None)
    if out is not None:
        require_exportable([Path(out, "witness.png")])
    longest = HORIZON if horizon is None else whole("horizon", horizon, least=100_000, most=limits.HORIZON)
    judged.require_positive(T=longest, P=0, D_T=0, n=1, p=1)  # before anything is compiled
    if _runs_in_python(method) and horizon is None:
        longest, effort = longest // 10, effort / 2
    horizons = [longest // 10**k for k in (4, 3, 2, 1, 0)]

    started, envelopes, found = time.process_time(), [], None
    with threadpool_limits(1), warnings.catch_warnings(action="ignore", category=SlowAlgorithmWarning):
        for part in PARTS:
            envelopes.append(envelope := Envelope(part, method, judged, horizons, seed))
            for level, runs in enumerate(part.runs, start=1):
                envelope.search(level, max(4, round(effort * runs)))
                tell(f"With {part.name}: the worst ratio at T = {horizons[level]:,} is {envelope.worst(level):.3g}")
            if found := _confirmed(envelope, tell):
                break
    if not any(envelope.ratios[LAST].keys() - envelope.refusals.keys() for envelope in envelopes):
        raise InputError(f"{method.name} refuses every problem: {next(iter(envelopes[0].refusals.values()))}")
    return Finding(envelopes, found, time.process_time() - started, out)


def _confirmed(envelope: Envelope, tell: Callable[[str], object]) -> Counterexample | None:
    """Try the problem that is forecast to be worst: simplified, and if that falls short, as it was found."""
    if first := envelope.suspect():
        for other in envelope.part.neighbours(first):  # a bar that is too low would raise a false alarm
            envelope.ratio(other, LAST - 1)
    if not (suspect := envelope.suspect()):
        return None
    for problem in dict.fromkeys([envelope.simplified(suspect), suspect]):
        tell(f"Trying fresh seeds and T = {envelope.horizons[-1]:,}: {problem.sentence()}")
        ratios = envelope.afresh(problem)
        if (ratios[-1].low or 0) > envelope.bar:
            return Counterexample(problem, ratios)
    return None


def _runs_in_python(method: Method) -> bool:
    """Whether its rounds are too slow for the usual search. A user's class is warned of that here, once."""
    scenario = Problem(agents=2).scenario(100)
    try:
        with warnings.catch_warnings(action="error", category=SlowAlgorithmWarning):
            state = method.build(scenario, [0]).state
            measure(scenario, method, [0])
    except SlowAlgorithmWarning as warning:
        warnings.warn(warning, stacklevel=3)
        return True
    except (InputError, RunError):  # the search deals with both
        return False
    return in_package(type(state).__module__) and not is_compiled(state)
