"""Bifurcation diagrams, from the table that `analysis.bifurcation.branches` returns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from revax.report.style import COLOURS, count_axis, legend_below, new_figure


def stretches(branches: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Each run of one stability along each branch, with the next run's first row so that they join."""
    for _, rows in branches.groupby("branch"):
        changes = np.flatnonzero(np.diff(rows["stable"].to_numpy(dtype=int))) + 1
        for first, last in zip([0, *changes], [*changes, len(rows)], strict=True):
            yield rows.iloc[first : last + 1]


def draw_branches(axes: Axes, branches: pd.DataFrame) -> None:
    """The number infected against R0; unstable is dashed."""
    for rows in stretches(branches):
        is_stable, is_endemic = rows["stable"].iloc[0], rows["branch"].iloc[0] > 0
        axes.plot(
            rows["r0"],
            rows["infected"],
            color=COLOURS["infected" if is_endemic else "uninfected"],
            linestyle="-" if is_stable else "--",
            label=f"{'Endemic' if is_endemic else 'Disease-free'}, {'stable' if is_stable else 'unstable'}",
        )
    axes.axvline(1, color=COLOURS["guide"], linewidth=0.8, zorder=0)
    axes.set_xlabel("$R_0$")
    count_axis(axes, "People infected at equilibrium")


def bifurcation_figure(diagrams: Mapping[str, pd.DataFrame]) -> Figure:
    """One panel against R0 for each table of branches, keyed by its title."""
    figure, panels = new_figure(1, len(diagrams), size=(2.5 + 3 * len(diagrams), 3.8), squeeze=False)
    for axes, (title, branches) in zip(panels.flat, diagrams.items(), strict=True):
        draw_branches(axes, branches)
        axes.set_title(title, parse_math=False)
    legend_below(figure)
    return figure
