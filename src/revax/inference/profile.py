"""Profile likelihood: how much worse the best fit gets as a quantity is moved from its estimate.

Each point is a refit with a penalty that pulls the quantity towards a target. Wherever such a refit
ends, it is the best fit for the value that it reached, so that value is the one recorded.
"""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from revax.errors import ComputationError, InputError
from revax.inference.multistart import SAME_OPTIMUM, Fit
from revax.inference.problem import FitProblem, Quantity, Unknown
from revax.inference.search import MAX_ITERATIONS, Optimum, Penalty, refit

CLASSES = {
    (True, True): "identified",
    (False, True): "bounded above",
    (True, False): "bounded below",
    (False, False): "not identified",
}
# Missing a target by a whole step costs this, squared, in deviance.
STIFFNESS = 10.0
# Steps are sized so that the deviance's root, which is straight for a normal estimate, rises by about this.
ROOT_RISE = 0.5
SMALLEST_STEP = 1e-6
REFITS_A_SIDE = 80
REBASINGS = 3


@dataclass(frozen=True)
class Profile:
    """The deviance at `values` of a quantity, and the interval where it is below `threshold`.

    `lower_end` and `upper_end` say what ends the interval: the "data", the search "range", the
    "bounds" of the unknowns, or a walk left "unfinished". Only the data count for `classification`.
    `estimates` and `loss` are the best fit met, which is not the one given if `rebased`.
    """

    quantity: str
    estimate: float
    values: list[float]
    deviances: list[float]
    threshold: float
    lower: float
    upper: float
    lower_end: str
    upper_end: str
    estimates: dict[str, float]
    loss: float
    rebased: bool

    @property
    def interval(self) -> tuple[float, float]:
        return self.lower, self.upper

    @property
    def classification(self) -> str:
        """One of "identified", "bounded above", "bounded below" and "not identified"."""
        return CLASSES[self.lower_end == "data", self.upper_end == "data"]

    def frame(self) -> pd.DataFrame:
        return pd.DataFrame({"value": self.values, "deviance": self.deviances})

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"classification": self.classification}

    @classmethod
    def from_dict(cls, content: Mapping[str, Any]) -> "Profile":
        return cls(**{key: value for key, value in content.items() if key != "classification"})


def profile(
    problem: FitProblem,
    fit: Fit,
    quantity: Quantity,
    limits: tuple[float, float] | None = None,
    *,
    name: str | None = None,
    log: bool | None = None,
    points: int = 20,
    level: float = 0.95,
    inflation: float = 1.0,
    max_iterations: int = MAX_ITERATIONS,
) -> Profile:
    """Profile an unknown, an expression or a function of the model within `limits`.

    An unknown's limits and scale default to its own. Limits are stretched to hold the estimate. No
    step is longer than their range over `points`. `inflation` multiplies the threshold, to allow for
    autocorrelated residuals.
    """
    name = name or (quantity if isinstance(quantity, str) else getattr(quantity, "__name__", "quantity"))
    if not (0 < level < 1 and inflation > 0 and points >= 1):
        raise InputError("a profile needs a level between 0 and 1, an inflation above 0 and at least 1 point")
    limits, log = _limits_and_scale(problem, name, quantity, limits, log)
    threshold = inflation * NormalDist().inv_cdf((1 + level) / 2) ** 2
    walker = _Walker(problem, quantity, limits, log, points, threshold, max_iterations)
    centre = walker.free_refit(fit.estimates)
    if not math.isfinite(centre.position):
        raise ComputationError(f"{name} has no value on its scale at the fit, so it cannot be profiled")
    for rebasings_left in range(REBASINGS, -1, -1):
        below, above = walker.walk(centre, -1), walker.walk(centre, 1)
        curve = [*reversed(below.points[1:]), *above.points]
        best = min(curve, key=lambda point: point.optimum.loss)
        if walker.deviance(centre, best) <= SAME_OPTIMUM or not rebasings_left:
            break
        centre = walker.free_refit(best.optimum.estimates)
    if walker.deviance(centre, best) > SAME_OPTIMUM:
        # Still improving, so neither walk set out from the optimum.
        centre, below, above = best, *walker.split(curve, best)
    (lower, lower_end), (upper, upper_end) = walker.interval_end(below), walker.interval_end(above)
    return Profile(
        quantity=name,
        estimate=walker.value(centre.position),
        values=[walker.value(point.position) for point in curve],
        deviances=[max(walker.deviance(point, centre), 0.0) for point in curve],
        threshold=threshold,
        lower=lower,
        upper=upper,
        lower_end=lower_end,
        upper_end=upper_end,
        estimates=centre.optimum.estimates,
        loss=centre.optimum.loss,
        rebased=problem.errors.deviance(fit.loss, centre.optimum.loss) > SAME_OPTIMUM,
    )


class _Point(NamedTuple):
    position: float  # The quantity, or its logarithm on a log scale.
    optimum: Optimum


class _Side(NamedTuple):
    points: list[_Point]  # From the centre outwards.
    stopped_by: str


