"""A study's figures. Their labels hold only names that a model file allows, never free text."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from revax.report.style import COLOURS, count_axis, date_axis, legend_below, new_figure
from revax.study.findings import Study
from revax.study.series import lengths

MOST_BARS = 20
_BAND = {"color": COLOURS["refit"], "alpha": 0.18, "linewidth": 0}


def fit(study: Study) -> Figure:
    """Counts are shown per day, so that intervals of any length lie on one curve."""
    curve = study.curve
    daily = curve[["observed", "fitted", "count_lower", "count_upper"]].div(lengths(curve), axis=0)
    dates = _middles(curve)
    figure, axes = new_figure(size=(7.5, 3.8))
    axes.plot(dates, daily["observed"], "o", color=COLOURS["observed"], ms=2.5, label="Reported")
    axes.plot(dates, daily["fitted"], color=COLOURS["refit"], label="Fitted")
    axes.fill_between(
        dates, daily["count_lower"], daily["count_upper"], label="95% prediction interval", **_BAND
    )
    axes.set(ylim=(0, None), title="A poor fit" if study.poor else "")
    count_axis(axes, f"{study.quantity.replace('_', ' ').capitalize()} a day")
    date_axis(axes)
    legend_below(figure)
    return figure


def residuals(study: Study) -> Figure:
    figure, axes = new_figure(size=(7.5, 2.4))
    axes.axhline(0, color=COLOURS["guide"], linewidth=0.8)
    axes.plot(_middles(study.curve), study.curve["residual"], "o", color=COLOURS["refit"], ms=2.5)
    axes.set_ylabel("Reported − fitted\n(standard deviations)")
    date_axis(axes)
    return figure


def reproduction(study: Study) -> Figure:
    table = study.reproduction
    figure, axes = new_figure(size=(7.5, 3.0))
    axes.axhline(1, color=COLOURS["guide"], linewidth=0.8)
    axes.plot(table["date"], table["effective"], color=COLOURS["refit"], label="Fitted")
    axes.fill_between(table["date"], table["lower"], table["upper"], label="95% bootstrap interval", **_BAND)
    axes.set_ylabel("Effective reproduction number")
    date_axis(axes)
    legend_below(figure)
    return figure


def profiles(study: Study) -> Figure:
    groups = list(study.profiles.groupby("name", sort=False))
    columns = min(len(groups), 4)
    rows = -(-len(groups) // columns)
    figure, panels = new_figure(rows, columns, size=(7.5, 0.3 + 2.0 * rows), sharey=True, squeeze=False)
    for axes, (name, points) in zip(panels.flat, groups, strict=False):
        threshold = points["threshold"].iloc[0]
        axes.plot(points["value"], points["deviance"], color=COLOURS["refit"])
        axes.axhline(threshold, color=COLOURS["guide"], linestyle="--", linewidth=0.8)
        axes.set(xlabel=name, ylim=(0, 1.6 * threshold))
        if 0 < 30 * points["value"].min() < points["value"].max():
            axes.set_xscale("log")
        else:
            axes.xaxis.set_major_locator(MaxNLocator(3))
            axes.ticklabel_format(axis="x", useOffset=False, scilimits=(-3, 5))
    for axes in panels[:, 0]:
        axes.set_ylabel("Deviance")
    for axes in panels.flat[len(groups) :]:
        axes.set_axis_off()
    return figure


def sensitivity(study: Study) -> Figure:
    indices = study.sensitivity.set_index("parameter")["elasticity"].dropna().astype(float)
    largest = indices.iloc[np.argsort(-indices.abs().to_numpy(), kind="stable")[:MOST_BARS]]
    figure, axes = new_figure(size=(7.5, 1.0 + 0.2 * len(largest)))
    # Plain names, since matplotlib knows only a part of the LaTeX that a model's symbols may use.
    axes.barh(largest.index[::-1], largest.to_numpy()[::-1], color=COLOURS["refit"])
    axes.axvline(0, color=COLOURS["observed"], linewidth=0.8)
    axes.set(xlabel="Elasticity of $R_0$", ymargin=0.02)
    return figure


def _middles(curve: pd.DataFrame) -> pd.Series:
    return curve["start"] + (curve["end"] - curve["start"]) / 2
