"""Paths: exact simulation of a small outbreak to day 300, recorded daily."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

import gillespy2
import numpy as np
import rebop
import sympy
from scipy import stats

from benchmarks.timing import Row, best_seconds
from benchmarks.workloads import OUTBREAK_DAYS, small_outbreak
from revax.model import Flow, Model
from revax.solve import simulate_paths

PATHS = 200
CHECKED_DAYS = [30, 100, 300]
# Returns counts as paths x days x compartments.
Simulator = Callable[[], np.ndarray]


def run() -> list[Row]:
    model = small_outbreak()
    peers = {"GillesPy2 (C++)": _gillespy(model), "rebop": _rebop(model)}
    reference = simulate_paths(model, OUTBREAK_DAYS, 10 * PATHS, seed=1)
    for name, simulator in peers.items():
        _check_agreement(name, simulator(), reference)
    contenders = {"revax": lambda: simulate_paths(model, OUTBREAK_DAYS, PATHS, seed=1), **peers}
    seconds = best_seconds(contenders, rounds=3)
    return [Row("Paths, each", name, seconds["revax"] / PATHS, seconds[name] / PATHS, 12) for name in peers]


def _check_agreement(name: str, counts: np.ndarray, reference: np.ndarray) -> None:
    levels = stats.ttest_ind(counts[:, CHECKED_DAYS], reference[:, CHECKED_DAYS]).pvalue
    if not levels.min() * levels.size > 1e-3:
        raise AssertionError(f"the mean counts of {name} and revax differ by more than chance allows")


def _rate(model: Model, flow: Flow) -> tuple[float | str, dict[str, int]]:
    """A constant where the flow obeys mass action, which the peers run fastest; otherwise its formula."""
    values = dict(zip(model.system.parameters, map(sympy.Float, model.parameter_vector()), strict=True))
    rate = flow.rate.xreplace(values)
    if flow.source is None:
        return (float(rate) if rate.is_number else str(rate)), {}
    per_capita = rate / model.system.states[model.compartments.index(flow.source)]
    return (float(per_capita) if per_capita.is_number else str(rate)), {flow.source: 1}


def _gillespy(model: Model) -> Simulator:
    peer = gillespy2.Model(name=model.name)
    for name, count in model.initial.items():
        peer.add_species(gillespy2.Species(name=name, initial_value=int(count), mode="discrete"))
    for index, flow in enumerate(model.system.flows):
        rate, reactants = _rate(model, flow)
        law = {"propensity_function": rate}
        if isinstance(rate, float):
            law = {"rate": peer.add_parameter(gillespy2.Parameter(name=f"k{index}", expression=rate))}
        products = {flow.target: 1} if flow.target else {}
        peer.add_reaction(gillespy2.Reaction(f"flow{index}", reactants, products, **law))
    peer.timespan(OUTBREAK_DAYS)
    # GillesPy2 builds its solver with the scons that it finds on the path.
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    solver = gillespy2.SSACSolver(model=peer)

    def simulator() -> np.ndarray:
        paths = solver.run(number_of_trajectories=PATHS, seed=1)
        return np.array([[path[name] for name in model.compartments] for path in paths]).transpose(0, 2, 1)

    return simulator


def _rebop(model: Model) -> Simulator:
    peer = rebop.Gillespie()
    for flow in model.system.flows:
        rate, reactants = _rate(model, flow)
        peer.add_reaction(rate, list(reactants), [flow.target] if flow.target else [])
    initial = {name: int(count) for name, count in model.initial.items()}

    def path(seed: int) -> list[np.ndarray]:
        result = peer.run(initial, tmax=OUTBREAK_DAYS[-1], nb_steps=len(OUTBREAK_DAYS) - 1, rng=seed)
        return [result[name].values for name in model.compartments]

    return lambda: np.array([path(seed) for seed in range(PATHS)]).transpose(0, 2, 1)
