import numpy as np
import pytest
from scipy import stats

from revax.errors import InputError
from revax.inference.scores import (
    flat_baseline,
    interval_coverage,
    quantiles_from_draws,
    weighted_interval_score,
)

LEVELS = [0.1, 0.25, 0.5, 0.75, 0.9]
FORECAST = np.array([[2.0], [6], [10], [12], [20]])


@pytest.mark.parametrize(
    ("observed", "expected"),
    [
        # Half the median's error, then each interval's alpha/2 × (width + 2/alpha × miss), over 2.5.
        (10, (0 + 0.1 * 18 + 0.25 * 6) / 2.5),
        (15, (2.5 + 0.1 * 18 + 0.25 * (6 + 4 * 3)) / 2.5),
        (0, (5 + 0.1 * (18 + 10 * 2) + 0.25 * (6 + 4 * 6)) / 2.5),
    ],
)
def test_the_score_matches_its_definition_by_intervals(observed, expected):
    assert weighted_interval_score([observed], FORECAST, LEVELS) == pytest.approx([expected])


def test_a_point_forecast_scores_its_absolute_error():
    quantiles = quantiles_from_draws([[5, 8]] * 3)
    assert weighted_interval_score([7, 1], quantiles) == pytest.approx([2, 7])


def test_many_levels_approach_the_ranked_probability_score_of_a_normal():
    levels = np.arange(1, 1000) / 1000
    exact = 2 * stats.norm.cdf(1) - 1 + 2 * stats.norm.pdf(1) - 1 / np.sqrt(np.pi)
    assert weighted_interval_score(1, stats.norm.ppf(levels), levels) == pytest.approx(exact, rel=0.005)


def test_coverage_includes_the_ends_and_skips_missing_values():
    covered = interval_coverage([6, 12, 13, np.nan], np.tile(FORECAST, 4), 0.5, LEVELS)
    np.testing.assert_array_equal(covered, [1, 1, 0, np.nan])


def test_the_baseline_spreads_the_last_value_by_past_changes():
    # One step: ±1, ±4, ±8. Two steps: ±5, ±4.
    quantiles = flat_baseline([5, 6, 10, 2], 2, [0, 0.2, 0.5, 0.8, 1])
    assert pytest.approx(np.array([[0, 0, 2, 6, 10], [0, 0, 2, 6.4, 7]])) == quantiles.T


def test_a_missing_last_value_makes_the_baseline_look_further_ahead():
    assert flat_baseline([5, 6, 10, 2, np.nan], 1) == pytest.approx(flat_baseline([5, 6, 10, 2], 2)[:, 1:])


def test_forecasts_that_cannot_be_scored_are_refused():
    with pytest.raises(InputError, match="median and pairs"):
        weighted_interval_score([1], FORECAST, [0.1, 0.2, 0.5, 0.6, 0.9])
    with pytest.raises(InputError, match="23 ascending levels"):
        weighted_interval_score([1], FORECAST)
    with pytest.raises(InputError, match="no central"):
        interval_coverage([1], FORECAST, 0.95, LEVELS)
    with pytest.raises(InputError, match="later origin"):
        flat_baseline([1, 2], 2)
