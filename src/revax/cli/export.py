"""Write a model as SBML, or its equations as LaTeX."""

from __future__ import annotations

import argparse

from revax.cli.options import add_model_arguments, model_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
    parser.add_argument("--format", required=True, choices=["sbml", "latex"], help="what to print")


def run(arguments: argparse.Namespace) -> None:
    from revax.model.latex import to_latex
    from revax.model.sbml import to_sbml

    exporter = to_sbml if arguments.format == "sbml" else to_latex
    print(exporter(model_from(arguments)).rstrip("\n"))
