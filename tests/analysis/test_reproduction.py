import numpy as np
import pytest

from revax.analysis.reproduction import disease_free_state, effective_reproduction, next_generation, r0
from revax.errors import InputError
from revax.model import load_model
from revax.solve import solve

RECOVERY = ("I", None, "0.2 * I")


def test_sir_without_births_rests_at_its_uninfected_start(sir):
    assert r0(sir) == pytest.approx(2.5, rel=1e-14)
    assert disease_free_state(sir.with_values(initial={"R": 330})) == pytest.approx(
        {"S": 990, "I": 0, "R": 330}
    )
    assert r0(sir.with_values(initial={"R": 330})) == pytest.approx(2.5 * 0.75)


def test_seir_with_slow_demography(seir):
    assert disease_free_state(seir) == pytest.approx({"S": 5e6, "E": 0, "I": 0, "R": 0, "D": 7}, rel=1e-12)
    assert r0(seir) == pytest.approx(0.5 * 0.2 / (0.20004 * 0.11004), rel=1e-12)
    generation = next_generation(seir)
    np.testing.assert_allclose(generation.F, [[0, 0.5], [0, 0]])
    np.testing.assert_allclose(generation.V, [[0.20004, 0], [-0.2, 0.11004]])


def test_vector_host(vector_host):
    expected = np.sqrt(5 * 0.3**2 * 0.4 * 0.5 / (0.05 * 0.1))
    assert r0(vector_host) == pytest.approx(expected)
    assert next_generation(vector_host).contributions == pytest.approx({"I": expected / 2, "Z": expected / 2})


def test_births_that_balance_deaths_keep_the_population(sir):
    model = sir.with_values({"b": 1e-5, "mu": 1e-5, "nu": 3e-5})
    assert disease_free_state(model) == pytest.approx({"S": 247.5, "I": 0, "R": 742.5})
    assert r0(model) == pytest.approx(0.25 * 0.5 / 0.20001)


def test_a_population_that_would_die_out_is_held_at_its_size(sir):
    model = sir.with_values({"mu": 1e-4, "nu": 0.01, "omega": 0.03})
    assert disease_free_state(model) == pytest.approx({"S": 742.5, "I": 0, "R": 247.5})
    assert r0(model) == pytest.approx(0.75 * 0.5 / 0.2001)


@pytest.mark.parametrize(("dead", "doses", "susceptible"), [("D", 0, 1.0), (None, 50, 2 / 3)])
def test_so_is_one_that_counts_its_dead_or_is_nonlinear(build, dead, doses, susceptible):
    flows = [
        ("S", "I", "S * I / N", True),
        ("I", "R", "0.2 * I"),
        ("S", "R", "doses * S / N"),
        ("R", "S", "0.1 * R"),
    ]
    flows += [(name, dead, f"0.05 * {name}") for name in "SIR"]
    model = build("S I R D", "I", {"doses": doses}, flows, {"S": 1000}, define={"N": "S + I + R"})
    assert r0(model) == pytest.approx(4 * susceptible)


@pytest.mark.parametrize("births", [{"Lambda": 5}, {"b": 2e-5, "mu": 1e-5}, {"b": 0.5}])
def test_unbounded_growth_is_refused(sir, births):
    with pytest.raises(InputError, match="S grows without bound"):
        r0(sir.with_values(births))


@pytest.mark.parametrize("growth", [1e-5, 2.0])
def test_logistic_births_reach_the_carrying_capacity(build, growth):
    flows = [(None, "S", "r * S * (1 - S / K)"), ("S", "I", "1e-6 * S * I", True), RECOVERY]
    model = build("S I", "I", {"r": growth, "K": 1e6}, flows, {"S": 10})
    assert r0(model) == pytest.approx(5.0, rel=1e-9)


