import numpy as np
import pytest
from scipy import signal

from revax.inference.bootstrap import simulate
from revax.inference.quality import autocorrelation, lag1_autocorrelation, r_squared, rmse


def test_r_squared_and_rmse_match_worked_values():
    observed, predicted = [1, 2, np.nan, 6], [2, 2, 99, 4]
    assert r_squared(observed, predicted) == pytest.approx(1 - 5 / 14)
    assert rmse(observed, predicted) == pytest.approx(np.sqrt(5 / 3))
    assert np.isnan(r_squared([3, 3], [3, 4]))


def test_autocorrelation_matches_worked_values_and_does_not_bridge_gaps():
    assert lag1_autocorrelation([1, 2, 3, 4]) == pytest.approx(1.25 / 5)
    assert lag1_autocorrelation([1, 2, np.nan, 3, 4]) == pytest.approx(1.5 / 5)
    assert lag1_autocorrelation([2, 2, 2]) == 0


def test_autoregressive_residuals_get_their_inflation_and_a_warning():
    noise = np.random.default_rng(1).normal(size=20_000)
    result = autocorrelation(signal.lfilter([1], [1, -0.6], noise))
    assert result.inflation == pytest.approx(1.6 / 0.4, rel=0.05)
    assert "about 2.0" in result.warning
    assert autocorrelation(noise).warning is None


def test_a_few_residuals_are_not_enough_for_a_warning():
    assert not autocorrelation([1, 2, 3, 4]).intervals_too_narrow


def test_pearson_residuals_show_a_wrong_curve(wave, truth):
    problem = simulate(wave, truth, 50.0, seed=1)
    right, wrong = (problem.pearson_residuals(truth | {"I": seed}) for seed in (100, 400))
    assert np.mean(right**2) == pytest.approx(1, abs=0.2)
    assert not autocorrelation(right).intervals_too_narrow
    assert autocorrelation(wrong).intervals_too_narrow
