import numpy as np
import pytest

from revax.analysis.scenarios import Scenarios, grid
from revax.model import model_from_dict

SIR = {
    "name": "sir",
    "compartments": ["S", "I", "R"],
    "infected": ["I"],
    "parameters": {"beta": 0.5, "gamma": 0.25},
    "flows": [
        {"from": "S", "to": "I", "per_capita": "beta * I / (S + I + R)", "infection": True},
        {"from": "I", "to": "R", "per_capita": "gamma"},
    ],
    "initial": {"S": 9900, "I": 100},
}


@pytest.fixture(scope="module")
def runs():
    return Scenarios(model_from_dict(SIR), np.linspace(0, 100, 10001), ["I"])


def exact_peak(reproduction):
    threshold = 10000 / reproduction
    return 10000 - threshold * (1 + np.log(9900 / threshold))


def test_peaks_are_those_of_the_closed_form(runs):
    table = runs.peak_table(grid({"gamma": [0.25], "beta": [0.5, 1.0]}))
    np.testing.assert_allclose(table["peak_I"], [exact_peak(2), exact_peak(4)], rtol=1e-5)
    fall = runs.peak_fall({"beta": 1.0}, {"beta": 0.5})["I"]
    assert fall == pytest.approx(1 - exact_peak(2) / exact_peak(4), rel=1e-4)


@pytest.mark.parametrize(
    ("betas", "falls"),
    [([1, 0.5, 0.4], True), ([1, 0.4, 0.5], False), ([1, 1], False), ([1, 0.2, 0.1], True)],
)
def test_peaks_must_fall_at_each_step_until_only_the_starting_count_is_left(runs, betas, falls):
    assert runs.peaks_fall_along(grid({"beta": betas})) is falls


def test_infection_clears_when_exponential_decay_says(runs):
    assert runs.day_cleared({"beta": 0}) == pytest.approx(np.log(100) / 0.25, abs=0.01)
    assert runs.day_cleared({"beta": 0, "gamma": 0.001}) == np.inf
