import json

import pytest

from revax.cli import main

SIR = """
name: sir
compartments: [S, I, R]
infected: [I]
parameters: {beta: 0.5, gamma: 0.2, mu: 0}
flows:
  - {from: S, to: I, per_capita: beta * I / (S + I + R), infection: true}
  - {from: I, to: R, per_capita: gamma}
  - {from: [S, I, R], per_capita: mu}
initial: {S: 998, I: 2}
"""


@pytest.fixture
def revax(tmp_path, capsys):
    def run(command, *options, text=SIR):
        path = tmp_path / "model.yaml"
        path.write_text(text)
        return main([command, str(path), *options]), *capsys.readouterr()

    return run


def test_r0(revax):
    assert revax("r0")[1].startswith("R0 = 2.5\n")
    code, output, notes = revax("r0", "--json", "--set", "mu=0.05")
    assert (code, json.loads(output)["r0"]) == (0, pytest.approx(2.0))
    assert "would die out" in notes


def test_extinction(revax):
    assert "I  0.4000" in revax("extinction")[1]
    result = json.loads(revax("extinction", "--json", "--init", "I=3")[1])
    assert result["extinction"] == pytest.approx({"I": 0.4})
    assert result["extinction_from_initial"] == pytest.approx(0.4**3)


def test_export(revax):
    assert r"\frac{dR}{dt} &= \gamma I - \mu R" in revax("export", "--format", "latex")[1]
    assert 'name="beta" value="0.75"' in revax("export", "--format", "sbml", "--set", "beta=0.75")[1]


@pytest.mark.parametrize("command", ["r0", "extinction"])
def test_a_model_without_an_infection_flow_is_bad_input(revax, command):
    code, output, message = revax(command, text=SIR.replace(", infection: true", ""))
    assert (code, output, message.count("\n")) == (2, "", 1)
    assert "infection: true" in message
