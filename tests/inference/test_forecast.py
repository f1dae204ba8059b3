import numpy as np
import pytest
from scipy.stats import poisson

from revax.errors import InputError
from revax.inference.forecast import bootstrap_forecast, flat_forecast, rolling_forecasts, score_summary
from revax.inference.problem import FitProblem, Observations, Unknown
from revax.inference.scores import LEVELS


def weekly(values):
    return Observations("cases", "interval", 7.0 * np.arange(1, len(values) + 1), values)


def always(value):
    """A point forecast, whose score is its absolute error."""
    return lambda past, future: np.full((len(LEVELS), future.times.size), float(value))


def test_a_forecaster_sees_only_the_past():
    seen = []

    def spy(past, future):
        seen.append((past.values.tolist(), future.times.tolist(), np.isnan(future.values).all()))
        return always(0)(past, future)

    rolling_forecasts(weekly([1, 2, 3, 4, 5]), spy, first_origin=2, horizons=2)
    assert seen == [([1, 2], [21, 28], True), ([1, 2, 3], [28, 35], True)]


def test_scores_are_summed_up_by_horizon_without_missing_counts():
    series = weekly([0, 10, 20, 30, np.nan])
    forecasts, baseline = (rolling_forecasts(series, always(value), 1, 2) for value in (20, 0))
    summary = score_summary(forecasts, baseline).set_index("horizon")
    assert summary["forecasts"].to_dict() == {"1": 3, "2": 2, "all": 5}
    assert summary["wis"].tolist() == pytest.approx([20 / 3, 5, 6])
    assert summary["relative_wis"].tolist() == pytest.approx([20 / 60, 10 / 50, 30 / 110])
    assert summary["beats_baseline"].tolist() == pytest.approx([2 / 3, 1, 4 / 5])
    assert summary["coverage_95"].tolist() == pytest.approx([1 / 3, 1 / 2, 2 / 5])


def test_the_flat_forecast_repeats_the_last_count():
    forecasts = rolling_forecasts(weekly([5, 9, 14, 30, 2, 8]), flat_forecast, 3, 2)
    assert forecasts["median"].tolist() == pytest.approx([14, 14, 30, 30])


def test_a_bootstrap_forecast_adds_the_estimate_s_error_to_the_noise(arrivals):
    """After one Poisson count, the error of the mean is as large as the noise of the next count."""
    series = weekly([700, np.nan])
    problem = FitProblem(arrivals, series.select(slice(1)), [Unknown("base", 1, 1000)], "poisson")
    quantiles = bootstrap_forecast(problem, series.select(slice(1, 2)), 1, 200, seed=1)[:, 0]
    width = quantiles[LEVELS.index(0.9)] - quantiles[LEVELS.index(0.1)]
    assert quantiles[LEVELS.index(0.5)] == pytest.approx(700, abs=8)
    assert width == pytest.approx(np.sqrt(2) * np.ptp(poisson.ppf([0.1, 0.9], 700)), 0.12)


def test_a_short_series_is_refused():
    with pytest.raises(InputError, match="3 observations cannot give 2 to fit and 2 to forecast"):
        rolling_forecasts(weekly([1, 2, 3]), flat_forecast, 2, 2)
