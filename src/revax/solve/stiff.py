"""The fall-back for equations that the explicit method gave up on: SciPy's LSODA, over the same kernels."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from revax.errors import ComputationError
from revax.solve.inputs import address, jump_table
from revax.solve.kernels import derivative_kernels, state_rows

if TYPE_CHECKING:
    from revax.model import Model

_MAX_EVALUATIONS = 300_000
_EVALUATIONS_PER_STOP = 200
# At one tolerance LSODA's error is larger than that of the explicit method.
_TIGHTENING, _TIGHTEST_RTOL = 0.1, 1e-13


class _Equations:
    """The compiled kernels as functions of NumPy arrays."""

    def __init__(self, model: Model, evaluations: int) -> None:
        self.size = state_rows(model.system, 1)
        self._name = model.name
        self._evaluations_left = evaluations
        self._kernels = derivative_kernels(model.system, 1)
        self._constants = np.zeros(self._kernels.constants + 1)
        self._out = np.zeros(self._kernels.rows)
        self._addresses = address(self._constants), address(self._out)

    def set_parameters(self, parameters: np.ndarray) -> None:
        self._kernels.setup.call(0.0, parameters.tobytes(), None, address(self._constants))

    def evaluate(self, state: np.ndarray, time: float) -> np.ndarray:
        self._kernels.evaluate.call(time, state.tobytes(), *self._addresses)
        return self._out

    def derivatives(self, state: np.ndarray, time: float) -> np.ndarray:
        self._evaluations_left -= 1
        if self._evaluations_left < 0:
            raise self.failure(time, "the steps became too small")
        return self.evaluate(state, time)[: self.size]

    def failure(self, time: float, cause: str) -> ComputationError:
        return ComputationError(
            f"the equations of {self._name} could not be solved up to t = {time:.6g}: {cause}; "
            "look for a rate that grows without bound or divides by zero"
        )


def solve_stiff(
    model: Model,
    times: np.ndarray,
    parameters: np.ndarray,
    initial: np.ndarray,
    rows: list[int],
    rtol: float,
    atol: float,
) -> np.ndarray:
    """The outputs at each time: row r of the state, or for ~r that row of the derivative kernel."""
    jumps = jump_table(model)
    equations = _Equations(model, _MAX_EVALUATIONS + _EVALUATIONS_PER_STOP * (len(times) + len(jumps)))
    state = np.append(initial, np.zeros(equations.size - len(initial)))
    outputs = []
    start = 0.0
    for end, changes in zip(jumps[:, 0], jumps[:, 1:], strict=True):
        if start < end and start <= times[-1]:
            equations.set_parameters(parameters)
            inside = times[np.searchsorted(times, start) : np.searchsorted(times, end)]
            grid = np.concatenate([[start], inside, [min(end, times[-1])]])
            states = _integrate(equations, state, grid, rtol, atol)
            for time, reached in zip(inside, states[1:-1], strict=True):
                # Reversed, the kernel's row r has the index ~r.
                outputs.append(np.append(reached, equations.evaluate(reached, time)[::-1])[rows])
            start, state = end, states[-1]
        parameters = np.where(np.isnan(changes), parameters, changes)
    _require_finite(equations, times, np.array(outputs))
    return np.array(outputs)


def _integrate(
    equations: _Equations, state: np.ndarray, grid: np.ndarray, rtol: float, atol: float
) -> np.ndarray:
    distinct, places = np.unique(grid, return_inverse=True)
    with warnings.catch_warnings():
        warnings.simplefilter("error", ODEintWarning)
        try:
            states = odeint(
                equations.derivatives,
                state,
                distinct,
                rtol=max(_TIGHTENING * rtol, _TIGHTEST_RTOL),
                atol=atol,
                tcrit=distinct[-1:],
                mxstep=_MAX_EVALUATIONS,
            )
        except ODEintWarning:
            raise equations.failure(grid[-1], "the error could not be kept within its tolerance") from None
    _require_finite(equations, distinct, states)
    return states[places]


def _require_finite(equations: _Equations, times: np.ndarray, values: np.ndarray) -> None:
    finite = np.isfinite(values).all(axis=1)
    if not finite.all():
        raise equations.failure(times[finite.argmin()], "a value is not a finite number")
