"""Write simulated_cases.csv. It uses SciPy and not revax, so that a fit to it is an independent check."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

BETA, SIGMA, GAMMA, MU, BIRTHS = 0.32, 1 / 5, 1 / 7, 1 / (70 * 365), 40
START = [999_800, 100, 100, 0, 0]
REPORTING, SIZE, DAYS = 0.3, 30, 200


def change(_: float, state: np.ndarray) -> list[float]:
    """S, E, I, R, and the cases so far."""
    susceptible, exposed, infectious, recovered, _ = state
    infections = BETA * susceptible * infectious / state[:4].sum()
    return [
        BIRTHS - infections - MU * susceptible,
        infections - (SIGMA + MU) * exposed,
        SIGMA * exposed - (GAMMA + MU) * infectious,
        GAMMA * infectious - MU * recovered,
        SIGMA * exposed,
    ]


solution = solve_ivp(change, (0, DAYS), START, t_eval=np.arange(DAYS + 1), rtol=1e-10, atol=1e-8)
means = REPORTING * np.diff(solution.y[-1])
cases = np.random.default_rng(1).negative_binomial(SIZE, SIZE / (SIZE + means))
table = pd.DataFrame(
    {"date": pd.date_range("2021-03-01", periods=DAYS), "cases": cases, "source": "simulated"}
)
table.to_csv(Path(__file__).with_name("simulated_cases.csv"), index=False)
