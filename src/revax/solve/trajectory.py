"""A solved model, and what can be read from it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from revax.solve.kernels import incidences, position

if TYPE_CHECKING:
    import pandas as pd
    import sympy

    from revax.model import Model


@dataclass(frozen=True, eq=False)
class Trajectory:
    """`states` has a column for each compartment, `integrals` one for each incidence; a row is a time."""

    model: Model
    times: np.ndarray
    states: np.ndarray
    integrals: np.ndarray

    def __getitem__(self, compartment: str) -> np.ndarray:
        return self.states[:, position(compartment, self.model.compartments, "compartment")]

    def frame(self) -> pd.DataFrame:
        """The column `t`, then the compartments."""
        import pandas as pd

        return pd.DataFrame(
            np.column_stack([self.times, self.states]), columns=["t", *self.model.compartments]
        )

    def observable(self, name: str) -> np.ndarray:
        """The rate of an incidence, or the level of a prevalence."""
        observables = self.model.system.observables
        position(name, list(observables), "observable")
        return self._along(observables[name].expression)

    def cumulative(self, name: str) -> np.ndarray:
        """The integral of an incidence from t = 0."""
        return self.integrals[:, position(name, incidences(self.model.system), "incidence")]

    def evaluate(self, expression: str) -> np.ndarray:
        """An expression in the model's names, at each time."""
        return self._along(self.model.system.expression(expression))

    def _along(self, expression: sympy.Expr) -> np.ndarray:
        system = self.model.system
        parameters = np.repeat(self.model.parameter_vector()[:, None], len(self.times), axis=1)
        for name, schedule in self.model.schedules.items():
            levels = np.append(self.model.values[name], schedule.values)
            periods = np.searchsorted(schedule.times, self.times, side="right")
            parameters[system.parameter_names.index(name)] = levels[periods]
        return system.numeric(expression)(self.states.T, parameters, self.times)
