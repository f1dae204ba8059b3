"""The rate at which one member of each infected compartment drives each flow.

F, V and the branching process are all sums of these rates.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy

from revax.analysis.structure import (
    SparseFunction,
    cached_per_system,
    derivatives,
    roles,
    vanished,
    without_infection,
)
from revax.errors import InputError

if TYPE_CHECKING:
    from revax.model import Flow, System


class Transmission:
    """The flows that enter or leave an infected compartment. Rates are arrays of flows by types."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.infected = roles(system).infected
        involved = np.flatnonzero(system.stoichiometry[self.infected].any(axis=0))
        self.flows = [system.flows[index] for index in involved]
        self.changes = system.stoichiometry[self.infected][:, involved].astype(float)
        self.infections = roles(system).infections[:, involved]
        self.transitions = self.infections - self.changes
        self.types = [system.states[index] for index in self.infected]
        totals = [flow.rate for flow in self.flows]
        # The last column is each flow's rate with nobody infected, which has to be zero.
        table = np.column_stack([derivatives(totals, self.types), np.array(totals, dtype=object)])
        table = np.frompyfunc(lambda entry: without_infection(system, entry), 1, 1)(table)
        self.symbolic_rates = table[:, :-1]
        self._invasion = SparseFunction(system, table)

    def invasion_rates(self, state: np.ndarray, parameters: np.ndarray) -> np.ndarray:
        """The rates at a disease-free state."""
        with np.errstate(all="ignore"):
            table = self._invasion(state, parameters)
        rates = self._checked(table[:, :-1])
        if table[:, -1].any():
            flow = self.flows[int(np.abs(table[:, -1]).argmax())]
            raise InputError(
                f"the model has no disease-free state: {_described(flow)} runs even when nobody is "
                "infected; set its imports to 0, or list what drives it under `infected`"
            )
        return rates

    def rates(self, state: np.ndarray, parameters: np.ndarray, t: Any = 0.0) -> np.ndarray:
        """The rates at any state, or a batch of them, which times the infected counts give the flows.

        A plain derivative would also count the dilution of N by one more case, and so miss R0 S / N.
        """
        state = np.maximum(state, 0.0)
        with np.errstate(all="ignore"):
            table = self._per_case(state, parameters, t)
        rates, actual = table[..., :-1], table[..., -1]
        cases = state[self.infected].T
        linear = np.einsum("...ft,...t->...f", rates, cases)
        # Saturating flows are shared among the cases, unless these are so few that it is all rounding.
        measurable = (linear > 0) & (cases.sum(axis=-1) > 1e-10 * state.sum(axis=0))[..., None]
        saturation = np.divide(actual, linear, out=np.ones_like(linear), where=measurable)
        return self._checked(rates * saturation[..., None])

    def matrices(self, rates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """F and V."""
        return self.infections @ rates, self.transitions @ rates

    @cached_property
    def rate_slopes(self) -> SparseFunction:
        """The derivatives of the invasion rates by every compartment and then every parameter."""
        variables = (*self.system.states, *self.system.parameters)
        table = derivatives(list(self.symbolic_rates.flat), variables)
        return SparseFunction(self.system, table.reshape(*self.symbolic_rates.shape, -1))

    @cached_property
    def _per_case(self) -> SparseFunction:
        return SparseFunction(self.system, np.array([self._split(flow) for flow in self.flows], dtype=object))

    def _split(self, flow: Flow) -> list[sympy.Expr]:
        """A flow's rate per case of each type with population sizes held, then the part due to cases."""
        uninfected = set(self.system.states) - set(self.types)
        held = {
            power: sympy.Dummy()
            for power in flow.rate.atoms(sympy.Pow)
            if power.exp.is_negative and power.free_symbols & uninfected
        }
        rate = flow.rate.xreplace(held)
        drivers = self.types
        if flow.source in self.system.infected:
            drivers = [self.types[self.system.infected.index(flow.source)]]
        slopes = dict(zip(drivers, derivatives([rate], drivers)[0], strict=True))
        row = [vanished(slopes.get(kind, sympy.S.Zero), drivers) for kind in self.types]
        row.append(rate - vanished(rate, drivers))
        restored = {dummy: power for power, dummy in held.items()}
        return [entry.xreplace(restored) for entry in row]

    def _checked(self, rates: np.ndarray) -> np.ndarray:
        if rates.min() >= 0 and rates.max() < np.inf:
            return rates
        wrong = ~np.isfinite(rates)
        problem = "no finite rate per case; check that the population is not empty and nothing divides by 0"
        if not wrong.any():
            wrong = rates < -1e-12 * rates.max()
            problem = "a negative rate; check the parameters in it"
        if wrong.any():
            raise InputError(f"{_described(self.flows[np.argwhere(wrong)[0, -2]])} has {problem}")
        return np.maximum(rates, 0.0)


@cached_per_system
def transmission(system: System) -> Transmission:
    return Transmission(system)


def _described(flow: Flow) -> str:
    source = f" from {flow.source}" if flow.source else ""
    target = f" to {flow.target}" if flow.target else ""
    return f"the flow{source}{target}"
