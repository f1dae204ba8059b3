import numpy as np
import pytest
from numpy.polynomial import Polynomial

from revax.analysis.bifurcation import branches, centre_manifold, threshold_value
from revax.analysis.equilibria import disease_free_equilibrium, endemic_equilibria
from revax.analysis.reproduction import r0
from revax.errors import ComputationError, InputError
from revax.model import load_model

X = Polynomial([0, 1])


def real_roots(polynomial, low=0.0, high=np.inf):
    return sorted(root.real for root in polynomial.roots() if root.imag == 0 and low < root.real < high)


def leaky_prevalences(beta, gamma=1.0, phi=0.5, theta=0.01, sigma=0.1):
    """V = phi (1 - I) / (phi + theta + sigma beta I), put into beta (S + sigma V) = gamma."""
    turnover = phi + theta + sigma * beta * X
    return real_roots(beta * (1 - X) * (turnover - (1 - sigma) * phi) - gamma * turnover, high=1)


@pytest.mark.parametrize("reproduction", [1 + 1e-7, 1.01, 4, 500])
def test_seir_has_the_textbook_endemic_state(seir, reproduction):
    model = seir.with_values({"beta": seir.values["beta"] * reproduction / r0(seir)})
    (endemic,) = endemic_equilibria(model)
    infectious = 4e-5 * (reproduction - 1) / model.values["beta"]
    expected = {"S": 5e6 / reproduction, "E": infectious * 0.5502, "I": infectious, "R": infectious * 2500}
    assert endemic.state == pytest.approx(expected | {"D": 7}, rel=1e-6)
    assert endemic.stable
    assert not disease_free_equilibrium(model).stable


@pytest.mark.parametrize("reproduction", [0, 0.5, 1 - 1e-7, 1])
def test_seir_has_none_up_to_the_threshold(seir, reproduction):
    model = seir.with_values({"beta": seir.values["beta"] * reproduction / r0(seir)})
    assert endemic_equilibria(model) == []
    assert disease_free_equilibrium(model).stable


def test_eigenvalues_leave_out_the_conserved_population(sir):
    (endemic,) = endemic_equilibria(sir.with_values({"b": 0.05, "mu": 0.05}))
    assert endemic.state == pytest.approx({"S": 500, "I": 100, "R": 400})
    assert np.poly(endemic.eigenvalues) == pytest.approx([1, 0.05 * 2, 0.05 * 0.25])


@pytest.mark.parametrize("values", [{}, {"mu": 0.01}, {"mu": 0.01, "omega": 0.1}])
def test_an_epidemic_that_burns_out_has_no_endemic_state(sir, values):
    assert endemic_equilibria(sir.with_values(values)) == []


def test_vector_host(vector_host):
    (endemic,) = endemic_equilibria(vector_host)
    assert endemic.state["I"] == pytest.approx(1000 * (18 - 1) / (18 + 0.3 * 0.5 / 0.1))


def test_each_strain_has_its_own_equilibrium(two_strains):
    weaker, stronger = endemic_equilibria(two_strains)
    assert weaker.state == pytest.approx({"S": 1 / 2, "I": 0, "J": 1 / 2})
    assert stronger.state == pytest.approx({"S": 1 / 3, "I": 2 / 3, "J": 0})
    assert (weaker.stable, stronger.stable) == (False, True)


def test_a_line_of_equilibria_is_not_listed(two_strains):
    assert endemic_equilibria(two_strains.with_values({"beta2": 0.6})) == []


def test_an_infected_compartment_that_only_fills_is_left_out(build):
    flows = [(None, "S", "1"), ("S", None, "S"), ("S", "I", "beta * S * I", True), ("I", "H", "I")]
    model = build("S I H", "I H", {"beta": 4}, flows, {"S": 1})
    (endemic,) = endemic_equilibria(model)
    assert endemic.state == pytest.approx({"S": 0.25, "I": 0.75, "H": 0})
    assert centre_manifold(model, "beta").a == pytest.approx(-2)


def test_imports_give_an_endemic_state_without_a_disease_free_one(build):
    flows = [("S", "I", "S * (I + 0.5)", True), ("I", "S", "I")]
    (endemic,) = endemic_equilibria(build("S I", "I", {}, flows, {"S": 1}))
    assert endemic.state["I"] == pytest.approx(0.5)


def test_equilibria_that_no_threshold_leads_to(build):
    model = build("S I", "I", {"c": 0.16}, [("S", "I", "S * I**2", True), ("I", "S", "c * I")], {"S": 1})
    assert [found.state["I"] for found in endemic_equilibria(model)] == pytest.approx([0.2, 0.8])
    endemic = branches(model, "c", 0.05, 0.5, points=20).query("branch == 1")
    np.testing.assert_allclose(endemic["I"] * (1 - endemic["I"]), endemic["value"])
    assert endemic["value"].max() == pytest.approx(0.25)


