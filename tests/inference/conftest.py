import numpy as np
import pytest

from revax.inference.problem import FitProblem, Observations, Unknown
from revax.model import model_from_dict


@pytest.fixture(scope="session")
def sir():
    """Only the product contacts × risk is identified."""
    return model_from_dict(
        {
            "name": "sir",
            "compartments": ["S", "I", "R"],
            "infected": ["I"],
            "parameters": {"contacts": 4, "risk": {"value": 0.05, "bounds": [0, 1]}, "gamma": 0.1},
            "define": {"incidence": "contacts * risk * S * I / (S + I + R)"},
            "flows": [
                {"from": "S", "to": "I", "rate": "incidence", "infection": True},
                {"from": "I", "to": "R", "per_capita": "gamma"},
            ],
            "observables": {"cases": {"incidence": "incidence"}, "active": {"prevalence": "I"}},
            "initial": {"S": 999_900, "I": 100},
        }
    )


@pytest.fixture(scope="session")
def arrivals():
    """Cases arrive at the rate base + growth × t, so that a fit is a regression with a closed form."""
    return model_from_dict(
        {
            "name": "arrivals",
            "compartments": ["I"],
            "infected": ["I"],
            "parameters": {"base": 20, "growth": 0},
            "flows": [{"to": "I", "rate": "base + growth * t", "infection": True}],
            "observables": {"cases": {"incidence": "base + growth * t"}},
            "initial": {"I": 0},
        }
    )


@pytest.fixture
def weeks():
    """25 weekly counts, to be replaced by simulated ones."""
    return Observations("cases", "interval", 7.0 * np.arange(1, 26), np.ones(25))


@pytest.fixture
def wave(sir, weeks):
    """A negative-binomial problem whose truth is the model's own values."""
    unknowns = [Unknown("risk", 0.01, 0.2), Unknown("gamma", 0.02, 0.5), Unknown("I", 1, 1e4, log=True)]
    return FitProblem(sir, weeks, unknowns, "negative_binomial", derived={"S": "1e6 - I"})


@pytest.fixture
def truth():
    return {"risk": 0.05, "gamma": 0.1, "I": 100.0}
