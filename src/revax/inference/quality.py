"""How well a curve fits, and whether its residuals are independent. NaN observations are left out."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from revax.errors import InputError

# A warning needs an autocorrelation that is beyond chance (one-sided, 5%) and that matters.
CHANCE_LIMIT = 1.645
NOTABLE_INFLATION = 1.5


@dataclass(frozen=True)
class Autocorrelation:
    """Residuals' lag-1 autocorrelation, the variance inflation it implies, and whether to warn."""

    lag1: float
    inflation: float
    intervals_too_narrow: bool

    @property
    def warning(self) -> str | None:
        if not self.intervals_too_narrow:
            return None
        return (
            f"The residuals are autocorrelated (lag-1 {self.lag1:.2f}), so intervals that take them as "
            f"independent are too narrow, by a factor of about {math.sqrt(self.inflation):.1f}."
        )


def r_squared(observed: ArrayLike, predicted: ArrayLike) -> float:
    """The share of variance explained: negative if the mean does better, NaN for a constant series."""
    observed, predicted = _pairs(observed, predicted)
    if np.ptp(observed) == 0:
        return math.nan
    return float(1 - np.mean((observed - predicted) ** 2) / np.var(observed))


def rmse(observed: ArrayLike, predicted: ArrayLike) -> float:
    observed, predicted = _pairs(observed, predicted)
    return math.sqrt(np.mean((observed - predicted) ** 2))


def lag1_autocorrelation(residuals: ArrayLike) -> float:
    """The correlation of each residual with the next; 0 if they do not vary. Gaps are not bridged."""
    residuals = np.asarray(residuals, dtype=float)
    present = residuals[~np.isnan(residuals)]
    if present.size < 2 or np.ptp(present) == 0:
        return 0.0
    centred = residuals - present.mean()
    return float(np.nansum(centred[1:] * centred[:-1]) / np.nansum(centred**2))


def variance_inflation(lag1: float) -> float:
    """How far independence understates the variance of a mean, if errors are first-order autoregressive."""
    return max((1 + lag1) / (1 - lag1), 1.0)


def autocorrelation(residuals: ArrayLike) -> Autocorrelation:
    """Judge residuals in time order, such as `problem.pearson_residuals(fit.estimates)`."""
    lag1 = lag1_autocorrelation(residuals)
    inflation = variance_inflation(lag1)
    count = np.count_nonzero(~np.isnan(np.asarray(residuals, dtype=float)))
    beyond_chance = lag1 * math.sqrt(count) > CHANCE_LIMIT
    return Autocorrelation(lag1, inflation, beyond_chance and inflation >= NOTABLE_INFLATION)


def _pairs(observed: ArrayLike, predicted: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    observed, predicted = np.asarray(observed, dtype=float), np.asarray(predicted, dtype=float)
    if observed.shape != predicted.shape:
        raise InputError(
            f"there are {observed.size} observations and {predicted.size} predictions; pair them"
        )
    present = ~np.isnan(observed)
    if not present.any():
        raise InputError("every observation is missing; give some to compare with")
    return observed[present], predicted[present]