def test_a_tally_gets_its_final_count_unless_it_grows_for_ever(build):
    flows = [
        ("S", "I", "1e-3 * S * I", True),
        RECOVERY,
        ("W", "S", "0.1 * W"),
        ("W", "V", "0.3 * W"),
        (None, "T", "S"),
    ]
    model = build("S I W V T", "I", {}, flows, {"S": 100, "W": 400})
    assert disease_free_state(model) == pytest.approx({"S": 200, "I": 0, "W": 0, "V": 300, "T": 0}, abs=1e-9)


@pytest.mark.parametrize(
    "incidence",
    ["I / (1 + 3 * I)", "1 - exp(-I)", "min(I, 5)", "max(I, 0)", "abs(I)", "I**p", "I * (1 + sin(t))"],
)
def test_nonlinear_incidence_is_linearised(build, incidence):
    model = build("S I", "I", {"p": 1}, [("S", "I", f"1e-3 * S * ({incidence})", True), RECOVERY], {"S": 600})
    assert r0(model) == pytest.approx(3.0)


@pytest.mark.parametrize(
    ("infected", "flows", "initial", "message"),
    [
        ("", [("S", "I", "S * I")], {"S": 1}, "no infected compartments"),
        ("I", [("S", "I", "S * I"), RECOVERY], {"S": 1}, "infection: true"),
        ("I", [("S", "I", "S * I", True), ("S", None, "1 + S"), RECOVERY], {"S": 1}, "below zero"),
        ("I", [("S", "I", "S * I", True)], {"S": 1}, "I never empties"),
        ("I", [("S", "I", "S * (I + 1)", True), RECOVERY], {"S": 1}, "imports"),
        ("I", [("S", "I", "S * I", True), (None, "I", "2"), RECOVERY], {"S": 1}, "imports"),
        ("I", [("S", "I", "I / (S + I)", True), RECOVERY], {"I": 1}, "not empty"),
        (
            "I",
            [("S", "I", "(1 - S) * I", True), (None, "S", "2"), ("S", None, "S"), RECOVERY],
            {},
            "negative rate",
        ),
    ],
)
def test_a_model_without_an_r0_says_why(build, infected, flows, initial, message):
    with pytest.raises(InputError, match=message):
        r0(build("S I", infected, {}, flows, initial))


def test_contributions_are_the_routes_of_transmission():
    model = load_model("kinyili")
    values, parts = model.values, next_generation(model).contributions
    symptomatic = values["xi"] * values["rho"] / (values["phi"] + values["mu"])
    asymptomatic = (1 - values["rho"]) / (values["psi"] + values["mu"])
    share = symptomatic / (symptomatic + asymptomatic)
    assert parts == pytest.approx({"E": 0, "I_s": share * r0(model), "I_A": (1 - share) * r0(model)})


def test_tied_strains_share_r0(two_strains):
    assert next_generation(two_strains).contributions == pytest.approx({"I": 3, "J": 0})
    assert next_generation(two_strains.with_values({"beta2": 0.6})).contributions == pytest.approx(
        {"I": 1.5, "J": 1.5}
    )


def test_effective_number_is_r0_times_the_susceptible_share_and_follows_schedules(sir):
    model = sir.with_schedule("beta", [0, 20], [0.6, 0.1])
    times = np.arange(41.0)
    trajectory = solve(model, times)
    expected = np.where(times < 20, 3.0, 0.5) * trajectory["S"] / 1000
    np.testing.assert_allclose(effective_reproduction(trajectory), expected, rtol=1e-9)
    assert r0(model) == pytest.approx(3.0)


def test_saturating_incidence_is_shared_among_the_cases(build):
    model = build("S I", "I", {}, [("S", "I", "S * (1 - exp(-I / 100))", True), RECOVERY], {"S": 1})
    assert next_generation(model, {"S": 60, "I": 50}).radius == pytest.approx(60 * (1 - np.exp(-0.5)) / 10)
    with pytest.raises(InputError, match="did you mean 'S'"):
        next_generation(model, {"s": 60})
