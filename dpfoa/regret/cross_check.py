"""Hold a round's scaled problem against the cost and the set as the user gave them, which share none of its scaling."""

import numpy as np

from dpfoa.errors import RunError
from dpfoa.problem.costs.terms import BuiltinTerms
from dpfoa.problem.domains.sample_points import spanning_points
from dpfoa.problem.scenario import Scenario
from dpfoa.regret.optimum.problems import Problems
from dpfoa.regret.region import ROUNDING, Region
from dpfoa.validation.arguments import Floats


def cross_check(
    scenario: Scenario, region: Region, terms: BuiltinTerms, k: int, problem: Problems, optimum: Floats
) -> float:
    """Check round k of the block, whose problem and answer are given, and return how far rounding can move its cost.

    The points tried are the answer, a few across the set, and the original oracle's vertex for the answer's gradient.
    """
    domain, slope = scenario.domain, problem.gradients(optimum)[:, 0]
    vertex = domain.lmo(slope / region.scale)
    x = np.column_stack([optimum, region.unit.lmo(slope), spanning_points(region.unit)[[0, 1, -3, -2]].T])
    u = np.column_stack([region.inputs(x), vertex])
    x = np.column_stack([x, (vertex - region.centre) / region.scale])
    changes, rounding = _changes(scenario, terms, k, u, region.scale * (domain.widths > 0))
    scaled = problem.pick(np.zeros(x.shape[1], np.intp)).values(x)
    size = float(problem.sizes(region.unit)[0])
    # A point that is carried into the user's units is rounded there.
    steepest = np.abs(problem.q[:, 0]) + 2 * np.abs(problem.Q[..., 0]).sum(axis=1) + problem.kink_weight
    moved = ROUNDING * float(steepest @ np.where(domain.widths > 0, np.abs(region.centre) / region.scale, 0))
    apart = max(np.abs(changes - (scaled - scaled[0])).max(), abs(slope @ (x[:, -1] - x[:, 1])))
    if not apart <= 1e-6 * size + 16 * (rounding + moved):
        raise RunError(f"an optimum was sought for a cost or a set that is off by {apart / size:.3g} of its variation")
    return rounding


def _changes(scenario: Scenario, terms: BuiltinTerms, k: int, u: Floats, reach: Floats) -> tuple[Floats, float]:
    """The network's cost at each column less that at the first, and the rounding in its slope times the reach."""
    assert scenario.steady_states is not None
    (gains, offsets), step = scenario.steady_states, u - u[:, :1]
    (agents, outputs, p), changes, slopes = gains.shape, np.zeros(u.shape[1]), np.zeros(len(u))

    def each(rows: Floats, width: int) -> Floats:
        return np.broadcast_to(rows.reshape(-1, width), (agents, width))

    if len(terms.a):
        a, b, target = terms.a[:, k].sum(), terms.b[:, k], each(terms.target[:, k], outputs)
        errors = gains @ u + (offsets - target)[..., None]
        changes += a * (step * (u + u[:, :1])).sum(axis=0) + b @ (gains @ step * (errors + errors[..., :1])).sum(axis=1)
        levels = np.abs(gains) @ np.abs(u[:, 0]) + np.maximum(np.abs(offsets), np.abs(target))
        slopes += 2 * a * np.abs(u[:, 0]) + np.einsum("i,ir,irj->j", b, levels, np.abs(gains))
    if len(terms.slope):
        changes += each(terms.slope[:, k], p).sum(axis=0) @ step
        slopes += np.abs(each(terms.slope[:, k], p)).sum(axis=0)
    if len(terms.output_slope):
        changes += np.einsum("ir,irj->j", each(terms.output_slope, outputs), gains) @ step
        slopes += np.einsum("ir,irj->j", np.abs(each(terms.output_slope, outputs)), np.abs(gains))
    if len(terms.kink):
        distances = np.abs(u - np.clip(terms.kink, u.min(axis=1), u.max(axis=1))[:, None])
        weight = each(terms.kink_weight, 1).sum()
        changes += weight * (distances - distances[:, :1]).sum(axis=0)
        slopes += weight
    return changes, ROUNDING * float(slopes @ reach)
