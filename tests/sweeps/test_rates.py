import numpy as np
import pytest

from dpfoa.errors import InputError
from dpfoa.sweeps.rates import fit_exponent, judge_rate

HORIZONS = np.array([1e3, 1e4, 1e5, 1e6])


def power_law(exponent, seeds=6, noise=0.01, seed=0):
    return HORIZONS[:, None] ** exponent * (1 + noise * np.random.default_rng(seed).normal(size=(4, seeds)))


def independent(random, seeds):
    return 1 + 0.1 * random.normal(size=(4, seeds))


def shared_across_horizons(random, seeds):
    return (
        1 + np.array([[0.2], [0.15], [0.1], [0.05]]) * random.normal(size=seeds) + 0.02 * random.normal(size=(4, seeds))
    )


def skewed(random, seeds):
    spread = np.array([[0.3], [0.2], [0.1], [0.05]])
    return np.exp(spread * random.normal(size=(4, seeds)) - spread**2 / 2)


def equal_agents(random, seeds):
    """The worst of ten equals is biased upwards, most at short horizons, which tilts the fit."""
    return 1 + np.array([0.1, 0.05, 0.02, 0.01])[:, None, None] * random.normal(size=(4, seeds, 10))


def unequal_agents(random, seeds):
    return np.linspace(0.8, 1, 10) * independent(random, seeds)[..., None] + 0.02 * random.normal(size=(4, seeds, 10))


@pytest.mark.parametrize("exponent", [-0.5, 0, 0.5, 0.9, 1])
def test_known_exponents_are_recovered(exponent):
    fit = fit_exponent(HORIZONS, 3 * power_law(exponent, noise=0))
    assert [fit.exponent, *fit.interval, *fit.local_slopes] == pytest.approx([exponent] * 6, abs=1e-12)
    assert fit.notes == ()


@pytest.mark.parametrize("seeds", [2, 4, 20])
@pytest.mark.parametrize("noise", [independent, shared_across_horizons, skewed, equal_agents, unequal_agents])
def test_interval_covers_about_95_percent(noise, seeds):
    random = np.random.default_rng(seeds)
    fits = [fit_exponent(HORIZONS, (noise(random, seeds).T * HORIZONS**0.8).T, seed=trial) for trial in range(300)]
    coverage = np.mean([fit.interval[0] <= 0.8 <= fit.interval[1] for fit in fits])
    assert 0.91 <= coverage <= (1 if noise is equal_agents else 0.985)


def test_a_seed_is_resampled_whole():
    fit = fit_exponent(HORIZONS, np.outer(HORIZONS**0.7, [1, 2, 3, 4]))
    assert fit.interval == pytest.approx((0.7, 0.7))


def test_mean_over_seeds_comes_before_the_worst_agent():
    assert fit_exponent([10], [[[4, 0], [0, 2]]]).means == (2,)


def test_local_slopes_show_a_pre_asymptotic_fit():
    fit = fit_exponent(HORIZONS, power_law(1, noise=0) + 100 * power_law(0.5, noise=0))
    assert fit.local_slopes[0] < fit.exponent < fit.local_slopes[2] < 1


def test_one_seed_has_no_interval_and_one_horizon_no_exponent():
    alone = fit_exponent(HORIZONS, power_law(0.9, seeds=1, noise=0))
    assert (alone.exponent, alone.interval) == (pytest.approx(0.9), None)
    assert "two seeds" in alone.notes[0]
    short = fit_exponent([100], [[1, 2]])
    assert (short.exponent, short.interval, short.local_slopes) == (None, None, ())
    assert "two horizons" in short.notes[0]


def test_negative_regret_is_left_out_and_said():
    regrets = power_law(0.9, noise=0)
    regrets[0] = -1
    fit = fit_exponent(HORIZONS, regrets)
    assert fit.exponent == pytest.approx(0.9)
    assert fit.local_slopes[0] is None
    assert "zero or negative at T = 1,000:" in fit.notes[0]


def test_a_mean_that_may_be_zero_has_no_interval():
    fit = fit_exponent([10, 100], [[-1, -1, 3], [5, 5, 5]])
    assert fit.exponent > 0
    assert fit.interval is None
    assert "resamples" in fit.notes[0]


@pytest.mark.parametrize(
    ("regrets", "variations", "conclusion"),
    [
        (power_law(0.9), 0 * power_law(0), "within the bound"),
        (power_law(0.95), 100 * power_law(0.15), "within the bound"),
        (-power_law(0.5), power_law(0), "within the bound"),
        (power_law(1), 4 * power_law(0), "exceeds it"),
        (power_law(1), power_law(1), "bound vacuous"),
        (power_law(0.92, noise=0.1), power_law(0), "inconclusive"),
        (power_law(1) + 300 * power_law(0.4), power_law(0), "inconclusive"),
        (power_law(1, seeds=1), power_law(0, seeds=1), "inconclusive"),
        (power_law(0, noise=30), power_law(0), "inconclusive"),
    ],
)
def test_conclusion(regrets, variations, conclusion):
    assert judge_rate(HORIZONS, regrets, variations).conclusion == conclusion


def test_ratio_and_variation_are_fitted():
    rate = judge_rate(HORIZONS, power_law(1, noise=0), 4 * power_law(0, noise=0))
    assert rate.ratio.means == pytest.approx(HORIZONS**0.1 / 3)
    assert rate.variation.exponent == pytest.approx(0)


def test_a_narrow_range_of_horizons_decides_nothing():
    assert judge_rate([10, 20, 40, 80], power_law(1), power_law(0)).conclusion == "inconclusive"


@pytest.mark.parametrize(
    ("horizons", "regrets", "cause"),
    [
        ([10, 10], [[1], [2]], "increasing"),
        ([0, 10], [[1], [2]], "positive"),
        ([], [], "at least one"),
        ([10, 100], [1, 2, 3], "shape"),
        ([10, 100], [[1], [np.nan]], "finite"),
    ],
)
def test_bad_input_is_named(horizons, regrets, cause):
    with pytest.raises(InputError, match=cause):
        fit_exponent(horizons, regrets)


def test_variations_must_match_the_regrets():
    with pytest.raises(InputError, match="same seeds"):
        judge_rate(HORIZONS, power_law(1), power_law(0, seeds=3))
