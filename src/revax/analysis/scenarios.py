"""One model run under several settings of its parameters, and the peaks that result."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from revax.model import Model
from revax.solve import Trajectory, solve

Setting = Mapping[str, float]


def grid(levels: Mapping[str, Sequence[float]]) -> list[Setting]:
    """Every combination of the levels, with the last parameter changing fastest."""
    return [dict(zip(levels, values, strict=True)) for values in itertools.product(*levels.values())]


class Scenarios:
    """Solves each setting once. Peaks and days are read off `days`, so its spacing is their resolution."""

    def __init__(self, model: Model, days: ArrayLike, compartments: Sequence[str]) -> None:
        self.model = model
        self.days = np.asarray(days, dtype=float)
        self.compartments = list(compartments)
        self._solved: dict[frozenset[tuple[str, float]], Trajectory] = {}

    def trajectory(self, setting: Setting) -> Trajectory:
        key = frozenset(setting.items())
        if key not in self._solved:
            self._solved[key] = solve(self.model.with_values(setting), self.days)
        return self._solved[key]

    def peaks(self, setting: Setting) -> pd.Series:
        trajectory = self.trajectory(setting)
        return pd.Series({name: trajectory[name].max() for name in self.compartments})

    def peak_fall(self, before: Setting, after: Setting) -> pd.Series:
        """The share by which each peak is lower under `after`; negative where it is higher."""
        return 1 - self.peaks(after) / self.peaks(before)

    def peaks_fall_along(self, settings: Iterable[Setting]) -> bool:
        """Whether every peak falls at every step. One that is just the starting count may stay there."""
        peaks = pd.DataFrame([self.peaks(setting) for setting in settings])
        at_start = peaks <= pd.Series(self.model.initial)[self.compartments]
        return bool(((peaks.diff() < 0) | at_start).iloc[1:].to_numpy().all())

    def day_cleared(self, setting: Setting) -> float:
        """The day from which less than one person stays infected; inf if that is beyond `days`."""
        trajectory = self.trajectory(setting)
        infected = np.sum([trajectory[name] for name in self.model.infected], axis=0)
        most_to_come = np.maximum.accumulate(infected[::-1])[::-1]
        return float(self.days[most_to_come < 1].min(initial=np.inf))

    def peak_table(self, settings: Iterable[Setting]) -> pd.DataFrame:
        """A row a setting: its values, the height and day of each peak, and the day infection clears."""
        rows = []
        for setting in settings:
            row = {name: float(value) for name, value in setting.items()}
            for name, height in self.peaks(setting).items():
                row[f"peak_{name}"] = height
                row[f"day_{name}"] = self.days[self.trajectory(setting)[str(name)].argmax()]
            rows.append(row | {"day_cleared": self.day_cleared(setting)})
        return pd.DataFrame(rows)
