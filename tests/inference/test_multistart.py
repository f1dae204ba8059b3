import json

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

from revax.errors import ComputationError
from revax.inference.bootstrap import simulate
from revax.inference.multistart import Fit, fit, run_starts, summarise
from revax.inference.problem import FitProblem, Observations, Unknown

DAYS = np.arange(10.0)


def line(arrivals, unknowns, **options):
    """Rates of exactly 20 + 2t."""
    return FitProblem(arrivals, Observations("cases", "rate", DAYS, 20 + 2 * DAYS), unknowns, **options)


@pytest.mark.parametrize(
    ("likelihood", "dispersion"), [("least_squares", 50.0), ("poisson", None), ("negative_binomial", 2000.0)]
)
@pytest.mark.parametrize("measure", ["rate", "interval", "cumulative", "prevalence"])
def test_known_values_are_recovered(wave, truth, likelihood, dispersion, measure):
    times = wave.observations.times
    series = Observations("active" if measure == "prevalence" else "cases", measure, times, times)
    problem = FitProblem(wave.model, series, wave.unknowns, likelihood, wave.derived, reporting=0.5)
    problem = simulate(problem, truth, dispersion, seed=3)
    result = fit(problem, 8, seed=1)
    assert result.estimates == pytest.approx(truth, rel=0.1)
    assert result.loss <= problem.loss(truth)
    assert result.loss == pytest.approx(problem.loss(result.estimates))
    assert result.on_bound == {}


def test_the_negative_binomial_optimum_is_that_of_a_direct_search(wave, truth):
    problem = simulate(wave, truth, 8.0, seed=2)
    result = fit(problem, 8, seed=1)
    direct = optimize.minimize(
        lambda logs: problem.loss(dict(zip(truth, np.exp(logs), strict=True))),
        np.log(list(truth.values())),
        method="Nelder-Mead",
    )
    assert result.loss == pytest.approx(direct.fun, abs=1e-3)
    assert 4 < result.dispersion < 20


def test_rows_do_not_depend_on_how_starts_are_split(wave, truth):
    problem = simulate(wave, truth, 8.0, seed=2)
    whole = run_starts(problem, 6, seed=5)
    late, early = run_starts(problem, range(2, 6), seed=5), run_starts(problem, 2, seed=5)
    pd.testing.assert_frame_equal(pd.concat([early, late], ignore_index=True), whole, check_exact=True)
    assert summarise(problem, pd.concat([late, early])) == summarise(problem, whole)
    assert not run_starts(problem, 6, seed=6).equals(whole)


def test_only_start_0_takes_the_given_starts(arrivals):
    problem = line(arrivals, [Unknown("base", 1, 100, start=7, log=True), Unknown("growth", 0, "base", 3)])
    rows = run_starts(problem, 2, seed=1, max_iterations=0)
    assert rows.loc[0, ["base", "growth"]].tolist() == pytest.approx([7, 3])
    assert rows.loc[1, "base"] != pytest.approx(7)
    assert not rows["converged"].any()


def test_a_start_on_a_bound_moves(arrivals):
    problem = line(arrivals, [Unknown("base", 0, 100, start=0), Unknown("growth", 0, 10, start=10)])
    assert fit(problem, 1, seed=1).estimates == pytest.approx({"base": 20, "growth": 2})


def test_an_estimate_on_a_dependent_bound_is_reported(arrivals):
    result = fit(line(arrivals, [Unknown("growth", 0, "base / 20"), Unknown("base", 0, 100)]), 5, seed=1)
    shape = 1 + DAYS / 20
    base = shape @ (20 + 2 * DAYS) / (shape @ shape)
    assert result.estimates == pytest.approx({"growth": base / 20, "base": base}, rel=1e-5)
    assert result.on_bound == {"growth": "upper"}
    assert (result.starts, result.starts_at_best) == (5, 5)


def test_starts_in_another_valley_are_not_counted_at_the_best(arrivals):
    # The valley at x = 1 reaches the true growth of 2; the one near x = -1 does not.
    derived = {"growth": "2 + (x**2 - 1)**2 + 0.1 * (x - 1)**2"}
    problem = line(arrivals, [Unknown("x", -2, 2)], derived=derived)
    rows = run_starts(problem, 12, seed=1)
    assert 0 < summarise(problem, rows).starts_at_best == (rows["x"] > 0).sum() < 12


def test_infeasible_points_are_stepped_around(arrivals):
    problem = line(arrivals, [Unknown("loss", 0, 100)], derived={"base": "21 - loss", "growth": 2})
    result = fit(problem, 4, seed=1)
    assert result.estimates == pytest.approx({"loss": 1})
    assert result.failed_starts == 0


def test_a_problem_with_no_feasible_point_fails_plainly(arrivals):
    problem = line(arrivals, [Unknown("growth", 1, 2)], derived={"base": "-growth"})
    assert np.isinf(run_starts(problem, 2, seed=1)["loss"]).all()
    with pytest.raises(ComputationError, match="all 2 starts"):
        fit(problem, 2, seed=1)


def test_failed_solves_are_counted_and_survived(sir, weeks):
    # Without any people the force of infection is 0/0.
    derived = {"S": "1e6 * max(x, 0)", "I": "100 * max(x, 0)"}
    problem = simulate(FitProblem(sir, weeks, [Unknown("x", -2, 2)], derived=derived), {"x": 1}, 1.0, seed=1)
    result = fit(problem, 8, seed=1)
    assert 0 < result.failed_starts < 8
    assert result.estimates["x"] == pytest.approx(1, rel=1e-3)


def test_a_fit_survives_json_and_progress_goes_to_stderr(arrivals, capsys):
    result = fit(line(arrivals, [Unknown("base", 0, 10)]), 2, seed=1, progress=True)
    assert Fit.from_dict(json.loads(json.dumps(result.to_dict(), allow_nan=False))) == result
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "2/2 starts" in printed.err
