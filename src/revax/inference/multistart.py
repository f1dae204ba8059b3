"""Local searches from many seeded starts, and the best of them."""

import math
import sys
import time
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from revax.errors import ComputationError
from revax.inference.problem import FitProblem
from revax.inference.search import MAX_ITERATIONS, refit, search
from revax.inference.streams import Purpose, numbered, stream

COLUMNS = ("start", "loss", "converged", "evaluations")
# A start within this deviance of the best has reached the same optimum, as far as the data can tell.
SAME_OPTIMUM = 0.1
FEASIBLE_DRAWS = 200
PROGRESS_SECONDS = 10.0


@dataclass(frozen=True)
class Fit:
    """The best of `starts` searches.

    `dispersion` is the residuals' standard deviation under least squares, the size k of a negative
    binomial (variance mean + mean² / k), and None under Poisson. `on_bound` maps each estimate on a
    bound to "lower" or "upper". `converged` is false if the best search ran out of iterations.
    """

    estimates: dict[str, float]
    loss: float
    dispersion: float | None
    starts: int
    starts_at_best: int
    on_bound: dict[str, str]
    converged: bool = True
    failed_starts: int = 0

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_dict(cls, content: Mapping[str, Any]) -> "Fit":
        return cls(**content)


def fit(
    problem: FitProblem,
    starts: int | range,
    seed: int,
    *,
    max_iterations: int = MAX_ITERATIONS,
    progress: bool = False,
) -> Fit:
    """Search from each start and keep the best."""
    rows = run_starts(problem, starts, seed, max_iterations=max_iterations, progress=progress)
    return summarise(problem, rows)


def run_starts(
    problem: FitProblem,
    starts: int | range,
    seed: int,
    *,
    max_iterations: int = MAX_ITERATIONS,
    progress: bool = False,
) -> pd.DataFrame:
    """A row a start: `start`, `loss`, `converged`, `evaluations` (solves) and the estimates.

    Start 0 takes the unknowns' `start` values where given; all else is drawn evenly within the
    bounds. A start that could not be solved has an infinite loss. `progress` prints to stderr.
    """
    indices = numbered(starts, Purpose.START)
    log = _ProgressLog(len(indices))
    rows = []
    for index in indices:
        optimum = search(problem, starting_shares(problem, seed, index), max_iterations)
        rows.append(
            (index, optimum.loss, optimum.converged, optimum.evaluations, *optimum.estimates.values())
        )
        if progress:
            log.update(len(rows), optimum.loss)
    return pd.DataFrame(rows, columns=[*COLUMNS, *map(_column, problem.space.unknown_names)])


def summarise(problem: FitProblem, starts_frame: pd.DataFrame) -> Fit:
    """The best row of one or more joined results of `run_starts`, in any order."""
    solved = starts_frame[np.isfinite(starts_frame["loss"])].sort_values(["loss", "start"])
    if solved.empty:
        raise ComputationError(
            f"{problem.model.name} was infeasible or could not be solved at all {len(starts_frame)} starts; "
            "check the bounds and the derived values"
        )
    best = solved.iloc[0]
    estimates = {name: float(best[_column(name)]) for name in problem.space.unknown_names}
    deviances = [problem.errors.deviance(loss, best["loss"]) for loss in solved["loss"]]
    return Fit(
        estimates=estimates,
        loss=float(best["loss"]),
        dispersion=problem.dispersion(estimates),
        starts=len(starts_frame),
        starts_at_best=int(np.less_equal(deviances, SAME_OPTIMUM).sum()),
        on_bound=problem.space.on_bound(estimates),
        converged=bool(best["converged"]),
        failed_starts=len(starts_frame) - len(solved),
    )


def improved(problem: FitProblem, fit: Fit, estimates: Mapping[str, float], iterations: int) -> Fit:
    """`fit`, moved to the end of a search from `estimates` if that is better."""
    optimum = refit(problem, estimates, max_iterations=iterations)
    if not optimum.loss < fit.loss:
        return fit
    return replace(
        fit,
        estimates=optimum.estimates,
        loss=optimum.loss,
        dispersion=optimum.dispersion,
        on_bound=problem.space.on_bound(optimum.estimates),
        converged=optimum.converged,
    )


def starting_shares(problem: FitProblem, seed: int, index: int) -> np.ndarray:
    """Start `index` in the unit cube, drawn again while it is infeasible."""
    generator = stream(seed, Purpose.START, index)
    for _ in range(FEASIBLE_DRAWS):
        shares = generator.random(len(problem.unknowns))
        if index == 0:
            shares = problem.space.with_given_starts(shares)
        if not np.isnan(problem.space.table_at_shares(shares[:, None])).any():
            break
    return shares


def _column(name: str) -> str:
    """A model may well have a parameter called `loss` or `start`."""
    return f"estimate:{name}" if name in COLUMNS else name


class _ProgressLog:
    """Whole lines, now and then: a redrawn bar is unreadable in a log file."""

    def __init__(self, total: int) -> None:
        self.total = total
        self.best = math.inf
        self.began = self.printed = time.monotonic()

    def update(self, done: int, loss: float) -> None:
        self.best = min(self.best, loss)
        now = time.monotonic()
        if done < self.total and now - self.printed < PROGRESS_SECONDS:
            return
        self.printed = now
        elapsed = now - self.began
        left = elapsed * (self.total - done) / done
        line = f"{done}/{self.total} starts, best loss {self.best:.6g}, {elapsed:.0f} s, {left:.0f} s left"
        print(line, file=sys.stderr, flush=True)
