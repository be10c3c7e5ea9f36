"""The method's constants. None has a unit: lengths are in ranges of an input, and sizes are relative to the cost's.

The values were chosen on the development problems of ``benchmarks/plants``. Each comment says what the constant is for.
"""

from typing import NamedTuple


class Tuning(NamedTuple):
    """The state carries these as a record, so that other values need no compiling."""

    # The trust region, (8).
    first_radius: float = 0.03  # a blind step: large enough to show a slope, small enough to be harmless
    least_radius: float = 0.005  # so that one outlier cannot stop it
    most_radius: float = 0.2  # as far as a quadratic is believed
    reached: float = 0.7  # a planned step of this share of the radius counts as held back by it
    growth: float = 0.8  # of the radius's logarithm, after a step that surely helped and could have been longer
    blind_growth: float = 0.3  # the same, after a step whose effect the noise hid
    least_growth: float = 0.15  # the same, after any step that the radius held back
    flat_growth: float = 1.5  # its factor while all readings so far are equal; it may then pass most_radius
    proof: float = 2.5  # a squared saving of so many variances is half sure
    proof_ahead: float = 100.0  # the same, at a point whose late reading has not come: the model alone vouches for it
    pull: float = 0.7  # of a centre toward its neighbours'
    context_follow: float = 0.02  # the least share of a change of context that the centre takes
    # Exploration, (9).
    temperature: float = 0.65  # a draw's size over the filter's deviation; exploring costs, so it is below 1
    sharing: float = 0.15  # it falls by this power of the number of agents, who share the work
    tie_inflation: float = 2.0  # the rise of its logarithm for each repeated reading, for quantised sensors
    curiosity: float = 0.3  # doubt of a gradient that presses on the boundary, so that the boundary is tested again
    # The sources of uncertainty, (3) and (5).
    first_noise: float = 1e-5  # the least first noise variance, over the squared rise of the first step
    first_drift: float = 0.003  # the first variance of a round's drift, over the noise's
    roughness: float = 10.0  # the Hessian's relative variance for each squared range travelled, at first
    least_roughness: float = 1e-6  # less, and it could not come back in time
    most_roughness: float = 300.0  # more, and the doubt of the Hessian feeds on itself
    fading: float = 1e-3  # the share of the gradient's change that fades in a round
    ageing: float = 1e-6  # the Hessian's relative variance grows by this in a round, even at rest
    blend: float = 0.05  # the least drift along any direction, over the mean
    rate: float = 1.8  # of (5), over the root of the filter's age
    youth: float = 30.0  # rounds in which the prior is adapted; also the length of the running means
    memory: float = 1e4  # the age after which the filter grows no more sure that nothing drifts
    least_share: float = 0.1  # of a reading's variance, over the age, that each drift keeps so that it can come back
    # Readings that do not fit, (4) and (10).
    outlier: float = 3.5  # in deviations: a normal reading is so far off once in 2,000
    blame: float = 10.0  # the most by which one outlier raises a variance
    reopen: float = 0.1  # the Hessian's relative variance after a change of the plant
    fluke: float = 1e-3  # of the noise variance: two first readings this close outvote the third
    visit: float = 2.0  # in deviations: the rise in cost that calls for a visit to the incumbent
    # Limits, (6).
    stiffness: float = 10.0  # the curvature of a limit's penalty, over the cost's
    settling: float = (
        0.3  # how fast a distance's running mean follows it: quick, so that its margin sees only the swing
    )
