"""One local search: Levenberg–Marquardt through lmfit, with each Jacobian from one batched solve.

lmfit sees plain, unbounded angles. An unknown lies (1 - cos angle) / 2 of the way between its
bounds, so every step is within them, however they depend on each other.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import lmfit
import numpy as np

from revax.inference.problem import FitProblem, Quantity

MAX_ITERATIONS = 200
# The relative fall in the objective below which a search has converged.
TOLERANCE = 1e-8
# As a share of an unknown's range. It can be small because the points share the solver's steps.
DIFFERENCE_STEP = 1e-7
# On a bound the angle has no slope and could never leave, so a start is moved this far inside.
NUDGE = 1e-5
# The residual of an infeasible point: any step to one is rejected.
REJECTED = 1e100


@dataclass(frozen=True)
class Penalty:
    """Holds a quantity near a target, by one more residual: weight × (quantity - target).

    With `log`, it is the quantity's logarithm that is held near the target.
    """

    quantity: Quantity
    target: float
    weight: float
    log: bool = False


@dataclass(frozen=True)
class Optimum:
    """Where a search ended. The loss leaves out any penalty, and is inf if the start was infeasible."""

    estimates: dict[str, float]
    loss: float
    dispersion: float | None
    converged: bool
    evaluations: int


def refit(
    problem: FitProblem,
    estimates: Mapping[str, float],
    *,
    max_iterations: int = MAX_ITERATIONS,
    penalty: Penalty | None = None,
) -> Optimum:
    """Search from earlier estimates."""
    return search(problem, problem.space.shares_of(estimates), max_iterations, penalty)


def search(
    problem: FitProblem, shares: np.ndarray, max_iterations: int, penalty: Penalty | None = None
) -> Optimum:
    """Search from a point of the unit cube."""
    objective = _Objective(problem, penalty, max_iterations)
    with np.errstate(all="ignore"):
        converged = objective.minimise(np.arccos(1 - 2 * np.clip(shares, NUDGE, 1 - NUDGE)))
    best = objective.best
    if best is None:
        nowhere = dict.fromkeys(problem.space.unknown_names, math.nan)
        return Optimum(nowhere, math.inf, None, False, objective.evaluations)
    loss = problem.errors.loss(best.residuals[: best.mean.size], best.dispersion)
    estimates = problem.space.estimates_at(_shares(best.angles))
    return Optimum(estimates, loss, best.dispersion, converged, objective.evaluations)


class _Point(NamedTuple):
    angles: np.ndarray
    mean: np.ndarray
    dispersion: float | None
    residuals: np.ndarray
    objective: float


class _OutOfIterations(Exception):
    pass


class _Minimizer(lmfit.Minimizer):
    def _calculate_uncertainties_correlations(self) -> None:
        """Skipped: standard errors of angles mean nothing, and cost as much as several iterations."""


class _Objective:
    """Residuals and their Jacobian, remembering the best point seen.

    The rows are the observations, the likelihood's remainder, the penalty, and one row an unknown.
    The dispersion is at its best at every point, so the gradient is exact with it held fixed.
    """

    def __init__(self, problem: FitProblem, penalty: Penalty | None, max_iterations: int) -> None:
        self.problem = problem
        self.penalty = penalty
        self.iterations_left = max_iterations
        self.evaluations = 0
        self.best: _Point | None = None
        self._size = len(problem.unknowns)
        self._penalty_row = problem.errors.observed.size + 1
        self._rows = self._penalty_row + 1 + self._size
        self._neighbours = np.eye(self._size, self._size + 1, 1)
        self._jacobian: tuple[_Point, np.ndarray] | None = None

    def minimise(self, angles: np.ndarray) -> bool:
        """Returns whether the search converged."""
        if self._point(angles) is None:
            return False
        # SciPy's MINPACK can read one number past the Jacobian, which would make results depend on what was
        # in memory. A spare angle that moves nothing puts a zero there.
        start = [*angles.tolist(), 0.0]
        parameters = [lmfit.Parameter(f"angle{index}", angle) for index, angle in enumerate(start)]
        minimizer = _Minimizer(self._residuals, parameters, nan_policy="propagate")
        try:
            result = minimizer.leastsq(
                Dfun=self._derivatives, col_deriv=True, diag=np.ones(len(start)), factor=0.2, ftol=TOLERANCE
            )
        except _OutOfIterations:
            return False
        return result.success

    def _residuals(self, parameters: lmfit.Parameters) -> np.ndarray:
        point = self._point(_angles(parameters))
        return np.full(self._rows, REJECTED) if point is None else point.residuals.copy()

    def _derivatives(self, parameters: lmfit.Parameters) -> np.ndarray:
        point = self._point(_angles(parameters))
        assert point is not None  # Derivatives are asked only at accepted points.
        if self._jacobian is None or self._jacobian[0] is not point:
            if self.iterations_left <= 0:
                raise _OutOfIterations
            self.iterations_left -= 1
            by_angles = self._by_angles(point, self._by_shares(point))
            self._jacobian = point, np.vstack([by_angles, np.zeros(self._rows)])
        return self._jacobian[1]

    def _point(self, angles: np.ndarray) -> _Point | None:
        if self.best is not None and (angles == self.best.angles).all():
            return self.best
        table = self.problem.space.table_at_shares(_shares(angles)[:, None])
        mean = self._predict(table)[0]
        if not math.isfinite(mean.sum()):
            return None
        errors = self.problem.errors
        dispersion = errors.dispersion(mean)
        residuals = np.zeros(self._rows)
        residuals[: mean.size] = errors.residuals(mean, dispersion)
        residuals[mean.size] = math.sqrt(max(errors.remainder(dispersion), 0.0))
        residuals[self._penalty_row] = self._penalties(table)[0]
        point = _Point(angles, mean, dispersion, residuals, float(residuals @ residuals))
        if not math.isfinite(point.objective):
            return None
        if self.best is None or point.objective < self.best.objective:
            self.best = point
        return point

    def _by_shares(self, point: _Point) -> np.ndarray:
        """Derivatives (unknowns x rows) by forward differences, each towards the middle of the range."""
        shares = _shares(point.angles)[:, None]
        steps = np.copysign(DIFFERENCE_STEP, 0.5 - shares)
        table = self.problem.space.table_at_shares(shares + steps * self._neighbours)
        means, penalties = self._predict(table), self._penalties(table)
        count = point.mean.size
        slopes = self.problem.errors.slopes(point.mean, point.residuals[:count], point.dispersion)
        changes = np.zeros((self._size, self._rows))
        changes[:, :count] = (means[1:] - means[0]) * slopes
        changes[:, self._penalty_row] = penalties[1:] - penalties[0]
        # An unknown whose neighbour is infeasible rests for this iteration.
        changes[~np.isfinite(changes.sum(axis=1))] = 0.0
        return changes / steps

    def _by_angles(self, point: _Point, by_shares: np.ndarray) -> np.ndarray:
        """The chain rule, and the cosine's own curvature in the last rows, whose residuals are 0.

        Gauss–Newton would miss that curvature, which is all there is at an optimum on a bound: it would
        overshoot there at every step and hold back the other unknowns.
        """
        curvature = (by_shares @ point.residuals) * np.cos(point.angles) / 2
        by_angles = by_shares * (np.sin(point.angles)[:, None] / 2)
        np.fill_diagonal(by_angles[:, -self._size :], np.sqrt(np.maximum(curvature, 0.0)))
        return by_angles

    def _predict(self, table: np.ndarray) -> np.ndarray:
        self.evaluations += table.shape[1]
        return self.problem.predict_table(table).compress(self.problem.observations.present, axis=1)

    def _penalties(self, table: np.ndarray) -> np.ndarray:
        if self.penalty is None:
            return np.zeros(table.shape[1])
        values = self.problem.evaluate_table(self.penalty.quantity, table)
        return self.penalty.weight * ((np.log(values) if self.penalty.log else values) - self.penalty.target)


def _angles(parameters: lmfit.Parameters) -> np.ndarray:
    """All but the spare one."""
    return np.array([parameter.value for parameter in parameters.values()])[:-1]


def _shares(angles: np.ndarray) -> np.ndarray:
    return np.sin(angles / 2) ** 2
