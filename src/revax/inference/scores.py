"""Scores of probabilistic forecasts, and the flat baseline that a model has to beat.

A forecast is an array of quantiles with a row for each of `levels` and a column for each target.
"""

import numpy as np
from numpy.typing import ArrayLike

from revax.errors import InputError

# The forecast hubs' 23 levels: the median and 11 central intervals.
LEVELS = (0.01, 0.025, *(step / 20 for step in range(1, 20)), 0.975, 0.99)


def quantiles_from_draws(draws: ArrayLike, levels: ArrayLike = LEVELS) -> np.ndarray:
    """The forecast made by `draws`, which have a row a draw."""
    return np.quantile(np.asarray(draws, dtype=float), np.asarray(levels, dtype=float), axis=0)


def weighted_interval_score(
    observed: ArrayLike, quantiles: ArrayLike, levels: ArrayLike = LEVELS
) -> np.ndarray:
    """The score of each target, in the observations' units; lower is better, and NaN if not observed.

    For a median and central intervals, it is twice the quantiles' mean pinball loss.
    """
    quantiles, levels = _checked(quantiles, levels)
    if levels.size % 2 == 0 or not np.allclose(levels + levels[::-1], 1):
        raise InputError("the levels of a forecast must be the median and pairs such as 0.1 and 0.9")
    errors = np.moveaxis(np.asarray(observed, dtype=float) - quantiles, 0, -1)
    return 2 * np.maximum(levels * errors, (levels - 1) * errors).mean(axis=-1)


def interval_coverage(
    observed: ArrayLike, quantiles: ArrayLike, level: float = 0.95, levels: ArrayLike = LEVELS
) -> np.ndarray:
    """For each target 1 if its central interval holds it and 0 if not; NaN if not observed."""
    quantiles, levels = _checked(quantiles, levels)
    ends = np.isclose(levels, (1 - level) / 2) | np.isclose(levels, (1 + level) / 2)
    if ends.sum() != 2:
        raise InputError(f"the forecast has no central {level:g} interval; add its two ends to the levels")
    lower, upper = quantiles[ends]
    observed = np.asarray(observed, dtype=float)
    return np.where(np.isnan(observed), np.nan, (lower <= observed) & (observed <= upper))


def flat_baseline(history: ArrayLike, horizons: int, levels: ArrayLike = LEVELS) -> np.ndarray:
    """A forecast for 1 to `horizons` steps after an evenly spaced history, with its last value as median.

    The spread at h steps is that of the history's changes over h steps, taken with both signs and
    cut off at 0. Missing values at the end of the history lengthen the step.
    """
    history = np.asarray(history, dtype=float)
    present = np.flatnonzero(~np.isnan(history))
    if horizons < 1 or present.size == 0:
        raise InputError("a baseline forecast needs an observed value and a horizon of at least 1")
    since_last = history.size - 1 - present[-1]
    spreads = [_change_quantiles(history, since_last + ahead, levels) for ahead in range(1, horizons + 1)]
    return np.maximum(history[present[-1]] + np.transpose(spreads), 0.0)


def _change_quantiles(history: np.ndarray, steps: int, levels: ArrayLike) -> np.ndarray:
    changes = history[steps:] - history[:-steps]
    changes = changes[~np.isnan(changes)]
    if changes.size == 0:
        raise InputError(f"the history has no two values {steps} steps apart; forecast from a later origin")
    return quantiles_from_draws(np.concatenate([changes, -changes]), levels)


def _checked(quantiles: ArrayLike, levels: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    quantiles, levels = np.asarray(quantiles, dtype=float), np.asarray(levels, dtype=float)
    if quantiles.shape[:1] != levels.shape or (np.diff(levels) <= 0).any():
        raise InputError(
            f"a forecast needs a row of quantiles for each of its {levels.size} ascending levels"
        )
    return quantiles, levels
