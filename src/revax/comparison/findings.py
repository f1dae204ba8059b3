"""The results in plain words, computed from the tables so that they hold for any country and window."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from revax.comparison.counterfactuals import STEPS
from revax.comparison.fitting import Dosing
from revax.comparison.rollout import EARLIER, FASTER, REAL
from revax.comparison.tables import BASELINE, SPREAD, Results

# In percentage points of the population.
DOSE_TOLERANCE = 0.01
# Fits within this many log-likelihood units of each other are customarily taken as equally supported.
SAME_SUPPORT = 2.0
POOR_R2 = 0.5
NO_DOSES = "No dose was reported by the end of the window, so the real rollout averts nothing in any model."


def table(results: Results) -> pd.DataFrame:
    setting = "The models were fitted to the same cases in {country}, {first} to {last}."
    rows = [(f"{setting.format_map(results.paper.budget)} {agreement(results)}", "averted")]
    if _has_doses(results):
        rows.append((cause(results), "harmonised"))
    rows.append((skill(results), "scores"))
    return pd.DataFrame(rows, columns=["finding", "evidence"])


def fit_quality(results: Results) -> str:
    fits = results.fits().set_index("model")
    gaps = fits["negative_log_likelihood"] - fits["negative_log_likelihood"].min()
    text = f"R² runs from {_range(fits['r2'], '.2f')}, and the log-likelihoods span {gaps.max():.1f}. "
    if (worse := gaps.index[gaps > SAME_SUPPORT]).empty:
        text += "The cases cannot tell the models apart."
    else:
        text += f"{gaps.idxmin()} fits best, and better than {_listed(worse)} by more than {SAME_SUPPORT:g}."
    if not (poor := fits.index[fits["r2"] < POOR_R2]).empty:
        text += f" **The fit is poor for {_listed(poor)}**, and what follows rests on it."
    return text


def identification(results: Results) -> str:
    estimates = results.joined("estimates")
    loose = estimates[estimates["profile"] != "identified"]
    text = "The profiles bound all three unknowns on both sides in every model."
    if not loose.empty:
        named = [f"{name} in {_listed(rows['model'])}" for name, rows in loose.groupby("unknown", sort=False)]
        text = f"**The data do not bound every unknown on both sides**: {'; '.join(named)}."
    residuals = pd.DataFrame({label: stored["residuals"] for label, stored in results.stored.items()}).T
    flagged = residuals[residuals["intervals_too_narrow"].astype(bool)]
    if not flagged.empty:
        text += (
            f" Residuals are autocorrelated in {_listed(flagged.index)}, so the "
            "bootstrap intervals on this page "
            f"are too narrow, by a factor of about {_range(flagged['inflation'].map(math.sqrt), '.1f')}."
        )
    return text


def depletion(results: Results) -> str:
    reporting = results.joined("estimates").query("unknown == 'reporting'")["estimate"]
    infections = results.plausibility()["infections_per_100_people"]
    return (
        f"The fits have {_range(100 * reporting, '.2g')}% of infections reported, which means "
        f"{_range(infections, '.0f')} infections for every 100 people within the window."
    )


def delivery(results: Results) -> str:
    doses = results.joined("doses")
    short = doses[doses["percent_scheduled"] - doses["percent_delivered"] > DOSE_TOLERANCE]
    ground = results.ground
    start, end = 100 * ground.rollout.coverage([0.0, ground.end])
    text = f"Real coverage rose from {start:.2f}% to {end:.2f}% of the population. "
    if short.empty:
        return text + "Every model delivers all the doses of every rollout."
    named = [f"{_listed(rows['model'])} ({name})" for name, rows in short.groupby("rollout", sort=False)]
    return text + f"Some doses cannot be delivered, for want of people left to vaccinate: {'; '.join(named)}."


def skill(results: Results) -> str:
    overall = results.scores().query("horizon == 'all'").set_index("model")
    models = overall.drop(BASELINE)
    winners = models.index[models["relative_wis"] < 1]
    if winners.empty:
        verdict = "A flat baseline forecasts weekly cases better than every model"
    elif len(winners) == len(models):
        verdict = "Every model forecasts weekly cases better than a flat baseline"
    else:
        verdict = f"A flat baseline forecasts weekly cases better than all the models but {_listed(winners)}"
    return (
        f"{verdict}: the models' weighted interval scores are "
        f"{_range(models['relative_wis'], '.2f')} times its own, "
        f"and their 95% intervals hold {_range(100 * models['coverage_95'], '.0f')}% of the counts "
        f"(the baseline's hold {overall.loc[BASELINE, 'coverage_95']:.0%})."
    )


def agreement(results: Results) -> str:
    if not _has_doses(results):
        return NO_DOSES
    effect = _effect(results.averted("infections", REAL))
    return f"As an output of the models, not an estimate of what happened, the real rollout {effect}."


def other_rollouts(results: Results) -> str:
    return " ".join(
        f"Against the real one, a rollout {results.rollout_names[rollout]} "
        f"{_effect(results.averted('infections', rollout))}."
        for rollout in (FASTER, EARLIER)
    )


def cause(results: Results) -> str:
    if not _has_doses(results):
        return NO_DOSES
    spread = results.harmonised().set_index("model").loc[SPREAD]
    own, at_random, common = (spread[STEPS[dosing]] for dosing in Dosing)
    parts = {
        "who each model gives the doses to": own - at_random,
        "what each model assumes the vaccine does": at_random - common,
        "the models' differing courses of infection": common,
    }
    return (
        "The largest cause of disagreement is "
        f"{max(parts, key=parts.__getitem__)}: the share of infections averted "
        f"spans {own:.3g} percentage points as modelled, {at_random:.3g} with doses given at random, "
        f"and {common:.3g} when all are also given the same vaccine."
    )


def vaccines(protection: pd.DataFrame) -> str:
    assumed = protection.set_index("model")
    text = f"The models' vaccines lower the risk of infection by {_range(assumed['protection_percent'], '.0f')}%."
    for label, row in assumed[assumed["transmission_cut_percent"] < 0].iterrows():
        text += (
            f" In {label}, infected people who were vaccinated pass on so "
            "much more that vaccinating everyone "
            "would multiply the reproduction number by "
            f"{1 - row['transmission_cut_percent'] / 100:.1f}. That follows "
            "from its parameter values, and is no evidence about real vaccines."
        )
    return text


def deaths(results: Results) -> str:
    implied = results.plausibility()["deaths"].dropna()
    harmonised = results.harmonised_deaths()
    return (
        f"The models imply {_range(implied, ',.0f')} deaths, where "
        f"{results.reported_deaths:,.0f} were reported. "
        "With their own fatality, the real rollout averts "
        f"{_range(harmonised['own_fatality'], ',.0f')} deaths; "
        f"scaled to the reported deaths, {_range(harmonised['scaled'], ',.0f')}."
    )


def extinction(results: Results) -> str:
    curves = results.joined("extinction")
    unvaccinated = curves.loc[curves["coverage"] == 0, "probability"]
    certain = curves[np.isclose(curves["probability"], 1)].groupby("model", sort=False)["coverage"].min()
    text = f"With nobody vaccinated, one infection dies out with probability {_range(unvaccinated, '.2f')}."
    if not certain.empty:
        reached = _listed(f"{coverage:.0%} in {label}" for label, coverage in certain.items())
        text += f" Extinction is certain at a coverage of {reached}."
    if never := [label for label in results.stored if label not in certain]:
        text += f" No coverage makes it certain in {_listed(never)}."
    return text


def _effect(averted: pd.DataFrame) -> str:
    """Models are grouped by the side of zero on which their whole interval lies."""
    helped, harmed = averted[averted["percent_lower"] > 0], averted[averted["percent_upper"] < 0]
    unclear = averted.index.difference([*helped.index, *harmed.index], sort=False)
    parts = []
    if not helped.empty:
        parts.append(f"averts {_range(helped['percent'], '.2g')}% of infections ({_listed(helped.index)})")
    if not harmed.empty:
        parts.append(f"adds {_range(-harmed['percent'], '.2g')}% to infections ({_listed(harmed.index)})")
    if not unclear.empty:
        parts.append(f"makes no clear difference ({_listed(unclear)})")
    return " or ".join(parts)


def _has_doses(results: Results) -> bool:
    return bool(results.ground.rollout.coverage(results.ground.end) > 0)


def _range(values: pd.Series, style: str) -> str:
    lowest, highest = (format(value, style) for value in (values.min(), values.max()))
    if style.endswith("g"):
        # Significant digits, but never an exponent.
        lowest, highest = (np.format_float_positional(float(text), trim="-") for text in (lowest, highest))
    return lowest if lowest == highest else f"{lowest} to {highest}"


def _listed(names: Iterable[object]) -> str:
    *others, last = map(str, names)
    return f"{', '.join(others)} and {last}" if others else last
