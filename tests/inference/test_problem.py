import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from revax.errors import InputError
from revax.inference.bootstrap import simulate
from revax.inference.problem import FitProblem, Observations, Unknown
from revax.model import model_from_dict

LINE = [Unknown("base", 0, 100), Unknown("growth", 0, 10)]
AT = {"base": 20.0, "growth": 2.0}


@pytest.mark.parametrize(
    ("measure", "starts", "expected"),
    [
        ("rate", None, [28, 32, 40]),
        ("cumulative", None, [96, 156, 300]),
        ("interval", None, [52, 60, 144]),
        ("interval", [0, 5, 5], [96, 31, 175]),
    ],
)
def test_measures_match_the_integral_of_a_line(arrivals, measure, starts, expected):
    series = Observations("cases", measure, [4, 6, 10], [1, np.nan, 1], starts, offset=7)
    problem = FitProblem(arrivals, series, LINE, reporting="growth / 4")
    assert problem.predict(AT) == pytest.approx(7 + 0.5 * np.array(expected))


def test_missing_values_are_left_out_of_the_loss(arrivals):
    series = Observations("cases", "rate", [4, 6, 10], [25, np.nan, 44])
    assert FitProblem(arrivals, series, LINE).loss(AT) == pytest.approx(3**2 + 4**2)


def test_selected_rows_keep_their_intervals(weeks):
    assert weeks.select(np.array([0, 5])).starts.tolist() == [0, 35]


def test_poisson_loss_is_scipys(wave, truth):
    series = simulate(wave, truth, 5.0, seed=1).observations
    series = series.with_values(np.append(series.values[:-1], 0))
    problem = FitProblem(wave.model, series, wave.unknowns, "poisson")
    expected = -stats.poisson.logpmf(series.values, problem.predict(truth)).sum()
    assert problem.loss(truth) == pytest.approx(expected, rel=1e-10)


def test_negative_binomial_loss_and_size_are_scipys(wave, truth):
    series = simulate(wave, truth, 5.0, seed=1).observations
    problem = wave.with_observations(series.with_values(np.append(series.values[:-1], 0)))
    mean = problem.predict(truth)

    def loss(size):
        return -stats.nbinom.logpmf(problem.observations.values, size, size / (size + mean)).sum()

    best = optimize.minimize_scalar(loss, bounds=(0.1, 100), method="bounded")
    assert problem.loss(truth) == pytest.approx(best.fun, rel=1e-9)
    assert problem.dispersion(truth) == pytest.approx(best.x, rel=1e-4)


def test_counts_with_no_extra_noise_have_the_poisson_loss(arrivals):
    series = Observations("cases", "rate", [4, 6, 10], [28, 33, 40])
    poisson, binomial = (
        FitProblem(arrivals, series, LINE, name).loss(AT) for name in ("poisson", "negative_binomial")
    )
    assert binomial == pytest.approx(poisson, abs=1e-4)


def test_derived_values_follow_each_other_in_any_order(sir, weeks):
    derived = {"S": "1000 - I - R", "R": "I / gamma", "I": "0.5 * seed"}
    problem = FitProblem(sir, weeks, [Unknown("seed", 1, 500)], derived=derived)
    assert problem.model_at({"seed": 20}).initial == pytest.approx({"S": 890, "I": 10, "R": 100})
    assert problem.loss({"seed": 400}) == math.inf
    with pytest.raises(InputError, match="make S -1200"):
        problem.predict({"seed": 400})


def test_a_starting_count_written_in_the_model_follows_its_parameter(sir, weeks):
    model = model_from_dict({**sir.declaration, "initial": {"S": 1e6, "I": "10 / gamma"}})
    unknowns = [Unknown("gamma", 0.01, 1)]
    written = FitProblem(model, weeks, unknowns)
    derived = FitProblem(sir, weeks, unknowns, derived={"S": 1e6, "I": "10 / gamma"})
    assert written.model_at({"gamma": 0.05}).initial["I"] == pytest.approx(200)
    assert written.predict({"gamma": 0.05}) == pytest.approx(derived.predict({"gamma": 0.05}))


@settings(derandomize=True, deadline=None, max_examples=40)
@given(shares=st.lists(st.floats(0, 1), min_size=3, max_size=3))
def test_every_point_of_the_cube_is_within_the_dependent_bounds(sir, shares):
    unknowns = [
        Unknown("risk", 0.001, "gamma", log=True),
        Unknown("contacts", "10 * risk", 20),
        Unknown("gamma", 0.01, 1),
    ]
    space = FitProblem(sir, Observations("cases", "rate", [1], [1]), unknowns).space
    estimates = space.estimates_at(np.array(shares))
    assert 0.001 <= estimates["risk"] <= estimates["gamma"] <= 1
    assert 10 * estimates["risk"] <= estimates["contacts"] <= 20
    assert space.shares_of(estimates) == pytest.approx(shares, abs=1e-12)


@pytest.mark.parametrize(
    ("unknowns", "options", "message"),
    [
        ([("risk", 1, 0)], {}, "lower one first"),
        ([("risk", 0, 1, 2)], {}, "exclude its start"),
        ([("risk", 0, "gamma", 0.5)], {}, "exclude its start"),
        ([("risk", 0.5, "gamma")], {}, "lower one first"),
        ([("risk", 0, 1, None, True)], {}, "log scale"),
        ([("risk", 0, math.inf)], {}, "finite"),
        ([("risk", -1, 1)], {}, "allows risk from 0 to 1"),
        ([("risk", 0, 2)], {}, "allows risk from 0 to 1"),
        ([("risk", 0, "gamma"), ("gamma", "risk", 1)], {}, "circle"),
        ([("risk", 0, 1)], {"derived": {"S": "I", "I": "S"}}, "circle"),
        ([("risk", 0, 1)], {"derived": {"risk": "gamma"}}, "twice"),
        ([("risk", 0, 1)], {"derived": {"S": "10 * t"}}, "derived S"),
        ([("gama", 0, 1)], {}, "did you mean.*gamma"),
        ([("risk", 0, "gama")], {}, "upper bound of risk"),
        ([], {}, "nothing to fit"),
        ([("risk", 0, 1)], {"likelihood": "normal"}, "least_squares"),
        ([("risk", 0, 1)], {"reporting": 0}, "above 0"),
    ],
)
def test_bad_problems_are_refused(sir, weeks, unknowns, options, message):
    with pytest.raises(InputError, match=message):
        FitProblem(sir, weeks, [Unknown(*fields) for fields in unknowns], **options)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (("case", "rate", [1], [1]), "did you mean.*cases"),
        (("cases", "weekly", [1], [1]), "unknown measure"),
        (("active", "cumulative", [1], [1]), "is a prevalence"),
        (("cases", "prevalence", [1], [1]), "is an incidence"),
        (("cases", "rate", [2, 1], [1, 1]), "ascending"),
        (("cases", "rate", [1, 2], [1]), "one value for each"),
        (("cases", "interval", [0, 7], [1, 1]), "on or after day 0"),
        (("cases", "rate", [1], [np.nan]), "missing"),
        (("cases", "rate", [1], [-3]), "negative value -3"),
    ],
)
def test_bad_observations_are_refused(sir, fields, message):
    with pytest.raises(InputError, match=message):
        FitProblem(sir, Observations(*fields), [Unknown("risk", 0, 1)], "poisson")
