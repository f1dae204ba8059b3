"""How observations scatter about a model's predictions.

Each likelihood is also written as residuals whose sum of squares rises and falls with its loss, so
that one least-squares search serves all three.
"""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy.optimize import brentq
from scipy.special import digamma, gammaln, xlogy

from revax.errors import InputError

# Keeps the likelihood finite where a model predicts no cases and some were seen.
SMALLEST_MEAN = 1e-9
# At the largest size the negative binomial is the Poisson for all practical purposes.
SIZE_RANGE = (1e-3, 1e7)
# A least-squares fit this close, relative to the data, is exact to the solver's accuracy.
EXACT_FIT = 1e-6


class Likelihood(ABC):
    """The error model of one observed series, which has no missing values."""

    def __init__(self, observed: np.ndarray) -> None:
        self.observed = observed

    @abstractmethod
    def dispersion(self, mean: np.ndarray) -> float | None:
        """The maximum-likelihood value of the scatter's own parameter, if it has one."""

    @abstractmethod
    def residuals(self, mean: np.ndarray, dispersion: float | None) -> np.ndarray:
        """Signed residuals, positive where the prediction is too high."""

    @abstractmethod
    def slopes(self, mean: np.ndarray, residuals: np.ndarray, dispersion: float | None) -> np.ndarray:
        """The derivative of each residual by its prediction."""

    @abstractmethod
    def loss(self, residuals: np.ndarray, dispersion: float | None) -> float:
        """What a fit minimises."""

    @abstractmethod
    def remainder(self, dispersion: float | None) -> float:
        """What the squared residuals lack of the whole objective; it depends on the dispersion alone."""

    @abstractmethod
    def deviance(self, loss: float, best: float) -> float:
        """Twice the log-likelihood by which `loss` falls short of `best`."""

    @abstractmethod
    def residual_scale(self, best: float) -> float:
        """The size of a residual that adds 1 to the deviance, near a fit with loss `best`."""

    @abstractmethod
    def variance(self, mean: np.ndarray, dispersion: float | None) -> np.ndarray:
        """The variance of an observation."""

    @abstractmethod
    def draw(self, mean: np.ndarray, dispersion: float | None, generator: np.random.Generator) -> np.ndarray:
        """Simulated observations."""

    @abstractmethod
    def corrected_dispersion(self, dispersion: float | None, unknowns: float) -> float | None:
        """The dispersion with the noise put back that fitting so many unknowns absorbs."""

    def _noise_left(self, unknowns: float) -> float:
        return max(self.observed.size - unknowns, 1) / self.observed.size


class LeastSquares(Likelihood):
    """Normal errors. The loss is the sum of squares and the dispersion their standard deviation."""

    def dispersion(self, mean: np.ndarray) -> float:
        errors = mean - self.observed
        return math.sqrt(errors @ errors / errors.size)

    def residuals(self, mean: np.ndarray, dispersion: float | None) -> np.ndarray:
        return mean - self.observed

    def slopes(self, mean: np.ndarray, residuals: np.ndarray, dispersion: float | None) -> np.ndarray:
        return np.ones(mean.size)

    def loss(self, residuals: np.ndarray, dispersion: float | None) -> float:
        return float(residuals @ residuals)

    def remainder(self, dispersion: float | None) -> float:
        return 0.0

    def deviance(self, loss: float, best: float) -> float:
        return 2 * self.observed.size * math.log(self.residual_scale(loss) / self.residual_scale(best))

    def residual_scale(self, best: float) -> float:
        exact = EXACT_FIT * (float(np.abs(self.observed).max()) or 1.0)
        return max(math.sqrt(best / self.observed.size), exact)

    def variance(self, mean: np.ndarray, dispersion: float | None) -> np.ndarray:
        return np.full(mean.shape, _given(dispersion) ** 2)

    def draw(self, mean: np.ndarray, dispersion: float | None, generator: np.random.Generator) -> np.ndarray:
        return generator.normal(mean, _given(dispersion))

    def corrected_dispersion(self, dispersion: float | None, unknowns: float) -> float:
        return _given(dispersion) / math.sqrt(self._noise_left(unknowns))


