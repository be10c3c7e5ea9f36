"""Each rule of model descent alone, as plain Python: nothing here is compiled."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize

import dpfoa
from dpfoa.methods.model_descent import adaptation, algebra, consensus, fallback, hull, limits, screening, steps
from dpfoa.methods.model_descent import filter as kalman
from dpfoa.methods.model_descent.quadratic import features_at, recentre, value_at
from dpfoa.methods.model_descent.readings import take_reading
from dpfoa.methods.model_descent.state import ALARM, Filter, Hull, Limit, Region, Source, Status, Trial, records
from dpfoa.methods.model_descent.trust_region import Review, next_radius, review, share_to_follow
from dpfoa.methods.model_descent.tuning import Tuning

TUNING = Tuning()
PAIRS = np.array([(0, 0), (0, 1), (1, 1)])
STATES = 9


def new_filter(seed=None):
    """Of two coordinates. With a seed, it has a random mean and covariance."""
    shapes = (STATES,), (kalman.SOURCES, STATES, STATES), (kalman.SOURCES, STATES)
    filter = Filter(*map(np.zeros, shapes), records(Source, kalman.SOURCES), records(Status, 1)[0], np.zeros(2), PAIRS)
    if seed is not None:
        mean, roots, _ = map(np.random.default_rng(seed).standard_normal, shapes)
        filter.mean[:], filter.parts[:], filter.sources["variance"] = mean, roots @ roots.transpose(0, 2, 1), 0.5
    return filter


def corrected(filter, features, reading, factors=1.0, bound=np.inf):
    found = kalman.innovation_of(filter, features, reading)
    kalman.correct(filter, features, reading, found, np.ones(kalman.SOURCES) * factors, bound, np.zeros(STATES))
    return filter


def test_a_recentred_model_is_the_same_quadratic():
    model, step, point = new_filter(0).mean, np.array([0.3, -0.2]), np.array([0.1, 0.7])
    before = value_at(PAIRS, point, model)
    recentre(PAIRS, step, model)
    assert value_at(PAIRS, point - step, model) == pytest.approx(before)


def test_the_correction_is_kalmans():
    filter, features = new_filter(0), features_at(PAIRS, np.array([0.3, -0.2]))
    mean, covariance = filter.mean.copy(), filter.parts.sum(axis=0)
    gain = covariance @ features / (features @ covariance @ features + 0.5)
    corrected(filter, features, 2.0)
    assert_allclose(filter.mean, mean + gain * (2.0 - features @ mean))
    assert_allclose(filter.parts.sum(axis=0), covariance - np.outer(gain, features @ covariance), atol=1e-9)


def test_the_derivatives_are_the_means_by_each_variances_logarithm():
    features, nudge = features_at(PAIRS, np.array([0.3, -0.2])), 1e-6
    plain = corrected(new_filter(0), features, 2.0)
    for j, factors in enumerate(np.exp(nudge * np.eye(kalman.SOURCES))):
        moved = corrected(new_filter(0), features, 2.0, factors)
        assert_allclose((moved.mean - plain.mean) / nudge, plain.derivatives[j], atol=1e-5)


def test_a_variance_that_rises_and_falls_again_leaves_the_mean_where_it_was():
    """Else the Hessian creeps with age, as a variance rises in a few large steps and falls in many small ones."""
    filter, nowhere = new_filter(0), np.zeros(STATES)
    filter.derivatives[:] = 1.0
    before = filter.mean.copy()
    for factor in [1.1**3, 1 / 1.1, 1 / 1.1, 1 / 1.1]:
        corrected(filter, nowhere, 0.0, factor)
    assert_allclose(filter.mean, before)


def test_an_outlier_moves_the_mean_less_than_a_reading_at_the_bound():
    features = features_at(PAIRS, np.zeros(2))
    start = new_filter(0).mean[0]
    deviation = np.sqrt(kalman.innovation_of(new_filter(0), features, 0.0).variance)
    near, far = (corrected(new_filter(0), features, start + z * deviation, bound=3).mean[0] for z in (3, 300))
    assert 0 < far - start < (near - start) / 50


def test_a_variance_that_rounding_made_negative_is_mended():
    filter, features = new_filter(0), features_at(PAIRS, np.array([0.3, -0.2]))
    filter.parts[kalman.PRIOR] = np.eye(STATES) - 1.001 * np.outer(features, features) / (features @ features)
    found = kalman.innovation_of(filter, features, 0.0)
    assert 0 < found.variances[kalman.PRIOR] == pytest.approx(features @ filter.parts[kalman.PRIOR] @ features)


@pytest.mark.parametrize("variance", [-1e3, np.nan])
def test_a_filter_whose_covariance_is_beyond_repair_starts_again(variance):
    filter = new_filter()
    for point in np.array([[0, 0], [0, 0], [0.1, 0], [0, 0.1]]):
        take_reading(filter, point, 2, point.sum(), np.eye(2), TUNING)
    assert filter.status.age == 2
    filter.parts[kalman.PRIOR, 4, 4] = variance
    take_reading(filter, np.array([0.1, 0.1]), 2, 0.2, np.eye(2), TUNING)
    assert filter.status.age == 0 and not filter.parts.any()


@pytest.mark.parametrize("rounds", [0.0, 1.0])
def test_the_prediction_is_f_p_f(rounds):
    filter, step, columns = new_filter(0), np.array([0.3, -0.2]), []
    for unit in np.eye(STATES):
        kalman.transform(alone := new_filter()._replace(mean=unit), step, rounds, 0.01)
        columns.append(alone.mean)
    matrix, parts = np.transpose(columns), filter.parts.copy()
    kalman.transform(filter, step, rounds, 0.01)
    assert_allclose(filter.parts, matrix @ parts @ matrix.T, atol=1e-12)
    assert matrix[0, 1] == matrix[2, 4] == rounds and matrix[4, 4] == 1 - 0.01 * rounds


def test_the_noise_is_learnt_from_a_first_guess_far_too_small():
    filter, random = new_filter(), np.random.default_rng(0)
    for t in range(150):
        point = random.normal(0, 0.1, 2) * (t > 1)
        take_reading(filter, point, 2, point @ point + point[0] + 0.01 * random.normal() * (t > 1), np.eye(2), TUNING)
    assert np.sqrt(filter.sources[kalman.NOISE].variance) == pytest.approx(0.01, rel=0.4)
    assert_allclose(filter.mean[[2, 3, 6, 7, 8]], [1, 0, 2, 0, 2], atol=0.3)


def test_a_variance_rises_with_large_errors_and_falls_with_small_ones():
    small, usual, large = (adaptation.likelihood_step(records(Source, 1)[0], 1.0, 0.0, z, 1.0) for z in (0, 1, -3))
    assert small < usual == 0 < large


def verdicts(readings, **fields):
    status = records(Status, 1)[0]
    status.largest = status.last = 1.0
    for name, value in fields.items():
        status[name] = value
    return [screening.screen(status, status.largest, 0.01, reading) for reading in readings]


def test_a_code_is_never_believed_but_readings_that_vary_are_in_the_end():
    assert set(verdicts([1e37] * 500)) == {screening.SENSOR_FAULT}
    for age, patience in [(0, 3), (20, 23), (1e6, 100)]:
        assert verdicts(1e9 + np.arange(200.0), age=age).index(screening.START_AGAIN) == patience
    assert verdicts([9e3]) == [screening.NORMAL]


def test_a_model_learnt_from_a_fault_is_dropped_when_the_fault_ends():
    assert verdicts([1.0], largest=1e3, surprise=-50) == [screening.START_AGAIN]
    assert verdicts([1.0], largest=1e3) == [screening.NORMAL]


def test_three_outliers_to_one_side_are_a_change():
    status = records(Status, 1)[0]
    found = [screening.classify(status, z, 3.5) for z in (9, 9, -9, 3, 9, 9, 9)]
    assert found == [screening.OUTLIER] * 3 + [screening.NORMAL] + [screening.OUTLIER] * 2 + [screening.PLANT_CHANGED]


def test_a_multiplier_is_bounded_and_comes_back():
    limit = records(Limit, 1)[0]
    limit.steepness, limit.stiffness = 1e-12, 10.0  # as when the sensor is stuck
    for _ in range(1000):
        limits.update_multiplier(limit, 1.0, 5, TUNING)
    assert limit.multiplier == 10
    for _ in range(10):
        limits.update_multiplier(limit, -1.0, 5, TUNING)
    assert limit.multiplier == 0


@pytest.mark.parametrize(("now", "share"), [(-2.0, 1.0), (-0.5, 0.5), (0.0, 0.25)])
def test_a_step_stops_at_a_limit(now, share):
    assert limits.share_within(PAIRS, np.array([now, 0, 1, 0, 0, 0, 0, 0, 0]), np.array([1.0, 0])) == share


def test_the_running_sum_tends_to_the_mean_even_after_a_huge_part():
    weights, regions = np.full((3, 3), 0.2) + 0.4 * np.eye(3), records(Region, 3)
    messages, sent, parts = np.zeros((3, 3, 6))
    parts[:, -1], errors = [1, 2, 6], []
    for t in range(100):
        for i, part in enumerate(parts * (1e37 if t == 5 else 1)):
            consensus.watch_rounding(messages[i], sent[i], part, regions[i], t % 30 == 0)
            consensus.replace_part(messages[i], sent[i], part)
        messages = weights @ messages
        errors.append(np.abs(messages[:, -1] - 3).max())
    assert errors[59] > 1 and errors[-1] < 1e-9 and not messages[:, ALARM].any()


def test_the_centre_goes_to_the_least_point_of_a_step_as_far_as_that_is_sure():
    assert review(-1, 4, 0.0, 0.0, 2.5) == Review(best_share=0.25, saving=0.125, confidence=1, hidden=0)
    assert share_to_follow(review(-1, 0, 0.4, 0.0, 2.5), 0) == 0.5
    assert share_to_follow(review(1, -4, 0.0, 0.0, 2.5), 0) == share_to_follow(review(-1, 0, 0.0, 0.0, 2.5), 9) == 0


@pytest.mark.parametrize(
    ("held_back", "last", "surprise", "radius"),
    [
        (False, Review(1, 1, 1, 0), 0, 0.05),
        (True, Review(1, 1, 1, 0), 0, 0.05 * np.exp(TUNING.least_growth + TUNING.growth)),
        (True, Review(0.5, 1, 1, 0), 0, 0.05 * np.exp(TUNING.least_growth)),
        (False, Review(0, 0, 0, 1), 0, 0.05 * np.exp(TUNING.blind_growth)),
        (True, Review(1, 1, 1, 1), 9, 0.02),
    ],
)
def test_the_radius_rule(held_back, last, surprise, radius):
    assert next_radius(0.05, held_back, last, surprise, 0.04, 1, TUNING) == pytest.approx(radius)


def test_the_radius_keeps_its_bounds():
    assert next_radius(0.19, True, Review(1, 1, 1, 1), 0, 0.19, 1, TUNING) == TUNING.most_radius
    assert next_radius(0.19, True, Review(1, 1, 1, 1), 9, 0.0, 1, TUNING) == TUNING.least_radius


@pytest.mark.parametrize("seed", range(4))
def test_the_step_is_the_least_point_of_the_hull(seed):
    random = np.random.default_rng(seed)
    atoms, gradient, curvatures = random.normal(size=(6, 3)), random.normal(size=3), random.uniform(0, 2, 3)
    axes, centre = np.linalg.qr(random.normal(size=(3, 3)))[0], atoms.mean(axis=0)

    def model(step):
        return gradient @ step + (curvatures + 0.1) @ (axes @ step) ** 2 / 2

    step, slope = hull.minimise(Hull(atoms, np.zeros(6)), centre, gradient, axes, curvatures, 0.1)
    mixtures = {"bounds": [(0, 1)] * 6, "constraints": {"type": "eq", "fun": lambda weights: weights.sum() - 1}}
    best = minimize(lambda weights: model(weights @ atoms - centre), np.full(6, 1 / 6), tol=1e-12, **mixtures)
    assert model(step) == pytest.approx(best.fun, abs=1e-7)
    assert_allclose(slope, gradient + axes.T @ ((curvatures + 0.1) * (axes @ step)))


def test_the_frame_has_a_coordinate_for_each_free_input():
    frame, atoms = hull.survey(dpfoa.Box([0, 5, 100], [1, 5, 300]))
    assert frame.inward.shape == (2, 3) and np.ptp(atoms, axis=0).tolist() == [1, 1]


def test_curvatures_and_draws_agree_with_numpy():
    root = np.random.default_rng(0).normal(size=(4, 4))
    hessian, axes, curvatures = root + root.T, np.eye(4), np.empty(4)
    for _ in range(3):  # as in three rounds
        steps.set_curvatures(hessian.copy(), True, axes, curvatures)
    assert_allclose(np.sort(curvatures), np.sort(np.abs(np.linalg.eigvalsh(hessian))), rtol=1e-5)
    assert_allclose(algebra.correlate(root @ root.T, root[0]), np.linalg.cholesky(root @ root.T) @ root[0])


def test_a_move_is_shortened_along_its_line_and_not_by_rounding_too_little():
    last = np.array([50.0, 50.0])
    for most in np.linspace(1e-4, 1e-2, 50):
        u = np.array([50.4, 49.8])
        assert not steps.approach(last, u, np.full(2, most))
        assert np.abs(u - last).max() <= most and u - last == pytest.approx([most, -most / 2])


@pytest.mark.parametrize(("gains", "returns"), [([9], False), ([9, 9], True), ([0] * 9, False), ([9, -9, 9], False)])
def test_one_good_visit_is_not_enough_to_go_back(gains, returns):
    trial, decisions = records(Trial, 1)[0], []
    for gain in gains:
        assert not fallback.should_return(trial, 5.0, 0.0, TUNING) and trial.stage == fallback.GOING
        trial.stage = fallback.MEASURED
        decisions.append(fallback.should_return(trial, 5.0, gain, TUNING))
    assert any(decisions) == returns
