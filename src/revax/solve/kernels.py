"""A model's own kernels: the derivatives for the ODE solver, the propensities for Gillespie's method."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from revax.solve.codegen import Program
from revax.solve.layout import LANES
from revax.solve.native import Function, generated_function

if TYPE_CHECKING:
    from revax.model import System

_SIGNATURE = "dDDD"


@dataclass(frozen=True)
class Kernels:
    """`setup` turns the parameters into `constants` rows, from which `evaluate` fills `rows` rows."""

    setup: Function
    evaluate: Function
    constants: int
    rows: int


def observables_of(system: System, kind: str) -> list[str]:
    return [name for name, observable in system.observables.items() if observable.kind == kind]


def state_rows(system: System, width: int) -> int:
    """Rows for the compartments and the incidences' integrals, padded to fill whole vectors."""
    rows = len(system.compartments) + len(observables_of(system, "incidence"))
    return rows + -rows % (LANES // width)


@lru_cache(maxsize=128)
def derivative_kernels(system: System, width: int) -> Kernels:
    """Rows: the compartments' derivatives, the incidences, any padding, then the prevalences."""
    setup, program = _programs(system, in_lanes=width == LANES)
    for changes in system.stoichiometry:
        terms = [
            int(change) * flow.rate for change, flow in zip(changes, system.flows, strict=True) if change
        ]
        program.output(program.total(terms))
    for name in observables_of(system, "incidence"):
        program.output(program.value(system.observables[name].expression))
    program.rows = state_rows(system, width)
    for name in observables_of(system, "prevalence"):
        program.output(program.value(system.observables[name].expression))
    return _compile(setup, program)


@lru_cache(maxsize=128)
def propensity_kernels(system: System) -> Kernels:
    """Rows: the running sums of the propensities, the least propensity or count, the infected total."""
    setup, program = _programs(system, in_lanes=True)
    counts = dict(zip(system.compartments, map(program.value, system.states), strict=True))
    rates = []
    running = None
    for flow in system.flows:
        rate = program.value(flow.rate)
        if flow.source is not None and not flow.rate.is_polynomial(*system.states):
            # S * I / N is 0 / 0 once everyone has died, but nobody can leave an empty compartment.
            rate = program.operation(
                f"where(({rate} == {rate}) | (0.0 < {counts[flow.source]}), {rate}, 0.0)"
            )
        rates.append(rate)
        running = rate if running is None else program.operation(f"{running} + {rate}")
        program.output(running)
    program.output(program.fold("minimum({}, {})", [*rates, *counts.values()]))
    program.output(program.fold("{} + {}", [counts[name] for name in system.infected] or ["0.0"]))
    return _compile(setup, program)


def _programs(system: System, *, in_lanes: bool) -> tuple[Program, Program]:
    setup = Program(system.parameters, in_lanes=in_lanes)
    return setup, Program(system.states, in_lanes=in_lanes, time=system.time, setup=setup)


def _compile(setup: Program, program: Program) -> Kernels:
    functions = (generated_function(part.source(), _SIGNATURE) for part in (setup, program))
    return Kernels(next(functions), next(functions), setup.rows, program.rows)
