"""The commands that rules run: python -m revax.workflow STEP ARGUMENTS."""

from __future__ import annotations

import json
import runpy
import sys
from collections.abc import Callable
from pathlib import Path

from revax.cli import exit_code


def download(source: str, required: str) -> None:
    from revax.workflow import receipts

    receipts.download(source, required == "True")


def job(script: str, config: str, settings: str, output: str, wildcards: str = "") -> None:
    """Store what `run(paper, *values)` in `script` returns.

    Snakemake writes a job's wildcards as "name=value,name=value", in the order of their names.
    """
    from revax.audit.paper import Paper
    from revax.data.sources import DataUnavailable
    from revax.results import write_not_run, write_result

    paper = Paper(config, **json.loads(settings))
    values = [pair.partition("=")[2] for pair in wildcards.split(",") if pair]
    try:
        write_result(Path(output), runpy.run_path(script)["run"](paper, *values))
    except DataUnavailable as missing:
        write_not_run(Path(output), missing.name)


def notebook(script: str, config: str, settings: str, output: str) -> None:
    from revax.report.notebook import build_notebook

    build_notebook(Path(script), Path(output), {"config": config, **json.loads(settings)})


def claims(*files: str) -> None:
    from revax.workflow.summary import merge_claims

    merge_claims(map(Path, files))


STEPS: dict[str, Callable[..., None]] = {step.__name__: step for step in (download, job, notebook, claims)}

if __name__ == "__main__":
    sys.exit(exit_code(lambda: STEPS[sys.argv[1]](*sys.argv[2:])))
