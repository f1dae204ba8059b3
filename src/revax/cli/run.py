"""Run the workflow in the current folder; all arguments go to Snakemake."""

import argparse
import os
import sys

from revax.project import ROOT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("snakemake", nargs="*")


def run(arguments: argparse.Namespace) -> None:
    # Snakemake takes this process's place, so it gets every signal and its exit code is ours.
    command = [sys.executable, "-P", "-m", "snakemake", f"--snakefile={ROOT / 'Snakefile'}"]
    os.execv(sys.executable, [*command, *arguments.snakemake])
