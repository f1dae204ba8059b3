"""Where R0 crosses 1, which way the endemic branch leaves that point, and the branches themselves."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from revax.analysis.continuation import Continuation
from revax.analysis.equilibria import Equilibrium, equilibrium_at
from revax.analysis.family import Family
from revax.analysis.reproduction import disease_free
from revax.analysis.sensitivity import rate_response
from revax.analysis.steady import SteadyEquations
from revax.analysis.structure import SparseFunction, cached_per_system, derivatives, roles
from revax.analysis.transmission import transmission
from revax.errors import ComputationError, InputError

if TYPE_CHECKING:
    from revax.model import Model, System


@dataclass(frozen=True)
class CentreManifold:
    """The coefficients of Castillo-Chavez and Song (2004, Theorem 4.1) at `threshold`.

    The infected part of the `right` null vector sums to 1, and its product with `left` is 1. Another
    scaling changes the sizes of a and b but not their signs.
    """

    threshold: float
    a: float
    b: float
    right: dict[str, float]
    left: dict[str, float]

    @property
    def backward(self) -> bool:
        """Whether the endemic branch leaves the threshold towards R0 < 1."""
        return self.a > 0


def threshold_value(model: Model, parameter: str) -> float:
    """The value of `parameter` at which R0 = 1; of several, the nearest by ratio to its present value.

    The search keeps to the parameter's sign and bounds, and to values at which R0 is defined.
    """
    from scipy.optimize import brentq

    family = Family(model, parameter)
    excess = family.r0(family.current) - 1.0
    if excess == 0:
        return family.current
    origin = family.current or 1e-12
    doublings = 2.0 ** np.arange(1, 81)
    searches = [
        _brackets(family.r0_or_nan, family.current, excess, values)
        for values in (origin * doublings, origin / doublings)
    ]
    for brackets in zip(*searches, strict=True):
        roots = [
            brentq(lambda value: family.r0(value) - 1.0, *bracket, xtol=1e-300, rtol=1e-15)
            for bracket in brackets
            if bracket
        ]
        # Without births R0 can jump across 1, which is no threshold.
        roots = [root for root in roots if abs(family.r0(root) - 1.0) < 1e-6]
        if roots:
            return float(min(roots, key=lambda root: abs(np.log(root / origin))))
    side = "above" if excess > 0 else "below"
    raise ComputationError(
        f"R0 stays {side} 1 at every allowed value of {parameter}; choose another parameter"
    )


def _brackets(
    r0: Callable[[float], float], last: float, excess: float, values: np.ndarray
) -> Iterator[tuple[float, float] | None]:
    """For each step outwards, the interval if R0 crosses 1 in it. Halves towards an invalid value."""
    invalid = None
    for planned in values:
        value = planned if invalid is None else (last + invalid) / 2
        reached = r0(value) - 1.0
        if np.isnan(reached):
            invalid = value
            yield None
        else:
            yield (last, value) if reached * excess <= 0 else None
            last, excess = value, reached


def centre_manifold(model: Model, parameter: str) -> CentreManifold:
    """The bifurcation at the value of `parameter` where R0 = 1, from exact derivatives."""
    family, system = Family(model, parameter), model.system
    threshold = threshold_value(model, parameter)
    found = disease_free(family.at(threshold))
    equations = SteadyEquations(system, found.parameters, found.state)
    jacobian = equations.jacobian(found.state[equations.active])
    jacobian[equations.implied] = equations.conserved
    infected, uninfected = equations.infected, ~equations.infected
    demography = jacobian[np.ix_(uninfected, uninfected)]
    if found.held or np.linalg.matrix_rank(demography) < len(demography):
        raise InputError(
            "no endemic branch leaves the disease-free state, because nothing replaces the susceptible; "
            "add births or waning immunity"
        )
    left_vectors, _, right_vectors = np.linalg.svd(jacobian[np.ix_(infected, infected)])
    right, left = np.zeros((2, len(infected)))
    right[infected] = right_vectors[-1] / right_vectors[-1].sum()
    right[uninfected] = np.linalg.solve(demography, -jacobian[uninfected] @ right)
    left[infected] = left_vectors[:, -1] / (left_vectors[:, -1] @ right[infected])

    whole = np.zeros((2, len(system.states)))
    whole[:, equations.active] = left, right
    left_by_type, right_by_type = whole[:, family.infected]
    flow_weights = left_by_type @ transmission(system).changes
    curvature = _curvature(system)(found.state, found.parameters)
    a = np.einsum("f,fij,i,j->", flow_weights, curvature, right, right)
    b = flow_weights @ rate_response(model, found)[..., family.index] @ right_by_type
    names = [system.compartments[index] for index in equations.active]
    right_by_name, left_by_name = (dict(zip(names, part.tolist(), strict=True)) for part in (right, left))
    return CentreManifold(threshold, float(a), float(b), right_by_name, left_by_name)


@cached_per_system
def _curvature(system: System) -> SparseFunction:
    """The second derivatives of each flow of the infected by the active compartments."""
    states = [system.states[index] for index in roles(system).active]
    slopes = derivatives([flow.rate for flow in transmission(system).flows], states)
    return SparseFunction(system, derivatives(list(slopes.flat), states).reshape(*slopes.shape, -1))


def branches(
    model: Model, parameter: str, low: float | None = None, high: float | None = None, *, points: int = 100
) -> pd.DataFrame:
    """The equilibria as `parameter` runs from `low` to `high`, by default 0 to twice its threshold.

    Columns are `value`, `r0`, `infected` (the total), the compartments, `stable` and `branch`. Branch 0
    is disease-free. Rows follow each branch round its folds, about `points` to the width of the range.
    A compartment with the name of another column is headed `compartment:<name>`.
    """
    family = Family(model, parameter)
    lowest, highest = model.parameters[parameter].bounds or (0.0, np.inf)
    low = max(lowest, 0.0) if low is None else low
    high = min(2.0 * threshold_value(model, parameter), highest) if high is None else high
    if not -np.inf < low < high < np.inf or points < 2:
        raise InputError(f"the range of {parameter} needs finite ends, lowest first, and at least 2 points")
    rows = _disease_free_rows(family, np.linspace(low, high, points + 1))
    if len(rows) < 2:
        raise InputError(f"R0 is not defined for {parameter} from {low:g} to {high:g}; choose another range")
    values = [row["value"] for row in rows]
    continuation = Continuation(family, min(values), max(values), 1.0 / points)
    for number, curve in enumerate(continuation.curves(), start=1):
        rows += [
            _row(family, value, continuation.equilibrium(value, point), number) for value, point in curve
        ]
    return pd.DataFrame(rows)


def _disease_free_rows(family: Family, values: np.ndarray) -> list[dict[str, Any]]:
    """The grid's valid values, and each threshold between them so that stability changes in place."""
    from scipy.optimize import brentq

    excess = np.array([family.r0_or_nan(value) for value in values]) - 1.0
    thresholds = [
        brentq(lambda value: family.r0(value) - 1.0, values[place], values[place + 1], xtol=1e-300)
        for place in np.flatnonzero(excess[:-1] * excess[1:] < 0)
    ]
    rows = []
    for value in np.unique([*values[np.isfinite(excess)], *thresholds]):
        found = disease_free(family.at(value))
        equations = SteadyEquations(family.system, found.parameters, found.state)
        rows.append(_row(family, value, equilibrium_at(equations, found.state[equations.active]), 0))
    return rows


def _row(family: Family, value: float, equilibrium: Equilibrium, branch: int) -> dict[str, Any]:
    infected = sum(equilibrium.state[family.system.compartments[index]] for index in family.infected)
    before = {"value": float(value), "r0": family.r0_or_nan(value), "infected": infected}
    after = {"stable": equilibrium.stable, "branch": branch}
    counts = {
        f"compartment:{name}" if name in before | after else name: count
        for name, count in equilibrium.state.items()
    }
    return before | counts | after
