import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, special, stats

from revax.errors import InputError
from revax.inference.bootstrap import simulate
from revax.inference.multistart import fit
from revax.inference.problem import FitProblem, Observations, Unknown
from revax.inference.profile import Profile, profile

DAYS = np.arange(20.0)
THRESHOLD = stats.chi2.ppf(0.95, 1)


def poisson_rate(arrivals, counts, unknowns, **options):
    series = Observations("cases", "rate", np.arange(len(counts)), counts)
    problem = FitProblem(arrivals, series, unknowns, "poisson", **options)
    return problem, fit(problem, 3, seed=1)


@pytest.mark.parametrize("log", [False, True])
def test_a_poisson_mean_has_its_closed_form_profile(arrivals, log):
    problem, best = poisson_rate(arrivals, [3, 7, 4, 6], [Unknown("base", 0.01, 1000, log=log)])
    result = profile(problem, best, "base")

    def deviance(mean):
        return 2 * (4 * mean - 20 - special.xlogy(20, mean / 5))

    ends = [optimize.brentq(lambda mean: deviance(mean) - THRESHOLD, *side) for side in ((1, 5), (5, 20))]
    assert result.deviances == pytest.approx(deviance(np.array(result.values)), abs=1e-5)
    assert result.interval == pytest.approx(ends, rel=5e-3)
    assert result.classification == "identified"
    assert Profile.from_dict(json.loads(json.dumps(result.to_dict(), allow_nan=False))) == result


@pytest.mark.parametrize(
    ("quantity", "weights"),
    [
        ("growth", [0, 1]),
        ("base - 5 * growth", [1, -5]),
        (lambda model: model.values["base"] + 30 * model.values["growth"], [1, 30]),
    ],
)
def test_a_regression_has_its_closed_form_interval(arrivals, quantity, weights):
    values = 20 + 2 * DAYS + np.random.default_rng(1).normal(0, 3, DAYS.size)
    unknowns = [Unknown("base", 0, 100), Unknown("growth", 0, 10)]
    problem = FitProblem(arrivals, Observations("cases", "rate", DAYS, values), unknowns)
    design = np.column_stack([np.ones(DAYS.size), DAYS])
    coefficients, (squares,), *_ = np.linalg.lstsq(design, values)
    leverage = weights @ np.linalg.inv(design.T @ design) @ weights
    half_width = np.sqrt(leverage * squares * np.expm1(THRESHOLD / DAYS.size))
    result = profile(problem, fit(problem, 1, seed=1), quantity, (-200, 200))
    errors = np.array(result.interval) - weights @ coefficients
    assert errors == pytest.approx([-half_width, half_width], rel=0.01)


def test_factors_of_a_product_are_not_identified_but_the_product_is(sir, weeks):
    unknowns = [Unknown("contacts", 1, 20), Unknown("risk", 0.03, 0.1)]
    problem = FitProblem(sir, weeks, unknowns, "negative_binomial")
    problem = simulate(problem, {"contacts": 4, "risk": 0.05}, 20.0, seed=1)
    best = fit(problem, 6, seed=1)
    risk, contacts = profile(problem, best, "risk"), profile(problem, best, "contacts")
    assert (risk.classification, risk.lower_end, risk.upper_end) == ("not identified", "range", "range")
    # This curve does rise on both sides, but only where risk runs into its own bounds.
    assert contacts.interval == pytest.approx((0.2 / 0.1, 0.2 / 0.03), rel=0.05)
    assert (contacts.classification, contacts.lower_end) == ("not identified", "bounds")
    product = profile(problem, best, "contacts * risk", (0.03, 2))
    assert product.classification == "identified"
    assert product.interval == pytest.approx((0.2, 0.2), rel=0.05)


def test_no_cases_bound_a_rate_only_from_above(arrivals):
    problem, best = poisson_rate(arrivals, [0, 0, 0, 0], [Unknown("base", 0, 10)])
    result = profile(problem, best, "base")
    assert result.classification == "bounded above"
    assert result.interval == pytest.approx((0, THRESHOLD / 8), abs=0.01)
    assert profile(problem, best, "-base", (-10, 10)).classification == "bounded below"


def test_an_interval_cut_short_by_the_range_is_not_bounded_by_the_data(arrivals):
    problem, best = poisson_rate(arrivals, [3, 7, 4, 6], [Unknown("base", 0, 100)])
    result = profile(problem, best, "base", (1, 6))
    assert (result.classification, result.upper_end) == ("bounded below", "range")
    assert result.upper == pytest.approx(6, rel=1e-3)


def test_inflation_widens_the_interval_by_its_root(arrivals):
    problem, best = poisson_rate(arrivals, [1000] * 4, [Unknown("base", 0, 5000)])
    plain, inflated = (np.ptp(profile(problem, best, "base", inflation=by).interval) for by in (1, 4))
    assert inflated == pytest.approx(2 * plain, rel=0.01)


def test_a_better_valley_met_on_the_way_becomes_the_base(arrivals):
    derived = {"base": "5 + (x**2 - 1)**2 + 0.4 * (x - 1)**2"}
    problem, best = poisson_rate(arrivals, [4, 4, 4, 4], [Unknown("x", -2, 2)], derived=derived)
    local = replace(best, estimates={"x": -0.75}, loss=problem.loss({"x": -0.75}))
    result = profile(problem, local, "x")
    assert result.rebased
    assert result.estimate == pytest.approx(1, abs=0.01)
    assert result.loss == pytest.approx(best.loss, abs=1e-4)


@pytest.mark.parametrize(("quantity", "limits"), [("2 * base", None), ("base", (2, 1)), ("bass", (1, 2))])
def test_bad_requests_are_refused(arrivals, quantity, limits):
    problem, best = poisson_rate(arrivals, [3, 7], [Unknown("base", 0, 100)])
    with pytest.raises(InputError, match=r"bas[es]"):
        profile(problem, best, quantity, limits)


def test_a_rise_in_one_valley_does_not_stand_if_another_valley_is_lower(arrivals):
    # Level 5 fits the data at x = 1, and level 10 at x = -1; a ridge lies between.
    unknowns = [Unknown("level", 1, 20, start=5), Unknown("x", -1, 1, start=1)]
    derived = {"base": "level * (0.75 + 0.25 * x)", "growth": "500 * (1 - x**2)"}
    series = Observations("cases", "rate", np.arange(4), [5, 5, 5, 5])
    problem = FitProblem(arrivals, series, unknowns, "poisson", derived)
    best = fit(problem, 1, seed=1)
    local, checked = (profile(problem, best, "level", restarts=count) for count in (0, 4))
    assert checked.upper == pytest.approx(2 * local.upper, rel=0.01)
