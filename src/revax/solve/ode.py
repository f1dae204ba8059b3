"""Solving a model's ODEs, for one set of parameters or for many."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal

import numpy as np

from revax.errors import ComputationError, InputError
from revax.solve.inputs import address, aligned_address, check_output_size, checked_times, packed_jumps
from revax.solve.kernels import CUMULATIVE, Equations, equations, incidences
from revax.solve.layout import BLOCK, FINISHED, LANES
from revax.solve.native import Function, driver_function
from revax.solve.trajectory import Trajectory

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from revax.model import Model, System

RTOL, ATOL = 1e-8, 1e-10
_TIGHTEST_RTOL = 1e-14


def solve(model: Model, times: ArrayLike, *, rtol: float = RTOL, atol: float = ATOL) -> Trajectory:
    """Solve from `model.initial` at t = 0. A solve that fails raises ComputationError."""
    request = _Request(model, checked_times(times), _whole_state(model.system), rtol, atol)
    result = request.allocate(1)
    request.solve(model.parameter_vector()[None], model.initial_vector()[None], result)
    size = len(model.compartments)
    return Trajectory(model, request.times, result[0, :, :size], result[0, :, size:])


def solve_batch(
    model: Model,
    times: ArrayLike,
    parameters: ArrayLike,
    initial: ArrayLike,
    *,
    outputs: Sequence[str],
    rtol: float = RTOL,
    atol: float = ATOL,
    on_failure: Literal["raise", "nan"] = "raise",
) -> np.ndarray:
    """Solve for each row of `parameters` and `initial`, giving an array of sets x times x outputs.

    An output is a compartment, an observable, or "cumulative:<incidence>". Up to 64 consecutive sets
    share their steps, so that finite differences between them are smooth. A scheduled parameter follows
    its schedule. With on_failure="nan", a set that cannot be solved is all NaN and the rest are kept.
    """
    if on_failure not in ("raise", "nan"):
        raise InputError(f"on_failure must be 'raise' or 'nan', not {on_failure!r}")
    if isinstance(outputs, str) or not len(outputs):
        raise InputError("outputs must be a list of at least one name")
    parameters, initial = _checked_sets(model.system, parameters, initial)
    request = _Request(model, checked_times(times), tuple(outputs), rtol, atol)
    result = request.allocate(len(parameters))
    for first in range(0, len(result), BLOCK):
        block = slice(first, first + BLOCK)
        try:
            request.solve(parameters[block], initial[block], result[block])
        except ComputationError:
            _solve_apart(request, range(len(result))[block], parameters, initial, result, on_failure)
    return result


def _solve_apart(
    request: _Request,
    sets: range,
    parameters: np.ndarray,
    initial: np.ndarray,
    result: np.ndarray,
    on_failure: str,
) -> None:
    """Find the sets that made a block fail."""
    for index in sets:
        alone = slice(index, index + 1)
        try:
            request.solve(parameters[alone], initial[alone], result[alone])
        except ComputationError as error:
            if on_failure == "raise":
                raise ComputationError(f"parameter set {index}: {error}") from None
            result[index] = math.nan


def _checked_sets(system: System, parameters: ArrayLike, initial: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    parameters, initial = np.asarray(parameters, dtype=float), np.asarray(initial, dtype=float)
    columns = len(system.parameters), len(system.states)
    sets = parameters.shape[:1]
    if parameters.shape != (*sets, columns[0]) or initial.shape != (*sets, columns[1]):
        raise InputError(
            f"parameters and initial need a row for each set, and {columns[0]} and {columns[1]} columns; "
            f"their shapes are {parameters.shape} and {initial.shape}"
        )
    return parameters, initial


@lru_cache(maxsize=256)
def _whole_state(system: System) -> tuple[str, ...]:
    return *system.compartments, *(CUMULATIVE + name for name in incidences(system))


@lru_cache(maxsize=256)
def _plan(system: System, outputs: tuple[str, ...], width: int) -> tuple[Equations, bytes]:
    """The equations, and the driver's Shape followed by the output rows."""
    compiled = equations(system, outputs, width)
    addresses = compiled.kernels.setup.address, compiled.kernels.evaluate.address
    sizes = len(compiled.compartments), len(system.parameters), compiled.size * width // LANES
    plan = [*addresses, width, *sizes, compiled.span, len(outputs), *compiled.rows]
    return compiled, np.array(plan, dtype=np.int64).tobytes()


@cache
def _driver() -> Function:
    return driver_function("dormand_prince", "integrate", "IDiDDDidddDD")


@dataclass(slots=True)
class _Request:
    model: Model
    times: np.ndarray
    outputs: tuple[str, ...]
    rtol: float
    atol: float

    def __post_init__(self) -> None:
        if not (_TIGHTEST_RTOL <= self.rtol < 1 and 0 < self.atol < math.inf):
            raise InputError(f"rtol must lie between {_TIGHTEST_RTOL} and 1, and atol must be above 0")

    def allocate(self, sets: int) -> np.ndarray:
        shape = sets, len(self.times), len(self.outputs)
        check_output_size(*shape)
        return np.empty(shape)

    def solve(self, parameters: np.ndarray, initial: np.ndarray, result: np.ndarray) -> None:
        """Solve sets on shared steps: by the compiled explicit method or, if that gives up, a stiff one."""
        sets = len(result)
        compiled, plan = _plan(self.model.system, self.outputs, 1 if sets == 1 else LANES)
        # Six arrays for each group, six for the stages, and room to align them.
        work = np.zeros(6 * compiled.span * (math.ceil(sets / LANES) + 1) + LANES)
        status = _driver().call(
            plan,
            self.times.tobytes(),
            len(self.times),
            packed_jumps(self.model),
            parameters.tobytes(),
            initial.take(compiled.compartments, axis=1).tobytes(),
            sets,
            self.rtol,
            self.atol,
            compiled.longest_step(self.times),
            aligned_address(work),
            address(result),
        )
        if status != FINISHED:
            from revax.solve.stiff import solve_stiff

            result[:] = solve_stiff(
                self.model, self.times, parameters, initial, self.outputs, self.rtol, self.atol
            )
