"""Local sensitivity of R0, and global sensitivity by Latin hypercube sampling with PRCC."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from revax.analysis.reproduction import disease_free, next_generation_of
from revax.analysis.transmission import transmission
from revax.errors import InputError

if TYPE_CHECKING:
    from revax.analysis.disease_free import DiseaseFree
    from revax.model import Model


def r0_sensitivity(model: Model) -> pd.DataFrame:
    """The exact derivative and elasticity of R0 by each parameter; NaN where R0 is zero.

    The disease-free state moves with the parameter. A total that the equations conserve stays fixed.
    """
    found = disease_free(model)
    flows = transmission(model.system)
    generation = next_generation_of(model.system, flows.invasion_rates(found.state, found.parameters))
    weights = generation.influence() @ (flows.infections - generation.radius * flows.transitions)
    slopes = np.einsum("tf,ftp->p", weights, rate_response(model, found))
    if generation.radius == 0:
        slopes[:] = np.nan
    return pd.DataFrame(
        {
            "parameter": model.system.parameter_names,
            "value": found.parameters,
            "derivative": slopes,
            "elasticity": slopes * found.parameters / generation.radius,
        }
    )


def rate_response(model: Model, found: DiseaseFree) -> np.ndarray:
    """Flows by types by parameters: the total derivative of the rates per case."""
    slopes = transmission(model.system).rate_slopes(found.state, found.parameters)
    size = len(found.state)
    return slopes[..., :size] @ found.response(model.initial_formulas) + slopes[..., size:]


def latin_hypercube(
    ranges: Mapping[str, tuple[float, float]], samples: int, seed: int | Sequence[int]
) -> pd.DataFrame:
    """A column for each name, with one uniform draw from each of `samples` equal slices of its range."""
    from scipy.stats import qmc

    if not ranges or samples < 1:
        raise InputError("a Latin hypercube needs at least one parameter and one sample")
    for name, (low, high) in ranges.items():
        if not -np.inf < low <= high < np.inf:
            raise InputError(f"the range of {name} is {low} to {high}; give two finite numbers, lowest first")
    lows, highs = np.array(list(ranges.values()), dtype=float).T
    unit = qmc.LatinHypercube(len(ranges), seed=np.random.default_rng(seed)).random(samples)
    return pd.DataFrame(lows + unit * (highs - lows), columns=list(ranges))


def prcc(samples: pd.DataFrame, output: Sequence[float] | np.ndarray) -> pd.DataFrame:
    """Partial rank correlations of each column with `output`, and two-sided p-values from Student's t.

    Ties share their mean rank. The result is NaN where it is undefined: for a constant column, and
    where the other columns already determine the column or the output.
    """
    from scipy import stats

    inputs, output = samples.to_numpy(dtype=float), np.asarray(output, dtype=float)
    if output.shape != (len(inputs),):
        raise InputError(f"PRCC needs one output for each of the {len(inputs)} samples, not {output.shape}")
    table = np.column_stack([inputs, output])
    if np.isnan(table).any():
        raise InputError("PRCC cannot rank missing values; drop the samples whose input or output is NaN")
    ranks = stats.rankdata(table, axis=0)
    ranks -= ranks.mean(axis=0)
    varying = np.flatnonzero(ranks[:, :-1].any(axis=0))
    if len(inputs) < len(varying) + 2:
        raise InputError(f"PRCC of {len(varying)} parameters needs at least {len(varying) + 2} samples")
    correlations, freedom = np.full((2, inputs.shape[1]), np.nan)
    for column in varying:
        pair, others = ranks[:, [column, -1]], ranks[:, varying[varying != column]]
        coefficients, _, rank, _ = np.linalg.lstsq(others, pair)
        residuals = pair - others @ coefficients
        lengths = np.linalg.norm(residuals, axis=0)
        if np.all(lengths > 1e-9 * np.linalg.norm(pair, axis=0)):
            correlations[column] = np.clip(residuals[:, 0] @ residuals[:, 1] / lengths.prod(), -1.0, 1.0)
            freedom[column] = len(inputs) - 2 - rank
    with np.errstate(divide="ignore"):
        statistic = correlations * np.sqrt(freedom / (1.0 - correlations**2))
    p_values = 2.0 * stats.t.sf(np.abs(statistic), freedom)
    return pd.DataFrame({"parameter": list(samples.columns), "prcc": correlations, "p_value": p_values})
