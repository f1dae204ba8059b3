"""Plots that more than one paper draws."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from revax.model import Model
from revax.model.expression import symbol
from revax.model.latex import expression_latex
from revax.report.style import COLOURS, count_axis, date_axis, ordered_colours


def math_name(model: Model, name: str) -> str:
    """A compartment or parameter as matplotlib's mathematics."""
    return f"${expression_latex(model, symbol(name))}$"


def draw_series(axes: Axes, series: pd.Series, label: str, **style: Any) -> None:
    """A reported series against its dates."""
    axes.plot(series.index, series.to_numpy(), **{"color": COLOURS["observed"], "linewidth": 1.0, **style})
    count_axis(axes, label)
    date_axis(axes)


def draw_indices(
    axes: Axes, model: Model, indices: pd.Series, label: str, colour: str = COLOURS["published"]
) -> None:
    """Sensitivity indices by parameter, as bars from the most negative up."""
    indices = indices.dropna().sort_values()
    axes.barh([math_name(model, str(name)) for name in indices.index], indices.to_numpy(), color=colour)
    axes.axvline(0, color=COLOURS["observed"], linewidth=0.8)
    axes.set_xlabel(label)
    axes.margins(y=0.02)
    axes.grid(axis="x")


def draw_scenarios(axes: Axes, days: np.ndarray, curves: Mapping[str, np.ndarray], label: str) -> None:
    """One curve for each rising value of a parameter, keyed by its legend entry."""
    for colour, (name, curve) in zip(ordered_colours(len(curves)), curves.items(), strict=True):
        axes.plot(days, curve, color=colour, label=name)
    axes.set_xlabel("Days")
    count_axis(axes, label)
