"""Solve: Namibia's 246 days, with cumulative detections right to 1e-6 of their final value.

Every solver, revax included, runs at the loosest power of ten that meets this error.
"""

from collections.abc import Callable
from functools import partial

import heyoka
import numpy as np
import roadrunner
import sympy
from scipy.integrate import odeint, solve_ivp

from benchmarks.timing import Row, best_seconds
from benchmarks.workloads import NAMIBIA_DAYS, namibia
from revax.model import Model, model_from_dict
from revax.model.sbml import to_sbml
from revax.solve import solve, solve_batch

ERROR = 1e-6
BATCH = 64
# Takes a tolerance and returns a solver, which returns the cumulative detections.
Setup = Callable[[float], Callable[[], np.ndarray]]
Derivatives = Callable[[np.ndarray, float], list[float]]


def run() -> list[Row]:
    model = namibia()
    tallied = _with_tally(model)
    rhs = _tuned_rhs(tallied)
    span = NAMIBIA_DAYS[0], NAMIBIA_DAYS[-1]
    reference = solve_ivp(
        lambda t, y: rhs(y, t), span, tallied.initial_vector(), "DOP853", NAMIBIA_DAYS, rtol=1e-13, atol=1e-10
    ).y[-1]
    setups: dict[str, Setup] = {
        "single": partial(_single, model),
        "batch": partial(_batch, model),
        "SciPy odeint": partial(_odeint, tallied, _plain_rhs(tallied)),
        "SciPy odeint, tuned": partial(_odeint, tallied, rhs),
        "libroadrunner": partial(_roadrunner, tallied),
        "heyoka": partial(_heyoka, tallied),
    }
    solvers, errors = {}, {}
    for name, setup in setups.items():
        solvers[name], errors[name] = _loosest(name, setup, reference)
    seconds = best_seconds(solvers)
    seconds["batch"] /= BATCH
    pairs = [
        ("Solve, one at a time", "single", "SciPy odeint", 50),
        ("Solve, one at a time", "single", "SciPy odeint, tuned", 50),
        ("Solve, one at a time", "single", "libroadrunner", 5),
        ("Solve, one at a time", "single", "heyoka", None),
        (f"Solve, in batches of {BATCH}", "batch", "heyoka", 2),
    ]
    return [
        Row(
            workload,
            peer,
            seconds[own],
            seconds[peer],
            target,
            f"errors {errors[own]:.0e}, {errors[peer]:.0e}",
        )
        for workload, own, peer, target in pairs
    ]


def _loosest(name: str, setup: Setup, reference: np.ndarray) -> tuple[Callable[[], np.ndarray], float]:
    for exponent in range(3, 13):
        solver = setup(10.0**-exponent)
        error = np.abs(solver() - reference).max() / reference[-1]
        if error < ERROR:
            return solver, error
    raise AssertionError(f"{name} does not agree with the reference solution")


def _with_tally(model: Model) -> Model:
    """The model with a last compartment that counts detections, for peers that have no observables."""
    declaration = dict(model.declaration)
    declaration["compartments"] = [*model.compartments, "detected"]
    tally = {"to": "detected", "rate": declaration.pop("observables")["cases"]["incidence"]}
    declaration["flows"] = [*declaration["flows"], tally]
    return model_from_dict(declaration).with_values(model.values, model.initial)


def _equations(model: Model) -> list[sympy.Expr]:
    values = dict(zip(model.system.parameters, map(sympy.Float, model.parameter_vector()), strict=True))
    return [derivative.xreplace(values) for derivative in model.system.rhs]


def _plain_rhs(model: Model) -> Derivatives:
    """As a modeller would write it: unpack the state array, and compute shared terms once."""
    system = model.system
    function = sympy.lambdify([system.states, system.parameters], system.rhs, "math", cse=True)
    values = list(model.values.values())
    return lambda state, _: function(state, values)


def _tuned_rhs(model: Model) -> Derivatives:
    """As quick as plain Python gets: Python's own floats for NumPy's, and the constants folded."""
    function = sympy.lambdify(model.system.states, _equations(model), "math", cse=True)
    return lambda state, _: function(*state.tolist())


def _single(model: Model, tolerance: float) -> Callable[[], np.ndarray]:
    return lambda: solve(model, NAMIBIA_DAYS, rtol=tolerance, atol=tolerance).cumulative("cases")


def _batch(model: Model, tolerance: float) -> Callable[[], np.ndarray]:
    """The published values, then sets that lie up to 10% from them."""
    parameters = model.parameter_vector() * np.random.default_rng(1).uniform(
        0.9, 1.1, (BATCH, len(model.values))
    )
    parameters[0] = model.parameter_vector()
    initial = np.tile(model.initial_vector(), (BATCH, 1))
    options = {"outputs": ["cumulative:cases"], "rtol": tolerance, "atol": tolerance}
    return lambda: solve_batch(model, NAMIBIA_DAYS, parameters, initial, **options)[0, :, 0]


def _odeint(model: Model, rhs: Derivatives, tolerance: float) -> Callable[[], np.ndarray]:
    initial = model.initial_vector()
    return lambda: odeint(rhs, initial, NAMIBIA_DAYS, rtol=tolerance, atol=tolerance)[:, -1]


def _roadrunner(model: Model, tolerance: float) -> Callable[[], np.ndarray]:
    runner = roadrunner.RoadRunner(to_sbml(model))
    runner.integrator.relative_tolerance = runner.integrator.absolute_tolerance = tolerance
    runner.timeCourseSelections = runner.model.getFloatingSpeciesIds()[-1:]

    def solver() -> np.ndarray:
        runner.reset()
        return runner.simulate(0, NAMIBIA_DAYS[-1], len(NAMIBIA_DAYS))[:, 0]

    return solver


def _heyoka(model: Model, tolerance: float) -> Callable[[], np.ndarray]:
    variables = heyoka.make_vars(*model.compartments)
    derivatives = sympy.lambdify(model.system.states, _equations(model), "math", cse=True)(*variables)
    initial = model.initial_vector()
    integrator = heyoka.taylor_adaptive(
        list(zip(variables, derivatives, strict=True)), initial, tol=tolerance
    )

    def solver() -> np.ndarray:
        integrator.time, integrator.state[:] = 0.0, initial
        return integrator.propagate_grid(NAMIBIA_DAYS)[-1][:, -1]

    return solver
