"""Following endemic equilibria through a range of one parameter, by pseudo-arclength continuation."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from revax.analysis.equilibria import Equilibrium, endemic_points, equilibrium_at
from revax.analysis.steady import SteadyEquations
from revax.errors import ComputationError

if TYPE_CHECKING:
    from revax.analysis.family import Family

_SEARCHES = 13
_VANISHED = 1e-7
_SMALLEST_STEP = 1e-11


class Continuation:
    """Curves are traced in scaled positions: each count over its largest seen, then the range as 0 to 1.

    They start from the equilibria found at a few values of the parameter, so a branch that never
    meets the disease-free state is followed too.
    """

    def __init__(self, family: Family, low: float, high: float, step: float) -> None:
        self.family, self.low, self.high, self.width, self.step = family, low, high, high - low, step
        middle = family.at((low + high) / 2)
        self.equations = SteadyEquations(family.system, middle.parameter_vector(), middle.initial_vector())
        seeds = [
            np.append(point, share)
            for share in np.linspace(0.0, 1.0, _SEARCHES)
            for point in endemic_points(self._at(low + share * self.width))
        ]
        infected = self.equations.infected
        largest = np.max(seeds, axis=0)[:-1] if seeds else np.ones(len(infected))
        self.scale = np.where(infected, largest[infected].sum(), np.maximum(largest, 0.1 * largest.sum()))
        self.seeds = [seed / np.append(self.scale, 1.0) for seed in seeds]

    def curves(self) -> list[list[tuple[float, np.ndarray]]]:
        """Each branch as parameter values and points, from its end with fewer cases."""
        traced: list[np.ndarray] = []
        for seed in self.seeds:
            if any(self._passes_through(curve, seed) for curve in traced):
                continue
            jacobian = self._linearise(seed)[1]
            tangent = np.linalg.svd(jacobian / np.abs(jacobian).max(axis=1, keepdims=True))[2][-1]
            onward = self._trace(seed, tangent)
            closed = len(onward) > 1 and onward[-1] is seed
            curve = np.array(onward if closed else self._trace(seed, -tangent)[:0:-1] + onward)
            traced.append(curve if self._cases(curve[0]) <= self._cases(curve[-1]) else curve[::-1])
        return [[self._unscaled(position) for position in curve] for curve in traced]

    def equilibrium(self, value: float, point: np.ndarray) -> Equilibrium:
        return equilibrium_at(self._at(value), point)

    def _at(self, value: float) -> SteadyEquations:
        model = self.family.at(min(max(value, self.low), self.high))
        self.equations.parameters, self.equations.initial = model.parameter_vector(), model.initial_vector()
        return self.equations

    def _unscaled(self, position: np.ndarray) -> tuple[float, np.ndarray]:
        value = min(max(self.low + position[-1] * self.width, self.low), self.high)
        return value, np.maximum(position[:-1], 0.0) * self.scale

    def _cases(self, position: np.ndarray) -> float:
        return float(position[:-1][self.equations.infected].sum())

    def _linearise(self, position: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        value, point = self.low + position[-1] * self.width, position[:-1] * self.scale
        # A difference in the parameter only steers the search; it does not affect where it ends.
        nudge = 1e-7 * max(abs(value) / self.width, 1e-4) * (1 if position[-1] < 0.5 else -1)
        with np.errstate(all="ignore"):
            nudged = self._at(value + nudge * self.width).linearise(point)[0]
            residual, jacobian, error = self._at(value).linearise(point)
        return residual, np.column_stack([jacobian * self.scale, (nudged - residual) / nudge]), float(error)

    def _correct(self, guess: np.ndarray, normal: np.ndarray) -> tuple[np.ndarray, np.ndarray] | None:
        """The curve's position on the plane through `guess`, and its tangent there."""
        position = guess
        for _ in range(8):
            residual, jacobian, error = self._linearise(position)
            targets = np.column_stack([np.append(-residual, 0.0), np.eye(len(position))[-1]])
            try:
                step, tangent = np.linalg.solve(np.vstack([jacobian, normal]), targets).T
            except np.linalg.LinAlgError:
                return None
            if error < 1e-11:
                return position, tangent / np.linalg.norm(tangent)
            position = position + step
            if not -1e-12 < position[-1] < 1 + 1e-12:
                break
        return None

    def _trace(self, seed: np.ndarray, tangent: np.ndarray) -> list[np.ndarray]:
        """Positions from `seed` until the curve leaves the range or the positive counts, or closes."""
        curve, step = [seed], self.step
        while len(curve) < 200 / self.step:
            here = curve[-1]
            if self._cases(here) < _VANISHED and self._cases(tangent) < 0:
                return curve
            if self._cases(tangent) < 0:
                step = min(step, -0.7 * self._cases(here) / self._cases(tangent))
            guess, normal = here + step * tangent, tangent
            edge = float(np.clip(guess[-1], 0.0, 1.0))
            at_edge = edge != guess[-1]
            if at_edge:
                if abs(edge - here[-1]) < _SMALLEST_STEP:
                    return curve
                guess = here + (edge - here[-1]) / tangent[-1] * tangent
                normal = np.sign(tangent[-1]) * np.eye(len(here))[-1]
            found = self._correct(guess, normal)
            if found is None or not self._acceptable(*found, guess, tangent, step):
                step /= 2
                if step < _SMALLEST_STEP:
                    return curve
                continue
            position, tangent = found
            if len(curve) > 3 and _distance(np.array([here, position]), seed) < 0.1 * step:
                return [*curve, seed]
            curve.append(position)
            if at_edge:
                return curve
            step = min(2 * step, self.step)
        raise ComputationError("an endemic branch runs off without end; choose a narrower range")

    def _acceptable(
        self, position: np.ndarray, tangent: np.ndarray, guess: np.ndarray, previous: np.ndarray, step: float
    ) -> bool:
        """Whether a step stayed on its own branch. Folds are crossed in small steps, to place them well."""
        inside = position.min() > -1e-12 and self._cases(position) > 0
        smooth = np.linalg.norm(position - guess) < 0.2 * step and tangent @ previous > 0.98
        folds = tangent[-1] * previous[-1] < 0 and step > 1e-3 * self.step
        return bool(inside and smooth and not folds)

    def _passes_through(self, curve: np.ndarray, seed: np.ndarray) -> bool:
        return _distance(curve, seed) < 0.1 * self.step


def _distance(curve: np.ndarray, position: np.ndarray) -> float:
    """From `position` to the nearest point of the line through the rows of `curve`."""
    chords = np.diff(curve, axis=0, append=curve[-1:])
    along = np.sum((position - curve) * chords, axis=1) / (np.sum(chords**2, axis=1) + 1e-300)
    nearest = curve + np.clip(along, 0.0, 1.0)[:, None] * chords
    return float(np.linalg.norm(nearest - position, axis=1).min())
