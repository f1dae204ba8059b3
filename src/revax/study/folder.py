"""Writing a study into a folder, without touching anything that is not a study's own."""

from __future__ import annotations

import json
import math
from pathlib import Path

from revax.errors import InputError
from revax.files import write_csv, write_text
from revax.project import ROOT
from revax.report.notebook import build_notebook
from revax.report.style import save_figure
from revax.study.figures import FIGURES
from revax.study.findings import TABLES, Study, run_study
from revax.study.request import Request

# Written before anything else, so that an interrupted study can be run again.
MARKER = ".revax-study"
PAGE, NOTEBOOK, SUMMARY, RERUN = "study.html", "study.ipynb", "summary.json", "rerun.yaml"


def build_study(request: Request, folder: Path) -> Study:
    """Run the study and write it. The page comes last, so a folder with a page is complete."""
    _check_folder(request, folder)
    study = run_study(request)
    try:
        _write(request, study, folder)
    except OSError as error:
        raise InputError(f"{folder} cannot be written ({error.strerror}); choose another --out") from None
    return study


def _files(folder: Path) -> list[Path]:
    tables = [folder / "tables" / f"{name}.csv" for name in TABLES]
    figures = [folder / "figures" / f"{name}.{kind}" for name in FIGURES for kind in ("png", "pdf")]
    return [folder / PAGE, folder / NOTEBOOK, folder / SUMMARY, folder / RERUN, *tables, *figures]


def _check_folder(request: Request, folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; give --out a folder")
    for file in filter(Path.exists, _files(folder)):
        if file.name == RERUN and _is_input(request, file):
            continue
        if _is_input(request, file) or not (folder / MARKER).exists():
            raise InputError(f"the study would overwrite {file}; choose another folder with --out")


def _is_input(request: Request, file: Path) -> bool:
    return file.exists() and any(given.exists() and given.samefile(file) for given in request.inputs)


def _write(request: Request, study: Study, folder: Path) -> None:
    write_text(folder / MARKER, "revax fit may replace the files that it wrote in this folder.\n")
    for file in _files(folder):
        if not _is_input(request, file):
            file.unlink(missing_ok=True)
    if not (folder / RERUN).exists():
        write_text(folder / RERUN, request.as_yaml(folder))
    for name in TABLES:
        write_csv(folder / "tables" / f"{name}.csv", getattr(study, name))
    for name, draw in FIGURES.items():
        save_figure(draw(study), folder / "figures" / name)
    summary = {
        "title": study.title,
        "description": request.settings.description,
        "r0": study.r0 if math.isfinite(study.r0) else None,
        "poor": study.poor,
        "verdict": study.verdict,
        "warnings": study.warnings,
        "notes": study.notes,
        "parameters": dict(study.model.values),
        "initial": dict(study.model.initial),
    }
    write_text(folder / SUMMARY, json.dumps(summary, indent=2) + "\n")
    build_notebook(ROOT / "notebooks" / "study.py", folder / NOTEBOOK, {"folder": str(folder.resolve())})
