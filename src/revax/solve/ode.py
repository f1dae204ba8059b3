"""Solving a model's ODEs, for one set of parameters or for many."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Literal

import numpy as np

from revax.errors import ComputationError, InputError
from revax.solve.inputs import address, aligned_zeros, check_output_size, checked_times, packed_jumps
from revax.solve.kernels import Kernels, derivative_kernels, observables_of, state_rows
from revax.solve.layout import BLOCK, FINISHED, LANES
from revax.solve.native import Function, driver_function
from revax.solve.trajectory import Trajectory, position

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from revax.model import Model, System

RTOL, ATOL = 1e-8, 1e-10
_TIGHTEST_RTOL = 1e-14


def solve(model: Model, times: ArrayLike, *, rtol: float = RTOL, atol: float = ATOL) -> Trajectory:
    """Solve from `model.initial` at t = 0. A solve that fails raises ComputationError."""
    request = _Request(model, checked_times(times), None, rtol, atol)
    result = request.allocate(1)
    request.solve_one(model.parameter_vector(), model.initial_vector(), result)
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
        if request.solve_together(parameters[block], initial[block], result[block]):
            continue
        for index in range(len(result))[block]:
            try:
                request.solve_one(parameters[index], initial[index], result[index : index + 1])
            except ComputationError as error:
                if on_failure == "raise":
                    raise ComputationError(f"parameter set {index}: {error}") from None
                result[index] = math.nan
    return result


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


@dataclass(frozen=True)
class _Plan:
    """What the driver needs to know of a system and the outputs; `packed` is the form that it reads."""

    kernels: Kernels
    rows: list[int]
    span: int
    packed: bytes


@lru_cache(maxsize=256)
def _plan(system: System, outputs: tuple[str, ...] | None, width: int) -> _Plan:
    rows = _output_rows(system, outputs, width)
    kernels = derivative_kernels(system, width)
    span = width * max(kernels.rows, kernels.constants, len(system.parameters))
    span += -span % LANES
    addresses = kernels.setup.address, kernels.evaluate.address
    sizes = len(system.states), len(system.parameters), state_rows(system, width) * width // LANES
    packed = np.array([*addresses, width, *sizes, span, len(rows), *rows], dtype=np.int64).tobytes()
    return _Plan(kernels, rows, span, packed)


@lru_cache(maxsize=256)
def _output_rows(system: System, outputs: tuple[str, ...] | None, width: int) -> list[int]:
    """Each output's row r of the state, or ~r for a row of the derivative kernel. None is the whole state."""
    incidences = observables_of(system, "incidence")
    state = [*system.compartments, *(f"cumulative:{name}" for name in incidences)]
    if outputs is None:
        return list(range(len(state)))
    rows = {name: ~row for row, name in enumerate(incidences, len(system.compartments))}
    prevalences = observables_of(system, "prevalence")
    rows |= {name: ~row for row, name in enumerate(prevalences, state_rows(system, width))}
    rows |= {name: row for row, name in enumerate(state)}
    for name in outputs:
        position(name, list(rows), "output")
    return [rows[name] for name in outputs]


@cache
def _driver() -> Function:
    return driver_function("dormand_prince", "integrate", "IDiDDDiddDD")


@dataclass(slots=True)
class _Request:
    model: Model
    times: np.ndarray
    outputs: tuple[str, ...] | None
    rtol: float
    atol: float

    def __post_init__(self) -> None:
        if not (_TIGHTEST_RTOL <= self.rtol < 1 and 0 < self.atol < math.inf):
            raise InputError(f"rtol must lie between {_TIGHTEST_RTOL} and 1, and atol must be above 0")

    def allocate(self, sets: int) -> np.ndarray:
        shape = sets, len(self.times), len(_output_rows(self.model.system, self.outputs, 1))
        check_output_size(*shape)
        return np.empty(shape)

    def solve_together(self, parameters: np.ndarray, initial: np.ndarray, result: np.ndarray) -> bool:
        """Try the compiled explicit method, which gives up on stiff equations."""
        sets = len(result)
        plan = _plan(self.model.system, self.outputs, 1 if sets == 1 else LANES)
        _work, work_address = aligned_zeros(6 * plan.span * (math.ceil(sets / LANES) + 1))
        status = _driver().call(
            plan.packed,
            self.times.tobytes(),
            len(self.times),
            packed_jumps(self.model),
            parameters.tobytes(),
            initial.tobytes(),
            sets,
            self.rtol,
            self.atol,
            work_address,
            address(result),
        )
        return status == FINISHED

    def solve_one(self, parameters: np.ndarray, initial: np.ndarray, result: np.ndarray) -> None:
        if self.solve_together(parameters, initial, result):
            return
        from revax.solve.stiff import solve_stiff

        rows = _output_rows(self.model.system, self.outputs, 1)
        result[0] = solve_stiff(self.model, self.times, parameters, initial, rows, self.rtol, self.atol)
