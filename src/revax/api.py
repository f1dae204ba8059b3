"""The commands as functions that return DataFrames. Use them from the package: `revax.simulate`."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from revax.analysis import reproduction
from revax.analysis.branching import branching_process
from revax.analysis.sensitivity import r0_sensitivity
from revax.errors import InputError
from revax.model import Model, load_model

if TYPE_CHECKING:
    from revax.study.findings import Study


def r0(model: Model | str | Path) -> float:
    """The basic reproduction number."""
    return reproduction.r0(_loaded(model))


def sensitivity(model: Model | str | Path) -> pd.DataFrame:
    """A row a `parameter`: its `value`, and the exact `derivative` and `elasticity` of R0."""
    return r0_sensitivity(_loaded(model))


def extinction(model: Model | str | Path) -> pd.DataFrame:
    """The `probability` that one `first_case` in each infected compartment starts no outbreak."""
    chances = branching_process(_loaded(model)).extinction
    return pd.DataFrame(chances.items(), columns=["first_case", "probability"])


def simulate(
    model: Model | str | Path, days: int = 100, *, paths: int | None = None, seed: int = 1
) -> pd.DataFrame:
    """`t` and the compartments, a row a day from 0. With `paths`, exact stochastic ones, numbered in `path`."""
    from revax.solve import simulate_paths, solve
    from revax.solve.inputs import MAX_DAYS

    if not 0 <= days <= MAX_DAYS:
        raise InputError(f"days is {days}; give a number from 0 to the limit of {MAX_DAYS:,}")
    model, times = _loaded(model), np.arange(days + 1)
    if paths is None:
        return solve(model, times).frame()
    counts = simulate_paths(model, times, paths, seed).reshape(-1, len(model.compartments))
    rows = np.column_stack([np.arange(paths).repeat(times.size), np.tile(times, paths), counts])
    return pd.DataFrame(rows, columns=["path", "t", *model.compartments])


def fit(
    model: str | Path,
    data: str | Path | None = None,
    *,
    first: date | str | None = None,
    last: date | str | None = None,
    population: float | None = None,
    observable: str | None = None,
    free: Sequence[str] | Mapping[str, tuple[float, float] | None] | None = None,
    parameters: Mapping[str, float] | None = None,
    initial: Mapping[str, float] | None = None,
    seed: int | None = None,
    out: str | Path | None = None,
    **reading: str,
) -> Study:
    """Run a study as `revax fit` does; files are written only if `out` names a folder.

    `model` is a built-in name, a model file or a study file. `reading` takes the options of `read_data`.
    """
    from revax.study.findings import run_study
    from revax.study.request import make_request

    if isinstance(model, Model) or isinstance(data, pd.DataFrame):
        raise InputError("a study names its model and data by their files, so that it can be run again")
    given = {
        "data": None if data is None else os.fspath(data),
        "from": first,
        "to": last,
        "population": population,
        "observable": observable,
        "free": free,
        "set": parameters,
        "init": initial,
        "seed": seed,
    }
    request = make_request(model, given | reading)
    if out is None:
        return run_study(request)

    from revax.study.folder import build_study

    return build_study(request, Path(out))


def _loaded(model: Model | str | Path) -> Model:
    return model if isinstance(model, Model) else load_model(model)
