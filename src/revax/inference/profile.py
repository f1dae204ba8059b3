"""Profile likelihood: how much worse the best fit gets as a quantity is moved from its estimate."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from statistics import NormalDist
from typing import Any

import pandas as pd

from revax.errors import ComputationError, InputError
from revax.inference.multistart import SAME_OPTIMUM, Fit
from revax.inference.problem import FitProblem, Quantity
from revax.inference.search import MAX_ITERATIONS
from revax.inference.walk import Walker

CLASSES = {
    (True, True): "identified",
    (False, True): "bounded above",
    (True, False): "bounded below",
    (False, False): "not identified",
}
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
    restarts: int = 2,
    max_iterations: int = MAX_ITERATIONS,
) -> Profile:
    """Profile an unknown, an expression or a function of the model within `limits`.

    An unknown's limits and scale default to its own. Limits are stretched to hold the estimate. No
    step is longer than their range over `points`. `inflation` multiplies the threshold, to allow for
    autocorrelated residuals. A rise past it stands only if `restarts` fresh starts do no better.
    """
    name = name or (quantity if isinstance(quantity, str) else getattr(quantity, "__name__", "quantity"))
    if not (0 < level < 1 and inflation > 0 and points >= 1):
        raise InputError("a profile needs a level between 0 and 1, an inflation above 0 and at least 1 point")
    limits, log = _limits_and_scale(problem, name, quantity, limits, log)
    threshold = inflation * NormalDist().inv_cdf((1 + level) / 2) ** 2
    walker = Walker(problem, quantity, limits, log, points, threshold, restarts, max_iterations)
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
