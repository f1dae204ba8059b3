"""A few small models, shared so that each one's kernels compile once."""

import pytest

from revax.model import model_from_dict


@pytest.fixture(scope="session")
def sir():
    return model_from_dict(
        {
            "name": "sir",
            "compartments": ["S", "I", "R"],
            "infected": ["I"],
            "parameters": {"beta": 0.5, "gamma": 0.25, "omega": 0, "mu": 0},
            "flows": [
                {"from": "S", "to": "I", "per_capita": "beta * I / (S + I + R)", "infection": True},
                {"from": "I", "to": "R", "per_capita": "gamma"},
                {"from": "R", "to": "S", "per_capita": "omega"},
                {"from": ["S", "I", "R"], "per_capita": "mu"},
            ],
            "observables": {"recoveries": {"incidence": "gamma * I"}, "ever": {"prevalence": "I + R"}},
            "initial": {"S": 990, "I": 10},
        }
    )


@pytest.fixture(scope="session")
def colony():
    """One compartment that, by its values, immigrates, breeds, dies, explodes or is drained."""
    return model_from_dict(
        {
            "name": "colony",
            "compartments": ["X"],
            "infected": ["X"],
            "parameters": {
                "arrivals": {"value": 0, "bounds": [-100, 100]},
                **dict.fromkeys(["birth", "pairing", "death", "drain"], 0),
            },
            "flows": [
                {"to": "X", "rate": "arrivals"},
                {"to": "X", "rate": "birth * X + pairing * X**2", "infection": True},
                {"from": "X", "rate": "death * X + drain"},
            ],
            "observables": {"deaths": {"incidence": "death * X"}},
            "initial": {"X": 1},
        }
    )


@pytest.fixture(scope="session")
def forced():
    """Every allowed function, time, and names that generated code or Python also uses."""
    return model_from_dict(
        {
            "name": "forced",
            "compartments": ["state", "out"],
            "infected": ["out"],
            "parameters": {"lambda": 0.3, "v0": 2, "constants": 0.7},
            "flows": [
                {"to": "state", "rate": "v0 + sin(t) * cos(lambda * t) + exp(-lambda) * tanh(out)"},
                {"from": "state", "to": "out", "rate": "lambda * state**constants", "infection": True},
                {"from": "out", "rate": "min(out, sqrt(1 + state)) / (1 + log(1 + out))**2"},
                {"from": "state", "per_capita": "max(0.1, abs(constants - 1) / (1 + t))"},
            ],
            "initial": {"state": 5, "out": 1},
        }
    )