class Poisson(Likelihood):
    """Counts whose variance is their mean. The loss is the full negative log-likelihood."""

    def __init__(self, observed: np.ndarray) -> None:
        if (observed < 0).any():
            raise InputError(
                f"a count likelihood cannot fit the negative value {observed.min():g}; "
                "mark it as missing, or use least_squares"
            )
        super().__init__(observed)

    def dispersion(self, mean: np.ndarray) -> float | None:
        return None

    def residuals(self, mean: np.ndarray, dispersion: float | None) -> np.ndarray:
        mean = _positive(mean)
        half_deviance = np.maximum(self._half_deviance(mean, dispersion), 0.0)
        return np.copysign(np.sqrt(2 * half_deviance), mean - self.observed)

    def slopes(self, mean: np.ndarray, residuals: np.ndarray, dispersion: float | None) -> np.ndarray:
        variance = self.variance(mean, dispersion)
        # The exact slope is 0/0 at a perfect prediction, so its limit serves nearby.
        slopes = 1 / np.sqrt(variance)
        np.divide(_positive(mean) - self.observed, variance * residuals, slopes, where=abs(residuals) > 1e-3)
        return np.where(mean > SMALLEST_MEAN, slopes, 0.0)

    def loss(self, residuals: np.ndarray, dispersion: float | None) -> float:
        return float(residuals @ residuals + self.remainder(dispersion)) / 2

    def remainder(self, dispersion: float | None) -> float:
        counts = self.observed
        return 2 * float((gammaln(counts + 1) + counts - xlogy(counts, counts)).sum())

    def deviance(self, loss: float, best: float) -> float:
        return 2 * (loss - best)

    def residual_scale(self, best: float) -> float:
        return 1.0

    def variance(self, mean: np.ndarray, dispersion: float | None) -> np.ndarray:
        return _positive(mean)

    def draw(self, mean: np.ndarray, dispersion: float | None, generator: np.random.Generator) -> np.ndarray:
        return generator.poisson(_positive(mean)).astype(float)

    def corrected_dispersion(self, dispersion: float | None, unknowns: float) -> float | None:
        return None

    def _half_deviance(self, mean: np.ndarray, dispersion: float | None) -> np.ndarray:
        return xlogy(self.observed, self.observed / mean) + mean - self.observed


class NegativeBinomial(Poisson):
    """Counts with variance mean + mean² / size. The dispersion is the size: smaller is noisier."""

    def dispersion(self, mean: np.ndarray) -> float:
        mean = _positive(mean)
        excess = mean - self.observed

        def score(log_size: float) -> float:
            size = math.exp(log_size)
            terms = digamma(self.observed + size) - digamma(size) - np.log1p(mean / size)
            # Scaled to be nearly straight in log_size, which halves the root search.
            return math.sqrt(size) * (terms + excess / (mean + size)).sum()

        smallest, largest = SIZE_RANGE
        try:
            return math.exp(brentq(score, math.log(smallest), math.log(largest), xtol=1e-6))
        except ValueError:  # The score keeps one sign, so the best size is at an end.
            return smallest if score(math.log(smallest)) < 0 else largest

    def remainder(self, dispersion: float | None) -> float:
        counts, size = self.observed, _given(dispersion)
        combinations = gammaln(counts + size) - gammaln(size) - gammaln(counts + 1)
        saturated = combinations - size * np.log1p(counts / size) + xlogy(counts, counts / (counts + size))
        return -2 * float(saturated.sum())

    def variance(self, mean: np.ndarray, dispersion: float | None) -> np.ndarray:
        mean = _positive(mean)
        return mean + mean**2 / _given(dispersion)

    def draw(self, mean: np.ndarray, dispersion: float | None, generator: np.random.Generator) -> np.ndarray:
        size = _given(dispersion)
        return generator.negative_binomial(size, size / (size + _positive(mean))).astype(float)

    def corrected_dispersion(self, dispersion: float | None, unknowns: float) -> float:
        return _given(dispersion) * self._noise_left(unknowns)

    def _half_deviance(self, mean: np.ndarray, dispersion: float | None) -> np.ndarray:
        counts, size = self.observed, _given(dispersion)
        return xlogy(counts, counts / mean) - (counts + size) * np.log1p((counts - mean) / (mean + size))


LIKELIHOODS: dict[str, type[Likelihood]] = {
    "least_squares": LeastSquares,
    "poisson": Poisson,
    "negative_binomial": NegativeBinomial,
}


def _positive(mean: np.ndarray) -> np.ndarray:
    return np.maximum(mean, SMALLEST_MEAN)


def _given(dispersion: float | None) -> float:
    if dispersion is None or not dispersion >= 0:
        raise InputError(
            f"the dispersion is {dispersion}; give a standard deviation for least_squares, "
            "or a size for negative_binomial"
        )
    return dispersion
