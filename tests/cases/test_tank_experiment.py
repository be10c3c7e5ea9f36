import numpy as np
import pytest

from paper_figures.tank.section import section
from verify.experiments.tank import INPUT_WEIGHT, TARGET, measure

pytest.importorskip("control")


def test_a_short_hold_ends_at_the_predicted_wrong_point_and_a_long_one_at_the_optimum():
    data = measure(horizon=5000, seeds=4, nonlinear_rounds=4)
    gain = data["gain"]
    optimum = np.linalg.solve(INPUT_WEIGHT * np.eye(2) + gain.T @ gain, gain.T @ TARGET)
    np.testing.assert_allclose(data["optimum"], optimum, atol=1e-6)
    for final in data["final"].values():
        np.testing.assert_allclose(final, data["predicted"], atol=0.05)
        assert np.linalg.norm(final[0] - optimum) > 0.3 > 0.05 > np.linalg.norm(final[-1] - optimum)
    *runs, best = data["nonlinear"]["points"].values()
    assert best[-1] < min(run[-1] for run in runs)
    assert f"suggests is {data['suggested']} s" in section(data).paragraphs[1]
