"""Whether to believe a fit: its quality, its plausibility, and what comes back from simulated data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from revax.inference.bootstrap import simulate
from revax.inference.multistart import Fit, fit
from revax.inference.problem import FitProblem, Quantity
from revax.inference.quality import r_squared
from revax.solve import Trajectory
from revax.study.population import NOTABLE_DRIFT, living
from revax.study.series import Series, lengths

LEAST_R2 = 0.8
LARGEST_MISS = 0.25
LEAST_WEEKS = 4
DEATHS_FACTOR = 3.0
EXPERIMENTS = 10
EXPERIMENT_STARTS = 3


@dataclass(frozen=True)
class Quality:
    """R², and the absolute misses as a share of all that was reported; by `unit`, a week or a count."""

    r2: float
    miss: float
    unit: str

    @property
    def poor(self) -> bool:
        return not (self.r2 >= LEAST_R2 and self.miss <= LARGEST_MISS)

    @property
    def verdict(self) -> str:
        opening = "The fit is poor, so do not rely on its estimates" if self.poor else "The fit is adequate"
        r2 = "undefined" if np.isnan(self.r2) else f"{self.r2:.3f}"
        return (
            f"{opening}: {self.unit} by {self.unit}, R² is {r2} and the misses sum to {self.miss:.0%} of the "
            f"reported total. An adequate fit has R² of at least {LEAST_R2} and misses of at most "
            f"{LARGEST_MISS:.0%}."
        )


def judge_fit(curve: pd.DataFrame) -> Quality:
    """Judge `observed` against `fitted` by week, so that weekday patterns do not count against a model."""
    totals = curve[["observed", "fitted"]].assign(days=lengths(curve))
    weeks = totals.groupby((curve["end"] - curve["start"].iloc[0]).dt.days // 7).sum()
    totals, unit = (weeks, "week") if len(weeks) >= LEAST_WEEKS else (totals, "count")
    observed, fitted, days = totals["observed"], totals["fitted"], totals["days"]
    miss = float((observed - fitted).abs().sum() / observed.sum())
    return Quality(r_squared(observed / days, fitted / days), miss, unit)


def plausibility(trajectory: Trajectory, series: Series) -> pd.DataFrame:
    """What the fitted model implies beyond the fitted counts. `trajectory` has a row a day."""
    before, after = living(trajectory)[[0, -1]]
    rows = [
        (
            "population at the end",
            after,
            before,
            abs(after - before) <= NOTABLE_DRIFT * before,
            f"within {NOTABLE_DRIFT:.0%} of the population at the start",
        )
    ]
    deaths = trajectory.model.system.observables.get("deaths")
    comparable = deaths is not None and deaths.kind == "incidence" and series.quantity != "deaths"
    if comparable and series.deaths is not None and not series.deaths.empty:
        reported = series.observations("deaths", series.deaths)
        cumulative = trajectory.cumulative("deaths")[reported.solver_times.astype(int)]
        implied, total = reported.read(cumulative[None]).sum(), reported.values.sum()
        near = 1 / DEATHS_FACTOR <= max(implied, 1) / max(total, 1) <= DEATHS_FACTOR
        rows.append(
            ("deaths", implied, total, near, f"within a factor of {DEATHS_FACTOR:g} of those reported")
        )
    return pd.DataFrame(rows, columns=["quantity", "implied", "reference", "plausible", "rule"])


def recovery(problem: FitProblem, best: Fit, quantities: Mapping[str, Quantity], seed: int) -> pd.DataFrame:
    """Simulate data from the fit, and fit each set from fresh starts that do not know the answer."""
    found = []
    for index in range(EXPERIMENTS):
        experiment = simulate(problem, best.estimates, best.dispersion, seed, index)
        estimates = fit(experiment, EXPERIMENT_STARTS, seed).estimates
        found.append([problem.evaluate(quantity, estimates) for quantity in quantities.values()])
    return pd.DataFrame(
        {
            "data": "simulated",
            "name": list(quantities),
            "truth": [problem.evaluate(quantity, best.estimates) for quantity in quantities.values()],
            "median": np.median(found, axis=0),
            "lowest": np.min(found, axis=0),
            "highest": np.max(found, axis=0),
            "experiments": EXPERIMENTS,
        }
    )