def test_saturating_treatment(build):
    flows = [
        (None, "S", "1"),
        ("S", "I", "beta * S * I", True),
        ("I", None, "0.1 * I + 2 * I / (1 + 5 * I)"),
        ("S", None, "0.01 * S"),
    ]
    model = build("S I", "I", {"beta": 0.01}, flows, {"S": 1})
    for beta in (0.002, 0.005, 0.01, 0.02, 0.03):
        expected = real_roots(beta * (1 + 5 * X) - (0.01 + beta * X) * (2.1 + 0.5 * X))
        found = endemic_equilibria(model.with_values({"beta": beta}))
        assert [equilibrium.state["I"] for equilibrium in found] == pytest.approx(expected)


@pytest.mark.parametrize("beta", [2.0, 4.0, 5.0, 6.5, 8.0, 8.4999, 8.5001, 20.0])
def test_leaky_vaccine_has_the_roots_of_its_quadratic(leaky_vaccine, beta):
    found = endemic_equilibria(leaky_vaccine.with_values({"beta": beta}))
    assert [equilibrium.state["I"] for equilibrium in found] == pytest.approx(leaky_prevalences(beta))
    assert [equilibrium.stable for equilibrium in found] == [[], [True], [False, True]][len(found)]


def test_tegegn_is_bistable_below_the_threshold_with_a_good_vaccine():
    model = load_model("tegegn")
    assert not centre_manifold(model, "beta").backward
    model = model.with_values({"rho": 0.95, "varphi": model.values["omega"], "nu1": 1, "kappa": 1})
    manifold = centre_manifold(model, "beta")
    assert manifold.backward
    found = endemic_equilibria(model.with_values({"beta": 0.999 * manifold.threshold}))
    assert [equilibrium.stable for equilibrium in found] == [False, True]
    for equilibrium in found:
        state = np.array(list(equilibrium.state.values()))
        parameters = model.with_values({"beta": 0.999 * manifold.threshold}).parameter_vector()
        assert model.system.numeric(model.system.rhs)(state, parameters) == pytest.approx(0, abs=1e-6)


def test_thresholds(leaky_vaccine, sir):
    assert threshold_value(leaky_vaccine, "beta") == pytest.approx(0.51 / 0.06, rel=1e-12)
    assert threshold_value(leaky_vaccine, "sigma") == pytest.approx(0.32, rel=1e-12)
    assert threshold_value(sir.with_values({"omega": 0.1}), "nu") == pytest.approx(0.15)
    with pytest.raises(ComputationError, match="stays above 1"):
        threshold_value(sir, "omega")
    with pytest.raises(InputError, match="did you mean 'beta'"):
        threshold_value(sir, "bet")


def test_a_threshold_beside_the_last_valid_value(build):
    flows = [("S", "I", "100 * (1 - efficacy) * S * I", True), ("I", "S", "I")]
    assert threshold_value(
        build("S I", "I", {"efficacy": 0.3}, flows, {"S": 1}), "efficacy"
    ) == pytest.approx(0.99)


def test_centre_manifold_of_sis(two_strains):
    manifold = centre_manifold(two_strains.with_values({"beta2": 0.1}), "beta1")
    assert (manifold.threshold, manifold.a, manifold.b) == pytest.approx((0.2, -0.4, 1))


@pytest.mark.parametrize(("sigma", "backward"), [(0.1, True), (0.9, False)])
def test_centre_manifold_gives_the_slope_of_the_branch(leaky_vaccine, sigma, backward):
    manifold = centre_manifold(leaky_vaccine.with_values({"sigma": sigma}), "beta")
    assert manifold.backward == backward
    offset = -1e-6 if backward else 1e-6
    prevalence = leaky_prevalences(manifold.threshold + offset, sigma=sigma)[0]
    assert -2 * manifold.b / manifold.a == pytest.approx(prevalence / offset, rel=1e-4)


def test_centre_manifold_needs_an_endemic_branch(sir):
    with pytest.raises(InputError, match="add births or waning"):
        centre_manifold(sir, "beta")


def test_branches_pass_the_fold(leaky_vaccine):
    table = branches(leaky_vaccine, "beta", points=40)
    free, endemic = (rows for _, rows in table.groupby("branch"))
    assert (free["stable"] == (free["r0"] < 1 + 1e-12)).all()
    assert endemic["r0"].iloc[[0, -1]].tolist() == pytest.approx([1, 2], rel=1e-5)
    for row in endemic.itertuples():
        assert min(abs(row.infected - root) for root in leaky_prevalences(row.value)) < 1e-5
    fold = endemic.loc[endemic["value"].idxmin()]
    assert leaky_prevalences(fold["value"] * (1 - 1e-6)) == []
    away = endemic[abs(endemic["infected"] - fold["infected"]) > 1e-3]
    assert (away["stable"] == (away["infected"] > fold["infected"])).all()
