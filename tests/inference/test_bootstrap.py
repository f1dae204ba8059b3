import json

import numpy as np
import pytest
from scipy import stats

from revax.inference.bootstrap import Bootstrap, bootstrap, effective_unknowns, percentile_interval, simulate
from revax.inference.multistart import fit
from revax.inference.problem import FitProblem, Observations, Unknown


def constant_rate(arrivals, values, likelihood):
    series = Observations("cases", "rate", np.arange(len(values)), values)
    return FitProblem(arrivals, series, [Unknown("base", 0, 1000)], likelihood)


@pytest.mark.parametrize(
    ("likelihood", "dispersion", "variance"),
    [("least_squares", 3.0, 9), ("poisson", None, 20), ("negative_binomial", 4.0, 20 + 400 / 4)],
)
def test_simulated_data_have_the_stated_moments(arrivals, likelihood, dispersion, variance):
    problem = constant_rate(arrivals, [np.nan] + [1] * 4000, likelihood)
    values = simulate(problem, {"base": 20}, dispersion, seed=1).observations.values
    assert np.isnan(values[0])
    assert values[1:].mean() == pytest.approx(20, abs=4 * np.sqrt(variance / 4000))
    assert values[1:].var() == pytest.approx(variance, rel=0.1)


def test_a_poisson_mean_has_its_exact_bootstrap_distribution(arrivals):
    problem = constant_rate(arrivals, [90, 110, 95, 105], "poisson")
    result = bootstrap(problem, fit(problem, 1, seed=1), 400, seed=1)
    expected = stats.poisson.ppf([0.1, 0.9], 400) / 4
    assert result.interval(problem, "base", 0.8) == pytest.approx(expected, abs=1.5)
    assert result.values(problem, lambda model: 2 * model.values["base"]) == pytest.approx(
        2 * result.frame()["base"].to_numpy()
    )
    total = Observations("cases", "cumulative", [10], [np.nan])
    assert percentile_interval(result.curves(problem, total)[:, 0], 0.8) == pytest.approx(
        10 * expected, abs=15
    )
    # A new count varies by its own noise and by that of the estimate.
    assert result.predictive_draws(problem, seed=1, draws=10).var() == pytest.approx(100 + 25, rel=0.08)
    assert (result.failures, result.unconverged) == (0, 0)


def test_replicates_have_their_own_streams_and_survive_json(wave, truth):
    problem = simulate(wave, truth, 10.0, seed=1)
    best = fit(problem, 6, seed=1)
    result = bootstrap(problem, best, 5, seed=2)
    assert bootstrap(problem, best, range(3, 5), seed=2).estimates == result.estimates[3:]
    assert Bootstrap.from_dict(json.loads(json.dumps(result.to_dict(), allow_nan=False))) == result
    assert result.apply(problem, lambda model: model.initial_vector()).sum(axis=1) == pytest.approx(1e6)
    assert bootstrap(problem, best, 3, seed=2, max_iterations=1).unconverged == 3


def test_an_interval_of_39_samples_runs_from_the_first_to_the_last():
    assert percentile_interval(np.arange(39)) == pytest.approx((0, 38))


def test_unknowns_that_act_only_as_a_product_absorb_the_noise_of_one(sir, weeks, wave, truth):
    product = FitProblem(sir, weeks, [Unknown("contacts", 1, 20), Unknown("risk", 0.03, 0.1)], "poisson")
    factors = {"contacts": 4, "risk": 0.05}
    assert effective_unknowns(simulate(product, factors, None, seed=1), factors) == pytest.approx(1, abs=0.02)
    assert effective_unknowns(simulate(wave, truth, 50.0, seed=1), truth) == pytest.approx(3, abs=0.05)
