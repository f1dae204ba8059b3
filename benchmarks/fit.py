"""Fit: 28 unknowns of Montcho et al.'s model, by local searches of up to 80 iterations.

The data are cumulative detections simulated from Namibia's values, with Poisson noise on each day's
count. Both sides search from the same random starts, within the same bounds and on the same scales.
"""

import math

import lmfit
import numpy as np
import sympy
from scipy.integrate import odeint

from benchmarks.timing import Row, best_seconds, peak_megabytes, processor_seconds
from benchmarks.workloads import NAMIBIA_DAYS, namibia
from revax.inference.multistart import run_starts, starting_shares
from revax.inference.problem import FitProblem, Observations, Unknown
from revax.solve import solve

ITERATIONS = 80
STARTS = 5
SEED = 1
FITTED_DAYS = NAMIBIA_DAYS[:221]
UPPER_BOUNDS = {"b": 1.0, "theta": 1.0, "q": 0.1, "delta": 0.2}


def run() -> list[Row]:
    problem = _problem()
    run_starts(problem, 1, SEED, max_iterations=1)
    return [_beside_lmfit(problem), _scaling(problem)]


def _problem() -> FitProblem:
    model = namibia()
    daily = np.diff(solve(model, FITTED_DAYS).cumulative("cases"), prepend=0.0)
    cases = np.random.default_rng(SEED).poisson(daily).cumsum()
    families = {name: name.split("_")[0] for name in model.values}
    unknowns = [
        *(
            Unknown(name, 0, UPPER_BOUNDS[family])
            for name, family in families.items()
            if family in UPPER_BOUNDS
        ),
        Unknown("S_u", 1e5, 2.5e6, log=True),
        *(Unknown(name, 1, 1e5, log=True) for name in ("E_u", "I_pu", "I_Au", "I_Su", "R_u")),
    ]
    return FitProblem(model, Observations("cases", "cumulative", FITTED_DAYS, cases), unknowns)


def _beside_lmfit(problem: FitProblem) -> Row:
    peer = _PlainFit(problem)
    starts = [problem.space.estimates_at(starting_shares(problem, SEED, index)) for index in range(STARTS)]
    if not math.isclose(peer.loss(starts[0]), problem.loss(starts[0]), rel_tol=1e-3):
        raise AssertionError("lmfit over odeint and revax disagree on the sum of squares at a start")
    began = processor_seconds()
    optima = [peer.search(start) for start in starts]
    peer_seconds = processor_seconds() - began
    seconds = best_seconds({"revax": lambda: _losses(problem, STARTS)}, rounds=3)["revax"]
    losses = _losses(problem, STARTS)
    peer_losses = np.array([problem.loss(optimum) for optimum in optima])
    if losses.min() > peer_losses.min():
        raise AssertionError(f"revax's best sum of squares, {losses.min():g}, is above {peer_losses.min():g}")
    note = (
        f"best sums of squares {losses.min():.3g}, {peer_losses.min():.3g}; "
        f"as low or lower from {(losses <= peer_losses).sum()} of {STARTS} starts"
    )
    return Row("Fit, each start", "lmfit over odeint", seconds / STARTS, peer_seconds / STARTS, 30, note)


def _scaling(problem: FitProblem) -> Row:
    """Time for each start, and peak memory, at ten times the starts: a ratio of 1 is linear."""
    few, many = STARTS, 10 * STARTS
    runs = {"few": lambda: _losses(problem, few), "many": lambda: _losses(problem, many)}
    seconds = best_seconds(runs, 2)
    note = f"peak allocation {peak_megabytes(runs['many']):.1f}, {peak_megabytes(runs['few']):.1f} MB"
    return Row(
        f"Fit, each of {many} starts",
        f"revax at {few}",
        seconds["many"] / many,
        seconds["few"] / few,
        None,
        note,
    )


def _losses(problem: FitProblem, starts: int) -> np.ndarray:
    return run_starts(problem, starts, SEED, max_iterations=ITERATIONS)["loss"].to_numpy()


class _PlainFit:
    """lmfit's default method and finite differences, over odeint at its default tolerance.

    A looser tolerance would be quicker, but its noise spoils the differences and so the optimum.
    """

    def __init__(self, problem: FitProblem) -> None:
        system = problem.model.system
        self.problem = problem
        equations = [*system.rhs, system.observables["cases"].expression]
        self.rhs = sympy.lambdify([system.states, system.parameters], equations, "math", cse=True)

    def loss(self, estimates: dict[str, float]) -> float:
        return float(np.sum(self._residuals(estimates) ** 2))

    def search(self, start: dict[str, float]) -> dict[str, float]:
        parameters = lmfit.Parameters()
        for unknown in self.problem.unknowns:
            scale = math.log if unknown.log else float
            lower, upper = scale(unknown.lower), scale(unknown.upper)
            parameters.add(unknown.name, scale(start[unknown.name]), min=lower, max=upper)
        # When its evaluations run out, lmfit returns the last point tried, which may not be the best.
        tried = []

        def residuals(trial: lmfit.Parameters) -> np.ndarray:
            estimates = self._estimates(trial)
            errors = self._residuals(estimates)
            tried.append((errors @ errors, estimates))
            return errors

        lmfit.minimize(residuals, parameters, max_nfev=ITERATIONS * (len(parameters) + 2))
        return min(tried, key=lambda entry: entry[0])[1]

    def _estimates(self, parameters: lmfit.Parameters) -> dict[str, float]:
        values = parameters.valuesdict()
        return values | {item.name: math.exp(values[item.name]) for item in self.problem.unknowns if item.log}

    def _residuals(self, estimates: dict[str, float]) -> np.ndarray:
        model, series = self.problem.model, self.problem.observations
        values = [float(estimates.get(name, value)) for name, value in model.values.items()]
        initial = [estimates.get(name, count) for name, count in model.initial.items()]
        states = odeint(
            lambda state, _: self.rhs(state[:-1].tolist(), values),
            [*initial, 0.0],
            series.times,
        )
        return states[:, -1] - series.values
