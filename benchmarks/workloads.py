"""The models that the benchmarks run."""

import numpy as np

from revax.model import Model, load_model

NAMIBIA_DAYS = np.arange(246.0)
OUTBREAK_DAYS = np.arange(301.0)


def namibia() -> Model:
    """Montcho et al.'s model with the values of their Tables A3 to A5 for Namibia."""
    parameters = {
        **{"Lambda": 264.94, "mu": 4.2e-5, "nu": 0.00056, "psi_u": 0.30, "psi_v": 0.25},
        **{"b_uu": 0.69943, "b_uv": 0.49986, "b_vu": 0.49949, "b_vv": 0.09929},
        **{"theta_Pu": 0.99999, "theta_Au": 0.25624, "theta_Su": 0.00012, "theta_Cu": 0.01583},
        **{"theta_Pv": 0.68982, "theta_Av": 0.27906, "theta_Sv": 0.19411, "theta_Cv": 0.64782},
        **{"q_p1": 0.00499, "q_a1": 0.00498, "q_s1": 0.00868},
        **{"q_p2": 0.00067, "q_a2": 0.00395, "q_s2": 0.00294},
        **{"delta_s1": 0.00029, "delta_s2": 0.00019, "delta_c1": 0.00040, "delta_c2": 0.00019},
    }
    initial = {"S_u": 1.66e6, "E_u": 1500.0, "I_pu": 700.15, "I_Au": 706.06, "I_Su": 700.0, "R_u": 144.62}
    return load_model("montcho").with_values(parameters, initial)


def small_outbreak() -> Model:
    """Ndovie et al.'s model from the start of their Figure 5."""
    return load_model("ndovie").with_values(initial={"S_n": 735, "S_v": 506, "I_n": 2, "I_v": 2})
