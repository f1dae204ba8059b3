"""Textbook models whose thresholds and equilibria are known in closed form."""

import pytest

from revax.model import model_from_dict


def declare(compartments, infected, parameters, flows, initial, **rest):
    """Flows are (source, target, total rate); a fourth item marks an infection."""
    declared = [
        {key: value for key, value in zip(("from", "to", "rate", "infection"), flow, strict=False) if value}
        for flow in flows
    ]
    declaration = {"name": "test", "compartments": compartments.split(), "infected": infected.split()}
    return model_from_dict(
        declaration | {"parameters": parameters, "flows": declared, "initial": initial} | rest
    )


def deaths(compartments, rate="mu"):
    return [(name, None, f"{rate} * {name}") for name in compartments.split()]


@pytest.fixture(scope="session")
def build():
    return declare


@pytest.fixture(scope="session")
def sir():
    """Standard incidence with births `b N + Lambda`, deaths and waning, all off by default."""
    parameters = {"beta": 0.5, "gamma": 0.2, "mu": 0, "b": 0, "Lambda": 0, "omega": 0, "nu": 0}
    flows = [
        ("S", "I", "beta * S * I / N", True),
        ("I", "R", "gamma * I"),
        ("R", "S", "omega * R"),
        ("S", "R", "nu * S"),
        (None, "S", "b * N + Lambda"),
        *deaths("S I R"),
    ]
    return declare("S I R", "I", parameters, flows, {"S": 990, "I": 10}, define={"N": "S + I + R"})


@pytest.fixture(scope="session")
def seir():
    """Mass action, with slow demography and a tally of the dead."""
    parameters = {"beta": 1e-7, "sigma": 0.2, "gamma": 0.1, "delta": 0.01, "mu": 4e-5, "Lambda": 200}
    flows = [
        (None, "S", "Lambda"),
        ("S", "E", "beta * S * I", True),
        ("E", "I", "sigma * E"),
        ("I", "R", "gamma * I"),
        ("I", "D", "delta * I"),
        *deaths("S E I R"),
    ]
    return declare("S E I R D", "E I", parameters, flows, {"S": 1000, "I": 1, "D": 7})


@pytest.fixture(scope="session")
def vector_host():
    """Ross and Macdonald's malaria model."""
    parameters = {"a": 0.3, "b": 0.4, "c": 0.5, "r": 0.05, "g": 0.1}
    flows = [
        ("S", "I", "a * b * S * Z / (S + I)", True),
        ("I", "S", "r * I"),
        ("X", "Z", "a * c * X * I / (S + I)", True),
        (None, "X", "g * (X + Z)"),
        *deaths("X Z", "g"),
    ]
    return declare("S I X Z", "I Z", parameters, flows, {"S": 1000, "X": 5000})


@pytest.fixture(scope="session")
def leaky_vaccine():
    """The SIS model with vaccination of Kribs-Zaleta and Velasco-Hernández (2000), in shares."""
    parameters = {"beta": 3.0, "gamma": 1.0, "phi": 0.5, "theta": 0.01, "sigma": 0.1}
    flows = [
        ("S", "I", "beta * S * I", True),
        ("V", "I", "sigma * beta * V * I", True),
        ("I", "S", "gamma * I"),
        ("S", "V", "phi * S"),
        ("V", "S", "theta * V"),
    ]
    return declare("S V I", "I", parameters, flows, {"S": 1})


@pytest.fixture(scope="session")
def two_strains():
    parameters = {"beta1": 0.6, "beta2": 0.4, "gamma": 0.2}
    flows = [
        ("S", "I", "beta1 * S * I", True),
        ("S", "J", "beta2 * S * J", True),
        ("I", "S", "gamma * I"),
        ("J", "S", "gamma * J"),
    ]
    return declare("S I J", "I J", parameters, flows, {"S": 1})
