"""The basic reproduction number, its parts and the disease-free state."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING

from revax.cli.options import add_model_arguments, model_from

if TYPE_CHECKING:
    from revax.model import Model


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")


def run(arguments: argparse.Namespace) -> None:
    from revax.analysis.reproduction import disease_free_state, next_generation

    model = model_from(arguments)
    generation, state = next_generation(model), disease_free_state(model)
    note_assumptions(model)
    if generation.radius == 0:
        print(
            "note: nobody can be infected at the disease-free state; if a model without births or waning "
            "vaccinates everyone in the end, --set its vaccination rate to 0",
            file=sys.stderr,
        )
    if arguments.json:
        result = {
            "r0": generation.radius,
            "model": model.name,
            "contributions": generation.contributions,
            "disease_free_state": state,
            "infected": generation.infected,
            "F": generation.F.tolist(),
            "V": generation.V.tolist(),
        }
        print(json.dumps(result))
        return
    print(f"R0 = {generation.radius:.5g}")
    print_section("Transmitted from", generation.contributions, ".5g")
    print_section("Disease-free state", state, ",.10g")


def note_assumptions(model: Model) -> None:
    """Say on stderr what had to be assumed to get a disease-free state."""
    from revax.analysis.reproduction import disease_free

    if disease_free(model).held:
        print("note: the population would die out, so it is taken at its starting size", file=sys.stderr)
    if model.system.depends_on_time:
        print("note: rates that change with time are taken at t = 0", file=sys.stderr)


def print_section(title: str, values: Mapping[str, float], number_format: str) -> None:
    width = max(map(len, values))
    print(f"\n{title}")
    for name, value in values.items():
        print(f"  {name:<{width}}  {value + 0.0:{number_format}}")
