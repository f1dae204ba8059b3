"""The chance that an introduction dies out, from the branching process."""

from __future__ import annotations

import argparse
import json

from revax.cli import r0
from revax.cli.options import model_from

add_arguments = r0.add_arguments


def run(arguments: argparse.Namespace) -> None:
    from revax.analysis.branching import branching_process

    model = model_from(arguments)
    process = branching_process(model)
    cases = {name: model.initial[name] for name in process.types}
    from_initial = process.extinction_probability(cases)
    r0.note_assumptions(model)
    if arguments.json:
        result = {
            "extinction": process.extinction,
            "model": model.name,
            "initial_cases": cases,
            "extinction_from_initial": from_initial,
            "expectation_radius": process.radius,
        }
        print(json.dumps(result))
        return
    print(f"Extinction probability from the starting cases ({sum(cases.values()):,.10g}): {from_initial:.4g}")
    print(f"Spectral radius of the expectation matrix: {process.radius:.5g}")
    r0.print_section("Extinction probability from one case in", process.extinction, ".4f")
