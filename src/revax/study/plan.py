"""The files that the workflow's rule for studies declares."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from revax.errors import InputError
from revax.project import PACKAGE, ROOT
from revax.study.request import STUDIES, Request, read_request
from revax.workflow.code import code_used_by


class StudyPlans:
    """Each study file under a name of its own, which is its folder in results/studies."""

    def __init__(self, files: Iterable[str]) -> None:
        self._requests: dict[str, Request] = {}
        self._files: dict[str, Path] = {}
        for file in dict.fromkeys(map(Path, files)):
            request = read_request(file)
            _check_inputs(request)
            name, number = request.name, 1
            while name in self._requests:
                number += 1
                name = f"{request.name}-{number}"
            self._requests[name], self._files[name] = request, file

    @property
    def pages(self) -> list[str]:
        return [str(STUDIES / name / "study.html") for name in self._requests]

    def inputs(self, name: str) -> dict[str, str | list[str]]:
        notebook = ROOT / "notebooks" / "study.py"
        templates = [PACKAGE / "report" / "templates" / file for file in ("notebook.html.j2", "page.css")]
        return {
            "study": str(self._files[name]),
            "given": [str(file) for file in self._requests[name].inputs],
            "code": [*code_used_by(PACKAGE / "cli" / "fit.py", notebook), *map(str, templates)],
        }


def _check_inputs(request: Request) -> None:
    """Snakemake would report a missing file without the line that names it."""
    for key, file in zip(("model", "data"), request.inputs[1:], strict=False):
        with request.at(key):
            if not file.is_file():
                raise InputError(f"there is no file {file}; paths lead from the study file's folder")
