"""Running a study: the fit, its uncertainty, and what follows from the fitted model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from revax.analysis.branching import branching_process
from revax.analysis.reproduction import effective_reproduction, r0
from revax.analysis.sensitivity import r0_sensitivity
from revax.errors import ComputationError, InputError
from revax.inference.bootstrap import Bootstrap, bootstrap, percentile_interval
from revax.inference.multistart import Fit, fit
from revax.inference.problem import FitProblem, Quantity
from revax.inference.profile import Profile, profile
from revax.inference.quality import autocorrelation
from revax.model import Model
from revax.solve import solve
from revax.study import checks
from revax.study.design import Design, design_study
from revax.study.population import oddities
from revax.study.request import Request
from revax.study.series import DAY, Series
from revax.study.structure import seed_shares, uninfected_start

STARTS = 12
REPLICATES = 100
# R0 is profiled within this factor of its estimate.
R0_REACH = 10.0
R0 = "R0"


@dataclass(frozen=True, eq=False, repr=False)
class Study:
    """A finished study. `model` holds the estimates, and its day 0 is the first fitted day.

    `notes` are the guesses and defaults taken, and `warnings` the reasons for doubt.
    """

    model: Model
    title: str
    quantity: str
    r0: float
    poor: bool
    verdict: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    estimates: pd.DataFrame
    curve: pd.DataFrame
    reproduction: pd.DataFrame
    profiles: pd.DataFrame
    sensitivity: pd.DataFrame
    extinction: pd.DataFrame
    plausibility: pd.DataFrame
    recovery: pd.DataFrame

    def __repr__(self) -> str:
        return f"<Study of {self.title}. {self.verdict}>"


TABLES = tuple(field.name for field in fields(Study) if field.type == "pd.DataFrame")


def run_study(request: Request) -> Study:
    notes: list[str] = []
    seed = request.settings.seed
    design = design_study(request, notes)
    problem, best = _best_fit(design, seed, notes)
    model, series = problem.model_at(best.estimates), design.series
    warnings = oddities(model, series.days[-1])
    threshold = _threshold(model, warnings)
    quantities: dict[str, Quantity] = {name: name for name in best.estimates}
    if np.isfinite(threshold):
        quantities[R0 if R0 not in quantities else f"{R0} (derived)"] = r0
    replicates = bootstrap(problem, best, REPLICATES, seed)
    curve = _curve(problem, best, replicates, series, seed)
    correlation = autocorrelation(curve["residual"])
    inflation = correlation.inflation if correlation.warning else 1.0
    profiles = _profiles(problem, best, quantities, inflation)
    estimates = _estimates(design, problem, best, replicates, quantities, profiles)
    plausibility = checks.plausibility(solve(model, series.days), series)
    quality = checks.judge_fit(curve)
    if correlation.warning:
        warnings.append(
            f"{correlation.warning} The profile intervals allow for this; the bootstrap's do not."
        )
    warnings += _doubts(best, replicates, profiles, plausibility)
    return Study(
        model=model,
        title=f"{model.name}, fitted to {series.quantity}"
        + (f" in {series.country}" if series.country else ""),
        quantity=series.quantity,
        r0=threshold,
        poor=quality.poor,
        verdict=quality.verdict,
        notes=tuple(notes),
        warnings=tuple(warnings),
        estimates=estimates,
        curve=curve,
        reproduction=_reproduction(problem, best, replicates, series),
        profiles=_profile_table(profiles),
        sensitivity=_sensitivity(model, threshold),
        extinction=_extinction(model, threshold),
        plausibility=plausibility,
        recovery=checks.recovery(problem, best, quantities, seed),
    )


def _best_fit(design: Design, seed: int, notes: list[str]) -> tuple[FitProblem, Fit]:
    """The seed's spread depends on the estimates, so a first fit settles it for the second."""
    shares = seed_shares(design.opening_model())
    problem = design.problem(shares)
    if design.roles.seed and len(shares) > 1:
        shares = seed_shares(problem.model_at(fit(problem, STARTS, seed).estimates))
        problem = design.problem(shares)
        spread = ", ".join(f"{name} {share:.1%}" for name, share in shares.items())
        notes.append(f"{design.roles.seed} is spread as in a growing epidemic: {spread}.")
    best = fit(problem, STARTS, seed)
    notes.append(
        f"{best.starts_at_best} of {best.starts} starts reached the best optimum, where the negative "
        f"binomial's size is {best.dispersion:.3g}. The random seed is {seed} (--seed overrides)."
    )
    return problem, best