@dataclass(frozen=True)
class _Walker:
    problem: FitProblem
    quantity: Quantity
    limits: tuple[float, float]
    log: bool
    points: int
    threshold: float
    max_iterations: int

    def position(self, value: float) -> float:
        if not self.log:
            return value
        return math.log(value) if value > 0 else math.nan

    def value(self, position: float) -> float:
        return math.exp(position) if self.log else position

    def deviance(self, point: _Point, centre: _Point) -> float:
        return self.problem.errors.deviance(point.optimum.loss, centre.optimum.loss)

    def root(self, point: _Point, centre: _Point) -> float:
        return math.sqrt(max(self.deviance(point, centre), 0.0))

    def free_refit(self, estimates: Mapping[str, float]) -> _Point:
        return self._point(refit(self.problem, estimates, max_iterations=self.max_iterations))

    def walk(self, centre: _Point, direction: int) -> _Side:
        """Step outwards, each refit starting from the last, until the deviance is well past the threshold."""
        low, high = map(self.position, self.limits)
        end = high if direction > 0 else low
        step = longest = (high - low) / self.points
        shortest = (high - low) * SMALLEST_STEP
        points = [centre]
        for _ in range(REFITS_A_SIDE):
            last = points[-1]
            if self.deviance(last, centre) > 1.5 * self.threshold:
                return _Side(points, "data")
            remaining = direction * (end - last.position)
            if remaining < max(step / 100, shortest):
                return _Side(points, "range")
            if step < shortest:
                return _Side(points, "bounds")
            stride = min(step, remaining)
            point = self._pull(last, last.position + direction * stride, stride)
            progress = direction * (point.position - last.position)
            rise = self.root(point, centre) - self.root(last, centre)
            if not progress > stride / 10:
                step = stride / 20
            elif rise > 2 * ROOT_RISE and stride > 20 * shortest:
                step = progress * max(ROOT_RISE / rise, 0.1)
            else:
                points.append(point)
                step = min(step * ROOT_RISE / max(rise, ROOT_RISE / 2), longest)
        return _Side(points, "unfinished")

    def split(self, curve: list[_Point], centre: _Point) -> tuple[_Side, _Side]:
        middle = curve.index(centre)
        return _Side(curve[middle::-1], "unfinished"), _Side(curve[middle:], "unfinished")

    def interval_end(self, side: _Side) -> tuple[float, str]:
        """Where the curve last rises through the threshold, or else where the walk stopped, and why."""
        centre = side.points[0]
        roots = [self.root(point, centre) for point in side.points]
        critical = math.sqrt(self.threshold)
        last_inside = max(index for index, root in enumerate(roots) if root <= critical)
        if last_inside == len(roots) - 1:
            return self.value(side.points[-1].position), side.stopped_by
        inside, outside = side.points[last_inside : last_inside + 2]
        crossing = np.interp(
            critical, roots[last_inside : last_inside + 2], [inside.position, outside.position]
        )
        return self.value(float(crossing)), "bounds" if self._held_by_bounds(centre, outside) else "data"

    def _held_by_bounds(self, centre: _Point, outside: _Point) -> bool:
        """Whether most of the rise goes when the unknowns that lie on a bound are given more room.

        If only a product is identified, one factor's profile is flat until the other meets its bound.
        """
        sides = self.problem.space.on_bound(outside.optimum.estimates)
        unknowns = tuple(_widened(unknown, sides.get(unknown.name)) for unknown in self.problem.unknowns)
        if unknowns == self.problem.unknowns:
            return False
        roomy = replace(self, problem=_with_room(self.problem, unknowns))
        stride = abs(outside.position - centre.position) / 10
        far = roomy._pull(outside, outside.position, stride)
        near = roomy._pull(centre, centre.position, stride)
        return self.deviance(far, near) < self.threshold / 2

    def _pull(self, start: _Point, target: float, stride: float) -> _Point:
        weight = STIFFNESS * self.problem.errors.residual_scale(start.optimum.loss) / stride
        penalty = Penalty(self.quantity, target, weight, self.log)
        return self._point(
            refit(self.problem, start.optimum.estimates, max_iterations=self.max_iterations, penalty=penalty)
        )

    def _point(self, optimum: Optimum) -> _Point:
        return _Point(self.position(self.problem.evaluate(self.quantity, optimum.estimates)), optimum)


def _with_room(problem: FitProblem, unknowns: tuple[Unknown, ...]) -> FitProblem:
    """The problem with wider unknowns, which the bounds in the model's own file must not hold back."""
    parameters = dict(problem.model.parameters)
    for name in parameters.keys() & problem.space.unknown_names:
        parameters[name] = replace(parameters[name], bounds=(-math.inf, math.inf))
    model = replace(problem.model, parameters=parameters)
    return FitProblem(
        model, problem.observations, unknowns, problem.likelihood, problem.derived, problem.reporting
    )


def _widened(unknown: Unknown, side: str | None) -> Unknown:
    """The unknown with its bound on `side` moved out by a factor of 2. A bound of 0 stays."""
    if side is None:
        return unknown
    bound = getattr(unknown, side)
    factor = 2.0 if side == "upper" else 0.5
    if isinstance(bound, str):
        moved: Any = f"{factor} * ({bound})"
    else:
        moved = bound * factor if bound > 0 else bound / factor
    return replace(unknown, **{side: moved})


def _limits_and_scale(
    problem: FitProblem, name: str, quantity: Quantity, limits: tuple[float, float] | None, log: bool | None
) -> tuple[tuple[float, float], bool]:
    unknown = next((unknown for unknown in problem.unknowns if unknown.name == quantity), None)
    if log is None:
        log = unknown is not None and unknown.log
    if limits is None:
        if unknown is None or isinstance(unknown.lower, str) or isinstance(unknown.upper, str):
            raise InputError(f"{name} has no fixed bounds of its own; give the limits of its profile")
        limits = unknown.lower, unknown.upper
    if not (0 if log else -math.inf) < limits[0] < limits[1] < math.inf:
        raise InputError(
            f"the profile of {name} cannot run from {limits[0]} to {limits[1]}; "
            "give finite limits, the lower first, and above 0 on a log scale"
        )
    return limits, log
