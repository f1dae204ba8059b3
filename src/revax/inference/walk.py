"""The walk that traces a profile outwards from the optimum.

Each point is a refit with a penalty that pulls the quantity towards a target. Wherever such a refit
ends, it is the best fit for the value that it reached, so that value is the one recorded.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from revax.inference.multistart import SAME_OPTIMUM, starting_shares
from revax.inference.problem import FitProblem, Quantity, Unknown
from revax.inference.search import Optimum, Penalty, refit, search

# Missing a target by a whole step costs this, squared, in deviance.
STIFFNESS = 10.0
# Steps are sized so that the deviance's root, which is straight for a normal estimate, rises by about this.
ROOT_RISE = 0.5
SMALLEST_STEP = 1e-6
REFITS_A_SIDE = 80
# A walk ends at this multiple of the threshold.
OVERSHOOT = 1.5


class Point(NamedTuple):
    position: float  # The quantity, or its logarithm on a log scale.
    optimum: Optimum


class Side(NamedTuple):
    points: list[Point]  # From the centre outwards.
    stopped_by: str


@dataclass(frozen=True)
class Walker:
    """Traces one quantity's profile; the fields are the arguments of `profile`."""

    problem: FitProblem
    quantity: Quantity
    limits: tuple[float, float]
    log: bool
    points: int
    threshold: float
    restarts: int
    max_iterations: int

    def position(self, value: float) -> float:
        if not self.log:
            return value
        return math.log(value) if value > 0 else math.nan

    def value(self, position: float) -> float:
        return math.exp(position) if self.log else position

    def deviance(self, point: Point, centre: Point) -> float:
        return self.problem.errors.deviance(point.optimum.loss, centre.optimum.loss)

    def root(self, point: Point, centre: Point) -> float:
        return math.sqrt(max(self.deviance(point, centre), 0.0))

    def free_refit(self, estimates: Mapping[str, float]) -> Point:
        return self._point(refit(self.problem, estimates, max_iterations=self.max_iterations))

    def walk(self, centre: Point, direction: int) -> Side:
        """Step outwards, each refit starting from the last, until the deviance is well past the threshold."""
        low, high = map(self.position, self.limits)
        end = high if direction > 0 else low
        step = longest = (high - low) / self.points
        shortest = (high - low) * SMALLEST_STEP
        points = [centre]
        for _ in range(REFITS_A_SIDE):
            if self.deviance(points[-1], centre) > OVERSHOOT * self.threshold:
                points = self._through_best_valley(points)
            last = points[-1]
            if self.deviance(last, centre) > OVERSHOOT * self.threshold:
                return Side(points, "data")
            remaining = direction * (end - last.position)
            if remaining < max(step / 100, shortest):
                return Side(points, "range")
            if step < shortest:
                return Side(points, "bounds")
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
        return Side(points, "unfinished")

    def split(self, curve: list[Point], centre: Point) -> tuple[Side, Side]:
        middle = curve.index(centre)
        return Side(curve[middle::-1], "unfinished"), Side(curve[middle:], "unfinished")

    def interval_end(self, side: Side) -> tuple[float, str]:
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

    def _through_best_valley(self, points: list[Point]) -> list[Point]:
        """Warm starts follow one valley. If fresh starts find a lower one at the end, retrace through it."""
        centre, *outer = points
        fresh = [self._fresh_start(index, centre, outer[-1]) for index in range(self.restarts)]
        if not fresh:
            return points
        other = min(fresh, key=lambda point: point.optimum.loss)
        for index in reversed(range(len(outer))):
            gap = abs(outer[index].position - points[index].position)
            other = self._pull(other, outer[index].position, gap / 4)
            arrived = abs(other.position - outer[index].position) < gap / 4
            if not (arrived and self.deviance(outer[index], other) > SAME_OPTIMUM):
                break
            outer[index] = other
        return [centre, *outer]

    def _fresh_start(self, index: int, centre: Point, end: Point) -> Point:
        """A search from a random start, held loosely at `end`."""
        penalty = self._penalty(centre, end.position, abs(end.position - centre.position))
        shares = starting_shares(self.problem, seed=0, index=index + 1)
        return self._point(search(self.problem, shares, self.max_iterations, penalty))

    def _held_by_bounds(self, centre: Point, outside: Point) -> bool:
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

    def _pull(self, start: Point, target: float, stride: float) -> Point:
        penalty = self._penalty(start, target, stride)
        return self._point(
            refit(self.problem, start.optimum.estimates, max_iterations=self.max_iterations, penalty=penalty)
        )

    def _penalty(self, near: Point, target: float, stride: float) -> Penalty:
        weight = STIFFNESS * self.problem.errors.residual_scale(near.optimum.loss) / stride
        return Penalty(self.quantity, target, weight, self.log)

    def _point(self, optimum: Optimum) -> Point:
        return Point(self.position(self.problem.evaluate(self.quantity, optimum.estimates)), optimum)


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
    """The unknown with its bound on `side` moved out by a factor of 2.

    A bound of 0 stays, and so does an upper bound of 1, past which a share makes rates negative.
    """
    if side is None or (side == "upper" and unknown.upper == 1):
        return unknown
    bound = getattr(unknown, side)
    factor = 2.0 if side == "upper" else 0.5
    if isinstance(bound, str):
        moved: Any = f"{factor} * ({bound})"
    else:
        moved = bound * factor if bound > 0 else bound / factor
    return replace(unknown, **{side: moved})