def _threshold(model: Model, warnings: list[str]) -> float:
    """A model with imported cases, say, can be fitted but has no R0."""
    try:
        return r0(model)
    except (InputError, ComputationError) as error:
        warnings.append(f"R0, its sensitivity and the extinction probabilities are left out: {error}.")
        return np.nan


def _profiles(
    problem: FitProblem, best: Fit, quantities: Mapping[str, Quantity], inflation: float
) -> dict[str, Profile]:
    profiles = {}
    for name, quantity in quantities.items():
        if isinstance(quantity, str):
            profiles[name] = profile(problem, best, quantity, inflation=inflation)
        elif (value := problem.evaluate(quantity, best.estimates)) > 0:
            limits = (value / R0_REACH, value * R0_REACH)
            profiles[name] = profile(
                problem, best, quantity, limits, name=name, log=True, inflation=inflation
            )
    return profiles


def _estimates(
    design: Design,
    problem: FitProblem,
    best: Fit,
    replicates: Bootstrap,
    quantities: Mapping[str, Quantity],
    profiles: Mapping[str, Profile],
) -> pd.DataFrame:
    rows = []
    for name, quantity in quantities.items():
        lower, upper = replicates.interval(problem, quantity)
        walked = profiles.get(name)
        rows.append(
            {
                "name": name,
                "estimate": problem.evaluate(quantity, best.estimates),
                "lower": lower,
                "upper": upper,
                "profile_lower": walked.lower if walked else np.nan,
                "profile_upper": walked.upper if walked else np.nan,
                "identifiability": walked.classification if walked else "",
                "on_bound": best.on_bound.get(name, ""),
                "meaning": design.meaning(name) if name in best.estimates else "basic reproduction number",
            }
        )
    return pd.DataFrame(rows)


def _curve(problem: FitProblem, best: Fit, replicates: Bootstrap, series: Series, seed: int) -> pd.DataFrame:
    lower, upper = percentile_interval(replicates.predictive_draws(problem, seed, draws=20))
    return series.counts.rename(columns={"count": "observed"}).assign(
        fitted=problem.predict(best.estimates),
        lower=lower,
        upper=upper,
        residual=problem.pearson_residuals(best.estimates),
    )


def _reproduction(problem: FitProblem, best: Fit, replicates: Bootstrap, series: Series) -> pd.DataFrame:
    days = series.days[:-1]

    def effective(model: Model) -> np.ndarray:
        return effective_reproduction(solve(model, days))

    lower, upper = percentile_interval(replicates.apply(problem, effective))
    estimate = effective(problem.model_at(best.estimates))
    dates = series.first + pd.Index(days) * DAY
    return pd.DataFrame({"date": dates, "effective": estimate, "lower": lower, "upper": upper})


def _profile_table(profiles: Mapping[str, Profile]) -> pd.DataFrame:
    frames = [item.frame().assign(name=name, threshold=item.threshold) for name, item in profiles.items()]
    return pd.concat(frames, ignore_index=True)[["name", "value", "deviance", "threshold"]]


def _sensitivity(model: Model, threshold: float) -> pd.DataFrame:
    if np.isnan(threshold):
        return pd.DataFrame(columns=["parameter", "value", "derivative", "elasticity"])
    return r0_sensitivity(model)


def _extinction(model: Model, threshold: float) -> pd.DataFrame:
    if np.isnan(threshold):
        return pd.DataFrame(columns=["first_case", "disease_free", "day_0"])
    states = {"disease_free": None, "day_0": uninfected_start(model)}
    chances = {name: branching_process(model, state).extinction for name, state in states.items()}
    return pd.DataFrame(chances).rename_axis("first_case").reset_index()


def _doubts(
    best: Fit, replicates: Bootstrap, profiles: Mapping[str, Profile], plausibility: pd.DataFrame
) -> list[str]:
    doubts = [f"{name} lies on the {side} end of its range." for name, side in best.on_bound.items()]
    if loose := [name for name, item in profiles.items() if item.classification != "identified"]:
        doubts.append(f"The data do not bound {', '.join(loose)} on both sides.")
    if not best.converged or best.starts_at_best == 1 or any(item.rebased for item in profiles.values()):
        doubts.append(
            "The search did not settle on one optimum, and a better one may exist; free fewer values."
        )
    if replicates.failures:
        doubts.append(f"{replicates.failures} of {REPLICATES} bootstrap replicates could not be refitted.")
    return doubts + [
        f"Implausible {row.quantity}: the model implies {row.implied:,.0f}, not {row.rule} ({row.reference:,.0f})."
        for row in plausibility.itertuples()
        if not row.plausible
    ]
