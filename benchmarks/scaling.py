"""Scaling: time and memory at ten times the days, parameter sets and paths."""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.timing import Row, best_seconds, peak_megabytes
from benchmarks.workloads import NAMIBIA_DAYS, OUTBREAK_DAYS, namibia, small_outbreak
from revax.solve import simulate_paths, solve, solve_batch


def run() -> list[Row]:
    model, outbreak = namibia(), small_outbreak()

    def batch(sets: int) -> np.ndarray:
        parameters = np.tile(model.parameter_vector(), (sets, 1))
        initial = np.tile(model.initial_vector(), (sets, 1))
        return solve_batch(model, NAMIBIA_DAYS, parameters, initial, outputs=["cumulative:cases"])

    return [
        _tenfold("Solve", "days", 245, lambda days: solve(model, np.arange(days + 1))),
        _tenfold("Solve", "sets", 64, batch),
        _tenfold("Paths", "paths", 200, lambda paths: simulate_paths(outbreak, OUTBREAK_DAYS, paths, 1)),
        _tenfold("Paths", "days", 300, lambda days: simulate_paths(outbreak, np.arange(days + 1), 200, 1)),
    ]


def _tenfold(workload: str, unit: str, size: int, action: Callable[[int], object]) -> Row:
    """Time for each unit at ten times the size, against that at the size: a ratio of 1 is linear."""
    small, large = partial(action, size), partial(action, 10 * size)
    seconds = best_seconds({"small": small, "large": large}, rounds=5)
    note = f"peak allocation {peak_megabytes(large):.2f}, {peak_megabytes(small):.2f} MB"
    each = seconds["large"] / (10 * size), seconds["small"] / size
    return Row(f"{workload}, each of {10 * size} {unit}", f"revax at {size}", *each, None, note)
