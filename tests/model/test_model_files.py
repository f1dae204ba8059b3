import numpy as np
import pytest

from revax.errors import InputError
from revax.model import builtin_names, load_model

SEIR = """\
name: seir
compartments: [S, E, I, R]
infected: [E, I]
parameters: {beta: 0.5, sigma: 1/5, gamma: 1/7, mu: 1/(70*365), Lambda: 40}
define:
  N: S + E + I + R
  force: beta * I / N
flows:
  - {to: S, rate: Lambda}
  - {from: S, to: E, per_capita: force, infection: true}
  - {from: E, to: I, per_capita: sigma}
  - {from: I, to: R, rate: gamma * I}
  - {from: [S, E, I, R], per_capita: mu}
observables:
  cases: {incidence: sigma * E}
  active: {prevalence: E + I}
initial: {S: 999990, I: 10}
"""


@pytest.fixture
def load(tmp_path):
    def load_text(text, encoding="utf-8"):
        (tmp_path / "model.yaml").write_bytes(text.encode(encoding))
        return load_model(tmp_path / "model.yaml")

    return load_text


def test_the_right_hand_side_is_the_textbook_one(load):
    model = load(SEIR)
    s, e, i, r, mu = 900.0, 40.0, 50.0, 10.0, 1 / 25550
    infection = 0.5 * s * i / 1000
    expected = [
        40 - infection - mu * s,
        infection - (0.2 + mu) * e,
        0.2 * e - (1 / 7 + mu) * i,
        i / 7 - mu * r,
    ]
    found = model.system.numeric(model.system.rhs)([s, e, i, r], model.parameter_vector())
    np.testing.assert_allclose(found, expected)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize(
    ("old", "new"), [("\n", "\r\n"), ("  ", "\xa0\xa0"), ("\n", " \t\n"), ("true", "yes")]
)
def test_other_ways_of_saving_give_the_same_model(load, encoding, old, new):
    saved, plain = load(SEIR.replace(old, new), encoding), load(SEIR)
    for part in ("compartments", "infected", "parameter_names", "flows", "observables"):
        assert getattr(saved.system, part) == getattr(plain.system, part), part
    assert (saved.values, saved.initial) == (plain.values, plain.initial)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("infected:", "infectd:", r"model.yaml:3: infectd: unknown key 'infectd'; did you mean 'infected'"),
        ("per_capita: sigma", "percapita: sigma", r":11: flows\[3\].percapita: .* did you mean 'per_capita'"),
        ("from: E, to: I", "from: E, to: X", r":11: flows\[3\]: there is no compartment 'X'"),
        ("beta * I", "betta * I", r":7: define.force: .*did you mean 'beta'"),
        ("beta: 0.5", "beta: -0.5", r":4: parameters.beta: beta is negative"),
        ("beta: 0.5", "beta: {value: 3, bounds: [0, 2]}", r"beta = 3 is outside its bounds"),
        ("beta: 0.5", "beta: {value: 1, bounds: [2, 0]}", r"lower below the upper"),
        ("beta: 0.5", "beta: {valeu: 1}", r"did you mean 'value'"),
        ("beta: 0.5", "beta: 0,5", r":4: .*decimal point"),
        ("beta: 0.5", "beta: 9**9**9", r"too large"),
        ("beta: 0.5", "beta: 0.5, beta: 1", r"given twice"),
        ("beta: 0.5", "beta: 0.5, S: 1", r"'S' is already in 'compartments'"),
        ("gamma * I", "-gamma * I", r":12: flows\[4\]: the rate .* is negative"),
        ("gamma * I", "min(gamma, I)", r"put quotes around"),
        ("N: S + E + I + R", "N: force", r"defined in a circle"),
        ("I: 10", "I: -10", r":17: initial.I: I starts at -10"),
        ("I: 10", "J: 10", r"no compartment 'J'"),
        ("infected: [E, I]", "infected: [I]", r"listed in 'infected'"),
        ("[S, E, I, R]\n", "[S, E, I, R, <b>]\n", r"cannot be a name"),
        ("  N:", "\tN:", r":6: not valid YAML"),
        ("name: seir", "name: " + "[" * 5000 + "]" * 5000, r"nested more than"),
        ("name: seir", "name: &loop [*loop]", r"nested more than"),
    ],
    ids=lambda text: text[:30],
)
def test_a_mistake_gets_one_line_with_its_place(load, old, new, message):
    with pytest.raises(InputError, match=message) as caught:
        load(SEIR.replace(old, new, 1))
    assert "\n" not in str(caught.value)


def test_definitions_that_double_at_each_step_are_refused(load):
    chain = "".join(f"  a{step + 1}: a{step} * (1 + a{step})\n" for step in range(60))
    with pytest.raises(InputError, match="terms"):
        load(SEIR.replace("define:\n", f"define:\n  a0: beta\n{chain}"))


def test_values_written_in_other_parameters_follow_them(load):
    text = SEIR.replace("Lambda: 40", "Lambda: mu * N0, N0: 1e6").replace("S: 999990", "S: N0 - 10")
    model = load(text).with_values({"N0": 2000, "mu": 0.01})
    assert model.initial["S"] == 1990
    assert (
        model.system.numeric(model.system.flows[0].rate)(model.initial_vector(), model.parameter_vector())
        == 20
    )


def test_a_parameter_may_change_on_given_days(load):
    model = load(SEIR.replace("beta: 0.5", "beta: {value: 0.5, changes: {60: 0.4, 30: 0.1}}"))
    assert [model.values_at(day)["beta"] for day in (0, 29.9, 30, 100)] == [0.5, 0.5, 0.1, 0.4]


@pytest.mark.parametrize("name", builtin_names())
def test_every_flow_of_a_built_in_model_stops_when_its_source_is_empty(name):
    model = load_model(name)
    for flow in model.system.flows:
        if flow.source:
            state = [float(compartment != flow.source) for compartment in model.compartments]
            assert model.system.numeric(flow.rate)(state, model.parameter_vector()) == 0
