"""The `revax` command. Each subcommand is a module here with `add_arguments` and `run`."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Callable, Sequence
from importlib.metadata import version

from revax.data.sources import DataUnavailable
from revax.errors import ComputationError, InputError

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # In an ASCII locale, "R²" or a Greek name must not end a finished command in a traceback.
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = _parser()
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["run"]:
        # What follows is Snakemake's to parse.
        arguments = parser.parse_args(["run"])
        arguments.snakemake = words[1:]
    else:
        arguments = parser.parse_args(words)
    return exit_code(lambda: arguments.command(arguments))


def exit_code(action: Callable[[], object]) -> int:
    """Run `action`, turning the errors we expect into one line on stderr."""
    try:
        action()
        sys.stdout.flush()
    except (InputError, DataUnavailable, ComputationError) as error:
        print(f"revax: {error}", file=sys.stderr)
        return 1 if isinstance(error, ComputationError) else 2
    except BrokenPipeError:
        # The reader, such as `head`, has had enough; stop Python complaining as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="revax", description="Compartmental epidemic models, declared once."
    )
    parser.add_argument("--version", action="version", version=f"revax {version('revax')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for found in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{found.name}")
        if hasattr(module, "add_arguments"):
            command = commands.add_parser(found.name, help=module.__doc__, description=module.__doc__)
            module.add_arguments(command)
            command.set_defaults(command=module.run)
    return parser
