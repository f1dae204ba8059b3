import numpy as np
import pandas as pd
import pytest
from scipy import stats

from revax.analysis.reproduction import r0
from revax.analysis.sensitivity import latin_hypercube, prcc, r0_sensitivity
from revax.errors import InputError
from revax.model import builtin_names, load_model


def elasticities(model):
    return r0_sensitivity(model).set_index("parameter")["elasticity"].to_dict()


def test_seir_includes_the_movement_of_the_disease_free_state(seir):
    latent, infectious, mu = 0.20004, 0.11004, 4e-5
    expected = {
        "beta": 1,
        "Lambda": 1,
        "sigma": mu / latent,
        "gamma": -0.1 / infectious,
        "delta": -0.01 / infectious,
        "mu": -1 - mu / latent - mu / infectious,
    }
    assert elasticities(seir) == pytest.approx(expected, rel=1e-10)


def test_vector_host(vector_host):
    assert elasticities(vector_host) == pytest.approx({"a": 1, "b": 0.5, "c": 0.5, "r": -0.5, "g": -0.5})


def test_shares_of_dead_ends_and_starting_counts_move_with_parameters(build):
    flows = [("S", "I", "S * I", True), ("I", None, "I"), ("W", "S", "a * W"), ("W", "V", "b * W")]
    model = build("S I W V", "I", {"a": 1, "b": 3, "size": 8}, flows, {"W": "size"})
    assert elasticities(model) == pytest.approx({"a": 0.75, "b": -0.75, "size": 1})


@pytest.mark.parametrize("name", builtin_names())
def test_built_in_models_against_differences(name):
    model = load_model(name)
    for parameter, elasticity in elasticities(model).items():
        lower = [model.with_values({parameter: model.values[parameter] * (1 - k * 1e-5)}) for k in range(3)]
        difference = np.dot([1.5, -2, 0.5], np.log([r0(nearby) for nearby in lower])) / 1e-5
        assert elasticity == pytest.approx(difference, abs=1e-6), parameter


def test_sensitivity_is_undefined_without_transmission(sir):
    assert r0_sensitivity(sir.with_values({"beta": 0}))["elasticity"].isna().all()


def test_latin_hypercube_has_one_draw_in_each_slice():
    ranges = {"a": (10, 60), "fixed": (2, 2)}
    samples = latin_hypercube(ranges, 50, seed=1)
    assert sorted(samples["a"].astype(int)) == list(range(10, 60))
    assert (samples["fixed"] == 2).all()
    assert samples.equals(latin_hypercube(ranges, 50, seed=1))
    assert not samples.equals(latin_hypercube(ranges, 50, seed=2))
    with pytest.raises(InputError, match="lowest first"):
        latin_hypercube({"a": (1, 0)}, 5, seed=1)


def test_prcc_matches_the_inverse_correlation_matrix_with_ties():
    generator = np.random.default_rng(3)
    samples = pd.DataFrame(generator.integers(0, 12, (80, 3)), columns=list("abc"))
    output = np.round(samples["a"] ** 2 - 8 * samples["b"] + generator.normal(0, 20, 80), -1)
    precision = np.linalg.inv(stats.spearmanr(samples, output).statistic)
    expected = -precision[:3, 3] / np.sqrt(np.diag(precision)[:3] * precision[3, 3])
    result = prcc(samples.assign(constant=1.0), output)
    assert result["prcc"][:3].tolist() == pytest.approx(expected)
    p_values = stats.beta.sf(expected**2, 0.5, (80 - 4) / 2)
    assert result["p_value"][:3].tolist() == pytest.approx(p_values, rel=1e-8, abs=0)
    assert result.iloc[3, 1:].isna().all()


def test_prcc_of_an_output_fixed_by_one_input():
    samples = latin_hypercube({"a": (0, 1), "b": (0, 1)}, 30, seed=0)
    result = prcc(samples, np.exp(-samples["a"]))
    assert result["prcc"].tolist() == pytest.approx([-1, np.nan], nan_ok=True)
    with pytest.raises(InputError, match="missing"):
        prcc(samples, np.full(30, np.nan))
    with pytest.raises(InputError, match="at least 4 samples"):
        prcc(samples[:3], np.arange(3))
